/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The servga wire protocol. Documentation/protocol.rst is its specification.
 *
 * A comment after a message type or an opcode lists the bytes that follow it. Only plain numbers
 * belong here: the PIC18 firmware's assembler constants are generated from this file.
 */
#ifndef _VIDEO_SERVGA_H
#define _VIDEO_SERVGA_H

#define SERVGA_VERSION		3
/* What the PIC18 board reports: it has none of the later features. */
#define SERVGA_VERSION_CELLS	2

/* Rate n is SERVGA_BASE_BAUD << n. */
#define SERVGA_BASE_BAUD	28800
#define SERVGA_RATE_MAX		5
#define SERVGA_TERMINAL_RATE	2	/* 115200 baud, at which a Pico shows text */

/* The commands that a display accepts outside a packet session */
#define SERVGA_ESC		0x1b
#define SERVGA_ESC_IDENTIFY	0x3f	/* '?' */
#define SERVGA_ESC_ABOUT	0x69	/* 'i' */
#define SERVGA_ESC_OPEN		0x50	/* 'P', rate, ';' */

/* Messages to the display. A first byte of 1 to SERVGA_PAYLOAD_MAX starts a packet. */
#define SERVGA_PAYLOAD_MAX	124
#define SERVGA_PACKET_HEAD	2	/* length, sequence number */
#define SERVGA_CRC_SIZE		2
#define SERVGA_CRC_INIT		0xffff
#define SERVGA_POLL		0xf5	/* tag */
#define SERVGA_CLOSE		0xf6	/* one of the next three */
#define SERVGA_CLOSE_KEEP	0	/* keep the picture */
#define SERVGA_CLOSE_SLEEP	1	/* stop the syncs */
#define SERVGA_CLOSE_BOOT_ROM	2	/* restart, to be given new firmware */
#define SERVGA_CONTROL_SIZE	4
#define SERVGA_LONG		0xf7	/* starts a long packet */
#define SERVGA_LONG_HEAD	4	/* SERVGA_LONG, 16-bit length, sequence number */

/* Messages from the display */
#define SERVGA_ACK		0xf9	/* next sequence number */
#define SERVGA_NAK		0xfa	/* next sequence number */
#define SERVGA_ACK_SIZE		4
#define SERVGA_REPORT		0xfb	/* next sequence number, tag, checksum */
#define SERVGA_REPORT_SIZE	7
#define SERVGA_IDENT		0xfc	/* length, fields */
#define SERVGA_SLOTS		0xfd	/* a bit for each slot that holds a picture */
#define SERVGA_ABOUT		0xfe	/* length, fields */

/* Offsets of IDENT's fields. Later versions may append more. */
#define SERVGA_ID_VERSION	0
#define SERVGA_ID_FEATURES	1
#define SERVGA_ID_COLUMNS	2
#define SERVGA_ID_LINES		3	/* 16 bits */
#define SERVGA_ID_RING		5	/* 16 bits */
#define SERVGA_ID_RATE		7
#define SERVGA_ID_SIZE		8
/* Sent only by a display with pixel mode or long packets */
#define SERVGA_ID_SIZES		8	/* masks of resolutions, for depths 4, 8 and 16 */
#define SERVGA_ID_BITS		11	/* the DAC's bits of red, green and blue */
#define SERVGA_ID_TILE_MEMORY	14	/* 16 bits */
#define SERVGA_ID_LONG_MAX	16	/* 16 bits */
#define SERVGA_ID_SPEED		18	/* 16 bits */
#define SERVGA_ID_SIZE_2	20	/* the length with these fields */
/* From version 3 on */
#define SERVGA_ID_MORE		20	/* features 8 to 15 */
#define SERVGA_ID_WINDOW	21	/* log2 of the bytes of history for DEFLATE */
#define SERVGA_ID_SIZE_3	22
#define SERVGA_ID_SIZE_MAX	28

/* Offsets of ABOUT's fields */
#define SERVGA_ABOUT_VERSION	0	/* major, minor, patch */
#define SERVGA_ABOUT_CHIP	3
#define SERVGA_ABOUT_SERIAL	4
#define SERVGA_ABOUT_WIRING	12	/* its name, padded with zeros */
#define SERVGA_ABOUT_SIZE	28
#define SERVGA_SERIAL_SIZE	8
#define SERVGA_CHIP_RP2040	0
#define SERVGA_CHIP_RP2350	1

#define SERVGA_FEATURE_CELLS	0x01
#define SERVGA_FEATURE_STORE	0x02
#define SERVGA_FEATURE_PLOT	0x04
#define SERVGA_FEATURE_HEIGHTS	0x08	/* every cell height, not only 8, 12 and 16 */
#define SERVGA_FEATURE_DOUBLED	0x10
#define SERVGA_FEATURE_PIXELS	0x20
#define SERVGA_FEATURE_LONG	0x40
#define SERVGA_FEATURE_DEFLATE	0x100
#define SERVGA_FEATURE_TURN	0x200
#define SERVGA_FEATURE_SLEEP	0x400
#define SERVGA_FEATURE_ABOUT	0x800	/* and SERVGA_CLOSE_BOOT_ROM */
#define SERVGA_FEATURE_TERMINAL	0x1000
#define SERVGA_RING_MIN		256

/*
 * The display's timeouts, in video frames. GAP drops an incomplete message. SILENCE ends a session
 * without valid messages, and HUNTING may end it sooner while waiting for a POLL after an error.
 */
#define SERVGA_GAP_FRAMES	6
#define SERVGA_SILENCE_FRAMES	120
#define SERVGA_HUNTING_FRAMES	100

/*
 * Cell mode, a text mode: each cell holds a tile (a redefinable glyph) and an attribute (two
 * colours of 16). Operations write at the pen, which is a cursor with a current attribute.
 */
#define SERVGA_COLUMNS		45
#define SERVGA_LINES		480
#define SERVGA_TILES		256
#define SERVGA_AUDIT_PARTS	16
#define SERVGA_CELL_LINES_MIN	8
#define SERVGA_CELL_LINES_MAX	16
#define SERVGA_LAYOUT_DOUBLED	0x80	/* added to the cell height: each line is shown twice */

/* Operations with their operands in the following bytes */
#define SERVGA_OP_MODE		0x01	/* layout */
#define SERVGA_OP_DARK		0x02	/* 0, 1, or SERVGA_DARK_SLEEP */
#define SERVGA_DARK_SLEEP	2
#define SERVGA_OP_ATTR		0x03	/* attribute */
#define SERVGA_OP_NEWLINE	0x04
#define SERVGA_OP_FEED		0x05
#define SERVGA_OP_SCROLL	0x06	/* signed rows */
#define SERVGA_OP_COPY		0x07	/* column, row, width, height */
#define SERVGA_OP_FILL		0x08	/* width, height, tile */
#define SERVGA_OP_REPEAT	0x09	/* count, tile */
#define SERVGA_OP_PAINT		0x0a	/* count */
#define SERVGA_OP_CELLS		0x0b	/* count, (tile, attribute)... */
#define SERVGA_OP_BLOCKS	0x0c	/* count, side, tile, attribute... */
#define SERVGA_OP_BACK		0x0d

/* Operations with an operand in their low four bits */
#define SERVGA_OP_GOTO		0x10	/* row >> 2; then (row & 3) << 6 | column */
#define SERVGA_OP_INK		0x20	/* foreground colour */
#define SERVGA_OP_SKIP		0x30	/* count - 1 */
#define SERVGA_SKIP_MAX		16

/* Operations with a count of 1 to SERVGA_COLUMNS in their low six bits */
#define SERVGA_OP_TEXT		0x40	/* tile... */
#define SERVGA_OP_PACKED	0x80	/* four tiles in three bytes */
#define SERVGA_OP_SPACE		0xc0
#define SERVGA_PACKED_TILES	64

/* Definition of one to four consecutive tiles */
#define SERVGA_OP_TILES		0x70
#define SERVGA_TILES_NUMBERED	0x01	/* the first tile's number follows */
#define SERVGA_TILES_MASKED	0x02	/* only the lines that change follow */
#define SERVGA_TILES_ANOTHER	0x04	/* added once for each tile after the first */
#define SERVGA_TILES_COUNT	0x0c

/* Pictures stored in the PIC18 board's flash */
#define SERVGA_OP_STORE_BEGIN	0xf0	/* slot, two bytes of key */
#define SERVGA_OP_STORE_DATA	0xf1	/* one piece */
#define SERVGA_OP_STORE_COMMIT	0xf2	/* the CRC of all the pieces */
#define SERVGA_OP_STORE_LIST	0xf3
#define SERVGA_OP_STORE_SHOW	0xf4	/* slot */
#define SERVGA_STORE_KEY	0x5257
#define SERVGA_STORE_SLOTS	4
#define SERVGA_STORE_PIECE	64
#define SERVGA_STORE_ROW	128	/* the bytes that are written to flash together */
#define SERVGA_STORE_PIECES	380

/* Plot mode: the PIC18 board's two-colour bitmap */
#define SERVGA_PLOT_LINES	120
#define SERVGA_OP_PLOT		0xf8
#define SERVGA_OP_PLOT_COLOURS	0xf9	/* attribute */
#define SERVGA_OP_PLOT_LINE	0xfa	/* flags, x1, y1, x2, y2 */
#define SERVGA_OP_PLOT_SPAN	0xfb	/* column, line, count, pixels... */
#define SERVGA_OP_PLOT_SHIFT	0xfc	/* column, line, width, height, signed pixels */
#define SERVGA_LINE_INK		0x01
#define SERVGA_LINE_X1		0x02	/* adds 256 */
#define SERVGA_LINE_X2		0x04
#define SERVGA_SHIFT_MAX	7

/* Pixel mode: the Pico's framebuffer. A point (x, y) or an extent (w, h) is two 12-bit numbers. */
#define SERVGA_OP_PLACE		0x0e	/* column, row */
#define SERVGA_OP_INDICES	0x0f	/* foreground, background */
#define SERVGA_OP_TURN		0xae	/* 0 or 1 */
#define SERVGA_OP_SCREEN	0xb0	/* size, depth */
#define SERVGA_OP_PALETTE	0xb1	/* index, count, colour... */
#define SERVGA_OP_FONT		0xb2	/* width, height */
#define SERVGA_OP_ORIGIN	0xb3	/* point */
#define SERVGA_OP_BOX		0xb4	/* point, extent, index */
#define SERVGA_OP_BLIT		0xb5	/* point, extent, point */
#define SERVGA_OP_OPEN		0xb6	/* point, extent, bits, count, index... */
#define SERVGA_OP_PIXELS	0xb7	/* code... */
#define SERVGA_PALETTE_COLOURS	256
#define SERVGA_FONT_SIDE_MIN	4
#define SERVGA_FONT_SIDE_MAX	64
#define SERVGA_OPEN_INDICES	16

/* As a packet's first byte: the rest is the next piece of a deflate stream of operations. */
#define SERVGA_OP_DEFLATE	0xb8
#define SERVGA_DEFLATE_RESTART	0x01	/* added if the piece starts a new stream */
#define SERVGA_DEFLATE_ZERO	0x02	/* added for each zero byte left off its end */
#define SERVGA_DEFLATE_ZEROS	3
#define SERVGA_DEFLATE_FLAGS	0x07
#define SERVGA_WINDOW_BITS_MIN	9

/* The run-length codes of PIXELS: a kind in the top three bits, and a count in the low five */
#define SERVGA_PIXELS_VALUES	0x00	/* value... */
#define SERVGA_PIXELS_RUN	0x20	/* value */
#define SERVGA_PIXELS_ZERO	0x40	/* a run of value 0 */
#define SERVGA_PIXELS_KEEP	0x60	/* skips pixels */
#define SERVGA_PIXELS_ABOVE	0x80	/* copies from the line above */
#define SERVGA_PIXELS_COPY	0xa0	/* dx, dy */
#define SERVGA_PIXELS_AGAIN	0xc0	/* copies with the last dx, dy */
#define SERVGA_PIXELS_END	0xe0
#define SERVGA_PIXELS_COUNT	0x1f
#define SERVGA_PIXELS_COUNT_8	30	/* the count is 31 plus the next byte */
#define SERVGA_PIXELS_COUNT_16	31	/* the count is the next 16 bits */

#endif
