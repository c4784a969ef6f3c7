; SPDX-License-Identifier: GPL-2.0-only
; Packet dispatch, and the protocol's operations in cell mode
;
; An operation is entered with its opcode in op, FSR0 at its operands, and the number of bytes that
; remain in the packet in "left". It checks all its operands before it changes anything, and ends at
; cells_next or at malformed.

; Executes the packet at FSR0, whose length is in "left". Clobbers: everything.
cells_execute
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
	goto	plot_execute
	movlw	SERVGA_OP_STORE_BEGIN
	cpfslt	op
	goto	store_execute
	bra	malformed

op_mode
	rcall	operand
	movwf	line
	andlw	~SERVGA_LAYOUT_DOUBLED & 0xff
	addlw	-SERVGA_CELL_LINES_MIN & 0xff
	sublw	SERVGA_CELL_LINES_MAX - SERVGA_CELL_LINES_MIN
	bnc	malformed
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

; Discards the rest of the packet.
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

; Goes to malformed unless W cells from rect_col on fit in a row. Out: W as it was.
check_columns
	movwf	rect_cols
	addwf	rect_col, W
	bc	malformed
	sublw	COLUMNS
	bnc	malformed
	movf	rect_cols, W
	bz	malformed
	return

; Goes to malformed unless the rect is on the screen.
check_rect
	movf	rect_cols, W
	rcall	check_columns
	movf	rect_rows, W
	bz	malformed
	addwf	rect_row, W
	bc	malformed
	subwf	rows, W
	bnc	malformed
	return

; Goes to malformed unless the rect is on the screen when its top left is at the pen.
check_rect_at_pen
	copy	pen_col, rect_col
	copy	pen_row, rect_row
	bra	check_rect

; Starts a run whose count is in op. Clobbers: as run_of.
run_in_op
	movlw	0x3f
	andwf	op, W

; Starts a run of W cells. Out: FSR1 at the first; loops and W, the count. 40 cycles.
run_of
	movwf	loops
	call	grid_seek_pen
	movf	loops, W
	bra	check_columns

; Ends a run, of rect_cols cells.
run_done
	movf	rect_cols, W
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
	movwf	rect_col
	rlcf	WREG, W
	rlcf	op, F
	rlcf	WREG, W
	rlcf	op, W
	andlw	0x3f
	movwf	rect_row
	cpfsgt	rows
	bra	malformed
	movlw	0x3f
	andwf	rect_col, F
	movlw	COLUMNS
	cpfslt	rect_col
	bra	malformed
	copy	rect_col, pen_col
	copy	rect_row, pen_row
	bra	cells_next

op_skip
	copy	pen_col, rect_col
	movlw	SERVGA_OP_SKIP - 1
	subwf	op, W
	rcall	check_columns
	bra	run_done

op_space
	clrf	rect_tile
	rcall	run_in_op
	bra	op_repeat_run

op_repeat
	rcall	operand
	rcall	run_of
	rcall	operand
	movwf	rect_tile
op_repeat_run
	copy	attr, rect_attr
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
	movwf	rect_cols
	rcall	operand
	movwf	rect_rows
	rcall	check_rect_at_pen
	rcall	operand
	call	grid_fill_with
	bra	cells_next

op_blocks
	rcall	operand
	movwf	repeats
	rcall	operand
	movwf	rect_rows
	mulwf	repeats
	tstfsz	PRODH
	bra	malformed
	copy	PRODL, rect_cols
	rcall	check_rect_at_pen
	rcall	operand
	movwf	rect_tile
	movf	repeats, W
	rcall	operands
	copy	rect_rows, rect_cols
op_blocks_next
	fetch
	movwf	rect_attr
	call	grid_fill
	movf	rect_cols, W
	addwf	rect_col, F
	decfsz	repeats, F
	bra	op_blocks_next
	bra	cells_next

op_copy
	rcall	operand
	movwf	rect_col
	movwf	from_col
	rcall	operand
	movwf	rect_row
	movwf	from_row
	rcall	operand
	movwf	rect_cols
	rcall	operand
	movwf	rect_rows
	rcall	check_rect
	rcall	check_rect_at_pen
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
	clrf	rect_tile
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
	; A truncated tile must not be half defined, so find its length first.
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
	tstfsz	second_mask
	bra	tile_measure_second
	return
tile_measure_second
	movwf	inner
	addwf	FSR0L, F
	btfsc	STATUS, C
	btg	FSR0H, 0
	movf	INDF0, W
	andwf	second_mask, W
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

; Puts an operation in the table, and asserts that its position matches its opcode.
vector	macro	opcode, routine
	require	$ == cells_by_nibble + 2 * (16 + opcode), "the table of operations is out of order"
	bra	routine
	endm

	vector	0, malformed
	vector	SERVGA_OP_MODE, op_mode
	vector	SERVGA_OP_DARK, op_dark
	vector	SERVGA_OP_ATTR, op_attr
	vector	SERVGA_OP_NEWLINE, op_newline
	vector	SERVGA_OP_FEED, op_feed
	vector	SERVGA_OP_SCROLL, op_scroll
	vector	SERVGA_OP_COPY, op_copy
	vector	SERVGA_OP_FILL, op_fill
	vector	SERVGA_OP_REPEAT, op_repeat
	vector	SERVGA_OP_PAINT, op_paint
	vector	SERVGA_OP_CELLS, op_cells
	vector	SERVGA_OP_BLOCKS, op_blocks
	vector	SERVGA_OP_BACK, op_back
	vector	0x0e, malformed
	vector	0x0f, malformed

	require	SERVGA_OP_GOTO == 0x10 && SERVGA_OP_INK == 0x20 && SERVGA_OP_SKIP == 0x30, "an opcode has moved"
	require	SERVGA_OP_TEXT == 0x40 && SERVGA_OP_TILES == 0x70, "an opcode has moved"
	require	SERVGA_OP_PACKED == 0x80 && SERVGA_OP_SPACE == 0xc0, "an opcode has moved"
	require	SERVGA_TILES_NUMBERED == 1 && SERVGA_TILES_MASKED == 2, "a flag has moved"
