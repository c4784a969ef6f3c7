; SPDX-License-Identifier: GPL-2.0-only
; Mode switching: stops and starts the scan-out in beam.asm, and clears video memory

; Blanks the screen, and returns once the interrupt has stopped reading the mode's
; variables. Until video_on, the main loop has nearly all of each video frame.
video_off
	bsf	flags, VIDEO_OFF
video_off_wait
	movlw	high beam_cell
	cpfslt	beam_to + 1
	bra	video_off_wait
	return

; Shows a mode from the next video frame on.
video_on macro	new_mode, routine
	put	mode, new_mode
	put16	video_to, routine
	bcf	flags, VIDEO_OFF
	endm

; Clears RAM from VIDEO up to the page in W. Clobbers: FSR1. 1.4 cycles a byte.
video_clear
	set_fsr	1, VIDEO
	require	VIDEO % 8 == 0, "video_clear works in eights"
video_clear_next
	variable n = 0
	while	n < 8
	clrf	POSTINC1
n += 1
	endw
	cpfseq	FSR1H
	bra	video_clear_next
	return

; With interrupts off and BSR at PIR4, waits until a line has begun that the interrupt has not had.
; Out: W, Timer3's count of lines.
await_line
	btfss	PIR4, CCP1IF, BANKED
	bra	await_line
	bra	$ + 2			; Timer3 counts a few cycles after the flag is set
	bra	$ + 2
	movf	TMR3L, W
	return
