# SPDX-License-Identifier: GPL-2.0-only
# kselftests for the guest. KSELFTEST is the kernel's tools/testing/selftests.

RIG := ../../tools/rig
DRIVER := ../../drivers/gpu/drm/servga
include $(DRIVER)/Kbuild

CFLAGS += -D_GNU_SOURCE= -O2 -g -Wall -Wextra $(WERROR) -I../../include -I../../tools -isystem $(KSELFTEST) \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags libdrm))
LDLIBS += -lm -lz

CLIENTS := adapter crowd device front indexed kms lifetime operating orders palette prime random \
	soak stalls vblank
TEST_GEN_PROGS := $(CLIENTS) card control desktops faults fbcon fbdev fonts lines link pages \
	programs reattach settings suspend system wire_cost
LOCAL_HDRS := $(wildcard *.h $(RIG)/*.h)

include $(KSELFTEST)/lib.mk

# The helpers are compiled once. Static programs start faster in the guest, and outlast its shares.
HELPERS := $(patsubst %,$(OUTPUT)/%.o,console display port shell canvas data scenes score view)
LDFLAGS += -static
vpath %.c $(RIG)

$(OUTPUT)/%.o: %.c $(LOCAL_HDRS)
	@$(COMPILE.c) $< -o $@

# The rig reads the driver's table of displays, which brings the portable code with it.
PORTABLE := $(addprefix $(OUTPUT)/driver/,$(servga-portable))
$(PORTABLE) $(OUTPUT)/data.o $(OUTPUT)/view.o: CPPFLAGS += -I../../tools/include -I$(DRIVER) \
	$(servga-defines)
$(PORTABLE) $(OUTPUT)/view.o: $(shell find $(DRIVER) ../../include -name '*.h')

$(OUTPUT)/driver/%.o: $(DRIVER)/%.c
	@mkdir -p $(@D)
	@$(COMPILE.c) -Wno-unused-parameter $< -o $@

# ar would keep the members whose sources have gone.
$(OUTPUT)/driver.a: $(PORTABLE) $(DRIVER)/Kbuild
	@$(RM) $@
	@$(AR) rcsP --thin $@ $(PORTABLE)

$(TEST_GEN_PROGS): $(HELPERS) $(OUTPUT)/driver.a
$(CLIENTS:%=$(OUTPUT)/%): $(OUTPUT)/client.o
$(OUTPUT)/random: $(patsubst %,$(OUTPUT)/random_%.o,beside fbdev image kms screen)
$(CLIENTS:%=$(OUTPUT)/%): LDLIBS += $(shell pkg-config --libs libdrm)
