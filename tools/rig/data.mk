# SPDX-License-Identifier: GPL-2.0-only
# The rig's sources, and its fonts and photographs, which come from Debian's packages

# These are apart, so that the fuzzers do without FreeType.
TYPEFACES := $(addprefix $(ROOT)/tools/rig/,panel.c xfont.c)
RIG := $(filter-out $(TYPEFACES),$(wildcard $(ROOT)/tools/rig/*.c)) $(PORTABLE) $(MODEL)
$(call every,$(TYPEFACES)): EXTRA_CFLAGS = $(call flags,freetype2)

PHOTOS := astronaut coffee chelsea rocket camera motorcycle_left ihc retina
DATA := $(PHOTOS:%=$(BUILD)/data/%.ppm) $(addprefix $(BUILD)/data/,8x8.psf 8x12.psf 8x16.psf) \
	$(BUILD)/data/fonts/unpacked $(BUILD)/data/ttf/unpacked
SAMPLES := $(BUILD)/debian/samples
FONT_8x8 := cp865-8x8
FONT_8x12 := lat1-12
FONT_8x16 := default8x16

$(SAMPLES)/unpacked:
	$(ROOT)/tools/unpack $(@D) python3-skimage console-data
	touch $@

$(BUILD)/data/fonts/unpacked:
	$(ROOT)/tools/unpack $(BUILD)/data/console-setup console-setup-linux
	mkdir -p $(@D)
	cp $(BUILD)/data/console-setup/usr/share/consolefonts/*.psf.gz $(@D)
	gzip -df $(@D)/*.gz
	touch $@

$(BUILD)/data/ttf/unpacked:
	$(ROOT)/tools/unpack $(BUILD)/data/typefaces fonts-dejavu-core fonts-liberation2 \
		fonts-open-sans fonts-roboto-unhinted
	mkdir -p $(@D)
	find $(BUILD)/data/typefaces -name '*.ttf' -type f -exec mv -t $(@D) {} +
	touch $@

$(BUILD)/data/%.psf: $(SAMPLES)/unpacked
	mkdir -p $(@D)
	gzip -dc $(SAMPLES)/usr/share/consolefonts/$(FONT_$*).psf.gz >$@

$(BUILD)/data/%.ppm: $(SAMPLES)/unpacked
	mkdir -p $(@D)
	cd $(SAMPLES)/usr/lib/python3/dist-packages/skimage/data && \
	if [ -e $*.png ]; then pngtopam $*.png; else jpegtopnm $*.jpg; fi 2>/dev/null | \
		pamscale -filter lanczos -width 360 -height 480 | ppmtoppm >$@
