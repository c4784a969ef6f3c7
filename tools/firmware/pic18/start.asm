; SPDX-License-Identifier: GPL-2.0-only
; Start-up: configures the peripherals after reset, and enters the main loop
;
; The horizontal timing is made as in the board's original firmware, which is the best evidence of
; what the chip does. Page numbers are those of the data sheet, DS40001919G.
;
;   Timer1 + CCP1 -- a pulse each line --+-- Timer2 + PWM5 -- HSYNC --+-- Timer4 + PWM6, PWM7, CLC2
;                                        |-- the line interrupt       |          `-- the window
;                                        `-- CLC1 -- Timer3           `-- CLC3 -- VSYNC

; One entry of the table below
setting	macro	register, value
	dw	register, value
	endm

; Duty in quarters of a count of its timer
duty	macro	register, quarters
	setting	register + 1, (quarters) >> 2
	setting	register, ((quarters) & 3) << 6
	endm

; A logic cell's four inputs and four gates. The cell is switched on last.
logic	macro	con, function, polarity, in1, in2, in3, in4, gate1, gate2, gate3, gate4
	setting	con + 1, polarity
	setting	con + 2, in1
	setting	con + 3, in2
	setting	con + 4, in3
	setting	con + 5, in4
	setting	con + 6, gate1
	setting	con + 7, gate2
	setting	con + 8, gate3
	setting	con + 9, gate4
	setting	con, 0x80 | function
	endm

CLC_AND		equ	2
CLC_FLIP_FLOP	equ	5
FROM_CCP1	equ	0x14
FROM_PWM5	equ	0x18
FROM_PWM6	equ	0x19
FROM_PWM7	equ	0x1a
MONOSTABLE	equ	0x31		; started by a rising edge
; In cycles from the start of Timer4
WINDOW_OPENS	equ	BACK_PORCH - TRIGGER_DELAY - WINDOW_MARGIN
WINDOW_CLOSES	equ	BACK_PORCH - TRIGGER_DELAY + 8 * COLUMNS + WINDOW_MARGIN
TIMER4_PERIOD	equ	208		; in counts of two cycles

	require	WINDOW_MARGIN >= 0 && WINDOW_OPENS > 0 && WINDOW_CLOSES < 2 * TIMER4_PERIOD, "WINDOW_MARGIN is 0 to 26"

settings
	setting	LATA, 0
	setting	LATB, 0
	setting	LATC, 0x40		; TX is idle even if it follows this while the UART is off
	setting	LATD, 0
	setting	ANSELA, 0xed
	setting	ANSELB, 0xe8
	setting	ANSELC, 0x3f
	setting	ANSELD, 0
	setting	INLVLC, 0x7f		; RX takes 2 V for a high (746)
	setting	WPUC, 0x80		; and is idle without a host
	if !SLEW_LIMITED
	setting	SLRCONB, 0xfc		; the shifter is faster than 4 MHz (765)
	setting	SLRCOND, 0		; and the colours must keep step with it
	endif
	setting	RA1PPS, 0x02		; CLC2: the multiplexers' enable
	setting	RA4PPS, 0x0d		; PWM5: HSYNC
	setting	RB0PPS, 0x1e		; the shifter's clock, which it reads back from the pin
	setting	SPI1SCKPPS, 0x08
	setting	RB1PPS, 0x1f		; the shifter's data: foreground or background
	setting	RB2PPS, 0x03		; CLC3: VSYNC
	setting	RC6PPS, 0x13		; TX
	setting	U1RXPPS, 0x17		; RX from RC7

	setting	CCPTMRS0, 0x55		; CCP1 on Timer1
	setting	CCPTMRS1, 0x69		; PWM5 on Timer2, PWM6 and PWM7 on Timer4
	setting	CCPR1H, high (LINE_CYCLES - 1)
	setting	CCPR1L, low (LINE_CYCLES - 1)
	setting	CCP1CON, 0x8b		; pulse, and clear the timer

	duty	PWM5DCL, 4 * SYNC_CYCLES
	setting	PWM5CON, 0x90		; active low
	duty	PWM6DCL, 2 * WINDOW_OPENS
	setting	PWM6CON, 0x80
	duty	PWM7DCL, 2 * WINDOW_CLOSES
	setting	PWM7CON, 0x80

	logic	CLC1CON, CLC_AND, 0x00, FROM_CCP1, FROM_CCP1, FROM_CCP1, FROM_CCP1, 0x02, 0x08, 0x20, 0x80
	; Low between PWM6's end and PWM7's, on lines where the interrupt has set G4POL
	logic	CLC2CON, CLC_AND, 0x84, FROM_PWM6, FROM_PWM7, FROM_PWM6, FROM_PWM7, 0x01, 0x08, 0x00, 0x00
	logic	CLC3CON, CLC_FLIP_FLOP, VSYNC_HIGH, FROM_PWM5, FROM_PWM5, FROM_PWM5, FROM_PWM5, 0x02, 0x00, 0x00, 0x00

	setting	T2CLKCON, 0x01		; instruction cycles
	setting	T2HLT, MONOSTABLE
	setting	T2RST, 0x04		; CCP1
	setting	T2PR, 108
	setting	T2CON, 0x80
	setting	T4CLKCON, 0x01
	setting	T4HLT, MONOSTABLE
	setting	T4RST, 0x08		; PWM5
	setting	T4PR, TIMER4_PERIOD
	setting	T4CON, 0x90		; every second cycle
	setting	T3CLK, 0x0d		; CLC1: it counts the lines that pass while flash is written
	setting	T3CON, 0x01
	setting	T1CLK, 0x01
	setting	TMR1H, 0
	setting	TMR1L, 0

	setting	SPI1CLK, 0x00		; a bit each instruction cycle
	setting	SPI1BAUD, 0x01
	setting	SPI1CON1, 0x40		; SMP, which page 765 asks for, moves only the unused input (526)
	setting	SPI1CON2, 0x02		; transmit only
	setting	SPI1CON0, 0x83

	setting	U1BRGL, low BRG_BASE
	setting	U1BRGH, high BRG_BASE
	setting	U1CON0, 0xb0		; 8 bits, both ways, four clocks a bit
	setting	U1CON2, 0x80		; keep receiving after an overflow
	setting	U1CON1, 0x80

	setting	DMA2SSAL, low U1RXB
	setting	DMA2SSAH, high U1RXB
	setting	DMA2SSAU, 0
	setting	DMA2SSZL, 1
	setting	DMA2SSZH, 0
	setting	DMA2CON1, 0x40		; only the destination increments
	setting	DMA2SIRQ, 0x1b		; a byte has been received
	setting	ISRPR, 0		; DMA never stalls the CPU
	setting	MAINPR, 1
	setting	DMA1PR, 2
	setting	DMA2PR, 3

	setting	TRISA, 0xed
	setting	TRISB, 0xf8
	setting	TRISC, 0xbf
	setting	TRISD, 0
	setting	PIE4, 1 << CCP1IF
	dw	0

start
	bank	OSCSTAT
start_pll
	btfss	OSCSTAT, PLLR, BANKED
	bra	start_pll
	bank	0

	; Table reads come from the program flash.
	put	NVMCON1, 1 << NVM_FLASH
	set_fsr	1, 0
start_clear
	clrf	POSTINC1
	btfss	FSR1H, 0
	bra	start_clear

	clrf	TBLPTRU
	table	settings
start_setting
	tblrd*+
	copy	TABLAT, FSR1L
	tblrd*+
	copy	TABLAT, FSR1H
	bz	start_run
	tblrd*+
	copy	TABLAT, INDF1
	tblrd*+
	bra	start_setting

start_run
	bank	PRLOCK
	movlw	0x55
	movwf	PRLOCK, BANKED
	movlw	0xaa
	movwf	PRLOCK, BANKED
	bsf	PRLOCK, 0, BANKED
	bank	0

	put	tx_head, TX_RING
	movwf	tx_tail
	movlw	high TERMINAL_RING
	call	ring_init
	put16	beam_to, beam_blank
	bsf	flags, CURSOR_ON
	put	T1CON, 0x01
	rcall	trim_line
	bsf	INTCON0, GIE

	call	text_enter
	table	banner
	call	send_string
	goto	main

; The data sheet does not say whether Timer1's period is CCPR1 or one more (310). This reads it twice,
; a line's cycles apart, and makes up any difference. Clobbers: line, loops.
trim_line
	bank	PIR4
	bcf	PIR4, CCP1IF, BANKED
	rcall	await_line
	bank	0
	copy	TMR1L, line
	put	loops, (LINE_CYCLES - 5) / 3
trim_line_wait
	decfsz	loops, F
	bra	trim_line_wait
	nop
	movf	line, W
	subwf	TMR1L, W
	addwf	CCPR1L, F
	return
	require	(LINE_CYCLES - 5) % 3 == 0, "trim_line must wait for exactly a line"
