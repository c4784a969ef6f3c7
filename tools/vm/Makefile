# SPDX-License-Identifier: GPL-2.0-only
# What a guest boots from. KERNEL is a name that tools/vm/run takes.

KERNEL ?= 6.12
ifeq ($(KERNEL),arm64)
GUEST := arm64
CC := aarch64-linux-gnu-gcc-12
OBJ = $(BUILD)/obj-arm64
CPPFLAGS += -idirafter $(PACKAGES)/usr/include -idirafter $(PACKAGES)/usr/include/aarch64-linux-gnu
LDFLAGS += -L$(PACKAGES)/usr/lib/aarch64-linux-gnu
LIBRARIES := libpng-dev libjpeg62-turbo-dev libexif-dev zlib1g-dev libgif-dev libwebp-dev \
	libstb-dev libnetpbm-dev
ARCHIVES := -lpng16 -lz -ljpeg -lexif -lwebpdemux -lwebp
else
GUEST := amd64
ARCHIVES = $(call libs,--static $(PICTURE_MODULES))
endif

include ../common.mk

SOURCES := $(shell find $(DRIVER) -name '*.[ch]') $(DRIVER)/Kbuild
HEADERS := $(wildcard $(ROOT)/include/video/*.h $(ROOT)/include/uapi/video/*.h)
PACKAGES := $(BUILD)/debian/$(GUEST)
BUSYBOX := $(PACKAGES)/bin/busybox
PROGRAMS := $(addprefix $(BUILD)/vm/$(GUEST)/,servgactl servga-type)

all: $(BUILD)/vm/$(KERNEL).cpio

$(BUILD)/kernel/%/release:
	./get-kernel $* $(@D)

$(BUILD)/kernel/debug/release: debug.config
	./build-kernel $< $(@D)

$(BUILD)/kernel/backports/release:
	./get-backports $(@D)

$(BUSYBOX):
	DEB_ARCH=$(GUEST) ../unpack $(PACKAGES) busybox-static

# A library that joins the list is fetched into a tree that has the others already.
UNPACKED := $(LIBRARIES:%=$(PACKAGES)/unpacked-%)
$(UNPACKED): $(PACKAGES)/unpacked-%:
	DEB_ARCH=$(GUEST) ../unpack $(PACKAGES) $*
	touch $@

# Kbuild writes beside its sources, so it is given links to them.
# $(call kbuild,SERIES,DIRECTORY,ARGUMENTS)
define kbuild
	mkdir -p $(2)
	cp -rsf $(DRIVER)/. $(2)
	$(MAKE) -s -C $(BUILD)/kernel/$(1)/headers M=$(2) CONFIG_DRM_SERVGA=m \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCPPFLAGS=-I$(ROOT)/include $(3)
endef

$(BUILD)/module/%/servga.ko: $(BUILD)/kernel/%/release $(SOURCES) $(HEADERS)
	echo "servga: building the module for Linux $*" >&2
	+$(call kbuild,$*,$(@D),modules)
	touch $@

# The module with one family of displays: PICO, PIC18 or VDU
$(BUILD)/module/only-%/servga.ko: $(BUILD)/kernel/6.12/release $(SOURCES) $(HEADERS)
	echo "servga: building the module with only DRM_SERVGA_$*" >&2
	+$(call kbuild,6.12,$(@D),CONFIG_DRM_SERVGA_$*=y modules)
	touch $@

only-%: $(BUILD)/module/only-%/servga.ko ;

# Debian's modpost cannot read a 32-bit device table on a 64-bit host, so the symbols are looked
# up here. That is what finds a 64-bit division.
ARMHF := $(BUILD)/module/armhf
armhf: $(BUILD)/kernel/armhf/release
	+$(call kbuild,armhf,$(ARMHF),CROSS_COMPILE=arm-linux-gnueabihf- KCFLAGS=-Werror servga.o)
	{ echo __this_module; cut -f 2 $(<D)/headers/Module.symvers; } >$(ARMHF)/exported
	arm-linux-gnueabihf-nm -uj $(ARMHF)/servga.o >$(ARMHF)/wanted
	! grep -vxFf $(ARMHF)/exported $(ARMHF)/wanted
	echo "servga: the module builds for Linux $$(cat $<)"

$(BUILD)/module/backports/servga.ko: $(BUILD)/kernel/backports/release $(SOURCES) $(HEADERS)
	echo "servga: building the module for Linux $$(cat $<)" >&2
	mkdir -p $(@D) $(<D)/system/servga
	cp -pr $(DRIVER)/. $(ROOT)/include $(<D)/system/servga
	./system in $(<D)/system 'make -s -j$(shell nproc) -C /lib/modules/*/build M=/servga \
		CONFIG_DRM_SERVGA=m CONFIG_DEBUG_INFO_BTF_MODULES= KCPPFLAGS=-I/servga/include modules'
	cp $(<D)/system/servga/servga.ko $@

# Sparse's complaints about the kernel's own headers are not ours to fix.
lint-%: $(BUILD)/kernel/%/release
	rm -rf $(BUILD)/lint/$*
	+$(call kbuild,$*,$(BUILD)/lint/$*,W=1 C=1 KCFLAGS=-Werror modules 2>$(BUILD)/lint/$*.log) || \
		{ cat $(BUILD)/lint/$*.log; false; }
	! grep -E '(/lint/$*/|/video/)[a-z0-9_/.]*\.[ch]:[0-9:]+ (warning|error)|not run|no sparse' \
		$(BUILD)/lint/$*.log

# The guest's own programs are static: it may have no share of /usr, or lose it in a suspend.
$(call objects,plain,$(SERVGACTL)): | $(UNPACKED)
$(BUILD)/vm/$(GUEST)/servgactl: $(call objects,plain,$(SERVGACTL))
	$(call link,-s -static $(ARCHIVES) $(PICTURE_OTHER_LIBS))

$(BUILD)/vm/$(GUEST)/servga-type: $(call objects,plain,type.c)
	$(call link,-s -static)

$(BUILD)/vm/%.cpio: $(BUILD)/module/%/servga.ko $(BUSYBOX) init servga-job make-initramfs \
		    $(PROGRAMS)
	./make-initramfs $@ $(BUILD)/kernel/$* $< $(BUSYBOX) $(PROGRAMS) servga-job
