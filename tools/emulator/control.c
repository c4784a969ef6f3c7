// SPDX-License-Identifier: GPL-2.0-only
/*
 * The control socket, through which tests inject faults and read the screen
 *
 * Each command is one line of text, and gets its reply before the next is read.
 */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "live.h"
#include "screenshot.h"

/*
 * Sends as much of the reply as the socket takes, and returns whether that was all. It must not
 * wait, since a guest that is held by its clock reads nothing.
 */
static bool send_reply(struct live *live)
{
	while (live->reply_sent < live->reply_size) {
		ssize_t sent = write(live->control.fd, live->reply + live->reply_sent,
				     live->reply_size - live->reply_sent);

		if (sent < 0 && errno == EAGAIN)
			return false;
		live->reply_sent = sent < 0 ? live->reply_size : live->reply_sent + sent;
	}
	return true;
}

/* Returns false if the command is not one of those that take an operand. */
static bool set_fault(struct live *live, const char *command)
{
	struct wire *wire = &live->wire;
	const char *space = strchr(command, ' ');
	char *end;
	double number;

	if (!space)
		return false;
	if (!strncmp(command, "line ", 5) && wire_condition_find(space + 1) != WIRE_CONDITIONS) {
		wire->condition = wire_condition_find(space + 1);
		return true;
	}

	number = strtod(space, &end);
	if (end == space || *end || !(number >= 0))
		return false;
	if (!strncmp(command, "noise ", 6) && number <= 1)
		wire->noise = number;
	else if (!strncmp(command, "slip ", 5) && number <= 1)
		wire->slip = number;
	else if (!strncmp(command, "bad-above ", 10) && number <= UINT_MAX)
		wire->bad_above = number;
	else if (!strncmp(command, "latency ", 8) && number <= WIRE_LATENCY_MAX_MS)
		wire->latency = number * 1e6;
	else if (!strncmp(command, "key ", 4) && number <= UINT8_MAX && wire->display->model->key)
		wire->display->model->key(wire->display, number);
	else if (!strncmp(command, "on-after ", 9) && number <= UINT_MAX)
		live->on_at = wire->now + number * 1e9;
	else
		return false;
	return true;
}

static void execute(struct live *live, const char *command)
{
	const struct emu_display *display = live->wire.display;
	struct emu_screenshot *shot = &live->shot;
	bool screen = !strcmp(command, "screen");
	char line[CONTROL_LINE_MAX] = "ok\n", *end;

	if (screen) {
		wire_render(&live->wire, shot);
		snprintf(line, sizeof(line), "P6 %u %u 255\n", shot->width, shot->height);
	} else if (!strcmp(command, "status")) {
		snprintf(line, sizeof(line), "baud %u overflows %lu faults %lu signal %s\n",
			 display->baud, display->overflows, display->faults,
			 wire_has_signal(&live->wire) ? "on" : "off");
	} else if (!strcmp(command, "on") || !strcmp(command, "off")) {
		wire_power(&live->wire, !strcmp(command, "on"));
	} else if (!strcmp(command, "press") || !strcmp(command, "release")) {
		live->wire.display->button = !strcmp(command, "press");
	} else if (!strcmp(command, "finish")) {
		live_finish(live);
	} else if (!set_fault(live, command)) {
		snprintf(line, sizeof(line), "error: there is no such command\n");
	}

	end = stpcpy(live->reply, line);
	if (screen)
		end = mempcpy(end, screenshot_rgb(shot), shot->width * shot->height * 3);
	live->reply_size = end - live->reply;
	live->reply_sent = 0;
}

/* Executes the commands that have arrived. */
void control_serve(struct live *live)
{
	char byte;

	while (send_reply(live) && endpoint_read(&live->control, &byte, 1)) {
		if (byte == '\n') {
			live->command[live->command_size] = '\0';
			live->command_size = 0;
			execute(live, live->command);
		} else if (byte != '\r' && live->command_size < sizeof(live->command) - 1) {
			live->command[live->command_size++] = byte;
		}
	}
}

/* Returns what to poll for, to know that control_serve() has work. */
struct pollfd control_poll(const struct live *live)
{
	return (struct pollfd){
		.fd = endpoint_poll_fd(&live->control),
		.events = live->reply_sent < live->reply_size ? POLLOUT : POLLIN,
	};
}
