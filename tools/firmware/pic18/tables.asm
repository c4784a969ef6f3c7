; SPDX-License-Identifier: GPL-2.0-only
; Constants in flash. font.inc and help.inc are made at build time.

; Out: crc_entry, what one byte adds to the CRC.
crc_of	macro	byte
crc_entry set	((byte) ^ ((byte) << 4)) & 0xff
crc_entry set	(crc_entry << 8) ^ (crc_entry << 3) ^ (crc_entry >> 4)
	endm

crc_table macro	shift
	local	n = 0, even
	while	n < 256
	crc_of	n
even = (crc_entry >> shift) & 0xff
	crc_of	n + 1
	db	even, (crc_entry >> shift) & 0xff
n += 2
	endw
	endm

	org	($ + 0x1ff) & ~0x1ff
crc_tables				; the low bytes, then the high
	crc_table 0
	crc_table 8

font					; [line][character]
#include "font.inc"

bit_counts
	variable n = 0
	while	n < 256
ones set (n >> 1 & 1) + (n >> 2 & 1) + (n >> 3 & 1) + (n >> 4 & 1) + (n >> 5 & 1) + (n >> 6 & 1) + (n >> 7)
	db	ones, ones + 1
n += 2
	endw

; Indexed by 32 times a pixel's position in its byte: a mask of that pixel and those to its right,
; then a mask of that pixel alone
masks
	variable n = 0
	while	n < 8
	org	masks + 32 * n
	db	0xff >> n, 0x80 >> n
n += 1
	endw

	org	masks + 0x100
; Left end, middle and right end of each kind of row of a box, in code page 737
BOX_TOP		equ	0
BOX_SIDES	equ	3
BOX_BOTTOM	equ	6
BOX_SEPARATOR	equ	9
box_double
	db	201, 205, 187, 186, ' ', 186, 200, 205, 188, 199, 196, 182
box_single
	db	218, 196, 191, 179, ' ', 179, 192, 196, 217, 195, 196, 180

divisors
	variable n = 0
	while	n <= TOP_RATE
	dw	(2 * CLOCK / (SERVGA_BASE_BAUD << n) + 1) / 2 - 1
n += 1
	endw

; For each cell height: the rows, and the bits of a tile's second mask that stand for lines
cell_heights
	variable n = SERVGA_CELL_LINES_MIN
	while	n <= SERVGA_CELL_LINES_MAX
	db	SERVGA_LINES / n, 0xff << (16 - n) & 0xff
n += 1
	endw
	require	high $ == high box_double, "the small tables must share a page"

blank_line
	fill	0, COLUMNS + 1

FEATURES_1	equ	SERVGA_FEATURE_CELLS | SERVGA_FEATURE_STORE | SERVGA_FEATURE_PLOT
FEATURES_2	equ	SERVGA_FEATURE_HEIGHTS | SERVGA_FEATURE_DOUBLED
identity				; all but the last field
	db	SERVGA_IDENT, SERVGA_ID_SIZE
	db	SERVGA_VERSION_CELLS, FEATURES_1 | FEATURES_2
	db	COLUMNS, low SERVGA_LINES
	db	high SERVGA_LINES, low (RAM_END - SESSION_RING)
	db	high (RAM_END - SESSION_RING), 0

text_accepted
	db	"ACK\n", 0
text_refused
	db	"ERR\n", 0
text_wait
	db	"WT!\n", 0
text_overflow
	db	"OVF\n", 0
banner
	db	"\r\nHello world!\r\nservga\r\n", 0
help
#include "help.inc"
	db	0, 0
