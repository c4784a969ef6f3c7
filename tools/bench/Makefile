# SPDX-License-Identifier: GPL-2.0-only

include ../common.mk
include ../rig/data.mk

all: $(BUILD)/bench/servga-bench $(BUILD)/bench/firmware.hex $(HEX) $(DATA)

$(BUILD)/bench/firmware.hex: $(ASSEMBLY) $(GENERATED) bresenham.asm
	mkdir -p $(@D)
	$(call assemble,-D BENCH -I $(CURDIR))

$(BUILD)/bench/servga-bench: $(call objects,plain,$(wildcard *.c) $(RIG) $(TYPEFACES))
	$(call link,$(call libs,libpng freetype2 liblz4 libvncserver) -lm)
