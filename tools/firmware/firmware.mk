# SPDX-License-Identifier: GPL-2.0-only
# Generates the fonts that the firmware and the emulator's models share, and builds each firmware

FIRMWARE := $(BUILD)/firmware
X11_FONTS := /usr/share/fonts/X11/misc

$(call objects,plain,$(ROOT)/tools/firmware/make-font.c): EXTRA_CFLAGS = $(call flags,freetype2)

$(FIRMWARE)/make-font: $(call objects,plain,$(ROOT)/tools/firmware/make-font.c)
	$(call link,$(call libs,freetype2))

$(FIRMWARE)/font.bin: $(FIRMWARE)/make-font $(X11_FONTS)/8x13.pcf.gz
	$^ 12 10 >$@

$(FIRMWARE)/small-font.bin: $(FIRMWARE)/make-font $(X11_FONTS)/5x8.pcf.gz
	$^ 8 7 >$@

# The bytes as a C initialiser
$(FIRMWARE)/%.bytes: $(FIRMWARE)/%.bin
	od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

include $(ROOT)/tools/firmware/pic18/pic18.mk
