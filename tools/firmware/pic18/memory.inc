; SPDX-License-Identifier: GPL-2.0-only
; The memory map: variables, video memory and rings in RAM, and the picture slots in flash

COLUMNS		equ	SERVGA_COLUMNS
ROW_BYTES	equ	2 * COLUMNS
ROWS_MAX	equ	SERVGA_LINES / 8
TEXT_HEIGHT	equ	12
TEXT_ROWS	equ	SERVGA_LINES / TEXT_HEIGHT
PLOT_WIDTH	equ	8 * COLUMNS
PLOT_HEIGHT	equ	SERVGA_PLOT_LINES

; Values of mode. The first three are the numbers of ESC m.
MODE_TEXT	equ	0
MODE_IMAGE	equ	1
MODE_PLOT	equ	2
MODE_CELL	equ	3
MODE_STORE	equ	4

DOUBLED		equ	7	; the bit of layout that shows each line twice
	require	1 << DOUBLED == SERVGA_LAYOUT_DOUBLED, "a flag has moved"

; Bits of flags
IN_SESSION	equ	0	; packets, not the ESC language
HUNTING		equ	1	; sync is lost: only POLL or CLOSE can start a message
DARK		equ	2	; the host has blanked the screen
CURSOR_ON	equ	3
CURSOR_DRAWN	equ	4	; under_cursor holds the character that it hides
AFTER_ESC	equ	5	; the next byte is a command's letter
IN_PARAMETERS	equ	6
VIDEO_OFF	equ	7	; the mode is changing

	cblock	0
	; Written only by the line interrupt, or with that off
	beam_to:2		; the routine for the next line
	beam_row, beam_line	; where that line is
	beam_image:3		; its pixels, in image mode
	beam_saved:4		; TBLPTR and TABLAT
	frames			; counts video frames
	tx_tail

	; What the line interrupt reads. These change only after video_off.
	video_to:2		; the routine for visible lines
	layout			; of the cells in text and cell mode: the operand of MODE
	height, rows, minus_rows
	row_lines		; the monitor's lines in a row
	margin			; the monitor's lines below the last row
	tile_page		; the page that holds line 0 of every tile
	image:3, image_stride	; the picture in image mode

	top_row			; the row of VIDEO that is at the top of the screen
	second_mask		; the bits of a tile's second mask that stand for lines
	mode, flags, zero
	frames_seen
	button_frames		; video frames for which the button has been down
	tx_head
	rx_tail:2, rx_seen:2	; rx_seen: the head at the last video frame
	ring_page		; the ring runs from this page to the end of RAM
	seq, reply		; reply: the acknowledgment to send, or 0
	gap, silence		; video frames since a byte, and since a valid message
	pen_col, pen_row, attr	; in text mode these are the cursor and its colours
	pen_tile, under_cursor
	store_slot, store_row, store_half
	letter, count		; the command being parsed, and how many parameters it has
	p1:2, p2:2, p3:2, p4:2, p5:2, number:2
	SCRATCH:0
	endc

	; Scratch, for the link and for cells
	cblock	SCRATCH
	crc:2, waiting:2
	size, left		; of the message, and of its payload
	op, loops, inner
	rect_col, rect_row, rect_cols, rect_rows, rect_tile, rect_attr
	from_col, from_row
	mask, bits, line, repeats
	SCRATCH_END:0
	endc
	require	SCRATCH_END <= ACCESS_END, "the variables overflow the access bank"

TX_RING		equ	0xa0
TX_SIZE		equ	32
VIDEO		equ	0xe8		; cells, the attributes of an image, or the plot
TILES_END	equ	0x1e00		; tiles are [line][tile], a page for each line
ROW_BUFFER	equ	0x1600		; a row on its way to flash
SESSION_RING	equ	0x1e00
TERMINAL_RING	equ	0x1a00		; the original's 1536 bytes, when there are no tiles
RING_PAST_BIT	equ	5		; of a pointer's high byte: it has left either ring

	require	ACCESS_END <= TX_RING && TX_RING + TX_SIZE <= VIDEO, "low RAM is overspent"
	require	TX_RING % (2 * TX_SIZE) == TX_SIZE, "the transmit ring must wrap by two bits"
	variable n = SERVGA_CELL_LINES_MIN
	while	n <= SERVGA_CELL_LINES_MAX
	require	VIDEO + SERVGA_LINES / n * ROW_BYTES <= TILES_END - n * SERVGA_TILES, "cells and tiles overspend the RAM"
n += 1
	endw
	require	VIDEO + PLOT_HEIGHT * COLUMNS <= ROW_BUFFER, "the plot overspends the RAM"
	require	ROW_BUFFER + FLASH_ROW <= TERMINAL_RING && TILES_END <= SESSION_RING, "a ring overlaps"
	require	RAM_END == 0x100 << RING_PAST_BIT, "the rings must end where the RAM does"

; A slot is the picture's pixels, then its attributes, then padding, and a magic number in its last
; row.
SLOTS		equ	0x8000
SLOT_SIZE	equ	0x6000
SLOT_ATTRS	equ	SERVGA_LINES * COLUMNS
SLOT_ROWS	equ	SERVGA_STORE_PIECES / 2
MAGIC_ROW	equ	SLOT_SIZE / FLASH_ROW - 1

	require	SERVGA_STORE_ROW == FLASH_ROW && 2 * SERVGA_STORE_PIECE == FLASH_ROW && SLOT_ROWS <= MAGIC_ROW, "a slot is overspent"
	require	SLOTS + SERVGA_STORE_SLOTS * SLOT_SIZE <= FLASH_END, "the slots overspend the flash"
