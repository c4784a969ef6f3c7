# SPDX-License-Identifier: GPL-2.0-only
# The emulator's sources. A new folder under models/, or a new *-sim/, is picked up by itself.

EMU := $(ROOT)/tools/emulator

# The chip simulators
CHIP := $(wildcard $(EMU)/*-sim/*.c)
# The portable part of the Pico's firmware
DECODER := $(wildcard $(ROOT)/tools/firmware/pico/decoder/*.c)
# What the tests and the benchmark link: every display model, the wire and the PNG writer
MODEL := $(CHIP) $(DECODER) $(wildcard $(EMU)/models/*.c $(EMU)/models/*/*.c) \
	$(EMU)/screenshot.c $(EMU)/wire.c
# All of servga-emu
EMULATOR := $(sort $(MODEL) $(wildcard $(EMU)/*.c))

# The models use the fonts and the help text that firmware.mk generates.
$(call every,$(EMU)/models/pic18/video.c): $(FIRMWARE)/font.bytes
$(call every,$(EMU)/models/pic18/text.c): $(FIRMWARE)/help.bytes
$(call every,$(EMU)/models/vdu/vdu.c): $(FIRMWARE)/small-font.bytes
$(call every,$(EMU)/models/pic18/hex.c): EXTRA_CFLAGS = -DFIRMWARE_HEX='"$(HEX)"'
$(call every,$(EMU)/models/pico/image.c $(EMU)/models/pico/uf2.c): EXTRA_CFLAGS = -DBUILD_DIR='"$(BUILD)"'
$(call every,$(filter %/font.c,$(DECODER))): $(FIRMWARE)/font.bytes
$(call every,$(filter %/card.c %/commands.c,$(DECODER))): $(ROOT)/dkms.conf
$(call every,$(filter %/card.c %/commands.c,$(DECODER))): EXTRA_CFLAGS = -DFIRMWARE_VERSION='"$(VERSION)"'

# The PIC18 simulator has to run 14 million cycles a second.
$(call objects,plain,$(CHIP)): EXTRA_CFLAGS = -O3 -flto
