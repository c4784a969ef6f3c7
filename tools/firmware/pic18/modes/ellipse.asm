; SPDX-License-Identifier: GPL-2.0-only
; Ellipses, by the midpoint method
;
; Each quarter is two arcs, which meet where the slope is 1. Both use the same code with the axes
; swapped: u increments at every step, and v decrements when the midpoint is outside.

	cblock	PLOT_SCRATCH
	u:2, v:2
	uu:4, vv:4		; the squares of the radii along u and v
	vv_u:4			; vv u
	uu_v:4			; uu v
	decision:4		; v decrements when this is not negative
	swapped
	ELLIPSE_END:0
	endc
	require	ELLIPSE_END <= ACCESS_END, "an ellipse's variables overflow the access bank"

; Adds or subtracts 32 bits.
arith32	macro	adding, from, to
	local	n = 0
	while	n < 4
	movf	from + n, W
	if adding && n
	addwfc	to + n, F
	endif
	if adding && !n
	addwf	to + n, F
	endif
	if !adding && n
	subwfb	to + n, F
	endif
	if !adding && !n
	subwf	to + n, F
	endif
n += 1
	endw
	endm

add32	macro	from, to
	arith32	1, from, to
	endm

sub32	macro	from, to
	arith32	0, from, to
	endm

; Draws an ellipse centred on p1, p2 with radii p3 across, up to 511, and p4 down, up to 255.
ellipse
	clrf	swapped
	rcall	ellipse_arc
	setf	swapped
	movff	p3, p5
	movff	p3 + 1, p5 + 1
	copy16	p4, p3
	copy16	p5, p4

; Draws the arcs that start on the v axis. In: p3 and p4, the radii along u and v.
ellipse_arc
	set_fsr	1, u
	movlw	swapped - u
ellipse_clear
	clrf	POSTINC1
	decfsz	WREG, W
	bra	ellipse_clear

	copy16	p3, p5
	set_fsr	1, uu
	rcall	ellipse_square
	copy16	p4, p5
	set_fsr	1, vv
	rcall	ellipse_square
	copy16	p4, v
	copy16	uu, vv_u
	copy	uu + 2, vv_u + 2
	copy16	p4, p5
	set_fsr	1, uu_v
	rcall	ellipse_times

	; decision = 2 vv + uu - 2 uu v
	add32	vv, decision
	sub32	uu_v, decision
	add32	decision, decision
	add32	uu, decision

ellipse_step
	rcall	ellipse_dots
	movf	v, W
	iorwf	v + 1, W
	bz	ellipse_along
	btfsc	decision + 3, 7
	bra	ellipse_along
	decf	v, F
	btfss	STATUS, C
	decf	v + 1, F
	sub32	uu, uu_v
	put	p5, 4
ellipse_fall
	sub32	uu_v, decision
	decfsz	p5, F
	bra	ellipse_fall

ellipse_along
	; decision += 4 vv u + 6 vv
	add32	vv, vv_u
	put	p5, 2
ellipse_grow
	add32	vv_u, decision
	add32	vv_u, decision
	add32	vv, decision
	decfsz	p5, F
	bra	ellipse_grow
	infsnz	u, F
	incf	u + 1, F

	; An arc that reaches the u axis follows it to the tip, or a flat ellipse would have gaps.
	movf	v, W
	iorwf	v + 1, W
	bz	ellipse_within
	movf	vv_u, W
	subwf	uu_v, W
	movf	vv_u + 1, W
	subwfb	uu_v + 1, W
	movf	vv_u + 2, W
	subwfb	uu_v + 2, W
	movf	vv_u + 3, W
	subwfb	uu_v + 3, W
	btfss	STATUS, C
	return
ellipse_within
	movf	u, W
	subwf	p3, W
	movf	u + 1, W
	subwfb	p3 + 1, W
	btfss	STATUS, C
	return
	bra	ellipse_step

; Adds the square of p5 to the 32 bits at FSR1. Clobbers: p5, vv_u.
ellipse_square
	copy16	p5, vv_u

; Adds vv_u times p5 to the 32 bits at FSR1. Out: vv_u and p5 are 0.
ellipse_times
	bcf	STATUS, C
	rrcf	p5 + 1, F
	rrcf	p5, F
	bnc	ellipse_double
	movf	vv_u, W
	addwf	POSTINC1, F
	movf	vv_u + 1, W
	addwfc	POSTINC1, F
	movf	vv_u + 2, W
	addwfc	POSTINC1, F
	movf	vv_u + 3, W
	addwfc	INDF1, F
	movlw	3
	subwf	FSR1L, F
ellipse_double
	add32	vv_u, vv_u
	movf	p5, W
	iorwf	p5 + 1, W
	bnz	ellipse_times
	clrf	vv_u
	clrf	vv_u + 1
	clrf	vv_u + 2
	clrf	vv_u + 3
	return

; Sets a coordinate to the centre's, plus or minus an offset.
offset	macro	adding, centre, distance, result
	copy16	centre, result
	if adding
	add16	distance, result
	else
	sub16	distance, result
	endif
	endm

four_dots macro	across, down
	offset	1, p1, across, dot_x
	offset	1, p2, down, dot_y
	call	plot_dot
	offset	0, p1, across, dot_x
	call	plot_dot
	offset	0, p2, down, dot_y
	call	plot_dot
	offset	1, p1, across, dot_x
	goto	plot_dot
	endm

ellipse_dots
	tstfsz	swapped
	bra	ellipse_dots_swapped
	four_dots u, v
ellipse_dots_swapped
	four_dots v, u
