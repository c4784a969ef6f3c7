; SPDX-License-Identifier: GPL-2.0-only
; Ellipses, by the midpoint method
;
; Each quarter is two arcs, which meet where the slope is 1. They are the same work with the axes
; exchanged: u moves on at every step, and v falls back when the midpoint is outside.

	cblock	PLOT_SCRATCH
	u:2, v:2
	uu:4, vv:4		; the squares of the radii along u and v
	grown:4			; vv u
	shrunk:4		; uu v
	outside:4		; the decision: v falls back when this is not negative
	exchanged
	ELLIPSE_END:0
	endc
	require	ELLIPSE_END <= ACCESS_END, "an ellipse's variables overflow the access bank"

; Adds or subtracts 32 bits.
wide	macro	adding, from, to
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
	wide	1, from, to
	endm

sub32	macro	from, to
	wide	0, from, to
	endm

; Draws round p1, p2 with radii p3 across, up to 511, and p4 down, up to 255.
ellipse
	clrf	exchanged
	rcall	ellipse_arc
	setf	exchanged
	movff	p3, p5
	movff	p3 + 1, p5 + 1
	copy16	p4, p3
	copy16	p5, p4

; Draws the arcs that start on the v axis. In: p3 and p4, the radii along u and v.
ellipse_arc
	point	1, u
	movlw	exchanged - u
ellipse_clear
	clrf	POSTINC1
	decfsz	WREG, W
	bra	ellipse_clear

	copy16	p3, p5
	point	1, uu
	rcall	ellipse_square
	copy16	p4, p5
	point	1, vv
	rcall	ellipse_square
	copy16	p4, v
	copy16	uu, grown
	copy	uu + 2, grown + 2
	copy16	p4, p5
	point	1, shrunk
	rcall	ellipse_times

	; outside = 2 vv + uu - 2 uu v
	add32	vv, outside
	sub32	shrunk, outside
	add32	outside, outside
	add32	uu, outside

ellipse_step
	rcall	ellipse_dots
	movf	v, W
	iorwf	v + 1, W
	bz	ellipse_along
	btfsc	outside + 3, 7
	bra	ellipse_along
	decf	v, F
	btfss	STATUS, C
	decf	v + 1, F
	sub32	uu, shrunk
	put	p5, 4
ellipse_fall
	sub32	shrunk, outside
	decfsz	p5, F
	bra	ellipse_fall

ellipse_along
	; outside += 4 vv u + 6 vv
	add32	vv, grown
	put	p5, 2
ellipse_grow
	add32	grown, outside
	add32	grown, outside
	add32	vv, outside
	decfsz	p5, F
	bra	ellipse_grow
	infsnz	u, F
	incf	u + 1, F

	; An arc that reaches the u axis follows it to the tip, or a flat ellipse would have gaps.
	movf	v, W
	iorwf	v + 1, W
	bz	ellipse_within
	movf	grown, W
	subwf	shrunk, W
	movf	grown + 1, W
	subwfb	shrunk + 1, W
	movf	grown + 2, W
	subwfb	shrunk + 2, W
	movf	grown + 3, W
	subwfb	shrunk + 3, W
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

; Adds the square of p5 to the 32 bits at FSR1. Clobbers: p5, grown.
ellipse_square
	copy16	p5, grown

; Adds grown times p5 to the 32 bits at FSR1. Out: grown and p5 are 0.
ellipse_times
	bcf	STATUS, C
	rrcf	p5 + 1, F
	rrcf	p5, F
	bnc	ellipse_double
	movf	grown, W
	addwf	POSTINC1, F
	movf	grown + 1, W
	addwfc	POSTINC1, F
	movf	grown + 2, W
	addwfc	POSTINC1, F
	movf	grown + 3, W
	addwfc	INDF1, F
	movlw	3
	subwf	FSR1L, F
ellipse_double
	add32	grown, grown
	movf	p5, W
	iorwf	p5 + 1, W
	bnz	ellipse_times
	clrf	grown
	clrf	grown + 1
	clrf	grown + 2
	clrf	grown + 3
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
	tstfsz	exchanged
	bra	ellipse_dots_exchanged
	four_dots u, v
ellipse_dots_exchanged
	four_dots v, u
