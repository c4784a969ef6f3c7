; SPDX-License-Identifier: GPL-2.0-only
; Plot mode, 360x120 pixels of one bit: its ESC commands, which clobber everything

	; Scratch that lines and ellipses share; each goes on from PLOT_SCRATCH
	cblock	SCRATCH
	dot_x:2, dot_y:2
	dot_value		; 0 to erase
	PLOT_SCRATCH:0
	endc

plot_enter
	rcall	plot_clear
	video_on MODE_PLOT, beam_plot
	return

plot_clear
	require	VIDEO + PLOT_HEIGHT * COLUMNS == ROW_BUFFER, "the plot must end on a page"
	movlw	high ROW_BUFFER
	goto	video_clear

; ESC E
plot_erase
	rcall	plot_clear
plot_accept
	goto	accept

plot_refuse
	goto	refuse

; ESC p fg,bg
plot_colours
	call	clamp_parameters
	movf	p1, W
	iorwf	p2, W
	andlw	0xf0
	bnz	plot_refuse
	movf	p2, W
	call	from_cga
	swapf	WREG, W
	movwf	attr
	movf	p1, W
	call	from_cga
	iorwf	attr, F
	bra	plot_accept

; Sets dot_value from a colour parameter. An omitted colour sets pixels.
value_from macro parameter
	movf	parameter, W
	iorwf	parameter + 1, W
	movwf	dot_value
	movlw	(parameter - p1) / 2
	cpfsgt	count
	setf	dot_value
	endm

; Refuses a point unless it is on the screen or, with 1 for edge, on its far edges.
check_point macro x, y, edge
	cmp16	x, PLOT_WIDTH + edge
	bc	plot_refuse
	cmp16	y, PLOT_HEIGHT + edge
	bc	plot_refuse
	endm

; ESC s x,y,colour
plot_pixel
	check_point p1, p2, 0
	value_from p3
	copy16	p1, dot_x
	copy16	p2, dot_y
	rcall	plot_dot
	bra	plot_accept

; ESC l x1,y1,x2,y2,colour
plot_line
	check_point p1, p2, 0
	check_point p3, p4, 0
	value_from p5
plot_line_start
#ifdef BENCH
	btfsc	dot_value, 1
	call	bresenham
	btfss	dot_value, 1
#endif
	call	line_centres
plot_line_done
	bra	plot_accept

; ESC L x1,y1,x2,y2,colour
plot_segment
	check_point p1, p2, 1
	check_point p3, p4, 1
	value_from p5
	call	line_corners
	bra	plot_accept

; ESC c x,y,radius,colour. Pixels are tall, so it is twice as many wide.
plot_circle
	movlw	4
	cpfseq	count
	bra	plot_refuse
	value_from p4
	copy16	p3, p4
	add16	p4, p3
	bra	plot_radii

; ESC e x,y,x radius,y radius,colour
plot_ellipse
	value_from p5
plot_radii
	movlw	0xfe
	andwf	p3 + 1, W
	iorwf	p4 + 1, W
	btfss	STATUS, Z
	bra	plot_refuse
	call	ellipse
	bra	plot_accept

; Points FSR1 at the byte of pixel dot_x, dot_y, and TBLPTR at the mask of it and those to its
; right in that byte. 25 cycles.
plot_seek
	movf	dot_y, W
	seek_row COLUMNS
	in_cells dot_x
	addwf	FSR1L, F
	btfsc	STATUS, C
	incf	FSR1H, F
	movlw	32
	mulwf	dot_x
	copy	PRODL, TBLPTRL
	put	TBLPTRH, high masks
	return

; Sets or clears pixel dot_x, dot_y if it is on the screen. Clobbers: FSR1, TBLPTR.
plot_dot
	cmp16	dot_x, PLOT_WIDTH
	bc	plot_dot_done
	cmp16	dot_y, PLOT_HEIGHT
	bc	plot_dot_done
	rcall	plot_seek
	tblrd+*				; the mask of the pixel alone
	movf	TABLAT, W
	iorwf	INDF1, F
	tstfsz	dot_value
	return
	xorwf	INDF1, F
plot_dot_done
	return
