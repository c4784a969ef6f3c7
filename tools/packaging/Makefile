# SPDX-License-Identifier: GPL-2.0-only
# Installing the files, and making Debian packages of them

include ../common.mk

prefix ?= /usr/local
VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(ROOT)/dkms.conf)
SOURCE := $(DESTDIR)/usr/src/servga-$(VERSION)
AT := $(DESTDIR)$(prefix)
STAGE := $(BUILD)/stage
HOOKS := $(patsubst %,$(DESTDIR)/etc/kernel/%.d/dkms-servga,postinst header_postinst)

# initramfs-tools and dracut look only here, whatever the prefix.
INITRAMFS_HOOK := $(DESTDIR)/usr/share/initramfs-tools/hooks/servga
DRACUT_MODULE := $(DESTDIR)/usr/lib/dracut/modules.d/90servga

# The Pico's firmware needs a large toolchain. So it is taken if "make firmware" has built it.
PICO := $(wildcard $(addprefix $(ROOT)/build/firmware/servga-pico,-*.uf2 2-*.uf2 .copyright))

# Each is SOURCE:DESTINATION, below the prefix.
FILES := $(BUILD)/bin/servgactl:bin/servgactl \
	servga-start:bin/servga-start \
	activate:share/servga/activate \
	early/rules:share/servga/early-rules \
	../servgactl/servgactl.8:share/man/man8/servgactl.8 \
	$(OVERLAY):share/servga/servga.dtbo \
	$(HEX):share/servga/$(notdir $(HEX)) \
	$(foreach file,$(PICO),$(file):share/servga/$(notdir $(file))) \
	90-servga.rules:lib/udev/rules.d/90-servga.rules \
	servga@.service:lib/systemd/system/servga@.service \
	servga-pico@.service:lib/systemd/system/servga-pico@.service
from = $(firstword $(subst :, ,$(1)))
mode = $$([ -x $(1) ] && echo 755 || echo 644)
to = $(AT)/$(lastword $(subst :, ,$(1)))

.PHONY: all stage install uninstall deb
all:
	$(MAKE) -C .. $(BUILD)/bin/servgactl $(OVERLAY) $(HEX)

stage:
	rm -rf $(STAGE)
	cd $(ROOT) && find dkms.conf include drivers ! -type d ! -name Kconfig | while read -r file; do \
		mode=644 && { [ ! -x "$$file" ] || mode=755; } && \
		install -D -m $$mode "$$file" "$(STAGE)/servga-$(VERSION)/$$file" || exit; done
	sed s/@VERSION@/$(VERSION)/ kernel-hook >$(STAGE)/kernel-hook

# Nothing is replaced until the module has been built. With a DESTDIR the files are only laid out.
install: all stage
	$(if $(DESTDIR),,./module try $(VERSION) $(STAGE))
	$(foreach file,$(FILES),install -D -m $(call mode,$(call from,$(file))) \
		$(call from,$(file)) $(call to,$(file)) &&) true
	install -D early/initramfs-tools $(INITRAMFS_HOOK)
	install -D early/dracut $(DRACUT_MODULE)/module-setup.sh
	$(foreach hook,$(HOOKS),install -D $(STAGE)/kernel-hook $(hook) &&) true
	$(if $(DESTDIR),,./module remove)
	rm -rf $(SOURCE)
	install -d $(SOURCE)
	cp -r --preserve=mode $(STAGE)/servga-$(VERSION)/. $(SOURCE)
	$(if $(DESTDIR),,./module add $(VERSION) $(STAGE))
	$(if $(DESTDIR),,./activate $$(cat $(STAGE)/built))

uninstall:
	$(if $(DESTDIR),,./module remove)
	rm -rf $(foreach file,$(FILES),$(call to,$(file))) $(AT)/share/servga $(HOOKS) \
		$(INITRAMFS_HOOK) $(DRACUT_MODULE)
	$(if $(DESTDIR),,./activate $$(ls /lib/modules))
	[ -e $(SOURCE)/Makefile ] || rm -rf $(SOURCE)

deb:
	rm -rf $(BUILD)/deb $(BUILD)/servga*.deb
	mkdir -p $(BUILD)/deb/servga/build/firmware
	cp $(PICO) $(BUILD)/deb/servga/build/firmware
	cd $(ROOT) && cp -r Documentation LICENSE Makefile README.md dkms.conf drivers include tools \
		tools/packaging/debian $(BUILD)/deb/servga
	printf 'servga (%s) unstable; urgency=medium\n\n  * Built by make deb.\n\n -- %s  %s\n' \
		$(VERSION) "$$(sed -n 's/^Maintainer: //p' debian/control)" "$$(date -R)" \
		>$(BUILD)/deb/servga/debian/changelog
	cd $(BUILD)/deb/servga && MAKEFLAGS= DEB_BUILD_OPTIONS=noautodbgsym \
		dpkg-buildpackage -b -uc >../log 2>&1 || { cat ../log; false; }
	cp $(BUILD)/deb/*.deb $(BUILD)
	cd $(ROOT) && ls build/*.deb
