# SPDX-License-Identifier: GPL-2.0-only
# Unit and property tests, under AddressSanitizer and UndefinedBehaviorSanitizer

include ../../tools/common.mk
include ../../tools/rig/data.mk

OUT := $(BUILD)/selftests/host
WORKLOADS := $(addprefix $(ROOT)/tools/bench/,delays.c displays.c throughput.c workload.c) \
	$(wildcard $(ROOT)/tools/bench/play_*.c) $(TYPEFACES)

all: $(patsubst %.c,$(OUT)/%,$(wildcard test_*.c)) $(DATA) $(HEX) \
	$(OUT)/spi-delay-1.hex $(OUT)/spi-delay-3.hex

.PHONY: pico
UF2_TESTS := $(addprefix $(OUT)/,uf2 uf2_emulator uf2_faults uf2_only_screen uf2_released)
pico: $(UF2_TESTS) $(DATA)

$(OUT)/spi-delay-%.hex: $(ASSEMBLY) $(GENERATED)
	mkdir -p $(@D)
	$(call assemble,-D SPI_DELAY=$*)

# The chip simulator would be five times slower under the sanitizers, so only its own test has it so.
$(OUT)/%: $(call objects,sanitized,%.c talk.c $(filter-out $(CHIP),$(RIG)) $(WORKLOADS)) \
	  $(call objects,plain,$(CHIP))
	$(call link,$(SANITIZE) $(call libs,cmocka libpng freetype2) -lm)

$(OUT)/test_chip: $(call objects,sanitized,test_chip.c $(CHIP))
	$(call link,$(SANITIZE) $(call libs,cmocka))

$(OUT)/test_bench_page: $(call objects,sanitized,test_bench_page.c \
		$(addprefix $(ROOT)/tools/bench/,page.c table.c))
	$(call link,$(SANITIZE) $(call libs,cmocka))

$(UF2_TESTS): $(call objects,sanitized,uf2_pair.c)
$(OUT)/test_slot: $(call objects,sanitized,$(ROOT)/tools/servgactl/slot.c)
$(OUT)/test_card: $(call objects,sanitized,$(ROOT)/tools/servgactl/card.c)
$(OUT)/test_indexed: $(call objects,sanitized,$(ROOT)/tools/servgactl/indexed.c)
