# SPDX-License-Identifier: GPL-2.0-only

include common.mk

all: $(BUILD)/bin/servga-emu $(BUILD)/bin/servgactl $(BUILD)/vm/describe-display $(HEX) $(OVERLAY)

$(BUILD)/overlays/%.dtbo: packaging/%-overlay.dts
	mkdir -p $(@D)
	dtc -@ -Wno-unit_address_vs_reg -o $@ $<

$(call objects,plain,emulator/window.c): EXTRA_CFLAGS = $(call flags,sdl2)
$(call objects,plain,rig/panel.c rig/xfont.c): EXTRA_CFLAGS = $(call flags,freetype2)

$(BUILD)/bin/servga-emu: $(call objects,plain,$(EMULATOR))
	$(call link,$(call libs,libpng sdl2) -lm)

$(BUILD)/bin/servgactl: $(call objects,plain,$(SERVGACTL))
	$(call link,$(PICTURE_LIBS))

$(BUILD)/vm/describe-display: $(call objects,plain,vm/describe-display.c rig/canvas.c rig/data.c \
			      $(PORTABLE))
	$(call link,-lm)

# Every host object, for the sake of the compiler's warnings
.PHONY: objects
objects: $(call objects,plain,$(PORTABLE) $(MODEL) $(PICTURES) $(wildcard */*.c \
	firmware/pico/make-uf2.c ../selftests/host/*.c ../selftests/fuzz/*.c))
