; SPDX-License-Identifier: GPL-2.0-only
; Macros: the K42 instructions that gpasm lacks, 16-bit arithmetic and other idioms

; Stops the build unless the condition holds.
require	macro	condition, message
	if !(condition)
	error	message
	endif
	endm

; LFSR, in the K42's encoding. gpasm's own would silently give the older one. 2 cycles.
set_fsr	macro	fsr, address
	dw	0xee00 | ((fsr) << 4) | ((address) >> 10), 0xf000 | ((address) & 0x3ff)
	endm

; MOVFFL: moves a byte between any two addresses. 3 cycles.
movffl	macro	from, to
	dw	0x0060 | (from) >> 10
	dw	0xf000 | ((from) & 0x3ff) << 2 | (to) >> 12
	dw	0xf000 | ((to) & 0xfff)
	endm

; MOVLB, with the K42's six bits. 1 cycle.
bank	macro	address
	dw	0x0100 | (address) >> 8
	endm

; Sets any register to a constant, through W.
put	macro	register, value
	movlw	value
	if (register) < ACCESS_END || (register) >= ACCESS_SFRS
	movwf	register
	else
	movffl	WREG, register
	endif
	endm

put16	macro	register, value
	put	register, low (value)
	put	register + 1, high (value)
	endm

; Copies between registers of the access bank, through W. 2 cycles.
copy	macro	from, to
	movf	from, W
	movwf	to
	endm

copy16	macro	from, to
	copy	from, to
	copy	from + 1, to + 1
	endm

add16	macro	from, to
	movf	from, W
	addwf	to, F
	movf	from + 1, W
	addwfc	to + 1, F
	endm

; Leaves C set unless it borrowed.
sub16	macro	from, to
	movf	from, W
	subwf	to, F
	movf	from + 1, W
	subwfb	to + 1, F
	endm

; Sets C if a 16-bit register is at least the constant.
cmp16	macro	register, value
	movlw	low (value)
	subwf	register, W
	movlw	high (value)
	subwfb	register + 1, W
	endm

; Points TBLPTR into the first 64 KB. Its top byte is 0 except within store.asm and image.asm.
table	macro	address
	put16	TBLPTRL, address
	endm

; Jumps to the address in a pair of registers. 5 cycles.
jump	macro	pair
	copy	pair + 1, PCLATH
	copy	pair, PCL
	endm

; Reads the next received byte into W, with its flags, from FSR0 in the session's ring. 4 cycles.
fetch	macro
	movf	POSTINC0, W
	btfsc	FSR0H, RING_PAST_BIT
	set_fsr	0, SESSION_RING
	endm

; Returns to the main loop from any depth of calls below terminal_event or link_event.
unwind	macro
	put	STKPTR, 1
	return
	endm
