# SPDX-License-Identifier: GPL-2.0-only

include ../tools/common.mk
include ../tools/linux-source.mk

KSELFTESTS = $(MAKE) -C guest KSELFTEST=$(LINUX)/tools/testing/selftests OUTPUT=$(BUILD)/selftests/$@

.PHONY: all host fuzz guest guest-arm64
all: host fuzz guest

# One after the other, since they share the rig's data
fuzz: host
host fuzz:
	$(MAKE) -C $@

guest: $(LINUX)/unpacked
	mkdir -p $(BUILD)/selftests/$@
	+$(KSELFTESTS)

# Run "make guest KERNEL=arm64" first: it unpacks the zlib that these tests link.
guest-arm64: $(LINUX)/unpacked
	mkdir -p $(BUILD)/selftests/$@
	+$(KSELFTESTS) CC=aarch64-linux-gnu-gcc-12 \
		USERLDFLAGS=-L$(BUILD)/debian/arm64/usr/lib/aarch64-linux-gnu \
		$(addprefix $(BUILD)/selftests/$@/,fbcon fbdev)
