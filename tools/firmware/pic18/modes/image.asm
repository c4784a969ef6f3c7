; SPDX-License-Identifier: GPL-2.0-only
; Image mode: pixels straight from flash, and an attribute in RAM for each 8x8 cell

; ESC l slot
image_load
	movlw	SERVGA_STORE_SLOTS
	call	check_p1_below
	movf	p1, W
	rcall	image_show
	goto	accept

; Shows slot W. An empty slot shows black. Clobbers: FSR1, TBLPTR, the scratch.
image_show
	movwf	bits
	call	video_off
	movlw	high ROW_BUFFER
	call	video_clear
	put16	image, blank_line
	clrf	image + 2
	clrf	image_stride
	movf	bits, W
	call	store_is_valid
	bnz	image_on

	clrf	line
	movf	bits, W
	call	store_seek_slot
	copy16	TBLPTRL, image
	copy	TBLPTRU, image + 2
	put	image_stride, COLUMNS
	put	TBLPTRL, low SLOT_ATTRS
	movlw	high SLOT_ATTRS
	addwf	TBLPTRH, F
	btfsc	STATUS, C
	incf	TBLPTRU, F
	set_fsr	1, VIDEO
image_attr
	tblrd*+
	copy	TABLAT, POSTINC1
	cmp16	FSR1L, VIDEO + ROWS_MAX * COLUMNS
	bnc	image_attr
	clrf	TBLPTRU
image_on
	video_on MODE_IMAGE, beam_picture
	return

; ESC p bg,fg
image_paint
	call	attr_from_parameters
	movwf	rect_tile
	movwf	rect_attr
	set_fsr	1, VIDEO
	put	loops, ROWS_MAX / 2
image_paint_rows
	movlw	COLUMNS
	call	grid_run
	decfsz	loops, F
	bra	image_paint_rows
	return

; Out: W, a coordinate of less than 512 pixels in cells.
in_cells macro	coordinate
	rrcf	coordinate + 1, W
	rrcf	coordinate, W
	rrncf	WREG, W
	rrncf	WREG, W
	andlw	0x3f
	endm

; ESC s bg,fg,x,y
image_colour_cell
	cmp16	p3, PLOT_WIDTH
	bc	image_outside
	cmp16	p4, SERVGA_LINES
	bc	image_outside
	in_cells p3
	movwf	rect_col
	in_cells p4
	movwf	rect_row
	call	attr_from_parameters
	movwf	rect_attr
	movf	rect_row, W
	seek_row COLUMNS
	movf	rect_col, W
	movffl	rect_attr, PLUSW1
image_outside
	return
