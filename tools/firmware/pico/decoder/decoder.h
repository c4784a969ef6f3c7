/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The decoder: the display's side of Documentation/protocol.rst, from bytes to video memory
 *
 * There are two modes. Cell mode is a text mode: each cell stores a tile (a redefinable 1-bit
 * glyph) and two colours. Pixel mode is a framebuffer, in which the same text operations draw the
 * tile's pixels instead. The pen is the text cursor, with its current colours.
 *
 * Nothing here touches hardware. Built for the host, it is the emulator's model "pico".
 */
#ifndef PICO_DECODER_H
#define PICO_DECODER_H

#include <stdatomic.h>

#define ZLIB_CONST
#include <zlib.h>

#include "operands.h"
#include "screen.h"
#include "terminal.h"
#include "wiring.h"

#define DECODER_RING		32768
#define DECODER_LONG_MAX	2048
/* The USB throughput in kB/s, measured in simulation. The bus could carry 1,216. */
#define DECODER_USB_SPEED	1083
/* A longer history for DEFLATE would save a little more of the wire, but the RP2040 has no RAM. */
#define DECODER_WINDOW_BITS	12
/* What zlib allocates: its state, of about 7,200 bytes, and the history */
#define INFLATER_MEMORY		(7424 + (1 << DECODER_WINDOW_BITS))

/**
 * struct grid - The grid of text cells, in either mode, and the pen that writes them
 * @x: the left of the first cell, in pixels
 * @y: the top of the first cell
 * @width: the width of a cell, in pixels
 * @height: the height of a cell
 * @turned: whether columns and rows have changed places, so that a row runs down the screen
 * @columns: the whole columns that fit on the screen
 * @rows: the whole rows that fit
 * @tile_size: the bytes from one tile to the next
 * @tiles: the tiles that fit in the tile memory
 * @column: the pen's column
 * @row: the pen's row
 * @fg: the pen's foreground index
 * @bg: the pen's background index
 * @next_tile: the number of the next tile to be defined
 */
struct grid {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
	bool turned;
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
 * struct cursor - The write position in the rectangle that OPEN has selected for PIXELS
 * @rect: the rectangle
 * @x: the screen x of the next pixel
 * @y: the screen y of the next pixel
 * @left: the pixels that remain; 0 if no rectangle is open
 * @bits: the bits per pixel value on the wire
 * @indices: the number of entries in @index
 * @index: maps the lowest values to palette indices; any higher value is itself an index
 * @dx: the x offset of the last copy's source
 * @dy: the y offset of the last copy's source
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

/**
 * struct inflater - The deflate stream that runs through a session's packets
 * @stream: zlib's state
 * @running: whether a stream has been started in this session
 * @used: the bytes of @memory that zlib has taken
 * @memory: all that it allocates
 * @operations: what the last packet inflated to; the extra byte shows that one was too long
 */
struct inflater {
	struct z_stream_s stream;
	bool running;
	unsigned int used;
	uint64_t memory[INFLATER_MEMORY / sizeof(uint64_t)];
	uint8_t operations[DECODER_LONG_MAX + 1];
};

enum command_state { COMMAND_NONE, COMMAND_ESC, COMMAND_RATE, COMMAND_END };

/**
 * struct commands - The parser of the commands outside a session
 * @state: how much of one has been read
 * @rate: the rate that the ESC P being read asks for
 * @recent: the last four bytes other than 0
 * @frames: for how many more video frames the UART listens only for commands, at the base rate
 */
struct commands {
	enum command_state state;
	unsigned int rate;
	uint32_t recent;
	unsigned int frames;
};

/**
 * struct stray - The bytes that have been read from the ring, and may be text
 * @start: the value of &decoder.tail before the first of them
 * @is_text: whether they have proved to be
 * @noisy: whether any other byte has come since the line was last silent
 * @at_word_end: whether they end as a line or a prompt does
 * @last: the last of them
 */
struct stray {
	uint32_t start;
	bool is_text;
	bool noisy;
	bool at_word_end;
	uint8_t last;
};

/**
 * struct decoder - The display's whole state
 * @screen: video memory
 * @head: counts the bytes that have entered @ring; an interrupt may advance it
 * @tail: counts those that have left it
 * @ring: received bytes
 * @message: a contiguous copy of the oldest message, which may wrap in @ring
 * @inflater: expands a compressed packet
 * @payload: the operations in @message or @inflater that have yet to be executed
 * @grid: the cells
 * @cursor: the open rectangle
 * @commands: the parser of commands
 * @stray: the bytes that are neither commands nor messages
 * @terminal: shows those, if they are text
 * @rate: the UART's baud rate, as a shift of %SERVGA_BASE_BAUD; applied once the UART has drained
 * @speed: the throughput to report in IDENT, in kB/s, or 0 on the UART; set by the caller
 * @in_session: whether a session is open
 * @abandoned: whether the last session timed out
 * @wants_boot_rom: whether the host has asked for a restart into the boot ROM
 * @hunting: whether it is resynchronising, and so ignores all but POLL and CLOSE
 * @seq: the next sequence number
 * @seen: @head at the last video frame
 * @gap: the video frames since @head last changed
 * @silence: the video frames since a valid message
 * @malformed: counts the packets that had a malformed operation
 * @chip: the microcontroller, which decides the modes
 * @serial: the board's serial number
 * @wiring: the GPIOs that the VGA socket is wired to
 * @send: sends bytes to the host, at @rate
 */
struct decoder {
	struct screen screen;
	atomic_uint head;
	atomic_uint tail;
	uint8_t ring[DECODER_RING];
	uint8_t message[SERVGA_LONG_HEAD + DECODER_LONG_MAX + SERVGA_CRC_SIZE];
	struct inflater inflater;
	struct operands payload;
	struct grid grid;
	struct cursor cursor;
	struct commands commands;
	struct stray stray;
	struct terminal terminal;
	unsigned int rate;
	unsigned int speed;
	bool in_session;
	bool abandoned;
	bool wants_boot_rom;
	bool hunting;
	uint8_t seq;
	uint32_t seen;
	unsigned int gap;
	unsigned int silence;
	unsigned int malformed;
	enum pico_chip chip;
	uint8_t serial[SERVGA_SERIAL_SIZE];
	const struct wiring *wiring;
	void (*send)(struct decoder *decoder, const uint8_t *bytes, unsigned int size);
};

/* Returns the size of a tile's bitmap, which in cell mode may be less than &grid.tile_size. */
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

/* Sets the UART's rate, unless it is a host on USB that asks. */
static inline void decoder_set_rate(struct decoder *decoder, unsigned int rate)
{
	decoder->rate = decoder->speed ? SERVGA_TERMINAL_RATE : rate;
}

/* link.c */
void decoder_start(struct decoder *decoder);
unsigned int decoder_receive(struct decoder *decoder, const uint8_t *bytes, unsigned int size);
bool decoder_step(struct decoder *decoder);
void decoder_frame(struct decoder *decoder);
void decoder_open_session(struct decoder *decoder, unsigned int rate);

/* commands.c */
bool commands_parse(struct decoder *decoder, uint8_t byte);
void commands_frame(struct decoder *decoder);

/* stray.c */
void stray_reset(struct decoder *decoder);
void stray_byte(struct decoder *decoder, uint8_t byte);
void stray_silence(struct decoder *decoder);
void stray_show(struct decoder *decoder, bool ended_session);
bool stray_is_pending(const struct decoder *decoder);
bool stray_is_overdue(const struct decoder *decoder);

/* audit.c */
uint16_t crc_add(uint16_t crc, const uint8_t *bytes, unsigned int size);
const uint8_t *crc_seal(uint8_t *message, unsigned int size);
uint16_t audit(const struct decoder *decoder, unsigned int part);

/* The bool functions below return false if the operation is malformed. */

/* inflater.c */
bool inflater_expand(struct inflater *inflater, struct operands *payload);

/* ops.c */
bool ops_start_pixels(struct decoder *decoder, unsigned int size, unsigned int depth);
bool ops_execute(struct decoder *decoder, struct operands *in);

/* grid.c */
bool grid_set_font(struct decoder *decoder, unsigned int width, unsigned int height);
bool grid_set_origin(struct decoder *decoder, unsigned int x, unsigned int y);
bool grid_turn(struct decoder *decoder, uint8_t turned);
bool grid_execute(struct decoder *decoder, uint8_t op, struct operands *in);

/* tiles.c */
bool tiles_define(struct decoder *decoder, uint8_t op, struct operands *in);

/* pixels.c */
bool pixels_open(struct decoder *decoder, struct rect rect, struct operands *in);
bool pixels_write(struct decoder *decoder, struct operands *in);

/* card.c */
void card_show(struct decoder *decoder);
void card_warn_of_silence(struct screen *screen);

#endif
