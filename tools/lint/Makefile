# SPDX-License-Identifier: GPL-2.0-only

include ../common.mk
include ../linux-source.mk

# $(call files,PATTERN): in the tree and not ignored, whether committed or not
files = $(shell cd $(ROOT) && git ls-files -co --exclude-standard $(1))
SCRIPTS := $(shell cd $(ROOT) && grep -lE '^\#!/bin/(sh|bash|busybox sh)$$' $(call files))

.PHONY: all includes checkpatch shellcheck module host pico
all: includes checkpatch shellcheck module host pico

# Outside the module the C library's types and functions are the right ones, tools/include defines
# the very macros that checkpatch recommends, and the tests have one that gives two arguments.
USER_SPACE := PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,NEW_TYPEDEFS,CAMELCASE,COMPLEX_MACRO
# servga_compat.h has to test the version, and kms/fbdev.c has to fill in its fb_ops.
OUT_OF_TREE := LINUX_VERSION_CODE,CONSTANT_COMPARISON,CONST_STRUCT
# The VDU commands are lists of bytes, which macros build from constants and plain variables.
BYTE_LISTS := $(addprefix drivers/gpu/drm/servga/,raster/vdu/agon.c raster/vdu/vdu.h)
# checkpatch accepts the names of the kernel's zlib only when it has a tree to find them in.
USES_ZLIB := drivers/gpu/drm/servga/link/deflate.c
CHECKPATCH := perl $(LINUX)/scripts/checkpatch.pl --no-tree --quiet --terse --no-summary \
	--show-types --file

checkpatch: $(LINUX)/unpacked
	cd $(ROOT) && $(CHECKPATCH) --strict --ignore $(OUT_OF_TREE) \
		$(filter-out $(BYTE_LISTS) $(USES_ZLIB),$(call files,'drivers/*.[ch]' 'include/*.h'))
	cd $(ROOT) && $(CHECKPATCH) --strict --ignore COMPLEX_MACRO,MACRO_ARG_REUSE $(BYTE_LISTS)
	cd $(ROOT) && $(CHECKPATCH) --strict --ignore CAMELCASE $(USES_ZLIB)
	cd $(ROOT) && $(CHECKPATCH) --ignore $(USER_SPACE) \
		$(call files,'tools/*.[ch]' 'selftests/*.[ch]')

includes:
	./includes

shellcheck:
	cd $(ROOT) && shellcheck -x $(SCRIPTS)

module:
	$(MAKE) -C ../vm $(KERNELS:%=lint-%)

# After the host's, since both need the generated font
pico: host
	$(MAKE) -C ../firmware/pico lint

host: $(LINUX)/unpacked
	mkdir -p $(BUILD)/lint/guest
	$(MAKE) -C .. OBJ=$(BUILD)/lint/obj WERROR=-Werror objects
	$(MAKE) -B -C $(ROOT)/selftests/guest KSELFTEST=$(LINUX)/tools/testing/selftests \
		OUTPUT=$(BUILD)/lint/guest WERROR=-Werror
