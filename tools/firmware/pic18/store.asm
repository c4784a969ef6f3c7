; SPDX-License-Identifier: GPL-2.0-only
; The protocol's operations that store pictures in flash
;
; A slot holds a picture only while its last row has the magic number. That is erased before the
; first row changes, and written again only when the whole slot has been read back with the host's
; checksum. Only store_seek computes an address to write, and it cannot reach below SLOTS.

MAGIC		equ	0x01475653	; "SVG", and the version of the slot's format
MAGIC_SIZE	equ	4
STALL_LINES	equ	96		; 3 ms, which is more than erasing or writing a row takes

; Executes the operation in op, and continues with the packet.
store_execute
	movlw	SERVGA_OP_STORE_BEGIN
	subwf	op, W
	bz	store_begin
	dcfsnz	WREG, W
	bra	store_data
	dcfsnz	WREG, W
	bra	store_commit
	dcfsnz	WREG, W
	bra	store_list
	decfsz	WREG, W
	bra	store_malformed
	require	SERVGA_OP_STORE_SHOW == SERVGA_OP_STORE_BEGIN + 4, "an opcode has moved"

	rcall	store_slot_operand
	call	image_show
	goto	cells_next

store_malformed
	goto	malformed

; Out: W, a slot's number.
store_slot_operand
	call	operand
	addlw	-SERVGA_STORE_SLOTS & 0xff
	bc	store_malformed
	addlw	SERVGA_STORE_SLOTS
	return

store_begin
	rcall	store_slot_operand
	movwf	bits
	call	operand
	xorlw	low SERVGA_STORE_KEY
	bnz	store_malformed
	call	operand
	xorlw	high SERVGA_STORE_KEY
	bnz	store_malformed
	call	video_off
	put	mode, MODE_STORE
	copy	bits, store_slot
	clrf	store_row
	clrf	store_half
	goto	cells_next

store_check_mode
	movlw	MODE_STORE
	cpfseq	mode
	bra	store_malformed
	return

store_data
	rcall	store_check_mode
	movlw	SLOT_ROWS
	cpfslt	store_row
	bra	store_malformed
	put	loops, SERVGA_STORE_PIECE
	call	operands
	set_fsr	1, ROW_BUFFER
	copy	store_half, FSR1L
store_data_next
	fetch
	movwf	POSTINC1
	decfsz	loops, F
	bra	store_data_next
	movlw	SERVGA_STORE_PIECE
	xorwf	store_half, F
	bnz	store_done

	movf	store_row, W
	rcall	store_seek
	set_fsr	1, ROW_BUFFER
store_compare
	tblrd*+
	movf	POSTINC1, W
	cpfseq	TABLAT
	bra	store_differs
	btfss	FSR1L, 7
	bra	store_compare
	bra	store_row_done
store_differs
	rcall	store_invalidate
	movf	store_row, W
	rcall	store_seek
	rcall	store_erase
	rcall	store_write
store_row_done
	incf	store_row, F
store_done
	clrf	TBLPTRU
	goto	cells_next

store_commit
	rcall	store_check_mode
	movlw	SLOT_ROWS
	cpfseq	store_row
	bra	store_malformed
	movlw	2
	call	operands
	incf	store_row, F

	movlw	0
	rcall	store_seek
	crc_start
	put	loops, SLOT_ROWS
store_verify_row
	put	inner, FLASH_ROW
store_verify
	tblrd*+
	movf	TABLAT, W
	crc_step
	decfsz	inner, F
	bra	store_verify
	decfsz	loops, F
	bra	store_verify_row
	fetch
	xorwf	crc, F
	fetch
	xorwf	crc + 1, W
	iorwf	crc, W
	bz	store_good
	rcall	store_invalidate
	bra	store_list

store_good
	movf	store_slot, W
	rcall	store_is_valid
	bz	store_list
	; A row lasts for 1,000 erasures, and this one is blank unless the power has failed.
	movlw	MAGIC_ROW
	rcall	store_seek
	put	inner, FLASH_ROW
	setf	mask
store_check_blank
	tblrd*+
	movf	TABLAT, W
	andwf	mask, F
	decfsz	inner, F
	bra	store_check_blank
	movlw	MAGIC_ROW
	rcall	store_seek
	incfsz	mask, W
	rcall	store_erase
	set_fsr	1, ROW_BUFFER
	variable n = 0
	while	n < MAGIC_SIZE
	put	POSTINC1, MAGIC >> 8 * n & 0xff
n += 1
	endw
store_pad
	setf	POSTINC1
	btfss	FSR1L, 7
	bra	store_pad
	rcall	store_write

store_list
	call	video_off
	put	loops, SERVGA_STORE_SLOTS
	clrf	bits
store_list_next
	decf	loops, W
	rcall	store_is_valid
	sublw	0			; carry if it is
	rlcf	bits, F
	decfsz	loops, F
	bra	store_list_next
	movlw	MODE_STORE
	cpfseq	mode
	bcf	flags, VIDEO_OFF
	movlw	SERVGA_SLOTS
	call	message_begin
	movf	bits, W
	call	message_end
	goto	cells_next

; Points TBLPTR at row W of the slot being stored.
store_seek
	movwf	line
	movf	store_slot, W

; Points TBLPTR at row "line" of slot W.
store_seek_slot
	andlw	SERVGA_STORE_SLOTS - 1
	mullw	high SLOT_SIZE
	clrf	TBLPTRL
	bcf	STATUS, C
	rrcf	line, W
	rrcf	TBLPTRL, F
	addlw	high SLOTS		; which cannot carry
	addwf	PRODL, W
	movwf	TBLPTRH
	movlw	0
	addwfc	PRODH, W
	movwf	TBLPTRU
	return

; Out: W 0 and Z set if slot W holds a picture; TBLPTRU 0. The video must be off.
; Clobbers: TBLPTR, line, mask.
store_is_valid
	setf	line
	bcf	line, 6
	require	MAGIC_ROW == 0xbf, "the magic number has moved"
	rcall	store_seek_slot
	clrf	mask
	variable n = 0
	while	n < MAGIC_SIZE
	tblrd*+
	movlw	MAGIC >> 8 * n & 0xff
	xorwf	TABLAT, W
	iorwf	mask, F
n += 1
	endw
	clrf	TBLPTRU
	movf	mask, W
	return

; Erases the magic number of the slot being stored, if any. Clobbers: TBLPTR, line, mask.
store_invalidate
	movf	store_slot, W
	rcall	store_is_valid
	btfss	STATUS, Z
	return
	movlw	MAGIC_ROW
	rcall	store_seek

; Erases the row at TBLPTR. Clobbers: repeats, from_row.
store_erase
	movlw	1 << NVM_FLASH | 1 << FREE | 1 << WREN
	bra	store_unlock

; Writes ROW_BUFFER to the blank row that starts at TBLPTR. Clobbers: FSR1, TBLPTR, repeats, from_row.
store_write
	set_fsr	1, ROW_BUFFER
store_latch
	copy	POSTINC1, TABLAT
	tblwt*
	incf	TBLPTRL, F
	btfss	FSR1L, 7
	bra	store_latch
	decf	TBLPTRL, F		; back into the row
	movlw	1 << NVM_FLASH | 1 << WREN

; Unlocks the flash, and runs the operation in W, a value for NVMCON1. The video must be off.
; The CPU stops meanwhile. So that the vertical sync keeps time, this waits until the stop fits into
; the dark lines, and then counts those that the interrupt has missed.
store_unlock
	movwf	repeats
store_await
	movlw	(SERVGA_LINES - STALL_LINES) / DARK_ROW
	cpfslt	beam_row
	bra	store_await
	movlw	low beam_dark
	cpfseq	beam_to
	bra	store_await

	bank	NVMCON1
	require	NVMCON1 >> 8 == PIR4 >> 8, "the two must share a bank"
	bcf	INTCON0, GIE
	call	await_line
	movwf	from_row
	movf	repeats, W
	movwf	NVMCON1, BANKED
	movlw	0x55
	movwf	NVMCON2, BANKED
	movlw	0xaa
	movwf	NVMCON2, BANKED
	bsf	NVMCON1, WR, BANKED
	bcf	NVMCON1, WREN, BANKED
	bcf	PIR4, CCP1IF, BANKED
	call	await_line
	bank	0

	addwf	beam_line, F
	movf	from_row, W
	subwf	beam_line, F
	rrncf	beam_line, W
	rrncf	WREG, W
	andlw	0x3f
	require	DARK_ROW == 4, "the lines are divided by two rotations"
	addwf	beam_row, F
	movlw	DARK_ROW - 1
	andwf	beam_line, F
	bsf	INTCON0, GIE
	return
