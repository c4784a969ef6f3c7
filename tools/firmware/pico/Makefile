# SPDX-License-Identifier: GPL-2.0-only
# Builds a UF2 file for each wiring. The SDK's CMake would need C++ and build it all for each, so
# this names the few sources that are linked. All of those are BSD-3-Clause or MIT.

include ../../common.mk

WORK := $(BUILD)/pico
SDK := $(WORK)/sdk/usr/src/pico-sdk/src
TINYUSB := $(WORK)/sdk/usr/src/tinyusb/src
CROSS := arm-none-eabi-
WIRINGS := $(shell sed -n 's/^\t{ "\([a-z0-9-]*\)".*/\1/p' decoder/wiring.c)

.PHONY: all images
# The SDK has to be there before its folders can be listed.
all: $(WORK)/sdk/unpacked
	$(MAKE) images
images: $(WIRINGS:%=$(FIRMWARE)/servga-pico-%.uf2) $(FIRMWARE)/servga-pico.copyright

# Debian 12 lacks these two.
$(WORK)/sdk/unpacked:
	DEB_SUITE=trixie $(ROOT)/tools/unpack $(@D) pico-sdk-source tinyusb-source
	mkdir -p $(@D)/include/pico
	echo '#include <boards/pico.h>' >$(@D)/include/pico/config_autogen.h
	: >$(@D)/include/pico/version.h
	echo 'FLASH(rx) : ORIGIN = 0x10000000, LENGTH = 2048k' >$(@D)/pico_flash_region.ld
	touch $@

HARDWARE := claim clocks dma gpio irq pio pll sync sync_spin_lock ticks timer uart watchdog xosc
THEIRS := $(filter %.c %.S,$(wildcard $(HARDWARE:%=$(SDK)/*common/hardware_%/*))) \
	$(addprefix $(SDK)/rp2_common/,pico_crt0/crt0.S pico_runtime/runtime.c \
		pico_runtime_init/runtime_init.c pico_runtime_init/runtime_init_clocks.c \
		pico_platform_panic/panic.c pico_clib_interface/newlib_interface.c) \
	$(SDK)/rp2040/pico_platform/platform.c \
	$(addprefix $(TINYUSB)/,tusb.c common/tusb_fifo.c device/usbd.c device/usbd_control.c \
		class/cdc/cdc_device.c portable/raspberrypi/rp2040/dcd_rp2040.c \
		portable/raspberrypi/rp2040/rp2040_usb.c)
OURS := $(filter-out make-uf2.c name.c,$(wildcard *.c decoder/*.c))
OBJECTS := $(patsubst $(WORK)/sdk/%,$(WORK)/obj/%.o,$(THEIRS)) $(OURS:%=$(WORK)/obj/%.o)

# 126 MHz is the crystal's 12 x 126 / 6 / 2.
# UFRAME_FIX is TinyUSB's workaround for erratum RP2040-E15, as the SDK's own build has it.
# Without shared handlers, usb.c can put its interrupt handler in the place of TinyUSB's.
DEFINES := PICO_RP2040=1 PICO_ON_DEVICE=1 PICO_BUILD=1 PICO_32BIT=1 NDEBUG \
	SYS_CLK_HZ=126000000 PLL_SYS_VCO_FREQ_HZ=1512000000 PLL_SYS_POSTDIV1=6 PLL_SYS_POSTDIV2=2 \
	PICO_PANIC_FUNCTION= LIB_PICO_PRINTF_NONE=1 LIB_PICO_BINARY_INFO=1 PICO_HEAP_SIZE=4 \
	PICO_RP2040_USB_DEVICE_UFRAME_FIX=1 PICO_DISABLE_SHARED_IRQ_HANDLERS=1 \
	FIRMWARE_VERSION='"$(VERSION)"'
ARM_FLAGS = -mcpu=cortex-m0plus -mthumb -std=gnu11 -O2 -g -ffunction-sections -fdata-sections \
	-MD -MP $(DEFINES:%=-D%) -I. -I$(ROOT)/include -I$(FIRMWARE) \
	$(addprefix -isystem ,$(WORK)/sdk/include $(TINYUSB) $(SDK)/boards/include \
		$(wildcard $(SDK)/common/*/include $(SDK)/rp2_common/*/include $(SDK)/rp2040/*/include))
OUR_FLAGS = $(ARM_FLAGS) -Wall -Wextra

$(WORK)/obj/%.o: $(WORK)/sdk/% Makefile
	mkdir -p $(@D)
	$(CROSS)gcc $(ARM_FLAGS) -c -o $@ $<

$(WORK)/obj/%.o: % Makefile $(FIRMWARE)/font.bytes
	mkdir -p $(@D)
	$(CROSS)gcc $(OUR_FLAGS) -c -o $@ $<

$(WORK)/obj/name-%.o: name.c $(ROOT)/dkms.conf
	mkdir -p $(@D)
	$(CROSS)gcc $(OUR_FLAGS) -DWIRING='"$*"' -c -o $@ $<

$(WORK)/obj/decoder/card.c.o: $(ROOT)/dkms.conf

# The first 256 bytes of flash, which the boot ROM checks and runs to set the flash up
STAGE2 := $(SDK)/rp2040/boot_stage2
$(WORK)/obj/stage2.S: $(WORK)/sdk/unpacked
	mkdir -p $(@D)
	$(CROSS)gcc $(filter-out -MD -MP,$(ARM_FLAGS)) -I$(STAGE2)/asminclude -nostdlib \
		-T $(STAGE2)/boot_stage2.ld -o $(@:.S=.elf) $(STAGE2)/compile_time_choice.S
	$(CROSS)objcopy -O binary $(@:.S=.elf) $(@:.S=.bin)
	python3 $(STAGE2)/pad_checksum -s 0xffffffff $(@:.S=.bin) $@

$(WORK)/%.elf: $(WORK)/obj/name-%.o $(WORK)/obj/stage2.S $(OBJECTS)
	$(CROSS)gcc -mcpu=cortex-m0plus -mthumb -nostartfiles -Wl,--gc-sections,-z,max-page-size=4096 \
		-Wl,--no-warn-rwx-segments -L$(WORK)/sdk \
		-T $(SDK)/rp2_common/pico_crt0/rp2040/memmap_default.ld -o $@ $^

# The notices that have to go with the files
$(FIRMWARE)/servga-pico.copyright: $(WORK)/sdk/unpacked
	cat $(WORK)/sdk/usr/share/doc/pico-sdk-source/copyright \
		$(WORK)/sdk/usr/share/doc/tinyusb-source/copyright \
		/usr/share/doc/libnewlib-arm-none-eabi/copyright >$@

# For servga-emu --display pico-uf2
.PHONY: rp2350js
rp2350js: $(WORK)/rp2350js/run.mjs
$(WORK)/rp2350js/installed: $(wildcard $(EMU)/rp2350js/*.json)
	mkdir -p $(@D)
	cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund --silent
	touch $@

$(WORK)/rp2350js/run.mjs: $(WORK)/rp2350js/installed $(wildcard $(EMU)/rp2350js/*.mjs)
	cp $(filter %.mjs,$^) $(@D)

# The compiler's warnings as errors, and TypeScript's checks of the JavaScript
TYPESCRIPT := $(WORK)/typescript/usr/share/nodejs
.PHONY: lint warnings
lint: $(WORK)/sdk/unpacked $(WORK)/rp2350js/run.mjs $(WORK)/typescript/unpacked
	$(MAKE) warnings
	node $(TYPESCRIPT)/typescript/bin/tsc --noEmit --allowJs --checkJs --strict --noUnusedLocals \
		--noImplicitReturns --allowUnreachableCode false --skipLibCheck --target es2022 \
		--module node16 --typeRoots $(TYPESCRIPT)/@types $(WORK)/rp2350js/run.mjs

warnings: $(FIRMWARE)/font.bytes
	for source in $(OURS) name.c; do \
		$(CROSS)gcc $(filter-out -MD -MP,$(OUR_FLAGS)) -Werror -DWIRING='""' -c -o /dev/null \
			$$source || exit; \
	done

$(WORK)/typescript/unpacked:
	$(ROOT)/tools/unpack $(@D) node-typescript nodejs
	touch $@

$(WORK)/make-uf2: $(call objects,plain,make-uf2.c)
	$(call link)

# The symbols are for the emulator.
$(FIRMWARE)/servga-pico-%.uf2: $(WORK)/%.elf $(WORK)/make-uf2
	$(CROSS)nm $< | awk '{ print $$3, $$1 }' >$(@:.uf2=.sym)
	$(CROSS)objcopy -O binary $< $(<:.elf=.bin)
	$(WORK)/make-uf2 <$(<:.elf=.bin) >$@

-include $(shell find $(WORK)/obj -name '*.d' 2>/dev/null)
