# SPDX-License-Identifier: GPL-2.0-only
# Assembles the PIC18F47K42 board's firmware

PIC18 := $(ROOT)/tools/firmware/pic18
HEX := $(FIRMWARE)/servga-pic18f47k42.hex
ASSEMBLY := $(wildcard $(PIC18)/*.asm $(PIC18)/*.inc $(PIC18)/modes/*.asm)
GENERATED := $(addprefix $(FIRMWARE)/,protocol.inc font.inc help.inc)

$(FIRMWARE)/help.bin: $(PIC18)/help.txt
	mkdir -p $(@D)
	cp $< $@

# A list of bytes as db directives
$(FIRMWARE)/%.inc: $(FIRMWARE)/%.bytes
	sed 's/^/\tdb/; s/,$$//' $< >$@

$(FIRMWARE)/protocol.inc: $(ROOT)/include/video/servga.h
	mkdir -p $(@D)
	awk '$$1 == "#define" && NF > 2 { print $$2, "equ", $$3 }' $< >$@

# Any gpasm warning is an error. The symbol table is for the chip simulator.
# Without --mpasm-compatible, gpasm 1.5 silently uses banked access for this part's registers.
# It searches -I only for names without a slash.
define assemble
	gpasm --mpasm-compatible -p p18cxx -a inhx32 -I $(FIRMWARE) -I $(PIC18) -I $(PIC18)/modes \
		$(1) -o $@ $(PIC18)/servga.asm >$(@:.hex=.log) 2>&1 || true
	! grep . $(@:.hex=.log)
	sed -n '/^SYMBOL TABLE/,$$s/^\([A-Za-z_0-9]*\)  *\([0-9A-F]\{8\}\)$$/\1 \2/p' \
		$(@:.hex=.lst) >$(@:.hex=.sym)
endef

$(HEX): $(ASSEMBLY) $(GENERATED)
	$(call assemble)
