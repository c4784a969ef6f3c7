; SPDX-License-Identifier: GPL-2.0-only
; The constants that a real board might need changed. Documentation/bring-up.rst says when.

; Cycles from a write to the idle SPI until its first bit is on the pin: 1, 2 or 3. The original
; firmware, which works on silicon, counts on 2.
#ifndef SPI_DELAY
#define SPI_DELAY	2
#endif

; 1 slows the edges of the pattern and colour pins, as the original does. The data sheet wants 0.
SLEW_LIMITED	equ	0

; Cycles for which the multiplexers are enabled on each side of the pixels, showing black. The delays
; of Timer2 and Timer4 together may be wrong by this much.
WINDOW_MARGIN	equ	6

; Lines from the last visible one to the vertical sync. More move the picture up.
FRONT_LINES	equ	10
