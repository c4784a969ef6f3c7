/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a live run, shared by the main loop and the control socket */
#ifndef EMU_LIVE_H
#define EMU_LIVE_H

#include <poll.h>

#include "endpoint.h"
#include "guest_clock.h"
#include "options.h"
#include "wire.h"

#define CONTROL_LINE_MAX	96

/**
 * struct live - A display running in real time, or in a guest's
 * @options: the command line
 * @wire: the display and its wire
 * @serial: the host's end of the wire
 * @host_baud: the host's baud rate when it was last read
 * @control: the control socket
 * @command: the command being received
 * @command_size: its length so far
 * @reply: the reply to the last command
 * @reply_size: its length
 * @reply_sent: how much of it the control socket has taken
 * @clock: the guest's clock, with --clock
 * @on_at: when the display is to be switched on, or 0
 * @capture: the capture file, or NULL
 * @shot: scratch space
 * @finished: whether the screenshot and the capture have been written
 * @failed: whether writing either failed
 */
struct live {
	const struct options *options;
	struct wire wire;
	struct endpoint serial;
	unsigned int host_baud;
	struct endpoint control;
	char command[32];
	size_t command_size;
	char reply[CONTROL_LINE_MAX + 3 * EMU_WIDTH_MAX * EMU_HEIGHT_MAX];
	size_t reply_size;
	size_t reply_sent;
	struct guest_clock clock;
	uint64_t on_at;
	FILE *capture;
	struct emu_screenshot shot;
	bool finished;
	bool failed;
};

void live_finish(struct live *live);
void control_serve(struct live *live);
struct pollfd control_poll(const struct live *live);

#endif
