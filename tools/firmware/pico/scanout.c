// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scan-out: two chained DMA channels feed scanlines to the PIO, while an interrupt renders ahead
 *
 * The data channel sends one line: a header word (see signal.c), then two pixels per word. It
 * chains to the control channel, which restarts it at next_line and raises an interrupt. The
 * handler then has one line's time, 26 or 32 us, to render the line after that into the other of
 * two buffers. Everything that it touches is in RAM, since a flash cache miss would take too long.
 *
 * All of this runs on core 0, except scanout_update(), by which core 1 hands it a new mode.
 */

#include <hardware/dma.h>
#include <hardware/irq.h>
#include <hardware/pio.h>
#include <hardware/structs/busctrl.h>
#include <hardware/structs/io_bank0.h>
#include <hardware/sync.h>

#include "firmware.h"

#define DATA		0
#define CONTROL		1
#define WORDS_MAX	(1 + LINE_PIXELS_MAX / 2)

atomic_uint scanout_frames;

static const struct screen *screen;
static const struct wiring *wiring;
static const struct timing *timing;
static uint32_t rendered[2][WORDS_MAX], black[WORDS_MAX], vsync[WORDS_MAX];
static uint32_t headers[2];
/* The registers that connect the two sync pins to the PIO */
static io_rw_32 *sync_control[2];
/* NULL ends the chain of transfers, after which @running is cleared. */
static const uint32_t *_Atomic next_line;
static atomic_bool running;
/* The VGA line that next_line points to; negative during vertical blanking */
static int line;

/*
 * Double buffering: the interrupt renders from one view, and swaps at vsync if the other is ready.
 * Core 1 takes that one back by clearing @ready, and then waiting for any swap that has begun.
 */
static struct view views[2];
static const struct view *_Atomic shown = &views[0];
static atomic_bool ready, swapping;

static __force_inline struct view *spare_view(void)
{
	return &views[shown == &views[0]];
}

static void __not_in_flash_func(begin_frame)(void)
{
	swapping = true;
	if (ready) {
		shown = spare_view();
		ready = false;
	}
	swapping = false;
	rendered[0][0] = headers[shown->wide];
	rendered[1][0] = headers[shown->wide];
	/* Scan-out runs on while the monitor sleeps, since it is the firmware's clock. */
	for (int i = 0; i < 2; i++)
		*sync_control[i] = shown->asleep ? GPIO_FUNC_NULL : GPIO_FUNC_PIO0;
	if (shown->timing != timing)
		next_line = NULL;

	/* The Cortex-M0+ has no atomic increment, but this is the only writer. */
	scanout_frames = scanout_frames + 1;
	__sev();
}

/* Has the DMA send a line after the present one. That does not affect the running transfer. */
static __force_inline void queue_line(const uint32_t *words, unsigned int pixel_words)
{
	atomic_store_explicit(&next_line, words, memory_order_relaxed);
	dma_hw->ch[DATA].transfer_count = 1 + pixel_words;
}

static void __not_in_flash_func(queue_black_line)(void)
{
	unsigned int in_vsync = line + timing->blank_lines - timing->front_lines;

	if (!next_line) {
		running = false;
		return;
	}
	queue_line(in_vsync < (unsigned int)timing->vsync_lines ? vsync : black,
		   timing->shape[false].pixels / 2);
	if (!in_vsync)
		begin_frame();
}

static void __not_in_flash_func(line_interrupt)(void)
{
	const struct view *view = atomic_load_explicit(&shown, memory_order_relaxed);
	unsigned int y;

	dma_hw->ints0 = 1U << CONTROL;
	if (++line == timing->visible_lines)
		line = -timing->blank_lines;
	/* Above the picture, this wraps round to a large number. */
	y = line - view->border;

	if (y < view->lines)
		queue_line(rendered[y >> view->doubled & 1], view->words);
	else
		queue_black_line();

	/* A line that is shown twice lasts long enough to render half of the next each time. */
	y += view->doubled;
	if (y < view->lines)
		view->render(view, screen, rendered[y >> view->doubled & 1] + 1, y >> view->doubled,
			     y & view->doubled);
}

/* Shows the screen's mode and palette from the next video frame on. */
void scanout_update(void)
{
	ready = false;
	while (swapping)
		;
	view_make(spare_view(), screen, wiring);
	ready = true;
}

/* Starts with a view of no lines. */
void scanout_init(const struct screen *new_screen, const struct wiring *new_wiring)
{
	screen = new_screen;
	wiring = new_wiring;
	sync_control[0] = &io_bank0_hw->io[wiring->hsync].ctrl;
	sync_control[1] = &io_bank0_hw->io[wiring->vsync].ctrl;
	views[0].timing = timing_for(0);
}

static void start(void)
{
	dma_channel_config data = dma_channel_get_default_config(DATA);
	dma_channel_config control = dma_channel_get_default_config(CONTROL);

	timing = shown->timing;
	board_set_clock(timing->mhz);
	signal_start(wiring, timing);
	headers[false] = signal_header(false, false);
	headers[true] = signal_header(false, true);
	black[0] = headers[false];
	vsync[0] = signal_header(true, false);
	line = -timing->blank_lines;
	next_line = black;
	running = true;

	channel_config_set_dreq(&data, pio_get_dreq(pio0, 0, true));
	channel_config_set_chain_to(&data, CONTROL);
	dma_channel_configure(DATA, &data, &pio0->txf[0], black, 1 + timing->shape[false].pixels / 2,
			      false);
	channel_config_set_read_increment(&control, false);
	dma_channel_configure(CONTROL, &control, &dma_hw->ch[DATA].al3_read_addr_trig, &next_line, 1,
			      true);
}

/* This is in RAM too: an interrupt would have to wait for an instruction that misses the cache. */
static void __no_inline_not_in_flash_func(sleep_while_running)(void)
{
	while (running)
		__wfe();
}

/* Makes the signal for ever, and starts it again whenever a view needs another timing. */
void scanout_run(void)
{
	/* Neither DMA nor this core may wait for memory behind the core that decodes. */
	busctrl_hw->priority = BUSCTRL_BUS_PRIORITY_DMA_R_BITS | BUSCTRL_BUS_PRIORITY_DMA_W_BITS |
			       BUSCTRL_BUS_PRIORITY_PROC0_BITS;
	dma_channel_set_irq0_enabled(CONTROL, true);
	irq_set_exclusive_handler(DMA_IRQ_0, line_interrupt);
	irq_set_enabled(DMA_IRQ_0, true);

	for (;;) {
		start();
		sleep_while_running();
		signal_stop();
	}
}
