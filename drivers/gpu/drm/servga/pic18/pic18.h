/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of the PIC18F47K42 board, with servga's firmware and with its original one */
#ifndef SERVGA_PIC18_PIC18_H
#define SERVGA_PIC18_PIC18_H

#include "pic18/screen.h"
#include "servga_display.h"

#define SERVGA_PIC18_WIDTH	(SERVGA_COLUMNS * SERVGA_CELL_WIDTH)
/* The bytes that are enough for any one step of an encoder, with servga's firmware */
#define SERVGA_PIC18_STEP	28

extern const struct servga_screen_ops servga_pic18_cell_ops;
extern const struct servga_encoder_ops servga_pic18_plot_ops;
extern const struct servga_encoder_ops servga_stock_plot_ops;
extern const struct servga_stream_ops servga_stock_stream_ops;
extern const struct servga_display servga_stock;

/* Returns whether the frame is half the screen's height, on firmware that cannot double lines. */
static inline bool servga_pic18_is_stretched(const struct servga_screen *screen)
{
	const struct servga_mode *mode = screen->base.mode;

	return mode->lines < SERVGA_LINES && !(mode->features & SERVGA_FEATURE_DOUBLED);
}

/* Returns the most bytes that defining a tile takes. Stretching adds only two bytes of masks. */
static inline unsigned int servga_pic18_tile_cost(const struct servga_screen *screen)
{
	return screen->wanted.grid.height + (servga_pic18_is_stretched(screen) ? 4 : 2);
}

/* Returns whether a code shows only its background, so that any foreground will do. */
static inline bool servga_pic18_is_blank(const struct servga_shown *shown, u16 code)
{
	return servga_code_tile(code) == SERVGA_BLANK && servga_code_is_solid(code) &&
	       shown->has_blank;
}

/* commands.c and runs.c: servga's firmware */
u8 servga_pic18_attr_for(const struct servga_shown *shown, u8 pen, u16 code);
void servga_pic18_attr(struct servga_screen *screen, u8 attr);
void servga_pic18_goto(struct servga_screen *screen, unsigned int col, unsigned int row);
void servga_pic18_fill(struct servga_screen *screen, const struct servga_rect *rect, u16 code);
void servga_pic18_blocks(struct servga_screen *screen, const struct servga_rect *rect, u8 tile,
			 const u8 *attrs);
unsigned int servga_pic18_cells(struct servga_screen *screen, unsigned int row, unsigned int from,
				unsigned int to, const u16 *codes, const bool *needed);

/* stock.c: the original firmware, and what it replies to a command */
enum { SERVGA_STOCK_ACK, SERVGA_STOCK_ERR, SERVGA_STOCK_SILENT };

void servga_stock_send(struct servga_batch *batch, u16 reply, u8 letter, const int *value,
		       unsigned int count);
void servga_stock_colour(struct servga_batch *batch, u8 letter, u8 colour);
void servga_stock_enter(struct servga_encoder *enc);

#define servga_stock_send_values(batch, reply, letter, ...)			\
	servga_stock_send(batch, reply, letter, (const int []){ __VA_ARGS__ },	\
			  sizeof((const int []){ __VA_ARGS__ }) / sizeof(int))
/* Adds a command that the firmware acknowledges, given a state that has its encoder as base. */
#define servga_stock_command(state, letter, ...) \
	servga_stock_send_values((state)->base.batch, SERVGA_STOCK_ACK, letter, __VA_ARGS__)

#endif
