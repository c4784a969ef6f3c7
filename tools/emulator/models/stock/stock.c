// SPDX-License-Identifier: GPL-2.0-only
/* Model of the PIC18 board with its original (stock) firmware: its two rings and its timing */

#include <string.h>
#include <sys/param.h>

#include "emulator/models/pic18/cycles.h"
#include "stock.h"

#define TRANSMIT_RING	256
#define BYTES_PER_FRAME	(SERVGA_BASE_BAUD / 10 / 60)
#define BOOT_CHARACTER	215

static void send_string(struct stock *stock, const char *text)
{
	for (; *text; text++) {
		if (stock->tx_count == TRANSMIT_RING - 1) {
			stock->display.faults++;
			return;
		}
		stock->tx_count++;
		stock->display.send(stock->display.context, *text);
	}
}

static void stock_vblank(struct stock *stock)
{
	struct ring *ring = &stock->ring;

	stock->tx_count -= MIN(stock->tx_count, BYTES_PER_FRAME);
	stock->cycles = CYCLES_FRAME + MIN(stock->cycles, 0);
	stock_blink(stock);
	if (ring->head != stock->seen && ring_free(ring) < LOW_WATER)
		send_string(stock, "WT!\n");
	stock->seen = ring->head;

	while (stock->cycles > 0 && ring_count(ring))
		send_string(stock, stock_byte(stock, ring_take(ring)) ?: "");
}

static void stock_run(struct emu_display *display, uint64_t until)
{
	struct stock *stock = (struct stock *)display;

	for (; stock->next_frame <= until; stock->next_frame += EMU_FRAME_NS) {
		display->now = stock->next_frame + BLANK_NS;
		stock_vblank(stock);
	}
	display->now = until;
}

static uint64_t stock_next(const struct emu_display *display)
{
	return ((const struct stock *)display)->next_frame;
}

/* No more than the wire delivers in a video frame, and nothing while replies are backed up */
static unsigned int stock_room(const struct emu_display *display)
{
	const struct stock *stock = (const struct stock *)display;

	return stock->tx_count <= BYTES_PER_FRAME && ring_count(&stock->ring) < BYTES_PER_FRAME;
}

static void stock_receive(struct emu_display *display, uint8_t byte)
{
	struct ring *ring = &((struct stock *)display)->ring;

	display->overflows += ring_free(ring) ? 0 : ring->size;
	ring_put(ring, byte);
}

static bool stock_busy(const struct emu_display *display)
{
	return ring_count(&((const struct stock *)display)->ring);
}

static void stock_reset(struct emu_display *display)
{
	struct stock *stock = (struct stock *)display;

	*stock = (struct stock){
		.display = *display,
		.video.slot = -1,
		.ring.size = TERMINAL_RING,
		.next_frame = display->now + EMU_FRAME_NS,
		.under = ' ',
		.shape = '_',
	};
	stock->video.cursor = true;
	text_enter(&stock->video);
	video_fill(&stock->video, 0, 0, SERVGA_COLUMNS, TEXT_ROWS, BOOT_CHARACTER, DEFAULT_ATTR);
}

static void stock_power_on(struct emu_display *display)
{
	stock_reset(display);
	send_string((struct stock *)display,
		    "\r\nHello world!\r\n(simulated original firmware)\r\n");
}

static void stock_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	video_render(&((const struct stock *)display)->video, NULL, false, shot);
}

static void stock_dump(const struct emu_display *display, FILE *out)
{
	video_dump(&((const struct stock *)display)->video, out);
}

const struct emu_model emu_stock = {
	.name = "stock",
	.size = sizeof(struct stock),
	.baud = SERVGA_BASE_BAUD,
	.create = stock_reset,
	.power_on = stock_power_on,
	.receive = stock_receive,
	.run = stock_run,
	.next = stock_next,
	.room = stock_room,
	.busy = stock_busy,
	.render = stock_render,
	.dump = stock_dump,
};
