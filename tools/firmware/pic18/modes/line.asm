; SPDX-License-Identifier: GPL-2.0-only
; Plot mode's straight lines, drawn by the run-slice method
;
; A line that is "major" pixels one way and "minor" the other is a staircase of runs. Run j ends
; after (offset + 2 j major) / (2 minor) pixels, rounded down, and the last takes what remains. So
; one division gives the first run's length and the base length of the others, and a remainder says
; which are one longer. The two kinds of line differ only in "offset" and in how many pixels and
; runs there are.

	cblock	PLOT_SCRATCH
	major:2, minor
	first:2, run_length:2	; the first run's length, and the others' base length
	two_minor		; 2 minor
	error_step, error_left	; what each run adds to the remainder, and the room left in it
	runs
	step:2			; from one row to the next
	steep, reversed
	; A run across is so many bytes, and so many 256ths of a byte.
	short:2, long:2, last:2
	head			; the pixels of the byte at FSR1 that are not yet behind the line
	bytes
	LINE_END:0
	endc
	require	LINE_END <= ACCESS_END, "a line's variables overflow the access bank"

; Puts the ends in order from left to right, and measures the line.
; Out: dot_x, dot_y, the left end; major across; minor down or up; step; reversed.
line_measure
	clrf	reversed
	copy16	p1, dot_x
	copy16	p3, major
	sub16	p1, major
	bc	line_measure_rows
	incf	reversed, F
	copy16	p3, dot_x
	copy16	p1, major
	sub16	p3, major
	movf	p2, W
	movff	p4, p2
	movwf	p4
line_measure_rows
	put16	step, COLUMNS
	copy	p2, dot_y
	subwf	p4, W
	movwf	minor
	btfsc	STATUS, C
	return
	negf	minor
	put16	step, 0x10000 - COLUMNS
	return

; Makes major the longer of the two. Out: steep, which is 0 unless they were swapped.
line_orient
	clrf	steep
	tstfsz	major + 1
	return
	movf	minor, W
	cpfslt	major
	return
	movff	major, minor
	movwf	major
	incf	steep, F
	return

; Draws from the centre of pixel p1, p2 to that of p3, p4, with Bresenham's choice of pixels.
line_centres
	rcall	line_measure
	rcall	line_orient
	copy16	major, last
	infsnz	last, F
	incf	last + 1, F
	copy	minor, runs
	bz	line_draw
	rcall	line_divide
	; (major + 2 minor) / (2 minor), less one from the other end so that ties fall the same way
	rrcf	run_length + 1, W
	rrcf	run_length, W
	movwf	first
	clrf	first + 1
	movf	minor, W
	btfss	run_length, 0
	addwf	error_left, F
	movf	reversed, W
	addwf	error_left, F
	movf	two_minor, W
	cpfseq	error_left
	incf	first, F
	cpfslt	error_left
	clrf	error_left
	bra	line_draw

; Draws from the top left corner of pixel p1, p2 to that of p3, p4. Along an edge between
; pixels, it takes those below or to the right.
line_corners
	rcall	line_measure
	movf	major, W
	iorwf	major + 1, W
	bnz	line_corners_wide
	cmp16	dot_x, PLOT_WIDTH
	bc	line_nothing
	movf	minor, W
	bz	line_nothing
	incf	major, F
line_corners_wide
	btfsc	step + 1, 7
	decf	dot_y, F
	movlw	PLOT_HEIGHT
	cpfslt	dot_y
line_nothing
	return
	movf	minor, W
	btfsc	STATUS, Z
	incf	minor, F
	rcall	line_orient
	copy16	major, last
	decf	minor, W
	movwf	runs
	bz	line_draw
	rcall	line_divide
	; (2 major + minor - 1) / (2 minor)
	copy	run_length, first
	clrf	first + 1
	movf	error_step, W
	subwf	minor, W
	movwf	error_left
	bc	line_draw
	movf	two_minor, W
	addwf	error_left, F
	incf	first, F

; In: last, the number of pixels; runs, the number of runs less one.
line_draw
	rcall	plot_seek
	tstfsz	steep
	bra	line_down
	tstfsz	dot_value
	bra	line_across_set
	bra	line_across_clear

; Divides major by minor. Out: run_length; error_step, twice the remainder; two_minor; error_left,
; minor less the remainder and one. 55 cycles.
line_divide
	copy	major, run_length
	copy	major + 1, error_step
	clrf	run_length + 1
	rlncf	minor, W
	movwf	two_minor
	movf	minor, W
	bcf	STATUS, C
	cpfslt	error_step
	subwf	error_step, F
	rlcf	run_length + 1, F
	variable n = 0
	while	n < 8
	rlcf	run_length, F
	rlcf	error_step, F
	cpfslt	error_step
	subwf	error_step, F
n += 1
	endw
	rlcf	run_length, F
	comf	error_step, W
	addwf	minor, W
	movwf	error_left
	rlncf	error_step, F
	return

; Converts a number of pixels to bytes and 256ths of a byte.
in_bytes macro	pixels, result
	movlw	32
	mulwf	pixels
	btfss	pixels + 1, 0
	movlw	0
	iorwf	PRODH, W
	movwf	result + 1
	copy	PRODL, result
	endm

; Sets or clears the pixels of mask W in the byte at FSR1.
masked	macro	drawing, register
	if drawing
	iorwf	register, F
	else
	comf	WREG, W
	andwf	register, F
	endif
	endm

; Draws a run of W bytes and a carry, up to the pixel that TBLPTRL now stands for, and goes on to
; the next row. About 22 cycles, and 4 for each whole byte.
run_across macro drawing
	local	whole, count_bytes, tail
	addwfc	zero, W
	tblrd*
	bz	tail
	movwf	bytes
	movf	head, W
	masked	drawing, POSTINC1
	setf	head
	bra	count_bytes
whole
	if drawing
	setf	POSTINC1
	else
	clrf	POSTINC1
	endif
count_bytes
	decfsz	bytes, F
	bra	whole
tail	comf	TABLAT, W
	andwf	head, W
	masked	drawing, INDF1
	copy	TABLAT, head
	add16	step, FSR1L
	endm

line_across macro drawing
	local	next, longer, draw, finish
	rcall	line_across_prepare
	movf	runs, W
	bz	finish
	movf	first, W
	addwf	TBLPTRL, F
	movf	first + 1, W
	bra	draw
longer	movf	two_minor, W
	addwf	error_left, F
	movf	long, W
	addwf	TBLPTRL, F
	movf	long + 1, W
	bra	draw
next	movf	error_step, W
	subwf	error_left, F
	bnc	longer
	movf	short, W
	addwf	TBLPTRL, F
	movf	short + 1, W
draw	run_across drawing
	decfsz	runs, F
	bra	next

	; The last run reaches the byte and the pixel that were worked out at the start.
finish	copy	last, TBLPTRL
	movf	FSR1L, W
	subwf	last + 1, W
	bcf	STATUS, C
	run_across drawing
	return
	endm

; Out: head, first, short and long for run_across; last, the TBLPTRL and FSR1L at the line's end.
line_across_prepare
	tblrd*
	copy	TABLAT, head
	in_bytes last, last
	movf	TBLPTRL, W
	addwf	last, F
	movf	FSR1L, W
	addwfc	last + 1, F
	movf	runs, W
	mulwf	step
	movf	PRODL, W
	addwf	last + 1, F
	in_bytes first, first
	in_bytes run_length, short
	addlw	32
	movwf	long
	movf	short + 1, W
	addwfc	zero, W
	movwf	long + 1
	return

line_across_set
	line_across 1
line_across_clear
	line_across 0

; A steep line's runs are within one column, so each pixel is another byte. 11 cycles a pixel.
line_down
	tblrd+*
	copy	TABLAT, head
	clrf	long			; the mask to clear again, when erasing
	movf	dot_value, F
	btfsc	STATUS, Z
	movwf	long
	movf	first, W
	tstfsz	runs
	bra	line_down_run
line_down_last
	movf	last, W
	clrf	runs
line_down_run
	movwf	bytes
	subwf	last, F
line_down_pixel
	movf	head, W
	iorwf	INDF1, F
	andwf	long, W
	xorwf	INDF1, F
	add16	step, FSR1L
	decfsz	bytes, F
	bra	line_down_pixel

	movf	runs, W
	btfsc	STATUS, Z
	return
	rrncf	head, F
	rrncf	long, F
	btfsc	head, 7
	movf	POSTINC1, W		; on to the next byte
	dcfsnz	runs, F
	bra	line_down_last
	movf	error_step, W
	subwf	error_left, F
	movf	run_length, W
	bc	line_down_run
	movf	two_minor, W
	addwf	error_left, F
	incf	run_length, W
	bra	line_down_run
