; SPDX-License-Identifier: GPL-2.0-only
; The PIC18F47K42 registers that the firmware uses. gputils has no header for this part.

; The core
STKPTR		equ	0x3ffc
PCLATH		equ	0x3ffa
PCL		equ	0x3ff9
TBLPTRU		equ	0x3ff8
TBLPTRH		equ	0x3ff7
TBLPTRL		equ	0x3ff6
TABLAT		equ	0x3ff5
PRODH		equ	0x3ff4
PRODL		equ	0x3ff3
INDF0		equ	0x3fef
POSTINC0	equ	0x3fee
FSR0H		equ	0x3fea
FSR0L		equ	0x3fe9
WREG		equ	0x3fe8
INDF1		equ	0x3fe7
POSTINC1	equ	0x3fe6
POSTDEC1	equ	0x3fe5
PLUSW1		equ	0x3fe3
FSR1H		equ	0x3fe2
FSR1L		equ	0x3fe1
INDF2		equ	0x3fdf
POSTINC2	equ	0x3fde
POSTDEC2	equ	0x3fdd
FSR2H		equ	0x3fda
FSR2L		equ	0x3fd9
STATUS		equ	0x3fd8
INTCON0		equ	0x3fd2

; The system
PIE4		equ	0x3994
PIR3		equ	0x39a3
PIR4		equ	0x39a4
OSCSTAT		equ	0x39dc
NVMCON1		equ	0x39e5
NVMCON2		equ	0x39e6
PRLOCK		equ	0x39ef
ISRPR		equ	0x39f1
MAINPR		equ	0x39f2
DMA1PR		equ	0x39f3
DMA2PR		equ	0x39f4

; Pins
PORTB		equ	0x3fcb
LATA		equ	0x3fba
LATB		equ	0x3fbb
LATC		equ	0x3fbc
LATD		equ	0x3fbd
TRISA		equ	0x3fc2
TRISB		equ	0x3fc3
TRISC		equ	0x3fc4
TRISD		equ	0x3fc5
ANSELA		equ	0x3a40
ANSELB		equ	0x3a50
ANSELC		equ	0x3a60
ANSELD		equ	0x3a70
WPUC		equ	0x3a61
INLVLC		equ	0x3a64
SLRCONB		equ	0x3a53
SLRCOND		equ	0x3a73
RA1PPS		equ	0x3a01
RA4PPS		equ	0x3a04
RB0PPS		equ	0x3a08
RB1PPS		equ	0x3a09
RB2PPS		equ	0x3a0a
RC6PPS		equ	0x3a16
SPI1SCKPPS	equ	0x3ade
U1RXPPS		equ	0x3ae5

; Timers and what they drive
TMR1L		equ	0x3fb0
TMR1H		equ	0x3fb1
T1CON		equ	0x3fb2
T1CLK		equ	0x3fb5
T2PR		equ	0x3fab
T2CON		equ	0x3fac
T2HLT		equ	0x3fad
T2CLKCON	equ	0x3fae
T2RST		equ	0x3faf
TMR3L		equ	0x3fa4
TMR3H		equ	0x3fa5
T3CON		equ	0x3fa6
T3CLK		equ	0x3fa9
T4PR		equ	0x3f9f
T4CON		equ	0x3fa0
T4HLT		equ	0x3fa1
T4CLKCON	equ	0x3fa2
T4RST		equ	0x3fa3
CCPTMRS0	equ	0x3f5e
CCPTMRS1	equ	0x3f5f
CCPR1L		equ	0x3f7c
CCPR1H		equ	0x3f7d
CCP1CON		equ	0x3f7e
PWM5DCL		equ	0x3f6c
PWM5DCH		equ	0x3f6d
PWM5CON		equ	0x3f6e
PWM6DCL		equ	0x3f68
PWM6DCH		equ	0x3f69
PWM6CON		equ	0x3f6a
PWM7DCL		equ	0x3f64
PWM7DCH		equ	0x3f65
PWM7CON		equ	0x3f66

; Logic cells; each is followed by SEL0 to SEL3 and GLS0 to GLS3
CLC1CON		equ	0x3c74
CLC1POL		equ	0x3c75
CLC2CON		equ	0x3c6a
CLC2POL		equ	0x3c6b
CLC3CON		equ	0x3c60
CLC3POL		equ	0x3c61

; The pixel shifter, the UART and its DMA
SPI1TXB		equ	0x3d11
SPI1CON0	equ	0x3d14
SPI1CON1	equ	0x3d15
SPI1CON2	equ	0x3d16
SPI1BAUD	equ	0x3d19
SPI1CLK		equ	0x3d1c
U1RXB		equ	0x3de8
U1TXB		equ	0x3dea
U1CON0		equ	0x3df2
U1CON1		equ	0x3df3
U1CON2		equ	0x3df4
U1BRGL		equ	0x3df5
U1BRGH		equ	0x3df6
U1ERRIR		equ	0x3df9
DMA2DPTRL	equ	0x3bcc
DMA2DPTRH	equ	0x3bcd
DMA2DSZL	equ	0x3bce
DMA2DSZH	equ	0x3bcf
DMA2DSAL	equ	0x3bd0
DMA2DSAH	equ	0x3bd1
DMA2SSZL	equ	0x3bd7
DMA2SSZH	equ	0x3bd8
DMA2SSAL	equ	0x3bd9
DMA2SSAH	equ	0x3bda
DMA2SSAU	equ	0x3bdb
DMA2CON0	equ	0x3bdc
DMA2CON1	equ	0x3bdd
DMA2SIRQ	equ	0x3bdf

; Bits
C		equ	0	; STATUS
Z		equ	2	; STATUS
GIE		equ	7	; INTCON0
CCP1IF		equ	3	; PIR4, and the enable in PIE4
U1TXIF		equ	4	; PIR3
PLLR		equ	0	; OSCSTAT
WR		equ	1	; NVMCON1
WREN		equ	2	; NVMCON1
FREE		equ	4	; NVMCON1
NVM_FLASH	equ	7	; NVMCON1
G1POL		equ	0	; CLCxPOL
G2POL		equ	1	; CLCxPOL
G4POL		equ	3	; CLCxPOL
RXFOIF		equ	1	; U1ERRIR
TXMTIF		equ	7	; U1ERRIR
DGO		equ	5	; DMAxCON0
SIRQEN		equ	6	; DMAxCON0
DMA_EN		equ	7	; DMAxCON0

; Operands
BANKED		equ	1
FAST		equ	1

ACCESS_END	equ	0x60
ACCESS_SFRS	equ	0x3f60
RAM_END		equ	0x2000
FLASH_END	equ	0x20000
FLASH_ROW	equ	128
INTERRUPT_VECTOR equ	0x0008
CONFIG_WORDS	equ	0x300000
