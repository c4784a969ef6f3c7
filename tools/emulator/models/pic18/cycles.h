/* SPDX-License-Identifier: GPL-2.0-only */
/* The PIC18 model's costs in CPU cycles, rounded from the firmware's inner loops */
#ifndef EMU_CYCLES_H
#define EMU_CYCLES_H

#define CYCLES_FRAME		20000	/* the vertical blanking of one video frame */
#define CYCLES_TERMINAL		100	/* a byte of the ESC language; drawing is not charged */
#define CYCLES_PACKET		120
#define CYCLES_CRC		16	/* a byte */
#define CYCLES_OP		50
#define CYCLES_OPERAND		4
#define CYCLES_WRITE		6	/* a cell */
#define CYCLES_COPY		7	/* a cell */
#define CYCLES_ROW		130	/* a row that a scroll brings in; it moves no cells */
#define CYCLES_CLEAR		2	/* a byte */
#define CYCLES_LINE		300
#define CYCLES_LINE_RUN		30	/* each row that a line crosses */
#define CYCLES_SHIFT		10	/* a byte */
#define CYCLES_FLASH_ROW	6000	/* 5 ms, as a share of CYCLES_FRAME */

#endif
