// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model "pico-uf2", which runs the firmware's UF2 file on rp2040js, in a child process
 *
 * A request is two words, the cycles to run and a count, and then so many bytes for the port. A
 * reply is a &struct status, a cycle and the pins' levels for each edge, and a byte and its baud
 * rate for each that was sent. Screenshots come from the pins alone. The firmware's memory serves
 * only to find the mode's size and to detect when it is idle.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/kernel.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "pico.h"

#define CLOCK_HZ	126000000
#define FRAME_CYCLES	(4000 * 525)
#define POLL_INTERVAL_NS	500000
#define PATH_SIZE	4096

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
 * @asleep: whether the firmware has started, and is waiting for an interrupt
 * @size: &screen.width, and above it &screen.lines
 * @head: &decoder.head
 * @tail: &decoder.tail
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
	uint32_t asleep;
	uint32_t size;
	uint32_t head;
	uint32_t tail;
};

/**
 * struct uf2 - The board
 * @display: the base
 * @setup: its settings
 * @probe: the measurements
 * @child: the process that runs the image, or 0
 * @requests: a pipe to it
 * @replies: a pipe from it
 * @status: its last reply
 * @idle: whether it has been seen asleep with nothing to do since the last byte
 * @bytes: what goes with the next request
 * @count: how many those are
 */
struct uf2 {
	struct emu_display display;
	struct pico_setup setup;
	struct uf2_probe probe;
	pid_t child;
	FILE *requests;
	FILE *replies;
	struct status status;
	bool idle;
	uint8_t bytes[DECODER_RING];
	uint32_t count;
};

struct uf2_probe *uf2_probe(struct emu_display *display)
{
	return &((struct uf2 *)display)->probe;
}

static void image_path(char path[PATH_SIZE], const struct wiring *wiring, const char *extension)
{
	snprintf(path, PATH_SIZE, BUILD_DIR "/firmware/servga-pico-%s.%s", wiring->name, extension);
	if (access(path, R_OK))
		err(EXIT_FAILURE, "cannot read %s, which 'make pico-uf2' builds", path);
}

static unsigned int decoder_address(const struct wiring *wiring)
{
	char path[PATH_SIZE], name[128];
	unsigned int address;
	FILE *file;

	image_path(path, wiring, "sym");
	file = fopen(path, "r");
	while (file && fscanf(file, "%127s %x", name, &address) == 2) {
		if (!strcmp(name, "decoder")) {
			fclose(file);
			return address;
		}
	}
	errx(EXIT_FAILURE, "%s has no symbol 'decoder'", path);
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
	/* The decoder's pointers come last, so these offsets are the same on the host. */
	static const size_t offsets[] = {
		offsetof(struct decoder, screen.width), offsetof(struct decoder, head),
		offsetof(struct decoder, tail),
	};
	struct uf2 *uf2 = (struct uf2 *)display;
	const struct wiring *wiring = uf2->setup.wiring;
	char image[PATH_SIZE], numbers[5][16];

	uf2_release(display);
	image_path(image, wiring, "uf2");
	snprintf(numbers[0], sizeof(numbers[0]), "%d", wiring->uart_tx + 1);
	snprintf(numbers[1], sizeof(numbers[1]), "%g", uf2->setup.slowness ?: 1);
	for (size_t i = 0; i < ARRAY_SIZE(offsets); i++)
		snprintf(numbers[2 + i], sizeof(numbers[0]), "%u",
			 decoder_address(wiring) + (unsigned int)offsets[i]);
	spawn(uf2, (char *[]){ "node", BUILD_DIR "/pico/rp2040js/run.mjs", image,
			       uf2->setup.usb ? "usb" : "uart", numbers[0], numbers[1], numbers[2],
			       numbers[3], numbers[4], NULL });

	memset(&uf2->probe, 0, sizeof(uf2->probe));
	uf2->probe.monitor.wiring = wiring;
	uf2->status = (struct status){};
	uf2->idle = false;
	uf2->count = 0;
	display->baud = uf2->setup.usb ? EMU_USB : SERVGA_BASE_BAUD;
}

static void read_reply(struct uf2 *uf2, void *to, size_t size)
{
	if (fread(to, size, 1, uf2->replies) != 1)
		errx(EXIT_FAILURE, "rp2040js has stopped");
}

static void set_baud(struct uf2 *uf2, unsigned int baud)
{
	if (!uf2->setup.usb && baud)
		uf2->display.baud = emu_nominal_baud(baud);
}

static void run_cycles(struct uf2 *uf2, uint32_t cycles)
{
	struct status *status = &uf2->status;
	uint32_t pair[2] = { cycles, uf2->count }, overruns = status->overruns;

	fwrite(pair, sizeof(pair), 1, uf2->requests);
	fwrite(uf2->bytes, 1, uf2->count, uf2->requests);
	fflush(uf2->requests);
	uf2->count = 0;

	read_reply(uf2, status, sizeof(*status));
	for (uint32_t i = 0; i < status->edges; i++) {
		read_reply(uf2, pair, sizeof(pair));
		pico_monitor_pins(&uf2->probe.monitor, pair[0], pair[1]);
	}
	for (uint32_t i = 0; i < status->sent; i++) {
		read_reply(uf2, pair, sizeof(pair));
		set_baud(uf2, pair[1]);
		uf2->display.send(uf2->display.context, pair[0]);
	}
	set_baud(uf2, status->baud);

	uf2->display.overflows += status->overruns - overruns;
	uf2->idle |= status->asleep && !status->queued && status->head == status->tail;
	uf2->probe.clock = status->clock;
	uf2->probe.line_work = max(uf2->probe.line_work, status->line_work);
	uf2->probe.flash_fetches = status->flash_fetches;
}

static uint64_t cycles_at(uint64_t ns)
{
	return (__uint128_t)ns * CLOCK_HZ / EMU_SECOND_NS;
}

static void uf2_run(struct emu_display *display, uint64_t until)
{
	while (display->now < until) {
		uint64_t next = min_t(uint64_t, until, display->now + POLL_INTERVAL_NS);
		uint32_t cycles = cycles_at(next) - cycles_at(display->now);

		display->now = next;
		run_cycles((struct uf2 *)display, cycles);
	}
}

static unsigned int uf2_room(const struct emu_display *display)
{
	const struct uf2 *uf2 = (const struct uf2 *)display;
	unsigned int held = uf2->count + uf2->status.queued + uf2->status.head - uf2->status.tail;

	/* The UART's FIFO and TinyUSB hold some that are not counted. */
	return held < DECODER_RING / 2 ? DECODER_RING / 2 - held : 0;
}

static void uf2_receive(struct emu_display *display, uint8_t byte)
{
	struct uf2 *uf2 = (struct uf2 *)display;

	if (uf2->count < sizeof(uf2->bytes))
		uf2->bytes[uf2->count++] = byte;
	else
		display->overflows++;
	uf2->idle = false;
}

static uint64_t uf2_next(const struct emu_display *display)
{
	return display->now + POLL_INTERVAL_NS;
}

static bool uf2_busy(const struct emu_display *display)
{
	return !((const struct uf2 *)display)->idle;
}

/* Of lines and pixels that are doubled, this takes the first. */
static void uf2_render_fast(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct uf2 *uf2 = (const struct uf2 *)display;
	unsigned int width = uf2->status.size & UINT16_MAX, lines = uf2->status.size >> 16;
	unsigned int across, down;

	shot->width = width ?: PICO_MONITOR_WIDTH;
	shot->height = lines ?: PICO_MONITOR_LINES;
	across = PICO_MONITOR_WIDTH / shot->width;
	down = PICO_MONITOR_LINES / shot->height;
	for (unsigned int y = 0; y < shot->height; y++) {
		const uint32_t *line = pico_monitor_line(&uf2->probe.monitor,
			width == 360 ? PICO_360_PIXELS : PICO_640_PIXELS,
			(PICO_MONITOR_LINES - shot->height * down) / 2 + y * down);

		for (unsigned int x = 0; x < shot->width; x++)
			shot->pixel[y * shot->width + x] = line[x * across];
	}
}

/* The emulator cannot be copied, so this runs it ahead of the clock to the end of a whole frame. */
static void uf2_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	struct uf2 *uf2 = (struct uf2 *)display;
	unsigned long until = uf2->probe.monitor.frames + 2;

	for (int step = 0; step < 32 && uf2->probe.monitor.frames < until; step++)
		run_cycles(uf2, FRAME_CYCLES / 8);
	uf2_render_fast(display, shot);
}

static void uf2_dump(const struct emu_display *display, FILE *out)
{
	uint32_t size = ((const struct uf2 *)display)->status.size;

	fprintf(out, "size %ux%u\n", size & UINT16_MAX, size >> 16);
}

const struct emu_model emu_uf2 = {
	.name = "pico-uf2",
	.size = sizeof(struct uf2),
	.baud = SERVGA_BASE_BAUD,
	.immediate = true,
	.create = uf2_create,
	.release = uf2_release,
	.power_on = uf2_power_on,
	.receive = uf2_receive,
	.run = uf2_run,
	.next = uf2_next,
	.room = uf2_room,
	.busy = uf2_busy,
	.render = uf2_render,
	.render_fast = uf2_render_fast,
	.dump = uf2_dump,
};
