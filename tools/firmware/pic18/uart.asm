; SPDX-License-Identifier: GPL-2.0-only
; The UART: a receive ring that DMA fills, and a transmit ring that the line interrupt drains

CLOCK		equ	14318182	; instruction cycles a second
BRG_BASE	equ	CLOCK / SERVGA_BASE_BAUD - 1
#ifdef BENCH
TOP_RATE	equ	4
#else
TOP_RATE	equ	3
#endif

; Makes the ring run from page W to the end of RAM, empty.
ring_init
	movwf	ring_page
	movwf	rx_tail + 1
	movwf	rx_seen + 1
	clrf	rx_tail
	clrf	rx_seen
	bank	DMA2CON0
	clrf	DMA2CON0, BANKED
	movwf	DMA2DSAH, BANKED
	clrf	DMA2DSAL, BANKED
	sublw	high RAM_END
	movwf	DMA2DSZH, BANKED
	clrf	DMA2DSZL, BANKED
	movlw	1 << DMA_EN | 1 << SIRQEN
	movwf	DMA2CON0, BANKED
	bank	0
	return

; Switches back to the terminal's large ring, if the ring is empty. Meanwhile the UART holds any new
; byte. It has room for only two, so this does nothing unless there is time before the visible lines.
; Clobbers: FSR1, waiting.
ring_grow
	movlw	BLANK_LINES - 2
	cpfslt	beam_line
	return
	movlw	high beam_cell
	cpfslt	beam_to + 1
	return
	bank	DMA2CON0
	bcf	DMA2CON0, SIRQEN, BANKED	; clearing DGO too would drop a byte that has been read
ring_grow_wait
	nop				; a cycle for DMA
	btfsc	DMA2CON0, DGO, BANKED
	bra	ring_grow_wait
	bank	0
	rcall	rx_waiting
	movlw	high TERMINAL_RING
	bz	ring_init
	bank	DMA2CON0
	bsf	DMA2CON0, SIRQEN, BANKED
	bank	0
	return

; The UART may drop every byte after an overflow, until its flag is cleared. Only a terminal is told;
; in a session the CRC finds the loss. Clobbers: FSR2, TBLPTR.
clear_overflow
	movffl	U1ERRIR, WREG
	btfss	WREG, RXFOIF
	return
	bank	U1ERRIR
	bcf	U1ERRIR, RXFOIF, BANKED
	bank	0
	btfsc	flags, IN_SESSION
	return
	table	text_overflow
	bra	send_string

; Out: waiting, the bytes in the ring, with Z set if there are none; FSR1, the ring's head.
; 26 cycles.
rx_waiting
	movffl	DMA2DPTRH, FSR1H
	movffl	DMA2DPTRL, FSR1L
	movffl	DMA2DPTRH, WREG
	cpfseq	FSR1H
	bra	rx_waiting
	movf	rx_tail, W
	subwf	FSR1L, W
	movwf	waiting
	movf	rx_tail + 1, W
	subwfb	FSR1H, W
	bc	rx_waiting_done
	addlw	high RAM_END
	bsf	STATUS, C
	subfwb	ring_page, W
	negf	WREG
rx_waiting_done
	movwf	waiting + 1
	iorwf	waiting, W
	return

; Takes the oldest byte from the ring, which must not be empty. Out: W. Clobbers: FSR0.
rx_take
	copy16	rx_tail, FSR0L
	infsnz	rx_tail, F
	incf	rx_tail + 1, F
	movf	ring_page, W
	btfsc	rx_tail + 1, RING_PAST_BIT
	movwf	rx_tail + 1
	movf	INDF0, W
	return

; Sends W, waiting for room if need be. Out: W as it was. Clobbers: FSR2.
send
	movffl	tx_head, FSR2L
	clrf	FSR2H
	movwf	POSTINC2
	movwf	PRODL
	bcf	FSR2L, 6
	bsf	FSR2L, 5
	movf	FSR2L, W
send_wait
	cpfseq	tx_tail
	bra	send_done
	bra	send_wait
send_done
	movwf	tx_head
	movf	PRODL, W
	return

; Sends the string at TBLPTR, up to a zero. Clobbers: FSR2, TBLPTR.
send_string
	tblrd*+
	movf	TABLAT, W
	btfsc	STATUS, Z
	return
	rcall	send
	bra	send_string

; Changes to rate W once the transmitter has drained. Clobbers: TBLPTR.
set_rate
	rlncf	WREG, W
	addlw	low divisors
	movwf	TBLPTRL
	put	TBLPTRH, high divisors
set_rate_drain
	movf	tx_tail, W
	cpfseq	tx_head
	bra	set_rate_drain
	bank	U1ERRIR
set_rate_shift
	btfss	U1ERRIR, TXMTIF, BANKED
	bra	set_rate_shift
	bcf	U1CON1, 7, BANKED
	tblrd*+
	movf	TABLAT, W
	movwf	U1BRGL, BANKED
	tblrd*
	movf	TABLAT, W
	movwf	U1BRGH, BANKED
	bsf	U1CON1, 7, BANKED
	bank	0
	return
