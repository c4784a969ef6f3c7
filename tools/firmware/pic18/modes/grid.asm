; SPDX-License-Identifier: GPL-2.0-only
; Fills, copies and scrolls cells, for text mode and cell mode alike
;
; "The rect" is the rectangle in rect_col, rect_row, rect_cols and rect_rows. The caller ensures
; that it is on the screen.

; Lays out the rows, with row 0 at the top. The video must be off.
; In: W, a valid layout. Clobbers: TBLPTR.
grid_layout
	movwf	layout
	andlw	~SERVGA_LAYOUT_DOUBLED & 0xff
	movwf	height
	movwf	row_lines
	sublw	high TILES_END
	movwf	tile_page
	table	cell_heights - 2 * SERVGA_CELL_LINES_MIN
	rlncf	height, W
	addwf	TBLPTRL, F
	tblrd*+
	copy	TABLAT, rows
	tblrd*
	copy	TABLAT, second_mask
	btfss	layout, DOUBLED
	bra	grid_layout_margin
	rlncf	row_lines, F
	bcf	STATUS, C
	rrcf	rows, F
grid_layout_margin
	movf	rows, W
	mulwf	row_lines
	sublw	0
	movwf	minus_rows
	movf	PRODL, W
	sublw	low SERVGA_LINES
	movwf	margin
	clrf	top_row
	clrf	pen_col
	clrf	pen_row
	return

; Points FSR1 at the pen's cell. 23 cycles.
grid_seek_pen
	copy	pen_col, rect_col
	movf	pen_row, W

; Points FSR1 at the cell in row W and column rect_col. 19 cycles.
grid_seek
	seek_cells
	rlncf	rect_col, W
	addwf	FSR1L, F
	btfsc	STATUS, C
	incf	FSR1H, F
	return

; Writes W cells of rect_tile and rect_attr from FSR1 on. Clobbers: inner. 7 cycles a cell.
grid_run
	movwf	inner
grid_run_next
	copy	rect_tile, POSTINC1
	copy	rect_attr, POSTINC1
	decfsz	inner, F
	bra	grid_run_next
	return

; Fills the rect with tile W in the pen's attribute. Clobbers: as grid_fill.
grid_fill_with
	movwf	rect_tile
	copy	attr, rect_attr

; Fills the rect with rect_tile and rect_attr. Clobbers: FSR1, loops, inner.
grid_fill
	copy	rect_rows, loops
grid_fill_row
	decf	loops, W
	addwf	rect_row, W
	rcall	grid_seek
	movf	rect_cols, W
	rcall	grid_run
	decfsz	loops, F
	bra	grid_fill_row
	return

; Copies to the rect from the rectangle whose top left is from_col, from_row. They may overlap.
; Clobbers: FSR1, FSR2, loops, inner, line. 7 cycles a cell.
grid_copy
	copy	rect_rows, loops
grid_copy_row
	; Go from the bottom when moving down, and otherwise from the top.
	decf	loops, W
	movwf	line
	movf	rect_row, W
	subwf	from_row, W
	bnc	grid_copy_seek
	movf	loops, W
	subwf	rect_rows, W
	movwf	line
grid_copy_seek
	movf	line, W
	addwf	from_row, W
	rcall	grid_seek
	copy16	FSR1L, FSR2L
	movf	line, W
	addwf	rect_row, W
	rcall	grid_seek
	copy	rect_cols, inner

	; FSR2 is in the right row, but at the destination's column.
	movf	rect_col, W
	subwf	from_col, W
	addwf	WREG, W
	btfsc	WREG, 7
	decf	FSR2H, F
	addwf	FSR2L, F
	btfsc	STATUS, C
	incf	FSR2H, F
	btfsc	WREG, 7
	bra	grid_copy_backwards
grid_copy_forwards
	copy	POSTINC2, POSTINC1
	copy	POSTINC2, POSTINC1
	decfsz	inner, F
	bra	grid_copy_forwards
grid_copy_next
	decfsz	loops, F
	bra	grid_copy_row
	return

grid_copy_backwards
	rlncf	rect_cols, W
	decf	WREG, W
	addwf	FSR1L, F
	btfsc	STATUS, C
	incf	FSR1H, F
	addwf	FSR2L, F
	btfsc	STATUS, C
	incf	FSR2H, F
grid_copy_back
	copy	POSTDEC2, POSTDEC1
	copy	POSTDEC2, POSTDEC1
	decfsz	inner, F
	bra	grid_copy_back
	bra	grid_copy_next

; Scrolls the screen up a row by advancing top_row, so no cells move. The new row is rect_tile in
; the pen's attribute. Clobbers: FSR1. 200 cycles, or 115 for tile 0.
grid_scroll_up
	movf	top_row, W
	seek_row ROW_BYTES
	incf	top_row, W
	cpfsgt	rows
	movlw	0
	movwf	top_row
	bra	grid_scroll_in

; The same, downwards.
grid_scroll_down
	decf	top_row, W
	btfss	STATUS, C
	decf	rows, W
	movwf	top_row
	seek_row ROW_BYTES

grid_scroll_in
	movf	attr, W
	tstfsz	rect_tile
	bra	grid_scroll_in_tile
	variable n = 0
	while	n < COLUMNS
	clrf	POSTINC1
	movwf	POSTINC1
n += 1
	endw
	return
grid_scroll_in_tile
	variable n = 0
	while	n < COLUMNS
	copy	rect_tile, POSTINC1
	copy	attr, POSTINC1
n += 1
	endw
	return
