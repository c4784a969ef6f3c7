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
static_assert(sizeof(struct pic18_ram) - (TERMINAL_RING - SESSION_RING) <= RAM, "the RAM is 8 KB");

void pic18_send_string(struct pic18 *pic18, const char *text)
{
	while (*text)
		pic18->display.send(pic18->display.context, *text++);
}

/* Empties the ring and sets its size. */
void pic18_init_ring(struct pic18 *pic18, unsigned int size)
{
	pic18->ram.ring = (struct ring){ .size = size };
	pic18->ram.seen = 0;
}

static void terminal_vblank(struct pic18 *pic18, bool arrived)
{
	struct pic18_ram *ram = &pic18->ram;
	struct ring *ring = &ram->ring;

	if (arrived && ring->size - ring_count(ring) <= LOW_WATER)
		pic18_send_string(pic18, "WT!\n");

	if (!pic18->display.button)
		ram->button_frames = 0;
	else if (ram->button_frames <= LONG_PRESS + 1)
		ram->button_frames++;
	if (ram->button_frames == LONG_PRESS + 1)
		text_help(&ram->video);

	while (pic18->cycles > 0 && ring_count(ring) && !ram->in_session) {
		pic18->cycles -= CYCLES_TERMINAL;
		esc_byte(pic18, ring_take(ring));
	}
	if (!ram->in_session && ram->video.mode != MODE_CELL && !ring_count(ring))
		pic18_init_ring(pic18, TERMINAL_RING);
}

static void pic18_vblank(struct pic18 *pic18)
{
	struct pic18_ram *ram = &pic18->ram;
	bool arrived = ram->ring.head != ram->seen;

	ram->frames++;
	ram->gap = arrived ? 0 : ram->gap + (ram->gap < SERVGA_GAP_FRAMES);
	ram->seen = ram->ring.head;
	pic18->cycles = CYCLES_FRAME + (pic18->cycles < 0 ? pic18->cycles : 0);
	if (pic18->cycles <= 0)
		return;

	pic18->overrun_bytes = 0;
	if (ram->in_session)
		link_vblank(pic18);
	else
		terminal_vblank(pic18, arrived);
}

static void pic18_run(struct emu_display *display, uint64_t until)
{
	struct pic18 *pic18 = (struct pic18 *)display;

	for (; pic18->next_frame <= until; pic18->next_frame += EMU_FRAME_NS) {
		display->now = pic18->next_frame + BLANK_NS;
		pic18_vblank(pic18);
	}
	display->now = until;
}

static uint64_t pic18_next(const struct emu_display *display)
{
	return ((const struct pic18 *)display)->next_frame;
}

static unsigned int pic18_free(const struct pic18 *pic18)
{
	return ring_free(&pic18->ram.ring) - pic18->overrun_bytes;
}

static unsigned int pic18_room(const struct emu_display *display)
{
	const struct pic18 *pic18 = (const struct pic18 *)display;
	unsigned int reserve = pic18->ram.in_session ? 0 : LOW_WATER;

	return pic18_free(pic18) > reserve ? pic18_free(pic18) - reserve : 0;
}

/* When the head runs into the tail the ring looks empty, and all that it held is lost. */
static void pic18_receive(struct emu_display *display, uint8_t byte)
{
	struct pic18 *pic18 = (struct pic18 *)display;
	struct ring *ring = &pic18->ram.ring;

	if (!pic18_free(pic18)) {
		display->overflows += ring->size;
		ring->tail = (ring->head + 1) % ring->size;
		pic18->overrun_bytes = 0;
	}
	ring_put(ring, byte);
}

static bool pic18_busy(const struct emu_display *display)
{
	const struct pic18 *pic18 = (const struct pic18 *)display;

	return ring_count(&pic18->ram.ring) || pic18->ram.reply;
}

static void pic18_create(struct emu_display *display)
{
	struct pic18 *pic18 = (struct pic18 *)display;

	memset(pic18->flash, 0xff, sizeof(pic18->flash));
	text_enter(&pic18->ram.video);
}

static void pic18_power_on(struct emu_display *display)
{
	struct pic18 *pic18 = (struct pic18 *)display;

	memset(&pic18->ram, 0, sizeof(pic18->ram));
	pic18->next_frame = display->now + EMU_FRAME_NS;
	pic18->cycles = 0;
	pic18->overrun_bytes = 0;
	pic18->ram.video.cursor = true;
	text_enter(&pic18->ram.video);
	pic18_init_ring(pic18, TERMINAL_RING);
	display->baud = SERVGA_BASE_BAUD;
	pic18_send_string(pic18, "\r\nHello world!\r\nservga\r\n");
}

static void pic18_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct pic18 *pic18 = (const struct pic18 *)display;
	const struct video *video = &pic18->ram.video;

	video_render(video, video->slot < 0 ? NULL : pic18->flash[video->slot],
		     pic18->ram.frames & BLINK && !pic18->ram.in_session, shot);
}

static void pic18_dump(const struct emu_display *display, FILE *out)
{
	video_dump(&((const struct pic18 *)display)->ram.video, out);
}

const struct emu_model emu_pic18 = {
	.name = "servga",
	.size = sizeof(struct pic18),
	.baud = SERVGA_BASE_BAUD,
	.create = pic18_create,
	.power_on = pic18_power_on,
	.receive = pic18_receive,
	.run = pic18_run,
	.next = pic18_next,
	.room = pic18_room,
	.busy = pic18_busy,
	.render = pic18_render,
	.dump = pic18_dump,
};
