/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The decoder: the display's side of Documentation/protocol.rst, from bytes to video memory
 *
 * It knows nothing of the chip. Built for the host, it is the emulator's model "pico".
 */
#ifndef PICO_DECODER_H
#define PICO_DECODER_H

#include <stdatomic.h>

#include "operands.h"
#include "screen.h"
#include "wiring.h"

#define DECODER_RING		32768
#define DECODER_LONG_MAX	2048
/*
 * What the firmware takes over USB, in thousands of bytes a second, as simulated. TinyUSB has one
 * buffer for the host to fill, so every other packet is refused: the bus could carry twice this.
 */
#define DECODER_USB_SPEED	567

/**
 * struct grid - The cells, in either mode, and the pen that writes them
 * @x: the left of the first cell, in pixels
 * @y: its top
 * @width: of a cell
 * @height: of a cell
 * @columns: how many fit
 * @rows: how many fit
 * @tile_size: the bytes from one tile to the next
 * @tiles: how many fit in the tile memory
 * @column: the pen's
 * @row: the pen's
 * @fg: the pen's foreground index
 * @bg: the pen's background index
 * @next_tile: the number of the next tile to be defined
 */
struct grid {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
	unsigned int columns;
	unsigned int rows;
	unsigned int tile_size;
	unsigned int tiles;
	unsigned int column;
	unsigned int row;
	uint8_t fg;
	uint8_t bg;
	uint8_t next_tile;
};

/**
 * struct cursor - The rectangle that is open for PIXELS
 * @rect: the rectangle
 * @x: where the next pixel goes, on the screen
 * @y: likewise
 * @left: the pixels that remain; 0 if no rectangle is open
 * @bits: the size of a value
 * @indices: how many values stand for an entry of @index
 * @index: those entries
 * @dx: the last copy's offset
 * @dy: likewise
 */
struct cursor {
	struct rect rect;
	unsigned int x;
	unsigned int y;
	unsigned int left;
	unsigned int bits;
	unsigned int indices;
	uint8_t index[SERVGA_OPEN_INDICES];
	int dx;
	int dy;
};

enum terminal_state { TERMINAL_IDLE, TERMINAL_ESC, TERMINAL_RATE, TERMINAL_END };

/**
 * struct decoder - The display's whole state
 * @screen: video memory
 * @head: counts the bytes that have entered @ring; an interrupt may advance it
 * @tail: counts those that have left it
 * @ring: received bytes
 * @message: the oldest message, in one piece
 * @payload: the operations in @message that have yet to be executed
 * @grid: the cells
 * @cursor: the open rectangle
 * @terminal: how much of an ESC command has been read
 * @requested: the rate that this command asks for
 * @rate: the rate to use, once all that has been sent has left
 * @speed: IDENT's field of that name, which whoever receives the bytes sets
 * @in_session: whether a session is open
 * @hunting: whether only POLL and CLOSE can start a message
 * @seq: the next sequence number
 * @seen: @head at the last video frame
 * @gap: the video frames since it moved
 * @silence: the video frames since a valid message
 * @malformed: counts the packets that had a malformed operation
 * @wiring: the board
 * @send: sends bytes to the host
 */
struct decoder {
	struct screen screen;
	atomic_uint head;
	atomic_uint tail;
	uint8_t ring[DECODER_RING];
	uint8_t message[SERVGA_LONG_HEAD + DECODER_LONG_MAX + SERVGA_CRC_SIZE];
	struct operands payload;
	struct grid grid;
	struct cursor cursor;
	enum terminal_state terminal;
	unsigned int requested;
	unsigned int rate;
	unsigned int speed;
	bool in_session;
	bool hunting;
	uint8_t seq;
	uint32_t seen;
	unsigned int gap;
	unsigned int silence;
	unsigned int malformed;
	const struct wiring *wiring;
	void (*send)(struct decoder *decoder, const uint8_t *bytes, unsigned int size);
};

/* Returns how many of a tile's bytes are its pattern. */
static inline unsigned int grid_tile_bytes(const struct grid *grid)
{
	return (grid->width + 7) / 8 * grid->height;
}

static inline unsigned int decoder_waiting(const struct decoder *decoder)
{
	return decoder->head - decoder->tail;
}

/* Returns whether a packet has been begun and not finished. */
static inline bool decoder_executing(const struct decoder *decoder)
{
	return decoder->payload.left;
}

/* link.c */
void decoder_start(struct decoder *decoder);
unsigned int decoder_receive(struct decoder *decoder, const uint8_t *bytes, unsigned int size);
bool decoder_step(struct decoder *decoder);
void decoder_frame(struct decoder *decoder);

/* audit.c */
uint16_t crc_add(uint16_t crc, const uint8_t *bytes, unsigned int size);
uint16_t audit(const struct decoder *decoder, unsigned int part);

/* Each of these returns false at a malformed operation. */

/* ops.c */
bool ops_execute(struct decoder *decoder, struct operands *in);

/* grid.c */
bool grid_set_font(struct decoder *decoder, unsigned int width, unsigned int height);
bool grid_set_origin(struct decoder *decoder, unsigned int x, unsigned int y);
bool grid_execute(struct decoder *decoder, uint8_t op, struct operands *in);

/* tiles.c */
bool tiles_define(struct decoder *decoder, uint8_t op, struct operands *in);

/* pixels.c */
bool pixels_open(struct decoder *decoder, struct rect rect, struct operands *in);
bool pixels_write(struct decoder *decoder, struct operands *in);

/* card.c */
void card_show(struct decoder *decoder);

#endif
