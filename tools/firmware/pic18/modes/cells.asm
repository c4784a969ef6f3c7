; SPDX-License-Identifier: GPL-2.0-only
; The operations of cell mode
;
; Each is jumped to with its code in op, FSR0 at its operands and their number at most left. It
; checks them all before it changes anything, and ends at cells_next or at malformed.

; Obeys the packet of left bytes at FSR0. Clobbers: everything.
cells_obey
cells_next
	decf	left, F
	btfss	STATUS, C
	return
	fetch
	movwf	op
	movlw	MODE_CELL
	cpfseq	mode
	bra	cells_any_mode
	put	PCLATH, high cells_by_nibble
	swapf	op, W
	andlw	0x0f
cells_jump
	rlncf	WREG, W
	addlw	low cells_by_nibble
	movwf	PCL

cells_small
	movf	op, W
	addlw	16
	bra	cells_jump

; The operations that do not need cell mode
cells_any_mode
	movf	op, W
	xorlw	SERVGA_OP_MODE
	bz	op_mode
	xorlw	SERVGA_OP_MODE ^ SERVGA_OP_DARK
	bz	op_dark
cells_high
	movlw	SERVGA_OP_PLOT
	cpfslt	op
	goto	plot_obey
	movlw	SERVGA_OP_STORE_BEGIN
	cpfslt	op
	goto	store_obey
	bra	malformed

op_mode
	rcall	operand
	movwf	line
	addlw	-8 & 0xff
	bz	op_mode_good
	addlw	-4 & 0xff
	bz	op_mode_good
	addlw	-4 & 0xff
	bnz	malformed
op_mode_good
	call	video_off
	movf	line, W
	call	grid_layout
	movlw	high TILES_END
	call	video_clear
	clrf	attr
	clrf	pen_tile
	video_on MODE_CELL, beam_cell
	bra	cells_next

op_dark
	rcall	operand
	addlw	-2 & 0xff
	bc	malformed
	btfsc	WREG, 0
	bsf	flags, DARK
	btfss	WREG, 0
	bcf	flags, DARK
	bra	cells_next

; Gives up the rest of the packet.
malformed
	unwind

; Out: W, the next operand.
operand
	decf	left, F
	bnc	malformed
	fetch
	return

; Claims W more operands, to be read with fetch.
operands
	subwf	left, F
	bnc	malformed
	return

; Requires that W cells from area_col on are in a row. Out: W as it was.
need_columns
	movwf	area_cols
	addwf	area_col, W
	bc	malformed
	sublw	COLUMNS
	bnc	malformed
	movf	area_cols, W
	bz	malformed
	return

; Requires that the area is on the screen.
need_area
	movf	area_cols, W
	rcall	need_columns
	movf	area_rows, W
	bz	malformed
	addwf	area_row, W
	bc	malformed
	subwf	rows, W
	bnc	malformed
	return

; Requires that the area is on the screen when its top left is at the pen.
need_area_at_pen
	copy	pen_col, area_col
	copy	pen_row, area_row
	bra	need_area

; Starts a run whose count is in op. Clobbers: as run_of.
run_in_op
	movlw	0x3f
	andwf	op, W

; Starts a run of W cells. Out: FSR1 at the first; loops and W, the count. 40 cycles.
run_of
	movwf	loops
	call	grid_seek_pen
	movf	loops, W
	bra	need_columns

; Ends a run, of area_cols cells.
run_done
	movf	area_cols, W
	addwf	pen_col, F
	movlw	COLUMNS
	cpfseq	pen_col
	bra	cells_next
op_newline
	clrf	pen_col
	incf	pen_row, F
	movf	rows, W
	cpfslt	pen_row
	clrf	pen_row
	bra	cells_next

op_attr
	rcall	operand
	movwf	attr
	bra	cells_next

op_ink
	movf	op, W
	xorwf	attr, W
	andlw	0x0f
	xorwf	attr, F
	bra	cells_next

op_back
	movf	pen_col, W
	btfsc	STATUS, Z
	bra	malformed
	decf	pen_col, F
	bra	cells_next

op_goto
	rcall	operand
	movwf	area_col
	rlcf	WREG, W
	rlcf	op, F
	rlcf	WREG, W
	rlcf	op, W
	andlw	0x3f
	movwf	area_row
	cpfsgt	rows
	bra	malformed
	movlw	0x3f
	andwf	area_col, F
	movlw	COLUMNS
	cpfslt	area_col
	bra	malformed
	copy	area_col, pen_col
	copy	area_row, pen_row
	bra	cells_next

op_skip
	copy	pen_col, area_col
	movlw	SERVGA_OP_SKIP - 1
	subwf	op, W
	rcall	need_columns
	bra	run_done

op_space
	clrf	area_tile
	rcall	run_in_op
	bra	op_repeat_run

op_repeat
	rcall	operand
	rcall	run_of
	rcall	operand
	movwf	area_tile
op_repeat_run
	copy	attr, area_attr
	movf	loops, W
	call	grid_run
	bra	run_done

op_paint
	rcall	operand
	rcall	run_of
	movf	attr, W
op_paint_next
	movf	POSTINC1, F		; steps over the tile
	movwf	POSTINC1
	decfsz	loops, F
	bra	op_paint_next
	bra	run_done

op_cells
	rcall	operand
	rcall	run_of
	addwf	loops, W
	rcall	operands
op_cells_next
	fetch
	movwf	POSTINC1
	fetch
	movwf	POSTINC1
	decfsz	loops, F
	bra	op_cells_next
	bra	run_done

op_text
	rcall	run_in_op
	rcall	operands
op_text_next
	fetch
	movwf	POSTINC1
	copy	attr, POSTINC1
	decfsz	loops, F
	bra	op_text_next
	bra	run_done

; Writes the low six bits of a byte as a cell, and leaves its top two in PRODH. 9 cycles.
packed_cell macro
	fetch
	mullw	4
	andlw	0x3f
	movwf	POSTINC1
	copy	attr, POSTINC1
	endm

op_packed
	rcall	run_in_op
	rrncf	WREG, W
	rrncf	WREG, W
	andlw	0x3f
	movwf	inner
	subwf	loops, W
	rcall	operands
	movf	inner, W
	bz	op_text_next
op_packed_next
	packed_cell
	swapf	PRODH, W
	movwf	bits
	packed_cell
	rlncf	PRODH, F
	rlncf	PRODH, W
	iorwf	bits, F
	packed_cell
	movf	PRODH, W
	iorwf	bits, W
	movwf	POSTINC1
	copy	attr, POSTINC1
	decfsz	inner, F
	bra	op_packed_next
	movlw	3
	andwf	loops, F
	bnz	op_text_next
	bra	run_done

op_fill
	rcall	operand
	movwf	area_cols
	rcall	operand
	movwf	area_rows
	rcall	need_area_at_pen
	rcall	operand
	call	grid_fill_with
	bra	cells_next

op_blocks
	rcall	operand
	movwf	repeats
	rcall	operand
	movwf	area_rows
	mulwf	repeats
	tstfsz	PRODH
	bra	malformed
	copy	PRODL, area_cols
	rcall	need_area_at_pen
	rcall	operand
	movwf	area_tile
	movf	repeats, W
	rcall	operands
	copy	area_rows, area_cols
op_blocks_next
	fetch
	movwf	area_attr
	call	grid_fill
	movf	area_cols, W
	addwf	area_col, F
	decfsz	repeats, F
	bra	op_blocks_next
	bra	cells_next

op_copy
	rcall	operand
	movwf	area_col
	movwf	from_col
	rcall	operand
	movwf	area_row
	movwf	from_row
	rcall	operand
	movwf	area_cols
	rcall	operand
	movwf	area_rows
	rcall	need_area
	rcall	need_area_at_pen
	call	grid_copy
	bra	cells_next

op_feed
	movlw	1
	bra	op_scroll_by

op_scroll
	rcall	operand
op_scroll_by
	movwf	bits
	btfsc	bits, 7
	negf	WREG
	movwf	loops
	iorlw	0
	btfsc	STATUS, Z
	bra	malformed
	cpfsgt	rows
	bra	malformed
	clrf	area_tile
	clrf	pen_col
	btfsc	bits, 7
	bra	op_scroll_down
	comf	loops, W
	addwf	rows, W
	movwf	pen_row
op_scroll_up
	call	grid_scroll_up
	decfsz	loops, F
	bra	op_scroll_up
	bra	cells_next
op_scroll_down
	clrf	pen_row
	call	grid_scroll_down
	decfsz	loops, F
	bra	op_scroll_down
	bra	cells_next

op_tiles
	btfss	op, 0
	bra	op_tiles_next
	rcall	operand
	movwf	pen_tile
op_tiles_next
	; A tile that is cut short must not be half defined, so find its length first.
	copy16	FSR0L, waiting
	movf	height, W
	btfsc	op, 1
	rcall	tile_measure
	rcall	operands
	copy16	waiting, FSR0L

	copy	pen_tile, FSR1L
	copy	tile_page, FSR1H
	clrf	bits
	clrf	line
op_tiles_line
	movlw	7
	andwf	line, W
	bnz	op_tiles_bit
	setf	mask
	btfss	op, 1
	bra	op_tiles_bit
	fetch
	movwf	mask
op_tiles_bit
	rlcf	mask, F
	bnc	op_tiles_store
	fetch
	movwf	bits
op_tiles_store
	copy	bits, INDF1
	incf	FSR1H, F
	incf	line, F
	movf	height, W
	cpfseq	line
	bra	op_tiles_line

	incf	pen_tile, F
	movlw	SERVGA_TILES_COUNT
	andwf	op, W
	btfsc	STATUS, Z
	bra	cells_next
	movlw	SERVGA_TILES_ANOTHER
	subwf	op, F
	bra	op_tiles_next

; Out: W, the length of the masked tile at FSR0. Clobbers: FSR0, TBLPTR, inner.
; If the packet ends first it reads on harmlessly, and the length is still too great.
tile_measure
	put	TBLPTRH, high bit_counts
	copy	INDF0, TBLPTRL
	tblrd*
	incf	TABLAT, W
	btfss	height, 2
	btfsc	height, 4
	bra	tile_measure_second
	return
tile_measure_second
	movwf	inner
	addwf	FSR0L, F
	btfsc	STATUS, C
	btg	FSR0H, 0
	movf	INDF0, W
	btfsc	height, 2
	andlw	0xf0
	movwf	TBLPTRL
	tblrd*
	incf	TABLAT, W
	addwf	inner, W
	return

	if high $ != high ($ + 2 * 32 - 1)
	org	($ + 0xff) & ~0xff
	endif
cells_by_nibble
	bra	cells_small
	bra	op_goto
	bra	op_ink
	bra	op_skip
	bra	op_text
	bra	op_text
	bra	op_text
	bra	op_tiles
	bra	op_packed
	bra	op_packed
	bra	op_packed
	bra	malformed
	bra	op_space
	bra	op_space
	bra	op_space
	bra	cells_high

; Puts an operation in the table, where its code says that it belongs.
small	macro	opcode, routine
	require	$ == cells_by_nibble + 2 * (16 + opcode), "the table of operations is out of order"
	bra	routine
	endm

	small	0, malformed
	small	SERVGA_OP_MODE, op_mode
	small	SERVGA_OP_DARK, op_dark
	small	SERVGA_OP_ATTR, op_attr
	small	SERVGA_OP_NEWLINE, op_newline
	small	SERVGA_OP_FEED, op_feed
	small	SERVGA_OP_SCROLL, op_scroll
	small	SERVGA_OP_COPY, op_copy
	small	SERVGA_OP_FILL, op_fill
	small	SERVGA_OP_REPEAT, op_repeat
	small	SERVGA_OP_PAINT, op_paint
	small	SERVGA_OP_CELLS, op_cells
	small	SERVGA_OP_BLOCKS, op_blocks
	small	SERVGA_OP_BACK, op_back
	small	0x0e, malformed
	small	0x0f, malformed

	require	SERVGA_OP_GOTO == 0x10 && SERVGA_OP_INK == 0x20 && SERVGA_OP_SKIP == 0x30, "an opcode has moved"
	require	SERVGA_OP_TEXT == 0x40 && SERVGA_OP_TILES == 0x70, "an opcode has moved"
	require	SERVGA_OP_PACKED == 0x80 && SERVGA_OP_SPACE == 0xc0, "an opcode has moved"
	require	SERVGA_TILES_NUMBERED == 1 && SERVGA_TILES_MASKED == 2, "a flag has moved"
