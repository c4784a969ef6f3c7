; SPDX-License-Identifier: GPL-2.0-only
; A session's messages: CRC, sequence numbers, acknowledgments and the audit checksum
;
; Each message is checked and executed in place, in the receive ring.

; Adds W to the CRC, leaving TBLPTR alone. 15 cycles.
crc_step macro
	xorwf	crc, F
	swapf	crc, W
	andlw	0xf0
	xorwf	crc, F
	swapf	crc, W
	andlw	0x0f
	xorwf	crc + 1, F
	movf	crc, W
	mullw	8
	xorwf	PRODH, F
	movf	PRODL, W
	xorwf	crc + 1, W
	movwf	crc
	copy	PRODH, crc + 1
	endm

crc_start macro
	setf	crc
	setf	crc + 1
	require	SERVGA_CRC_INIT == 0xffff, "the CRC starts elsewhere"
	endm

; Adds the byte at FSR0 to a CRC, whose two bytes swap roles. It reads one table, then the
; other, and the next byte starts with that one. 12 cycles.
crc_lookup macro crc_low, crc_high, low_first
	movf	POSTINC0, W
	xorwf	crc_low, W
	movwf	TBLPTRL
	tblrd*
	movf	TABLAT, W
	if low_first
	xorwf	crc_high, F
	else
	movwf	crc_low
	endif
	btg	TBLPTRH, 0
	tblrd*
	movf	TABLAT, W
	if low_first
	movwf	crc_low
	else
	xorwf	crc_high, F
	endif
	endm

; Adds W bytes at FSR0 to the CRC. In and out: TBLPTRH at crc_tables. Clobbers: loops, TBLPTRL.
; 14.5 cycles a byte.
crc_block
	movwf	loops
crc_block_next
	crc_lookup crc, crc + 1, 1
	dcfsnz	loops, F
	bra	crc_block_odd
	crc_lookup crc + 1, crc, 0
	decfsz	loops, F
	bra	crc_block_next
	return
crc_block_odd
	btg	TBLPTRH, 0
	movf	crc, W
	movff	crc + 1, crc
	movwf	crc + 1
	return

; Starts a message to the host, of type W. Clobbers: FSR2, crc.
message_begin
	crc_start

; Appends W to the message. Clobbers: FSR2.
message_byte
	call	send

; Adds W to the CRC. 19 cycles.
crc_add
	crc_step
	return

; Appends W and the CRC. Clobbers: FSR2.
message_end
	rcall	message_byte
	movf	crc, W
	call	send
	movf	crc + 1, W
	goto	send

; ESC ?
link_identify
	table	identity
	crc_start
	put	loops, 1 + SERVGA_ID_SIZE
link_identify_next
	tblrd*+
	movf	TABLAT, W
	rcall	message_byte
	decfsz	loops, F
	bra	link_identify_next
	movlw	TOP_RATE
	bra	message_end

; ESC P rate. The host sends nothing more until it has the reply, so the ring can move.
link_open
	movlw	TOP_RATE + 1
	call	check_p1_below
	movlw	high SESSION_RING
	call	ring_init
	call	accept
	movf	p1, W
	call	set_rate
	bsf	flags, IN_SESSION
	bsf	flags, HUNTING
	clrf	seq
	clrf	reply
	clrf	silence
	return

link_close
	bcf	flags, IN_SESSION
	movlw	0
	goto	set_rate

; Handles the oldest message, if it has all arrived. Clobbers: everything.
link_event
	; Acknowledge at once if the transmitter is idle; otherwise wait, and cover more packets.
	movf	reply, W
	bz	link_parse
	movf	tx_tail, W
	cpfseq	tx_head
	bra	link_parse
	movf	reply, W
	rcall	message_begin
	movf	seq, W
	rcall	message_end
	clrf	reply

link_parse
	call	rx_waiting
	btfsc	STATUS, Z
	return
	copy16	rx_tail, FSR0L
	put	size, SERVGA_CONTROL_SIZE
	movf	INDF0, W
	movwf	op
	addlw	-SERVGA_POLL & 0xff
	require	SERVGA_CLOSE == SERVGA_POLL + 1, "the two control messages are tested together"
	andlw	0xfe
	bz	link_sized
	btfsc	flags, HUNTING
	bra	link_bad
	decf	op, W
	addlw	-SERVGA_PAYLOAD_MAX & 0xff
	bc	link_bad
	movf	op, W
	addwf	size, F

link_sized
	tstfsz	waiting + 1
	bra	link_check
	movf	size, W
	subwf	waiting, W
	bc	link_check
	; gap is updated once a video frame, so it is stale if the head has moved since.
	movf	FSR1L, W
	cpfseq	rx_seen
	return
	movlw	SERVGA_GAP_FRAMES
	cpfslt	gap
	bra	link_bad
	return

link_check
	crc_start
	put	TBLPTRH, high crc_tables
	; A message that wraps at the end of the ring is checked in two parts.
	movf	size, W
	addwf	FSR0L, W
	btfsc	FSR0H, 0
	btfss	STATUS, C
	bra	link_check_rest
	movwf	left
	subwf	size, W
	rcall	crc_block
	set_fsr	0, SESSION_RING
	movf	left, W
	bz	link_checked
	bra	link_check_last
link_check_rest
	movf	size, W
link_check_last
	rcall	crc_block
link_checked
	movf	crc, W
	iorwf	crc + 1, W
	bz	link_good

link_bad
	movlw	SERVGA_NAK
	btfss	flags, HUNTING
	movwf	reply
	bsf	flags, HUNTING
	goto	rx_take

link_good
	clrf	silence
	btfsc	FSR0H, RING_PAST_BIT
	set_fsr	0, SESSION_RING
	copy16	FSR0L, waiting
	copy16	rx_tail, FSR0L
	copy16	waiting, rx_tail
	fetch
	movwf	left
	fetch
	btfsc	left, 7
	bra	link_control
	cpfseq	seq
	bra	link_wrong_seq

	; No acknowledgment can leave until the packet has been executed.
	incf	seq, F
	movlw	SERVGA_ACK
	tstfsz	reply
	movf	reply, W
	movwf	reply
	goto	cells_execute

link_wrong_seq
	put	reply, SERVGA_NAK
	return

link_control
	btfss	left, 0
	bra	link_close
	movwf	op
	bcf	flags, HUNTING
	clrf	reply
	rcall	audit
	copy16	crc, waiting
	movlw	SERVGA_REPORT
	rcall	message_begin
	movf	seq, W
	rcall	message_byte
	movf	op, W
	rcall	message_byte
	movf	waiting, W
	rcall	message_byte
	movf	waiting + 1, W
	bra	message_end

; Computes the audit, the CRC of the part of video memory that the tag selects.
; In: op, a poll's tag. Out: crc. Clobbers: FSR1, the scratch after op. Up to 10,000 cycles.
audit
	crc_start
	movf	mode, W
	xorlw	MODE_PLOT
	movlw	SERVGA_LINES / PLOT_HEIGHT
	bz	audit_head
	movlw	MODE_CELL
	xorwf	mode, W
	movlw	0
	btfsc	STATUS, Z
	movf	layout, W
audit_head
	movwf	loops
	rcall	crc_add
	movlw	0
	btfsc	flags, DARK
	movlw	1
	rcall	crc_add
	movf	loops, W
	btfsc	STATUS, Z
	return
	btfss	mode, 0
	goto	plot_audit

	clrf	rect_col
	movlw	SERVGA_AUDIT_PARTS - 1
	andwf	op, W
	movwf	line
audit_row
	call	grid_seek
	put	inner, ROW_BYTES
audit_cell
	movf	POSTINC1, W
	crc_step
	decfsz	inner, F
	bra	audit_cell
	movlw	SERVGA_AUDIT_PARTS
	addwf	line, F
	movf	line, W
	cpfsgt	rows
	bra	audit_tiles
	bra	audit_row

audit_tiles
	andlw	SERVGA_AUDIT_PARTS - 1
	movwf	FSR1L
audit_tile
	copy	tile_page, FSR1H
	copy	height, inner
audit_line
	movf	INDF1, W
	incf	FSR1H, F
	crc_step
	decfsz	inner, F
	bra	audit_line
	movlw	SERVGA_AUDIT_PARTS
	addwf	FSR1L, F
	bnc	audit_tile
	return
