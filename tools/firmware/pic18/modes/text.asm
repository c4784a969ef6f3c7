; SPDX-License-Identifier: GPL-2.0-only
; Text mode's cursor and ESC commands, which take parameters in p1 to p5 and clobber everything

CURSOR_SHAPE	equ	'_'

; Shows an empty screen in the default colours. Clobbers: everything.
text_enter
	call	video_off
	call	default_colours
	movlw	TEXT_HEIGHT
	call	grid_layout
	rcall	text_clear
	video_on MODE_TEXT, beam_text
	return

text_whole_screen
	clrf	rect_col
	clrf	rect_row
	put	rect_cols, COLUMNS
	put	rect_rows, TEXT_ROWS
	return

text_clear
	clrf	pen_col
	clrf	pen_row
	rcall	text_whole_screen
text_blank
	movlw	' '
	goto	grid_fill_with

; The cursor is a character that replaces the one under it, and only while the terminal is idle, so
; no command ever sees it. Clobbers: FSR1, rect_col.
cursor_blink
	btfss	frames, BLINK_BIT
	bra	cursor_hide
	btfsc	flags, CURSOR_ON
	tstfsz	mode
	return
	btfsc	flags, CURSOR_DRAWN
	return
	call	grid_seek_pen
	copy	INDF1, under_cursor
	bsf	flags, CURSOR_DRAWN
	put	INDF1, CURSOR_SHAPE
	return

cursor_hide
	btfss	flags, CURSOR_DRAWN
	return
	call	grid_seek_pen
	copy	under_cursor, INDF1
	bcf	flags, CURSOR_DRAWN
	return

; ESC x on, ESC O and ESC F
cursor_switch
	movf	p1, W
	iorwf	p1 + 1, W
	bz	cursor_off
cursor_on
	bsf	flags, CURSOR_ON
	return
cursor_off
	bcf	flags, CURSOR_ON
	return

; Writes rect_tile at the cursor, and moves on.
text_print
	call	grid_seek_pen
	copy	rect_tile, POSTINC1
	copy	attr, POSTINC1
	incf	pen_col, F
	movlw	COLUMNS
	cpfseq	pen_col
	return
text_new_row
	clrf	pen_col
	incf	pen_row, F
	movlw	TEXT_ROWS
	cpfseq	pen_row
	return
	decf	pen_row, F
text_scroll_up
	put	rect_tile, ' '
	goto	grid_scroll_up

; Shows the help text, after a long press of the button.
text_help
	rcall	cursor_hide
	bcf	flags, DARK
	rcall	text_enter
	table	help
text_help_next
	tblrd*+
	copy	TABLAT, rect_tile
	btfsc	STATUS, Z
	return
	xorlw	'\n'
	bz	text_help_row
	rcall	text_print
	bra	text_help_next
text_help_row
	rcall	text_new_row
	bra	text_help_next

; ESC E
text_erase
	rcall	text_clear
	bra	text_accept

; ESC S
text_scroll
	rcall	text_scroll_up
	bra	text_accept

; ESC n
text_next_line
	copy	pen_row, rect_row
	put	rect_rows, 1
	copy	pen_col, rect_col
	sublw	COLUMNS
	movwf	rect_cols
	rcall	text_blank
	rcall	text_new_row
	bra	text_accept

; ESC Y x,y
text_locate
	call	clamp_parameters
	rcall	text_move
	bc	text_refuse
text_accept
	goto	accept

text_refuse
	goto	refuse

; Puts the cursor at p1, p2. Out: C set if that is off the screen, and the cursor has not moved.
text_move
	movlw	COLUMNS
	subwf	p1, W
	movlw	TEXT_ROWS
	btfss	STATUS, C
	subwf	p2, W
	btfsc	STATUS, C
	return
	copy	p1, pen_col
	copy	p2, pen_row
	return

; Refuses the command unless corners p1, p2 and p3, p4 are on the screen and in order.
; Out: the rect.
text_check_rect
	call	clamp_parameters
	movlw	COLUMNS
	cpfslt	p3
	bra	text_refuse
	movlw	TEXT_ROWS
	cpfslt	p4
	bra	text_refuse
	copy	p1, rect_col
	subwf	p3, W
	bnc	text_refuse
	addlw	1
	movwf	rect_cols
	copy	p2, rect_row
	subwf	p4, W
	bnc	text_refuse
	addlw	1
	movwf	rect_rows
	return

; The same, and at least 2x2.
text_check_box
	rcall	text_check_rect
	decf	rect_cols, W
	bz	text_refuse
	decf	rect_rows, W
	bz	text_refuse
	return

; ESC e x1,y1,x2,y2,character
text_fill
	rcall	text_check_box
	movf	p5, W
	call	grid_fill_with
	bra	text_accept

; ESC p bg,fg
text_paint
	call	attr_from_parameters
	set_fsr	1, VIDEO
	movwf	bits
	put	loops, TEXT_ROWS
text_paint_row
	put	inner, COLUMNS
	movf	bits, W
text_paint_cell
	movf	POSTINC1, F
	movwf	POSTINC1
	decfsz	inner, F
	bra	text_paint_cell
	decfsz	loops, F
	bra	text_paint_row
	return

; Draws row W of the rect with the three characters at offset "line" of the style in p5.
text_rule
	movwf	from_row
	table	box_double
	movf	line, W
	tstfsz	p5
	addlw	box_single - box_double
	addwf	TBLPTRL, F
	movf	from_row, W
	call	grid_seek
	copy	attr, rect_attr
	rcall	text_rule_one
	tblrd*+
	copy	TABLAT, rect_tile
	movlw	2
	subwf	rect_cols, W
	btfss	STATUS, Z
	call	grid_run
text_rule_one
	tblrd*+
	copy	TABLAT, POSTINC1
	copy	attr, POSTINC1
	return

text_draw_box
	rcall	text_check_box
	put	line, BOX_TOP
	copy	p2, repeats
text_draw_box_row
	movf	repeats, W
	rcall	text_rule
	put	line, BOX_SIDES
	incf	repeats, F
	movf	p4, W
	cpfseq	repeats
	bra	text_draw_box_row
	put	line, BOX_BOTTOM
	movf	p4, W
	bra	text_rule

; ESC d x1,y1,x2,y2,style
text_box
	rcall	text_draw_box
	bra	text_accept

; ESC w x1,y1,x2,y2,style: a box with a title bar, in which the cursor is left
text_window
	rcall	text_draw_box
	put	line, BOX_SEPARATOR
	movlw	2
	addwf	p1, F
	addwf	p2, W
	incf	p2, F
	addlw	-TEXT_ROWS & 0xff
	bc	text_window_title
	addlw	TEXT_ROWS
	rcall	text_rule
text_window_title
	rcall	text_move
	bra	text_accept

; ESC W x1,y,x2,style
text_separator
	copy16	p4, p5
	copy16	p2, p4
	rcall	text_check_rect
	decf	rect_cols, W
	btfsc	STATUS, Z
	bra	text_refuse
	put	line, BOX_SEPARATOR
	movf	p2, W
	rcall	text_rule
	bra	text_accept

; Scrolls the rect by one cell along an axis, and blanks the edge that this exposes. The
; arguments are that axis's variables, and p5 is odd to move towards its end.
shift_along macro start, extent, source, first, last
	local	edge
	decf	extent, F
	bz	edge
	btfss	p5, 0
	incf	source, F
	btfsc	p5, 0
	incf	start, F
	call	grid_copy
edge	put	extent, 1
	movf	last, W
	btfsc	p5, 0
	movf	first, W
	movwf	start
	rcall	text_blank
	bra	text_accept
	endm

; ESC s x1,y1,x2,y2,direction: up, down, left or right
text_shift
	rcall	text_check_rect
	copy	p1, from_col
	copy	p2, from_row
	movlw	4
	cpfslt	p5
	bra	text_accept
	btfsc	p5, 1
	bra	text_shift_across
	shift_along rect_row, rect_rows, from_row, p2, p4
text_shift_across
	shift_along rect_col, rect_cols, from_col, p1, p3
