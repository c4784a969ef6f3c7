# SPDX-License-Identifier: GPL-2.0-only
# Paths and rules that every makefile of host code shares

ROOT := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))/..)
BUILD := $(ROOT)/build
DRIVER := $(ROOT)/drivers/gpu/drm/servga
KERNELS := 6.1 6.12
VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(ROOT)/dkms.conf)

# The linters set WERROR=-Werror, so that a newer compiler's warnings stop no user.
CFLAGS ?= -O2 -g
HOST_CFLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra $(WERROR) $(CPPFLAGS) $(CFLAGS) -MMD -MP \
	-I$(ROOT)/include -I$(ROOT)/tools -I$(ROOT)/tools/include -I$(DRIVER) -I$(BUILD)/firmware \
	$(servga-defines)
INTEGER_ONLY := $(if $(filter x86_64-% aarch64-%,$(shell $(CC) -dumpmachine)),-mgeneral-regs-only)
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

include $(DRIVER)/Kbuild
PORTABLE := $(addprefix $(DRIVER)/,$(servga-portable:.o=.c))

OVERLAY := $(BUILD)/overlays/servga.dtbo
PICTURES := $(wildcard $(ROOT)/tools/servgactl/picture/*.c)
SERVGACTL := $(wildcard $(ROOT)/tools/servgactl/*.c) $(PICTURES) $(PORTABLE)
# Upstream's giflib, stb and Netpbm have no files for pkg-config.
PICTURE_MODULES := libpng libjpeg libexif libwebpdemux libwebp
PICTURE_OTHER_LIBS := -lgif -lstb -lnetpbm -lm
PICTURE_LIBS = $(call libs,$(PICTURE_MODULES)) $(PICTURE_OTHER_LIBS)

# $(call objects,FLAVOUR,SOURCES), where the flavour is plain, sanitized or fuzzed
OBJ ?= $(BUILD)/obj
objects = $(patsubst $(ROOT)/%.c,$(OBJ)/$(1)/%.o,$(abspath $(2)))
flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(1)))
libs = $(shell pkg-config --libs $(1))

# As in the kernel: no floating point, and no vector instructions to flatter the benchmark;
# and an operation need not use all that it is given.
$(call objects,plain,$(PORTABLE)): EXTRA_CFLAGS = $(INTEGER_ONLY) -Wno-unused-parameter
$(call objects,sanitized,$(PORTABLE)): EXTRA_CFLAGS = -Wno-unused-parameter

$(call objects,plain,$(ROOT)/tools/servgactl/version.c): $(ROOT)/dkms.conf
$(call objects,plain,$(ROOT)/tools/servgactl/version.c): EXTRA_CFLAGS = -DSERVGA_VERSION='"$(VERSION)"'

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.DEFAULT_GOAL := all
ifndef V
.SILENT:
endif

# Where an object of any flavour is meant
every = $(foreach flavour,plain sanitized fuzzed,$(call objects,$(flavour),$(1)))

$(OBJ)/plain/%.o: $(ROOT)/%.c
	mkdir -p $(@D)
	$(CC) $(HOST_CFLAGS) $(EXTRA_CFLAGS) -c -o $@ $<

$(OBJ)/sanitized/%.o: $(ROOT)/%.c
	mkdir -p $(@D)
	$(CC) $(HOST_CFLAGS) $(EXTRA_CFLAGS) $(SANITIZE) -c -o $@ $<

define link
	mkdir -p $(@D)
	$(CC) $(LDFLAGS) -o $@ $(filter %.o,$^) $(1) -lz
endef

include $(ROOT)/tools/firmware/firmware.mk
include $(ROOT)/tools/emulator/sources.mk

-include $(shell find $(OBJ) -name '*.d' 2>/dev/null)
