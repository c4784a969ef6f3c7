// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the PIC18F47K42 board with servga's firmware: its receive ring and its timing
 *
 * This is a C reimplementation of tools/firmware/pic18; hex.c runs the real image instead. The CPU
 * reads the ring only during vertical blanking. Work that overruns the blanking is deducted from
 * the next video frame's cycle budget.
 */

#include <assert.h>
#include <string.h>

#include "cycles.h"
#include "pic18.h"

#define RAM		8192
#define LONG_PRESS	60
#define BLINK		32

/* The rest of the terminal's larger ring overlays the tiles, which only cell mode uses. */
static_assert(sizeof(struct board_ram) - (TERMINAL_RING - SESSION_RING) <= RAM, "the RAM is 8 KB");

void board_say(struct board *board, const char *text)
{
	while (*text)
		board->display.send(board->display.context, *text++);
}

/* Empties the ring and sets its size. */
void board_place_ring(struct board *board, unsigned int size)
{
	board->ram.ring = (struct ring){ .size = size };
	board->ram.seen = 0;
}

static void terminal_frame(struct board *board, bool arrived)
{
	struct board_ram *ram = &board->ram;
	struct ring *ring = &ram->ring;

	if (arrived && ring->size - ring_waiting(ring) <= LOW_WATER)
		board_say(board, "WT!\n");

	ram->held = board->display.button ? ram->held + (ram->held <= LONG_PRESS + 1) : 0;
	if (ram->held == LONG_PRESS + 1)
		text_help(&ram->video);

	while (board->cycles > 0 && ring_waiting(ring) && !ram->in_session) {
		board->cycles -= CYCLES_TERMINAL;
		esc_byte(board, ring_take(ring));
	}
	if (!ram->in_session && ram->video.mode != MODE_CELL && !ring_waiting(ring))
		board_place_ring(board, TERMINAL_RING);
}

static void board_frame(struct board *board)
{
	struct board_ram *ram = &board->ram;
	bool arrived = ram->ring.head != ram->seen;

	ram->frames++;
	ram->gap = arrived ? 0 : ram->gap + (ram->gap < SERVGA_GAP_FRAMES);
	ram->seen = ram->ring.head;
	board->cycles = CYCLES_FRAME + (board->cycles < 0 ? board->cycles : 0);
	if (board->cycles <= 0)
		return;

	board->owed = 0;
	if (ram->in_session)
		link_frame(board);
	else
		terminal_frame(board, arrived);
}

static void board_run(struct emu_display *display, uint64_t until)
{
	struct board *board = (struct board *)display;

	for (; board->next_frame <= until; board->next_frame += EMU_FRAME_NS) {
		display->now = board->next_frame + BLANK_NS;
		board_frame(board);
	}
	display->now = until;
}

static uint64_t board_next(const struct emu_display *display)
{
	return ((const struct board *)display)->next_frame;
}

static unsigned int board_free(const struct board *board)
{
	return ring_free(&board->ram.ring) - board->owed;
}

static unsigned int board_room(const struct emu_display *display)
{
	const struct board *board = (const struct board *)display;
	unsigned int reserve = board->ram.in_session ? 0 : LOW_WATER;

	return board_free(board) > reserve ? board_free(board) - reserve : 0;
}

/* When the head runs into the tail the ring looks empty, and all that it held is lost. */
static void board_receive(struct emu_display *display, uint8_t byte)
{
	struct board *board = (struct board *)display;
	struct ring *ring = &board->ram.ring;

	if (!board_free(board)) {
		display->overflows += ring->size;
		ring->tail = (ring->head + 1) % ring->size;
		board->owed = 0;
	}
	ring_put(ring, byte);
}

static bool board_busy(const struct emu_display *display)
{
	const struct board *board = (const struct board *)display;

	return ring_waiting(&board->ram.ring) || board->ram.reply;
}

static void board_create(struct emu_display *display)
{
	struct board *board = (struct board *)display;

	memset(board->flash, 0xff, sizeof(board->flash));
	text_enter(&board->ram.video);
}

static void board_power_on(struct emu_display *display)
{
	struct board *board = (struct board *)display;

	memset(&board->ram, 0, sizeof(board->ram));
	board->next_frame = display->now + EMU_FRAME_NS;
	board->cycles = 0;
	board->owed = 0;
	board->ram.video.cursor = true;
	text_enter(&board->ram.video);
	board_place_ring(board, TERMINAL_RING);
	display->baud = SERVGA_BASE_BAUD;
	board_say(board, "\r\nHello world!\r\nservga\r\n");
}

static void board_render(const struct emu_display *display, struct emu_picture *picture)
{
	const struct board *board = (const struct board *)display;
	const struct video *video = &board->ram.video;

	video_render(video, video->slot < 0 ? NULL : board->flash[video->slot],
		     board->ram.frames & BLINK && !board->ram.in_session, picture);
}

static void board_dump(const struct emu_display *display, FILE *out)
{
	video_dump(&((const struct board *)display)->ram.video, out);
}

const struct emu_model emu_board = {
	.name = "servga",
	.size = sizeof(struct board),
	.baud = SERVGA_BASE_BAUD,
	.create = board_create,
	.power_on = board_power_on,
	.receive = board_receive,
	.run = board_run,
	.next = board_next,
	.room = board_room,
	.busy = board_busy,
	.render = board_render,
	.glance = board_render,
	.dump = board_dump,
};
