# SPDX-License-Identifier: GPL-2.0-only
# The libFuzzer targets

include ../../tools/common.mk
include ../../tools/rig/data.mk

OUT := $(BUILD)/selftests/fuzz
FUZZ_CC := clang
# The chip simulator is linked for the table of models, and never runs.
FUZZED := $(filter-out $(CHIP),$(RIG))

all: $(patsubst %.c,$(OUT)/%,$(wildcard *.c)) $(DATA)

$(OBJ)/fuzzed/%.o: $(ROOT)/%.c
	mkdir -p $(@D)
	$(FUZZ_CC) $(HOST_CFLAGS) -w $(EXTRA_CFLAGS) $(SANITIZE) -fsanitize=fuzzer-no-link \
		-fno-sanitize-coverage=trace-cmp -c -o $@ $<

# Large pictures would only slow the search.
$(call objects,fuzzed,$(PICTURES)): EXTRA_CFLAGS = -DPICTURE_PIXELS_MAX=1000000
$(OUT)/picture: $(call objects,fuzzed,$(PICTURES))

$(OUT)/%: $(call objects,fuzzed,%.c $(FUZZED) $(CHIP))
	mkdir -p $(@D)
	$(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(PICTURE_LIBS) -lz
