// SPDX-License-Identifier: GPL-2.0-only
/*
 * The main loop for --pty and --socket, which runs a display model beside a real host
 *
 * The model follows this machine's clock, or with --clock that of a QEMU guest.
 * QEMU does not pace its UART, so the simulated wire limits the bytes to the baud rate.
 */

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "live.h"
#include "screenshot.h"
#include "window.h"

/* The shortest sleep. A real UART's FIFO also delivers bytes in bursts. */
#define WAKE_MIN_NS	400000
#define LAG_MAX_NS	(2 * EMU_FRAME_NS)
/* SIGUSR1 says that the guest has been suspended, with its clock stopped, for this long. */
#define SLEEP_NS	(5 * EMU_SECOND_NS)
/* How long a display runs on after its host has died: long enough to notice, and to say so */
#define AFTERMATH_NS	(5 * EMU_SECOND_NS)
#define REDRAW_NS	(2 * EMU_FRAME_NS)

static struct live live;
static struct window *window;
static uint64_t redraw_at;
static sig_atomic_t stopping, guest_slept, host_died;
/* Bytes from the host that have been read, and not yet put on the wire */
static uint8_t taken[WIRE_QUEUE];
static size_t taken_count;

static void stop(int signal)
{
	stopping = signal;
}

static void note_sleep(int signal)
{
	guest_slept = signal;
}

static void note_death(int signal)
{
	host_died = signal;
	stopping = signal;
}

static uint64_t clock_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * EMU_SECOND_NS + now.tv_nsec;
}

/* Writes the screenshot and ends the capture, the first time that it is called. */
void live_finish(struct live *live)
{
	if (live->finished)
		return;
	live->finished = true;

	wire_render(&live->wire, &live->shot);
	if (live->options->screenshot &&
	    !screenshot_save(&live->shot, live->options->screenshot))
		live->failed = true;
	if (live->capture && (ferror(live->capture) | fclose(live->capture))) {
		warn("cannot write %s", live->options->capture);
		live->failed = true;
	}
	live->capture = NULL;
}

/* The termios interface has no B28800, and QEMU rounds it up to 38400. */
static unsigned int host_baud(void)
{
	unsigned int baud = endpoint_baud(&live.serial);

	return baud == 38400 && live.options->baud != baud ? 28800 : baud;
}

/* A stalled display leaves the host's bytes in its UART, as if CTS were never asserted. */
static size_t room(void)
{
	if (live.wire.condition == WIRE_STALLED)
		return 0;
	return WIRE_QUEUE - live.wire.down.count - taken_count;
}

static void take_bytes(void)
{
	taken_count += endpoint_read(&live.serial, taken + taken_count, room());
}

static void exchange(void)
{
	struct wire *wire = &live.wire;
	unsigned int before = live.host_baud;
	uint8_t bytes[WIRE_QUEUE];
	size_t count = 0;

	take_bytes();
	live.host_baud = host_baud() ?: wire->display->baud ?: before;
	if (live.capture)
		fwrite(taken, 1, taken_count, live.capture);
	/* If the rate has just changed, these bytes may have been sent at either rate. */
	for (size_t i = 0; i < taken_count; i++)
		wire_write(wire, taken[i], before == wire->display->baud ? before : live.host_baud);
	taken_count = 0;

	while (wire_read(wire, &bytes[count], host_baud()))
		count++;
	/* As on a real wire, bytes that overflow the host's buffer are lost. */
	if (count && live.serial.fd >= 0 && write(live.serial.fd, bytes, count) < 0)
		return;
}

static void wait_for_work(uint64_t now)
{
	uint64_t next = wire_next_event(&live.wire);
	struct timespec timeout = { .tv_nsec = next > now + WAKE_MIN_NS ? next - now :
									  WAKE_MIN_NS };
	struct pollfd fds[] = {
		{ room() ? endpoint_poll_fd(&live.serial) : -1, POLLIN, 0 },
		control_poll(&live),
	};

	ppoll(fds, 2, &timeout, NULL);
}

static void remove_paths(void)
{
	endpoint_close(&live.serial);
	endpoint_close(&live.control);
	guest_clock_close(&live.clock);
}

static void start(const struct options *options)
{
	int keys = options->keys ? open(options->keys, O_RDWR | O_CREAT | O_APPEND, 0666) : -1;

	if (options->keys && keys < 0)
		err(EXIT_FAILURE, "cannot write %s", options->keys);
	if (options->capture) {
		live.capture = fopen(options->capture, "wb");
		if (!live.capture)
			err(EXIT_FAILURE, "cannot write %s", options->capture);
	}

	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	signal(SIGHUP, stop);
	signal(SIGUSR1, note_sleep);
	signal(SIGUSR2, note_death);
	signal(SIGPIPE, SIG_IGN);
	atexit(remove_paths);

	live.options = options;
	wire_init(&live.wire, options->model, options->noise, options->seed);
	live.wire.slip = options->slip;
	live.wire.latency = options->latency * 1e6;
	live.wire.condition = options->condition;
	live.wire.display->baud = options->baud ?: options->model->baud;
	live.host_baud = live.wire.display->baud;
	wire_power(&live.wire, !options->off);
	/* The serial endpoint comes last, so that once it exists the other paths do too. */
	if (options->clock)
		guest_clock_open(&live.clock, options->clock);
	endpoint_socket(&live.control, options->control);
	if (options->pty)
		endpoint_pty(&live.serial, options->pty, live.host_baud);
	else
		endpoint_socket(&live.serial, options->socket);

	window = options->no_window ? NULL : window_open(keys);
}

/* Runs the display up to @now, and serves its peers. Returns false once its window is closed. */
static bool step(uint64_t now)
{
	if (live.on_at && live.on_at <= now) {
		wire_advance(&live.wire, live.on_at);
		wire_power(&live.wire, true);
		live.on_at = 0;
	}
	wire_advance(&live.wire, now);
	exchange();
	control_serve(&live);

	if (!window || clock_ns() < redraw_at)
		return true;
	wire_render_fast(&live.wire, &live.shot);
	redraw_at = clock_ns() + REDRAW_NS;
	return window_show(window, &live.shot);
}

static void run_in_real_time(void)
{
	uint64_t epoch = clock_ns();

	while (!stopping) {
		/*
		 * If this machine cannot keep up, slow the display's clock rather than stop serving
		 * I/O.
		 */
		if (clock_ns() - epoch > live.wire.now + LAG_MAX_NS)
			epoch = clock_ns() - live.wire.now - LAG_MAX_NS;
		if (!step(clock_ns() - epoch))
			return;
		wait_for_work(clock_ns() - epoch);
	}
}

/* Returns whether the display has started, and has had nothing to do since. */
static bool awaits_first_byte(void)
{
	const struct wire *wire = &live.wire;

	return !wire->down.free_at && !live.on_at && wire->condition == WIRE_OK &&
	       !wire->display->model->busy(wire->display);
}

static void run_in_guest_time(void)
{
	uint64_t last = 0, now;

	while (!stopping) {
		bool may_block = live.options->socket && room();
		struct pollfd fds[] = {
			{ live.clock.dump, POLLIN, 0 },
			control_poll(&live),
			{ may_block ? endpoint_poll_fd(&live.serial) : -1, POLLIN, 0 },
		};
		uint64_t elapsed = 0;
		bool held;

		poll(fds, 3, -1);
		/*
		 * QEMU's PL011 stops the guest, and its clock, while the socket is full. So empty
		 * that at once, but keep the bytes for the guest's next millisecond.
		 */
		if (fds[2].revents && !fds[0].revents && !fds[1].revents) {
			take_bytes();
			continue;
		}
		held = fds[0].revents && guest_clock_hold(&live.clock, &now);
		if (held) {
			/* Simulating a chip for all the time that a guest boots would be slow. */
			elapsed = last && !awaits_first_byte() ? now - last : 0;
			last = now;
		}
		if (guest_slept) {
			guest_slept = 0;
			elapsed += SLEEP_NS;
		}
		if (!step(live.wire.now + elapsed))
			return;
		if (held)
			guest_clock_release(&live.clock);
	}
}

int live_run(const struct options *options)
{
	start(options);
	if (options->clock)
		run_in_guest_time();
	else
		run_in_real_time();

	for (uint64_t end = live.wire.now + AFTERMATH_NS;
	     host_died && !live.finished && live.wire.now < end;)
		step(live.wire.now + EMU_FRAME_NS);
	live_finish(&live);
	window_close(window);
	wire_release(&live.wire);
	return live.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
