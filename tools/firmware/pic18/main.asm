; SPDX-License-Identifier: GPL-2.0-only
; The main loop and its timeouts
;
; It runs during vertical blanking, for a few cycles of each visible line, and throughout a video
; frame while the screen is blanked.

LONG_PRESS	equ	60		; video frames
BUTTON		equ	4		; of PORTB; low when pressed
BLINK_BIT	equ	5		; of the video frame count
LOW_WATER	equ	256		; free bytes at which WT! is sent

main
	movf	frames, W
	cpfseq	frames_seen
	rcall	each_frame
	btfsc	flags, IN_SESSION
	bra	main_session
	call	terminal_event
	bra	main
main_session
	call	link_event
	bra	main

; Updates the timeouts once a video frame. Frames that passed during a long command count as one.
; In: W, the frame count. Clobbers: everything.
each_frame
	movwf	frames_seen
	call	clear_overflow
	call	rx_waiting
	incf	gap, F
	btfsc	STATUS, Z
	setf	gap
	movf	FSR1L, W
	xorwf	rx_seen, W
	bnz	each_frame_arrived
	movf	FSR1H, W
	xorwf	rx_seen + 1, W
	bz	each_frame_timers
each_frame_arrived
	clrf	gap
	copy16	FSR1L, rx_seen
	btfss	flags, IN_SESSION
	rcall	warn_of_backlog

each_frame_timers
	btfss	flags, IN_SESSION
	bra	poll_button
	clrf	button_frames
	incf	silence, F
	movlw	SERVGA_SILENCE_FRAMES
	btfsc	flags, HUNTING
	movlw	SERVGA_HUNTING_FRAMES
	cpfslt	silence
	goto	link_close
	return

; Sends WT! if the ring is nearly full. In: waiting. Clobbers: FSR2, TBLPTR.
warn_of_backlog
	movf	waiting + 1, W
	addwf	ring_page, W
	sublw	high (RAM_END - LOW_WATER) - 1
	btfsc	STATUS, C
	return
	table	text_wait
	goto	send_string

; Shows the help, once, when the button has been down for long enough. Clobbers: everything.
poll_button
	btfsc	PORTB, BUTTON
	clrf	button_frames
	movlw	LONG_PRESS + 1
	cpfslt	button_frames
	return
	incf	button_frames, F
	cpfseq	button_frames
	return
	goto	text_help
