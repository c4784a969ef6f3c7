; SPDX-License-Identifier: GPL-2.0-only
; The parser of the ESC language (Documentation/terminal.rst), and its tables of commands
;
; A command is ESC, a letter, and in most cases decimal numbers ended by ; or CR.

PARAMETERS	equ	5
NUMBER_MAX	equ	0x7fff		; larger numbers count as this
PARAMETERLESS	equ	0x80		; added to a letter in a table of commands

; One entry of a table of commands
command	macro	name, routine
	dw	name, routine
	endm

; Parses one byte. If there is none, blinks the cursor or grows the ring. Clobbers: everything.
terminal_event
	call	rx_waiting
	bz	terminal_idle
	call	cursor_hide
	call	rx_take
	btfsc	flags, IN_PARAMETERS
	bra	esc_parameter
	btfsc	flags, AFTER_ESC
	bra	esc_letter
	xorlw	SERVGA_ESC
	btfsc	STATUS, Z
	bsf	flags, AFTER_ESC
	xorlw	SERVGA_ESC
	movwf	rect_tile
	andlw	0xe0
	btfsc	STATUS, Z
	return
	tstfsz	mode
	return
	goto	text_print

terminal_idle
	movlw	high SESSION_RING
	cpfseq	ring_page
	goto	cursor_blink
	movlw	MODE_CELL
	cpfseq	mode
	goto	ring_grow
	return

esc_letter
	bcf	flags, AFTER_ESC
	movwf	letter
	set_fsr	1, p1
	movlw	2 * PARAMETERS + 2
esc_clear
	clrf	POSTINC1
	decfsz	WREG, W
	bra	esc_clear
	clrf	count
	rcall	esc_find
	btfss	bits, 7
	bsf	flags, IN_PARAMETERS
	btfss	bits, 7
	return
esc_run
	tblrd*+
	copy	TABLAT, line
	tblrd*
	copy	TABLAT, PCLATH
	copy	line, PCL

; Looks up "letter" among the commands of this mode, or refuses it.
; Out: bits, its entry's first byte; TBLPTR at the address of its routine.
esc_find
	btfsc	letter, 7
	bra	refuse
	table	commands_other
	movf	mode, W
	bnz	esc_find_image
	table	commands_text
esc_find_image
	decf	mode, W
	bnz	esc_find_plot
	table	commands_image
esc_find_plot
	movlw	MODE_PLOT
	cpfseq	mode
	bra	esc_find_next
	table	commands_plot
esc_find_next
	tblrd*+
	copy	TABLAT, bits
	bz	refuse
	tblrd*+
	andlw	PARAMETERLESS - 1
	xorwf	letter, W
	btfsc	STATUS, Z
	return
	tblrd*+
	tblrd*+
	bra	esc_find_next

esc_parameter
	movwf	line
	addlw	-'0' & 0xff
	movwf	bits
	addlw	-10 & 0xff
	bnc	esc_digit
	movlw	','
	xorwf	line, W
	bz	esc_store
	bcf	flags, IN_PARAMETERS
	xorlw	',' ^ ';'
	bz	esc_end
	xorlw	';' ^ '\r'
	bnz	refuse
esc_end
	rcall	esc_store
	rcall	esc_find
	bra	esc_run

; Ends a number. Those beyond the fifth are only counted.
esc_store
	movlw	PARAMETERS
	cpfslt	count
	bra	esc_stored
	set_fsr	1, p1
	rlncf	count, W
	addwf	FSR1L, F
	copy	number, POSTINC1
	copy	number + 1, POSTINC1
esc_stored
	btfss	count, 7
	incf	count, F
	clrf	number
	clrf	number + 1
	return

esc_digit
	movlw	(NUMBER_MAX + 1) / 10 / 256
	cpfslt	number + 1
	bra	esc_saturate
	movlw	10
	mulwf	number + 1
	movffl	PRODL, number + 1
	mulwf	number
	movf	bits, W
	addwf	PRODL, W
	movwf	number
	movf	PRODH, W
	addwfc	number + 1, F
	return
esc_saturate
	put16	number, NUMBER_MAX
	return

; Replies ERR and abandons the command.
refuse
	table	text_refused
	call	send_string
	unwind

accept
	table	text_accepted
	goto	send_string

; Clamps every parameter to 255. Clobbers: FSR1.
clamp_parameters
	set_fsr	1, p1
clamp_parameters_next
	movlw	1
	tstfsz	PLUSW1
	setf	INDF1
	movlw	2
	addwf	FSR1L, F
	movlw	number
	cpfseq	FSR1L
	bra	clamp_parameters_next
	return

; Refuses the command unless the first parameter is less than W.
check_p1_below
	tstfsz	p1 + 1
	bra	refuse
	cpfslt	p1
	bra	refuse
	return

; Converts the colour in W from CGA's bit order (blue 1, red 4) to an attribute's.
from_cga
	btfsc	WREG, 0
	xorlw	0x80
	btfsc	WREG, 2
	xorlw	0x80
	btfsc	WREG, 7
	xorlw	0x85
	return

; Out: W, the attribute with p1 for its background and p2 for its foreground. Clobbers: FSR1.
attr_from_parameters
	rcall	clamp_parameters
	swapf	p1, W
	andlw	0xf0
	iorwf	p2, W
	return

; ESC f colour
esc_fg
	movlw	16
	rcall	check_p1_below
	movf	p1, W
	rcall	from_cga
	xorwf	attr, W
	andlw	0x0f
	xorwf	attr, F
	bra	accept

; ESC b colour
esc_bg
	movlw	16
	rcall	check_p1_below
	swapf	attr, F
	movf	p1, W
	rcall	from_cga
	xorwf	attr, W
	andlw	0x0f
	xorwf	attr, F
	swapf	attr, F
	bra	accept

; ESC m mode
esc_mode
	movlw	MODE_PLOT + 1
	rcall	check_p1_below
	movf	p1, W
	xorwf	mode, W
	bz	refuse
	call	video_off
	bcf	flags, DARK
	movlw	MODE_CELL
	cpfslt	mode
	rcall	default_colours
	btfsc	p1, 1
	call	plot_enter
	movlw	SERVGA_STORE_SLOTS - 1
	btfsc	p1, 0
	call	image_show
	movf	p1, W
	btfsc	STATUS, Z
	call	text_enter
	bra	accept

; White on light blue
default_colours
	put	attr, 0xcf
	return

; The commands common to all modes, which end each table
common_commands macro
	command	'm', esc_mode
	command	PARAMETERLESS + SERVGA_ESC_IDENTIFY, link_identify
	command	SERVGA_ESC_OPEN, link_open
	dw	0
	endm

commands_text
	command	'Y', text_locate
	command	'f', esc_fg
	command	'b', esc_bg
	command	PARAMETERLESS + 'n', text_next_line
	command	PARAMETERLESS + 'E', text_erase
	command	PARAMETERLESS + 'S', text_scroll
	command	PARAMETERLESS + 'O', cursor_on
	command	PARAMETERLESS + 'F', cursor_off
	command	'y', text_locate
	command	'x', cursor_switch
	command	'd', text_box
	command	'w', text_window
	command	'W', text_separator
	command	'e', text_fill
	command	's', text_shift
	command	'p', text_paint
	common_commands

commands_plot
	command	'l', plot_line
	command	'L', plot_segment
	command	's', plot_pixel
	command	'c', plot_circle
	command	'e', plot_ellipse
	command	PARAMETERLESS + 'E', plot_erase
	command	'f', esc_fg
	command	'b', esc_bg
	command	'p', plot_colours
	common_commands

commands_image
	command	's', image_colour_cell
	command	'p', image_paint
	command	'l', image_load
	command	'f', esc_fg
	command	'b', esc_bg
commands_other
	common_commands
