// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models "pico-uf2" and "pico2-uf2", which run a UF2 file on rp2350js, in a child process
 *
 * A request is a &struct request, and then a word for each byte for the port: the byte, and above it
 * the tick at which it arrives, counted from the request's first. A reply is a &struct status, a
 * cycle of the chip and the pins' levels for each edge, and a tick, a byte and its baud rate for
 * each that was sent. So that a byte does not cost a request, the chip is only ever run to a
 * multiple of %EMU_STEP_NS, and lags the model's clock by less than that.
 *
 * Screenshots come from the pins alone. The firmware's memory serves only to find the mode's size
 * and to detect when it is idle.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/kernel.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image.h"
#include "pico.h"

#define TICK_HZ		126000000
#define FRAME_TICKS	(TICK_HZ / 60)
#define SYNC_LOST_TICKS	(3 * FRAME_TICKS)
#define REQUEST_MAX_NS	(8 * EMU_STEP_NS)
#define EDGES_AT_ONCE	1024

/* What is done to the board once a request's ticks have run */
enum action { ACTION_NONE, ACTION_BUS_RESET, ACTION_WRITE, ACTION_JUMP };

/**
 * struct request - The start of a request
 * @ticks: for how many periods of %TICK_HZ to run
 * @count: how many bytes follow
 * @action: an &enum action
 * @address: where that writes or jumps
 * @value: what it writes
 */
struct request {
	uint32_t ticks;
	uint32_t count;
	uint32_t action;
	uint32_t address;
	uint32_t value;
};

/**
 * struct status - The start of a reply
 * @edges: how many follow
 * @sent: how many bytes follow those
 * @queued: the bytes that the port has yet to take
 * @baud: the UART's rate, or 0 on USB
 * @clock: the system clock in Hz
 * @line_work: the most cycles that the line interrupt took for this request
 * @flash_fetches: how many instructions it has ever run from flash
 * @overruns: how many bytes the UART has ever lost
 * @lockups: how often the processor has stopped at a fault
 * @restarts: how often the watchdog has restarted the chip
 * @idle: whether the firmware has started, and sleeps with nothing to do
 * @size: &screen.width, and above it &screen.lines
 * @waiting: the bytes in the firmware's ring
 * @drives_tx: whether the UART has its transmit pin
 * @low_ripple: whether the regulator's pin is driven high
 * @usb_product: the product number in the last device descriptor
 */
struct status {
	uint32_t edges;
	uint32_t sent;
	uint32_t queued;
	uint32_t baud;
	uint32_t clock;
	uint32_t line_work;
	uint32_t flash_fetches;
	uint32_t overruns;
	uint32_t lockups;
	uint32_t restarts;
	uint32_t idle;
	uint32_t size;
	uint32_t waiting;
	uint32_t drives_tx;
	uint32_t low_ripple;
	uint32_t usb_product;
};

/**
 * struct uf2 - The board
 * @display: the base
 * @setup: its settings
 * @image: its firmware
 * @probe: the measurements
 * @child: the process that runs the image, or 0
 * @requests: a pipe to it
 * @replies: a pipe from it
 * @status: its last reply
 * @ran: the model's time, in nanoseconds, at which the next request starts
 * @tick: the child's time then, which wraps
 * @synced_at: @tick when the monitor last saw a vertical sync
 * @bytes: the words that go with the next request
 * @count: how many those are
 */
struct uf2 {
	struct emu_display display;
	struct pico_setup setup;
	struct uf2_image image;
	struct uf2_probe probe;
	pid_t child;
	FILE *requests;
	FILE *replies;
	struct status status;
	uint64_t ran;
	uint32_t tick;
	uint32_t synced_at;
	uint32_t bytes[DECODER_RING];
	uint32_t count;
};

struct uf2_probe *uf2_probe(struct emu_display *display)
{
	return &((struct uf2 *)display)->probe;
}

static void spawn(struct uf2 *uf2, char *const *argv)
{
	posix_spawn_file_actions_t actions;
	int down[2], up[2];

	if (pipe2(down, O_CLOEXEC) || pipe2(up, O_CLOEXEC))
		err(EXIT_FAILURE, "pipe");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, down[0], STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, up[1], STDOUT_FILENO);
	if (access(argv[1], R_OK) || posix_spawnp(&uf2->child, argv[0], &actions, NULL, argv, environ))
		errx(EXIT_FAILURE, "cannot run %s %s, which 'make pico-uf2' sets up", argv[0], argv[1]);
	posix_spawn_file_actions_destroy(&actions);
	close(down[0]);
	close(up[1]);
	uf2->requests = fdopen(down[1], "w");
	uf2->replies = fdopen(up[0], "r");
}

static void uf2_create(struct emu_display *display)
{
	struct uf2 *uf2 = (struct uf2 *)display;

	uf2->setup = pico_setup;
	uf2->setup.wiring = pico_setup.wiring ?: wirings;
	uf2_image_open(&uf2->image, uf2->setup.firmware, pico_chip(display->model),
		       uf2->setup.wiring);
}

/* The child ends when its input does. */
static void uf2_release(struct emu_display *display)
{
	struct uf2 *uf2 = (struct uf2 *)display;

	if (!uf2->child)
		return;
	fclose(uf2->requests);
	fclose(uf2->replies);
	waitpid(uf2->child, NULL, 0);
}

static void uf2_power_on(struct emu_display *display)
{
	struct uf2 *uf2 = (struct uf2 *)display;
	const struct pico_setup *setup = &uf2->setup;
	char pin[16], slowness[16], size[16], head[16], tail[16];

	uf2_release(display);
	snprintf(pin, sizeof(pin), "%d", setup->wiring->uart_tx + 1);
	snprintf(slowness, sizeof(slowness), "%g", setup->slowness ?: 1);
	snprintf(size, sizeof(size), "%u", uf2->image.size);
	snprintf(head, sizeof(head), "%u", uf2->image.head);
	snprintf(tail, sizeof(tail), "%u", uf2->image.tail);
	spawn(uf2, (char *[]){ "node", BUILD_DIR "/pico/rp2350js/run.mjs", uf2->image.path,
			       pico_chip(display->model) == CHIP_RP2350 ? "rp2350" : "rp2040",
			       setup->wireless ? "wireless" : "plain",
			       setup->usb ? "usb" : "uart", pin, slowness,
			       setup->stepped ? "stepped" : "fast", size, head, tail, NULL });

	memset(&uf2->probe, 0, sizeof(uf2->probe));
	pico_monitor_start(&uf2->probe.monitor, setup->wiring);
	uf2->status = (struct status){};
	uf2->ran = display->now;
	uf2->tick = 0;
	uf2->synced_at = 0;
	uf2->count = 0;
	display->baud = setup->usb ? EMU_USB : SERVGA_BASE_BAUD;
}

static uint32_t ticks_in(uint64_t ns)
{
	return ns * TICK_HZ / EMU_SECOND_NS;
}

static void read_reply(struct uf2 *uf2, void *to, size_t size)
{
	if (fread(to, size, 1, uf2->replies) != 1)
		errx(EXIT_FAILURE, "rp2350js has stopped");
}

static void read_edges(struct uf2 *uf2)
{
	uint32_t edge[EDGES_AT_ONCE][2];

	for (uint32_t left = uf2->status.edges, count; left; left -= count) {
		count = min_t(uint32_t, left, EDGES_AT_ONCE);
		read_reply(uf2, edge, count * sizeof(*edge));
		for (uint32_t i = 0; i < count; i++) {
			pico_monitor_pins(&uf2->probe.monitor, edge[i][0], edge[i][1]);
			uf2->probe.signature = (uf2->probe.signature * 31 + edge[i][0]) * 31 + edge[i][1];
		}
	}
}

static void set_baud(struct uf2 *uf2, unsigned int baud)
{
	if (!uf2->setup.usb && baud)
		uf2->display.baud = emu_nominal_baud(baud);
}

/* Passes on each byte that the chip sent, with the model's clock turned back to that moment. */
static void read_bytes(struct uf2 *uf2)
{
	struct emu_display *display = &uf2->display;
	uint64_t now = display->now;

	for (uint32_t i = 0; i < uf2->status.sent; i++) {
		struct { uint32_t tick, byte, baud; } sent;

		read_reply(uf2, &sent, sizeof(sent));
		set_baud(uf2, sent.baud);
		display->now = min_t(uint64_t, now,
				     uf2->ran + (sent.tick - uf2->tick) * EMU_SECOND_NS / TICK_HZ);
		display->send(display->context, sent.byte);
		uf2->probe.signature = (uf2->probe.signature * 31 + sent.tick) * 31 + sent.byte;
	}
	display->now = now;
}

static bool is_synced(const struct uf2 *uf2)
{
	return uf2->tick - uf2->synced_at < SYNC_LOST_TICKS;
}

static void exchange(struct uf2 *uf2, struct request request)
{
	struct status *status = &uf2->status, before = *status;
	unsigned long frames = uf2->probe.monitor.frames;

	request.count = uf2->count;
	fwrite(&request, sizeof(request), 1, uf2->requests);
	fwrite(uf2->bytes, sizeof(*uf2->bytes), uf2->count, uf2->requests);
	fflush(uf2->requests);
	uf2->count = 0;

	read_reply(uf2, status, sizeof(*status));
	uf2->probe.monitor.clock = status->clock;
	read_edges(uf2);
	read_bytes(uf2);
	set_baud(uf2, status->baud);
	uf2->tick += request.ticks;
	if (uf2->probe.monitor.frames != frames)
		uf2->synced_at = uf2->tick;
	/* The ticks wrap, so a long absence must not grow. */
	if (!is_synced(uf2))
		uf2->synced_at = uf2->tick - SYNC_LOST_TICKS;

	uf2->display.overflows += status->overruns - before.overruns;
	uf2->display.faults += status->lockups - before.lockups;
	uf2->probe.line_work = max(uf2->probe.line_work, status->line_work);
	uf2->probe.flash_fetches = status->flash_fetches;
	uf2->probe.restarts = status->restarts;
	uf2->probe.usb_product = status->usb_product;
	uf2->probe.drives_tx = status->drives_tx;
	uf2->probe.low_ripple = status->low_ripple;
}

static void uf2_run(struct emu_display *display, uint64_t until)
{
	struct uf2 *uf2 = (struct uf2 *)display;
	uint64_t last = until - until % EMU_STEP_NS;

	display->now = max(display->now, until);
	while (uf2->ran < last) {
		uint64_t ns = min_t(uint64_t, last - uf2->ran, REQUEST_MAX_NS);

		exchange(uf2, (struct request){ .ticks = ticks_in(ns) });
		uf2->ran += ns;
	}
}

/* Does something to the board at exactly the model's time. */
static void act(struct emu_display *display, enum action action, uint32_t address, uint32_t value)
{
	struct uf2 *uf2 = (struct uf2 *)display;

	exchange(uf2, (struct request){
		.ticks = ticks_in(display->now - uf2->ran),
		.action = action, .address = address, .value = value,
	});
	uf2->ran = display->now;
}

static void uf2_bus_reset(struct emu_display *display)
{
	if (((struct uf2 *)display)->child)
		act(display, ACTION_BUS_RESET, 0, 0);
}

/* Writes a word to the chip's memory or registers, as a stray pointer would. */
void uf2_write(struct emu_display *display, uint32_t address, uint32_t value)
{
	act(display, ACTION_WRITE, address, value);
}

/* Sends the firmware's main loop to an address. */
void uf2_jump(struct emu_display *display, uint32_t address)
{
	act(display, ACTION_JUMP, address, 0);
}

static unsigned int uf2_room(const struct emu_display *display)
{
	const struct uf2 *uf2 = (const struct uf2 *)display;
	unsigned int held = uf2->count + uf2->status.queued + uf2->status.waiting;

	/* The UART's FIFO and TinyUSB hold some that are not counted. */
	return held < DECODER_RING / 2 ? DECODER_RING / 2 - held : 0;
}

static void uf2_receive(struct emu_display *display, uint8_t byte)
{
	struct uf2 *uf2 = (struct uf2 *)display;

	if (uf2->count < ARRAY_SIZE(uf2->bytes))
		uf2->bytes[uf2->count++] = ticks_in(display->now - uf2->ran) << 8 | byte;
	else
		display->overflows++;
}

static uint64_t uf2_next(const struct emu_display *display)
{
	return display->now - display->now % EMU_STEP_NS + EMU_STEP_NS;
}

static bool uf2_busy(const struct emu_display *display)
{
	const struct uf2 *uf2 = (const struct uf2 *)display;

	return uf2->count || !uf2->status.idle;
}

/* Of lines and pixels that are doubled, this takes the first. */
static void uf2_render_fast(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct uf2 *uf2 = (const struct uf2 *)display;
	const struct pico_monitor *monitor = &uf2->probe.monitor;
	const struct vesa_mode *mode = monitor->mode;
	unsigned int width = uf2->status.size & UINT16_MAX, lines = uf2->status.size >> 16;
	unsigned int across, down;

	/* Until the firmware has started, its memory may hold anything. */
	shot->width = width - 1 < mode->width ? width : mode->width;
	shot->height = lines - 1 < mode->lines ? lines : mode->lines;
	across = mode->width / shot->width;
	down = mode->lines / shot->height;
	for (unsigned int y = 0; y < shot->height; y++) {
		const uint32_t *line = pico_monitor_line(monitor,
			width == 360 ? PICO_360_PIXELS : PICO_VESA_PIXELS,
			(mode->lines - shot->height * down) / 2 + y * down);

		for (unsigned int x = 0; x < shot->width; x++)
			shot->pixel[y * shot->width + x] = is_synced(uf2) ? line[x * across] : 0;
	}
}

/*
 * The emulator cannot be copied, so this runs it ahead of the clock to the end of a whole frame. If
 * the timing changes meanwhile, that is of a frame in the new one.
 */
static void run_ahead(struct uf2 *uf2)
{
	const struct pico_monitor *monitor = &uf2->probe.monitor;
	unsigned long start = monitor->frames;

	for (int step = 0; step < 48 && monitor->frames < max(start, monitor->locked_at) + 2; step++)
		exchange(uf2, (struct request){ .ticks = FRAME_TICKS / 8 });
}

static void uf2_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	run_ahead((struct uf2 *)display);
	uf2_render_fast(display, shot);
}

static bool uf2_has_signal(const struct emu_display *display)
{
	run_ahead((struct uf2 *)display);
	return is_synced((const struct uf2 *)display);
}

static void uf2_dump(const struct emu_display *display, FILE *out)
{
	uint32_t size = ((const struct uf2 *)display)->status.size;

	fprintf(out, "size %ux%u\n", size & UINT16_MAX, size >> 16);
}

#define UF2_MODEL(its_name) {		\
	.name = its_name,		\
	.size = sizeof(struct uf2),	\
	.baud = SERVGA_BASE_BAUD,	\
	.immediate = true,		\
	.samples_bits = true,		\
	.create = uf2_create,		\
	.release = uf2_release,		\
	.power_on = uf2_power_on,	\
	.receive = uf2_receive,		\
	.bus_reset = uf2_bus_reset,	\
	.run = uf2_run,			\
	.next = uf2_next,		\
	.room = uf2_room,		\
	.busy = uf2_busy,		\
	.render = uf2_render,		\
	.render_fast = uf2_render_fast,	\
	.has_signal = uf2_has_signal,	\
	.dump = uf2_dump,		\
}

const struct emu_model emu_uf2 = UF2_MODEL("pico-uf2");
const struct emu_model emu_pico2_uf2 = UF2_MODEL("pico2-uf2");
