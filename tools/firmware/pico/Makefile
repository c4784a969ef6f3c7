# SPDX-License-Identifier: GPL-2.0-only
# Builds a UF2 file for each wiring and each chip. The SDK's CMake would need C++ and build it all
# for each, so this names the few sources that are linked. Those have the BSD-3-Clause, MIT or zlib
# licence.

include ../../common.mk

WORK := $(BUILD)/pico
SDK := $(WORK)/sdk/usr/src/pico-sdk/src
TINYUSB := $(WORK)/sdk/usr/src/tinyusb/src
ZLIB := $(WORK)/sdk/zlib
CROSS := arm-none-eabi-
WIRINGS := $(shell sed -n 's/^\t{ "\([a-z0-9-]*\)".*/\1/p' decoder/wiring.c)

# "all" and "lint" run make again for each chip, once the SDK is there and its folders can be listed.
CHIPS := rp2040 rp2350
FOR ?= rp2040
BOARD_rp2040 := pico
BOARD_rp2350 := pico2
CPU_rp2040 := -mcpu=cortex-m0plus
# The USB controller's memory refuses unaligned accesses.
CPU_rp2350 := -mcpu=cortex-m33+nofp -mno-unaligned-access
DEFINES_rp2040 := PICO_RP2040=1 PICO_RP2040_USB_DEVICE_UFRAME_FIX=1
# rp2350js lacks the GPIO coprocessor, and the registers do as well.
DEFINES_rp2350 := PICO_RP2350=1 PICO_USE_GPIO_COPROCESSOR=0
BOARD := $(BOARD_$(FOR))
CPU := $(CPU_$(FOR)) -mthumb
OUT := $(WORK)/$(FOR)

.PHONY: all images $(CHIPS)
all: $(CHIPS) $(FIRMWARE)/servga-pico.copyright
$(CHIPS): $(WORK)/sdk/ready $(WORK)/make-uf2 $(FIRMWARE)/font.bytes
	$(MAKE) images FOR=$@
images: $(WIRINGS:%=$(FIRMWARE)/servga-$(BOARD)-%.uf2)

# Debian 12 lacks the first two.
$(WORK)/sdk/ready:
	DEB_SUITE=trixie $(ROOT)/tools/unpack $(@D) pico-sdk-source tinyusb-source zlib1g
	DEB_SUITE=trixie $(ROOT)/tools/unpack --source $(ZLIB) zlib
	mkdir -p $(@D)/include/pico
	echo '#include BOARD_HEADER' >$(@D)/include/pico/config_autogen.h
	: >$(@D)/include/pico/version.h
	echo 'FLASH(rx) : ORIGIN = 0x10000000, LENGTH = 2048k' >$(@D)/pico_flash_region.ld
	touch $@

HARDWARE := adc claim clocks dma flash gpio irq pio pll sync sync_spin_lock ticks timer uart watchdog \
	xosc
THEIRS := $(filter %.c %.S,$(wildcard $(HARDWARE:%=$(SDK)/*common/hardware_%/*))) \
	$(addprefix $(SDK)/rp2_common/,pico_crt0/crt0.S pico_runtime/runtime.c \
		pico_runtime_init/runtime_init.c pico_runtime_init/runtime_init_clocks.c \
		pico_platform_panic/panic.c pico_clib_interface/newlib_interface.c \
		pico_bootrom/bootrom.c pico_multicore/multicore.c pico_unique_id/unique_id.c) \
	$(SDK)/$(FOR)/pico_platform/platform.c \
	$(addprefix $(TINYUSB)/,tusb.c common/tusb_fifo.c device/usbd.c device/usbd_control.c \
		class/cdc/cdc_device.c portable/raspberrypi/rp2040/dcd_rp2040.c \
		portable/raspberrypi/rp2040/rp2040_usb.c) \
	$(addprefix $(ZLIB)/,adler32.c inffast.c inflate.c inftrees.c zutil.c)
OURS := $(filter-out make-uf2.c name.c,$(wildcard *.c decoder/*.c))
OBJECTS := $(patsubst $(WORK)/sdk/%,$(OUT)/%.o,$(THEIRS)) $(OURS:%=$(OUT)/%.o)

# Flash is read through a cache of 16 KB, and a miss takes about 50 cycles. So the files with the
# decoder's inner loops are put in sections that the SDK copies to RAM.
IN_RAM := $(patsubst %,$(OUT)/decoder/%.c.o,audit bytes grid link pixels screen) \
	$(OUT)/zlib/inffast.c.o
$(IN_RAM): PLACE = $(CROSS)objcopy --prefix-alloc-sections=.time_critical $@

# 126 MHz is the crystal's 12 x 126 / 6 / 2.
# UFRAME_FIX is TinyUSB's workaround for erratum RP2040-E15, as the SDK's own build has it.
# Without shared handlers, usb.c can put its interrupt handler in the place of TinyUSB's.
DEFINES := $(DEFINES_$(FOR)) BOARD_HEADER='<boards/$(BOARD).h>' \
	PICO_ON_DEVICE=1 PICO_BUILD=1 PICO_32BIT=1 NDEBUG \
	SYS_CLK_HZ=126000000 PLL_SYS_VCO_FREQ_HZ=1512000000 PLL_SYS_POSTDIV1=6 PLL_SYS_POSTDIV2=2 \
	PICO_PANIC_FUNCTION= LIB_PICO_PRINTF_NONE=1 LIB_PICO_BINARY_INFO=1 PICO_HEAP_SIZE=4 \
	LIB_PICO_MULTICORE=1 PICO_DISABLE_SHARED_IRQ_HANDLERS=1 PICO_RP2040_USB_FAST_IRQ=1 \
	Z_SOLO NO_GZIP FIRMWARE_VERSION='"$(VERSION)"'
ARM_FLAGS = $(CPU) -std=gnu11 -O2 -g -ffunction-sections -fdata-sections \
	-MD -MP $(DEFINES:%=-D%) -I. -I$(ROOT)/include -I$(FIRMWARE) \
	$(addprefix -isystem ,$(WORK)/sdk/include $(TINYUSB) $(ZLIB) $(SDK)/boards/include \
		$(wildcard $(SDK)/common/*/include $(SDK)/rp2_common/*/include $(SDK)/$(FOR)/*/include))
# The compiler must not turn the loops in bytes.c back into calls of the C library.
OUR_FLAGS = $(ARM_FLAGS) -Wall -Wextra -fno-tree-loop-distribute-patterns

$(OUT)/%.o: $(WORK)/sdk/% Makefile
	mkdir -p $(@D)
	$(CROSS)gcc $(ARM_FLAGS) -c -o $@ $<
	$(PLACE)

$(OUT)/%.o: % Makefile $(FIRMWARE)/font.bytes
	mkdir -p $(@D)
	$(CROSS)gcc $(OUR_FLAGS) -c -o $@ $<
	$(PLACE)

$(OUT)/name-%.o: name.c $(ROOT)/dkms.conf
	mkdir -p $(@D)
	$(CROSS)gcc $(OUR_FLAGS) -DWIRING='"$*"' -c -o $@ $<

$(OUT)/decoder/card.c.o $(OUT)/decoder/commands.c.o: $(ROOT)/dkms.conf

# The first 256 bytes of an RP2040's flash, which its boot ROM checks and runs to set the flash up
STAGE2 := $(SDK)/rp2040/boot_stage2
$(WORK)/rp2040/stage2.S: $(WORK)/sdk/ready
	mkdir -p $(@D)
	$(CROSS)gcc $(filter-out -MD -MP,$(ARM_FLAGS)) -I$(STAGE2)/asminclude -nostdlib \
		-T $(STAGE2)/boot_stage2.ld -o $(@:.S=.elf) $(STAGE2)/compile_time_choice.S
	$(CROSS)objcopy -O binary $(@:.S=.elf) $(@:.S=.bin)
	python3 $(STAGE2)/pad_checksum -s 0xffffffff $(@:.S=.bin) $@

$(OUT)/%.elf: $(OUT)/name-%.o $(filter $(OUT)/%,$(WORK)/rp2040/stage2.S) $(OBJECTS)
	$(CROSS)gcc $(CPU) -nostartfiles -Wl,--gc-sections,-z,max-page-size=4096 \
		-Wl,--no-warn-rwx-segments,--wrap=hw_endpoint_xfer_continue -L$(WORK)/sdk \
		-T $(SDK)/rp2_common/pico_crt0/$(FOR)/memmap_default.ld -o $@ $^

# The notices that have to go with the files
$(FIRMWARE)/servga-pico.copyright: $(WORK)/sdk/ready
	cat $(WORK)/sdk/usr/share/doc/pico-sdk-source/copyright \
		$(WORK)/sdk/usr/share/doc/tinyusb-source/copyright \
		$(WORK)/sdk/usr/share/doc/zlib1g/copyright \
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
lint: $(WORK)/sdk/ready $(WORK)/rp2350js/run.mjs $(WORK)/typescript/unpacked
	for chip in $(CHIPS); do $(MAKE) warnings FOR=$$chip || exit; done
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
$(FIRMWARE)/servga-$(BOARD)-%.uf2: $(OUT)/%.elf $(WORK)/make-uf2
	$(CROSS)nm $< | awk '{ print $$3, $$1 }' >$(@:.uf2=.sym)
	$(CROSS)objcopy -O binary $< $(<:.elf=.bin)
	$(WORK)/make-uf2 $(FOR) $(VERSION) $* <$(<:.elf=.bin) >$@

-include $(shell find $(OUT) -name '*.d' 2>/dev/null)
