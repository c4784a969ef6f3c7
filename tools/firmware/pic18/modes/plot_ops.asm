; SPDX-License-Identifier: GPL-2.0-only
; The protocol's operations in plot mode. They are entered and left as those of cells.asm are.

plot_execute
	movlw	SERVGA_OP_PLOT
	subwf	op, F
	bz	plot_op_mode
	movlw	MODE_PLOT
	cpfseq	mode
	bra	plot_malformed
	dcfsnz	op, F
	bra	plot_op_colours
	dcfsnz	op, F
	bra	plot_op_line
	dcfsnz	op, F
	bra	plot_op_span
	dcfsnz	op, F
	bra	plot_op_shift
	require	SERVGA_OP_PLOT_SHIFT == SERVGA_OP_PLOT + 4, "an opcode has moved"
plot_malformed
	goto	malformed

plot_op_mode
	call	video_off
	clrf	attr
	call	plot_enter
plot_op_done
	goto	cells_next

plot_op_colours
	call	operand
	movwf	attr
	bra	plot_op_done

; Reads one end of a line, whose x has its ninth bit among the flags in bits.
line_end macro	x, y, flag
	fetch
	movwf	x
	clrf	x + 1
	movlw	flag
	andwf	bits, W
	btfss	STATUS, Z
	incf	x + 1, F
	fetch
	movwf	y
	clrf	y + 1
	cmp16	x, PLOT_WIDTH
	bc	plot_malformed
	movlw	PLOT_HEIGHT
	cpfslt	y
	bra	plot_malformed
	endm

plot_op_line
	movlw	5
	call	operands
	fetch
	movwf	bits
	line_end p1, p2, SERVGA_LINE_X1
	line_end p3, p4, SERVGA_LINE_X2
	; A line clobbers all the scratch, so save the packet's state in the ESC parser's.
	copy	left, number
	copy16	FSR0L, p5
	movlw	SERVGA_LINE_INK
	andwf	bits, W
	movwf	dot_value
	call	line_centres
	copy16	p5, FSR0L
	copy	number, left
	bra	plot_op_done

; Reads a column, a line and a width in bytes. Out: rect_col, rect_row, rect_cols.
plot_op_position
	call	operand
	movwf	rect_col
	call	operand
	movwf	rect_row
	addlw	-PLOT_HEIGHT & 0xff
	bc	plot_op_outside
	call	operand
	goto	check_columns
plot_op_outside
	goto	malformed

; Points FSR1 at rect_col, rect_row. Out: loops, the width. 16 cycles.
plot_op_seek
	movf	rect_row, W
	seek_row COLUMNS
	movf	rect_col, W
	addwf	FSR1L, F
	btfsc	STATUS, C
	incf	FSR1H, F
	copy	rect_cols, loops
	return

plot_op_span
	rcall	plot_op_position
	call	operands
	rcall	plot_op_seek
plot_op_span_next
	fetch
	movwf	POSTINC1
	decfsz	loops, F
	bra	plot_op_span_next
	bra	plot_op_done

; Multiplying a byte by a power of two splits it into the bits that stay and those that move to the
; adjacent byte. 10 cycles a byte.
plot_op_shift
	rcall	plot_op_position
	call	operand
	bz	plot_op_outside
	movwf	rect_rows
	addwf	rect_row, W
	bc	plot_op_outside
	sublw	PLOT_HEIGHT
	bnc	plot_op_outside
	call	operand
	movwf	line
	addlw	7
	addlw	-15 & 0xff
	bc	plot_op_outside
	movlw	7
	andwf	line, W
	bz	plot_op_outside
	clrf	mask
	incf	mask, F
plot_op_shift_power
	rlncf	mask, F
	decfsz	WREG, W
	bra	plot_op_shift_power

plot_op_shift_line
	rcall	plot_op_seek
	movf	mask, W
	btfsc	line, 7
	bra	plot_op_shift_right
	mulwf	INDF1
	copy	PRODL, INDF1
	bra	plot_op_shift_left_more
plot_op_shift_left
	movf	POSTINC1, W		; steps to the next byte
	movf	mask, W
	mulwf	POSTDEC1
	movf	PRODH, W
	iorwf	POSTINC1, F
	copy	PRODL, INDF1
plot_op_shift_left_more
	decfsz	loops, F
	bra	plot_op_shift_left
	bra	plot_op_shift_more

plot_op_shift_right
	clrf	bits
plot_op_shift_right_next
	movf	mask, W
	mulwf	INDF1
	movf	PRODH, W
	iorwf	bits, W
	movwf	POSTINC1
	copy	PRODL, bits
	decfsz	loops, F
	bra	plot_op_shift_right_next
plot_op_shift_more
	incf	rect_row, F
	decfsz	rect_rows, F
	bra	plot_op_shift_line
	goto	cells_next

; Adds the colours and the part of the plot that op names to the CRC.
; Clobbers: FSR1, rect_col, rect_row, rect_cols, loops. Up to 8,500 cycles.
plot_audit
	movf	attr, W
	call	crc_add
	clrf	rect_col
	put	rect_cols, COLUMNS
	movlw	SERVGA_AUDIT_PARTS - 1
	andwf	op, W
	movwf	rect_row
plot_audit_line
	rcall	plot_op_seek
plot_audit_byte
	movf	POSTINC1, W
	crc_step
	decfsz	loops, F
	bra	plot_audit_byte
	movlw	SERVGA_AUDIT_PARTS
	addwf	rect_row, F
	movlw	PLOT_HEIGHT
	cpfslt	rect_row
	return
	bra	plot_audit_line
