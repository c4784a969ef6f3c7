; SPDX-License-Identifier: GPL-2.0-only
; servga's firmware for the PIC18F47K42 VGA board. Documentation/pic18-firmware.rst describes it.
; This is the top-level file: the vectors, the other files in flash order, and the configuration
; words.
;
; Outside the line interrupt, BSR is always 0 and an instruction without an access operand means
; the access bank. Every routine may clobber W, STATUS and PROD, so the headers do not say so.

	radix	dec
	errorlevel -1301, -1302		; "using the access bank", "assuming bank 0"
	__maxram 0x3fff			; gpasm's generic PIC18 does not say

#include "protocol.inc"
#include "registers.inc"
#include "macros.inc"
#include "memory.inc"
#include "tuning.inc"

	org	0
	goto	start

	org	INTERRUPT_VECTOR
#include "beam.asm"
#include "start.asm"
#include "main.asm"
#include "uart.asm"
#include "video.asm"
#include "grid.asm"
#include "link.asm"
#include "cells.asm"
#include "store.asm"
#include "esc.asm"
#include "text.asm"
#include "image.asm"
#include "plot.asm"
#include "line.asm"
#include "plot_ops.asm"
#include "ellipse.asm"
#ifdef BENCH
#include "bresenham.asm"	; in tools/bench
#endif
#include "tables.asm"

	require	$ <= SLOTS, "the code runs into the picture slots"

	org	CONFIG_WORDS
	db	0xaa, 0xff	; a crystal above 8 MHz, with the 4x PLL
	db	0xf5, 0xfc	; MCLR, 64 ms power-up timer, one interrupt vector, brown-out at 2.85 V
	db	0x9f, 0xff	; no watchdog
	db	0xff, 0xff	; no write protection; low-voltage programming
	db	0xff, 0xff	; no code protection

	end
