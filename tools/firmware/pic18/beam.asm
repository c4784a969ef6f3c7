; SPDX-License-Identifier: GPL-2.0-only
; Scan-out: the interrupt on each line, which outputs its pixels and drives the vertical sync
;
; The window is the part of a line in which the colour multiplexers are enabled.
; Times are cycles since Timer1 started the line, which it does with the horizontal sync. The
; core saves W, STATUS, BSR, the FSRs and PROD by itself. Code here branches only where the cycles
; are accounted for, so that the assembler can count them as words.

LINE_CYCLES	equ	455
SYNC_CYCLES	equ	55
BACK_PORCH	equ	29
TRIGGER_DELAY	equ	2		; from an edge to the start of the timer that it triggers
FIRST_PIXEL	equ	TRIGGER_DELAY + SYNC_CYCLES + BACK_PORCH
; A blank byte goes before the first. The shifter runs without a gap from then on, so this alone
; places the pattern against the colours.
PRELOAD		equ	FIRST_PIXEL - 8 - SPI_DELAY
POLL_UNTIL	equ	PRELOAD - 13
; The latest that the first instruction runs: the previous interrupt may end after this line has
; begun, and be followed by an instruction of three cycles and then the core's two.
LATEST_EXIT	equ	10
LATEST_ENTRY	equ	LATEST_EXIT + 3 + 2

VSYNC_LINES	equ	2
BLANK_LINES	equ	45
DARK_ROW	equ	4		; the lines in a row of beam_dark
; Values of CLC3POL. The flip-flop's two data gates have no inputs, so their polarity is its data.
VSYNC_LOW	equ	1 << G1POL
VSYNC_HIGH	equ	1 << G1POL | 1 << G2POL | 1 << G4POL

	require	SPI_DELAY >= 1 && SPI_DELAY <= 3, "SPI_DELAY is 1, 2 or 3"
	require	FRONT_LINES >= 1 && FRONT_LINES + VSYNC_LINES < BLANK_LINES, "FRONT_LINES is 1 to 42"

; Counts the line, and after the last one switches to vertical blanking. If "lines" is 0, the
; variables row_lines, rows and margin give the geometry. It takes no more cycles than it has words.
count_line macro lines, row_count
	local	done
	incf	beam_line, F
	if lines
	movlw	lines
	else
	movf	row_lines, W
	endif
	cpfseq	beam_line
	bra	done
	clrf	beam_line
	incf	beam_row, F
	if lines
	movlw	row_count
	else
	movf	rows, W
	endif
	cpfseq	beam_row
	bra	done
	put16	beam_to, beam_blank
	if !lines
	copy	margin, beam_line
	bz	done
	put	beam_to, low beam_margin
	endif
done
	endm

; Points FSR1 at row W of VIDEO, for rows of so many bytes. 7 cycles.
seek_row macro	bytes
	mullw	bytes
	movlw	low VIDEO
	addwf	PRODL, W
	movwf	FSR1L
	movlw	high VIDEO
	addwfc	PRODH, W
	movwf	FSR1H
	endm

; Points FSR1 at row W of the screen, in text or cell mode. 10 cycles.
seek_cells macro
	addwf	top_row, W
	cpfsgt	rows
	addwf	minus_rows, W
	seek_row ROW_BYTES
	endm

; Opens the window and starts the shifter at exactly PRELOAD, however late the interrupt was.
; The polling loop leaves 0 to 2 cycles late, and the two tests take that much less time.
start_pixels macro routine
	local	poll, even, ready
	bank	CLC2POL
	bsf	CLC2POL, G4POL, BANKED
	set_fsr	0, SPI1TXB
	movlw	POLL_UNTIL
	require	LATEST_ENTRY + DISPATCH_CYCLES + ($ - routine) / 2 <= POLL_UNTIL + 4, "a line's cycles are overspent"
poll	cpfsgt	TMR1L
	bra	poll
	movf	TMR1L, W
	addlw	-(POLL_UNTIL + 3) & 0xff
	btfss	WREG, 0
	bra	even
even	btfsc	WREG, 1
	bra	ready
	nop
	nop
	nop
ready	clrf	INDF0
	if SPI_DELAY > 1
	fill	(nop), 2 * (SPI_DELAY - 1)
	endif
	endm

; Shows 45 cells. Each writes its pixels in its sixth cycle and its colours in its eighth, so
; that both reach the multiplexers together. A table read is one word but two cycles.
show_cells macro cell, table_reads
	local	first = $, n = 0
	while	n < COLUMNS
	cell
n += 1
	endw
	require	($ - first) / 2 + COLUMNS * table_reads == 8 * COLUMNS, "a cell must take 8 cycles"
cells_end set	$
	endm

; Ends the last cell on time, whatever has been done since.
end_pixels macro
	require	($ - cells_end) / 2 <= 7, "the last cell's cycles are overspent"
	while	($ - cells_end) / 2 < 7
	nop
	endw
	clrf	LATD
	goto	beam_done
	endm

text_cell macro
	copy	POSTINC1, TBLPTRL
	tblrd*
	copy	TABLAT, INDF0
	copy	POSTINC1, LATD
	endm

; The other modes' cells have idle cycles, in which DMA can drain the UART.
tile_cell macro
	nop
	nop
	copy	POSTINC1, FSR2L
	copy	INDF2, INDF0
	copy	POSTINC1, LATD
	endm

image_cell macro
	nop
	nop
	tblrd*+
	copy	TABLAT, INDF0
	copy	POSTINC1, LATD
	endm

plot_cell macro
	nop
	nop
	nop
	nop
	copy	POSTINC1, INDF0
	copy	attr, LATD
	endm

; CCP1's match lasts for one cycle, so its flag can be cleared whether it follows edge or level.
interrupt
	bank	PIR4
	bcf	PIR4, CCP1IF, BANKED
	jump	beam_to
DISPATCH_CYCLES	equ	($ - interrupt) / 2 + 1

; Vertical blanking, 45 lines. CLC3 passes the vertical sync's level on at the next horizontal sync.
beam_blank
	incf	beam_line, F
	movlw	BLANK_LINES
	cpfslt	beam_line
	bra	beam_frame
	movlw	FRONT_LINES + VSYNC_LINES + 1
	cpfslt	beam_line
	bra	beam_done
	bank	CLC2POL
	bcf	CLC2POL, G4POL, BANKED
	movlw	-FRONT_LINES & 0xff
	addwf	beam_line, W
	addlw	-VSYNC_LINES & 0xff
	movlw	VSYNC_LOW
	btfsc	STATUS, C
	movlw	VSYNC_HIGH
	movwf	CLC3POL, BANKED
	bra	beam_done

beam_frame
	incf	frames, F
	clrf	beam_line
	clrf	beam_row
	copy16	image, beam_image
	copy	image + 2, beam_image + 2
	put16	beam_to, beam_dark
	movlw	1 << DARK | 1 << VIDEO_OFF
	andwf	flags, W
	bnz	beam_done
	copy16	video_to, beam_to
	bra	beam_done

; The black lines below the last row of cells, which beam_line counts down. The window stays open.
beam_margin
	movlw	low beam_blank
	dcfsnz	beam_line, F
	movwf	beam_to
	bra	beam_done
	require	beam_margin >> 8 == beam_blank >> 8, "the margin and blanking must share a page"

beam_dark
	count_line DARK_ROW, SERVGA_LINES / DARK_ROW

; Every line ends by feeding the UART, so that replies flow during the visible lines too.
beam_done
	movf	tx_tail, W
	cpfseq	tx_head
	bra	beam_send
	retfie	FAST
beam_send
	bank	PIR3
	btfss	PIR3, U1TXIF, BANKED
	retfie	FAST
	movwf	FSR0L
	clrf	FSR0H
	movffl	INDF0, U1TXB
	incf	tx_tail, F
	bcf	tx_tail, 6
	bsf	tx_tail, 5
	retfie	FAST
	require	FIRST_PIXEL + 360 + 2 + ($ - beam_done) / 2 + 1 <= LINE_CYCLES + LATEST_EXIT, "the end of a line is overspent"

; The routines that output pixels start on a new page, which is how video_off recognises them.
	org	($ + 0xff) & ~0xff
beam_cell
	movf	beam_row, W
	seek_cells
	bcf	STATUS, C
	rrcf	beam_line, W
	btfss	layout, DOUBLED
	movf	beam_line, W
	addwf	tile_page, W
	movwf	FSR2H
	count_line 0, 0
	start_pixels beam_cell
beam_cell_pixels
	show_cells tile_cell, 0
	end_pixels

beam_text
	copy16	TBLPTRL, beam_saved
	copy	TABLAT, beam_saved + 3
	movf	beam_row, W
	seek_cells
	movlw	high font
	addwf	beam_line, W
	movwf	TBLPTRH
	count_line TEXT_HEIGHT, TEXT_ROWS
	start_pixels beam_text
	show_cells text_cell, 1
	copy16	beam_saved, TBLPTRL
	copy	beam_saved + 3, TABLAT
	end_pixels

; TBLPTRU is 0 wherever this can interrupt, since pictures are read only with the video off.
beam_picture
	copy16	TBLPTRL, beam_saved
	copy	TABLAT, beam_saved + 3
	copy16	beam_image, TBLPTRL
	copy	beam_image + 2, TBLPTRU
	movf	image_stride, W
	addwf	beam_image, F
	movlw	0
	addwfc	beam_image + 1, F
	addwfc	beam_image + 2, F
	movf	beam_row, W
	seek_row COLUMNS
	count_line 8, ROWS_MAX
	start_pixels beam_picture
	show_cells image_cell, 1
	copy16	beam_saved, TBLPTRL
	copy	beam_saved + 3, TABLAT
	clrf	TBLPTRU
	end_pixels

beam_plot
	movf	beam_row, W
	seek_row COLUMNS
	count_line SERVGA_LINES / PLOT_HEIGHT, PLOT_HEIGHT
	start_pixels beam_plot
	show_cells plot_cell, 0
	end_pixels
