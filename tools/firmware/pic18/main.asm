; SPDX-License-Identifier: GPL-2.0-only
; The main loop. It has the blank lines, a few cycles of each other line, and all of a dark frame.

LONG_PRESS	equ	60		; frames
BUTTON		equ	4		; of PORTB; low when pressed
BLINK_BIT	equ	5		; of the frame count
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

; Keeps the time limits. Frames that passed during a long command count as one.
; In: W, the frame count. Clobbers: everything.
each_frame
	movwf	frames_seen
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
	bra	watch_button
	clrf	held
	incf	silence, F
	movlw	SERVGA_SILENCE_FRAMES
	cpfslt	silence
	goto	link_close
	return

; In: waiting. Clobbers: FSR2, TBLPTR.
warn_of_backlog
	bank	U1ERRIR
	btfss	U1ERRIR, RXFOIF, BANKED
	bra	warn_if_full
	bcf	U1ERRIR, RXFOIF, BANKED
	bank	0
	table	text_overflow
	call	say
warn_if_full
	bank	0
	movf	waiting + 1, W
	addwf	ring_page, W
	sublw	high (RAM_END - LOW_WATER) - 1
	btfsc	STATUS, C
	return
	table	text_wait
	goto	say

; Shows the help, once, when the button has been down for long enough. Clobbers: everything.
watch_button
	btfsc	PORTB, BUTTON
	clrf	held
	movlw	LONG_PRESS + 1
	cpfslt	held
	return
	incf	held, F
	cpfseq	held
	return
	goto	text_help
