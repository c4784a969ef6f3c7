// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scan-out: two chained DMA channels feed scanlines to the PIO, while an interrupt renders ahead
 *
 * The data channel sends one line: a header word (see signal.c), then two pixels per word. It
 * chains to the control channel, which restarts it at next_line and raises an interrupt. The
 * handler then has one line's time, 32 us, to render the line after that into the other of two
 * buffers. Everything that it touches is in RAM, since a flash cache miss would take too long.
 */

#include <hardware/dma.h>
#include <hardware/irq.h>
#include <hardware/pio.h>
#include <hardware/structs/busctrl.h>

#include "firmware.h"
#include "timing.h"

#define DATA		0
#define CONTROL		1
#define NARROW_WORDS	(1 + NARROW_PIXELS / 2)
#define WIDE_WORDS	(1 + WIDE_PIXELS / 2)
#define VSYNC_LINE	(FRONT_LINES - BLANK_LINES)

atomic_uint scanout_frames;

static const struct screen *screen;
static const struct wiring *wiring;
static uint32_t rendered[2][NARROW_WORDS], black[NARROW_WORDS], vsync[NARROW_WORDS];
static uint32_t headers[2];
static const uint32_t *_Atomic next_line = black;
/* The VGA line that next_line points to; negative during vertical blanking */
static int line = -BLANK_LINES;

/*
 * Double buffering: the interrupt renders from one view, and swaps at vsync if the other is ready.
 */
static struct view views[2];
static atomic_uint shown_view;
static atomic_bool ready;

static void __not_in_flash_func(begin_frame)(void)
{
	/* The Cortex-M0+ has no atomic increment, but this is the only writer. */
	scanout_frames = scanout_frames + 1;
	if (ready)
		shown_view = !shown_view;
	ready = false;
	rendered[0][0] = headers[views[shown_view].wide];
	rendered[1][0] = headers[views[shown_view].wide];
}

static void __not_in_flash_func(line_interrupt)(void)
{
	const struct view *view = &views[atomic_load_explicit(&shown_view, memory_order_relaxed)];
	unsigned int y, words = NARROW_WORDS;
	const uint32_t *next;

	dma_hw->ints0 = 1U << CONTROL;
	if (++line == VISIBLE_LINES)
		line = -BLANK_LINES;
	y = line - view->border;

	if (y < view->lines) {
		next = rendered[y >> view->doubled & 1];
		words = view->wide ? WIDE_WORDS : NARROW_WORDS;
	} else {
		next = line >= VSYNC_LINE && line < VSYNC_LINE + VSYNC_LINES ? vsync : black;
	}
	atomic_store_explicit(&next_line, next, memory_order_relaxed);
	/* This sets the reload value, and does not affect the running transfer. */
	dma_hw->ch[DATA].transfer_count = words;

	if (line == VSYNC_LINE) {
		begin_frame();
	} else if (view->doubled) {
		/* Each line is shown twice, so render half of the next during each showing. */
		if (++y < view->lines)
			view->render(view, screen, rendered[y / 2 % 2] + 1, y / 2, y % 2);
	} else if (y < view->lines) {
		view->render(view, screen, rendered[y % 2] + 1, y, 0);
		view->render(view, screen, rendered[y % 2] + 1, y, 1);
	}
}

/* Shows the screen's mode and palette from the next video frame on. */
void scanout_update(void)
{
	ready = false;
	view_make(&views[!shown_view], screen, wiring);
	ready = true;
}

void scanout_start(const struct screen *new_screen, const struct wiring *new_wiring)
{
	dma_channel_config data = dma_channel_get_default_config(DATA);
	dma_channel_config control = dma_channel_get_default_config(CONTROL);

	screen = new_screen;
	wiring = new_wiring;
	signal_start(wiring);
	headers[false] = signal_header(false, false);
	headers[true] = signal_header(false, true);
	black[0] = headers[false];
	vsync[0] = signal_header(true, false);

	/* The PIO's FIFO holds only 16 pixels, so DMA must not wait behind the processor. */
	busctrl_hw->priority = BUSCTRL_BUS_PRIORITY_DMA_R_BITS | BUSCTRL_BUS_PRIORITY_DMA_W_BITS;
	channel_config_set_dreq(&data, pio_get_dreq(pio0, 0, true));
	channel_config_set_chain_to(&data, CONTROL);
	dma_channel_configure(DATA, &data, &pio0->txf[0], black, NARROW_WORDS, false);

	dma_channel_set_irq0_enabled(CONTROL, true);
	irq_set_exclusive_handler(DMA_IRQ_0, line_interrupt);
	irq_set_priority(DMA_IRQ_0, PICO_HIGHEST_IRQ_PRIORITY);
	irq_set_enabled(DMA_IRQ_0, true);
	channel_config_set_read_increment(&control, false);
	dma_channel_configure(CONTROL, &control, &dma_hw->ch[DATA].al3_read_addr_trig, &next_line, 1,
			      true);
}
