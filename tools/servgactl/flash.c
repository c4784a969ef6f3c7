// SPDX-License-Identifier: GPL-2.0-only
/* The commands for the board's pictures in flash: convert, store, recall and slots */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "device.h"
#include "picture/picture.h"
#include "preview.h"
#include "servgactl.h"
#include "slot.h"

#define BAR_WIDTH	40
#define POLL_US		50000

static void slot_from_file(struct slot *slot, const char *path, const struct request *request)
{
	uint32_t *pixel = picture_fitted(path, request->ground, SLOT_WIDTH, SERVGA_LINES, 4.0 / 3);

	slot_encode(slot, pixel, !(request->settings.flags & SERVGA_ATTACH_NO_DITHER));
	free(pixel);
}

void command_convert(const struct request *request)
{
	const char *source = request->operand[0], *path = request->operand[1];
	const struct preview_format *format = preview_check(path, source);
	static uint8_t rgb[SLOT_WIDTH * SERVGA_LINES][3];
	static struct slot slot;

	slot_from_file(&slot, source, request);
	slot_decode(&slot, rgb);
	preview_write(path, format, &(struct preview){ SLOT_WIDTH, SERVGA_LINES, rgb });
}

static void show_progress(unsigned int bytes)
{
	static const char bar[BAR_WIDTH + 1] = "########################################";

	fprintf(stderr, "\r[%-*.*s] %3zu%%", BAR_WIDTH,
		(int)(bytes * BAR_WIDTH / sizeof(struct slot)), bar,
		bytes * 100 / sizeof(struct slot));
}

static void wait_for_flash(int device, double timeout, bool progress)
{
	double deadline = seconds() + timeout;

	for (bool busy = true; busy;) {
		busy = !strcmp(device_text(device, "flash/state"), "busy");
		if (progress)
			show_progress(device_number(device, "flash/progress"));
		if (progress && (!busy || seconds() > deadline))
			fputc('\n', stderr);
		if (busy && seconds() > deadline)
			errx(EXIT_TIMEOUT, "after %g s the board is still busy with its flash",
			     timeout);
		if (busy)
			usleep(POLL_US);
	}
}

/* Returns the file that takes commands, once no other program is using it. */
static int flash_open(int device, double timeout)
{
	int command = device_file(device, "flash/command", O_WRONLY);

	if (flock(command, LOCK_EX))
		fail("cannot lock the board's flash");
	wait_for_flash(device, timeout, false);
	return command;
}

/* Returns false if the slot turned out to be empty. */
static bool flash_command(int device, int command, const char *job, int slot, double timeout)
{
	const char *state;

	if (dprintf(command, slot < 0 ? "%s\n" : "%s %d\n", job, slot) < 0)
		fail("cannot %s", job);
	wait_for_flash(device, timeout, !strcmp(job, "store") && isatty(STDERR_FILENO));

	state = device_text(device, "flash/state");
	if (!strcmp(state, "unsupported"))
		errx(EXIT_FAILURE,
		     "only a board with servga's firmware has pictures in flash, and this display is %s",
		     device_text(device, "display"));
	if (!strcmp(state, "lost"))
		errx(EXIT_NO_DISPLAY, "the display does not answer on %s; check its power and wiring",
		     device_text(device, "port"));
	return strcmp(state, "empty");
}

/* Gives the screen back to the framebuffer, if this user may. */
void flash_resume(int device, double timeout)
{
	if (!faccessat(device, "flash/command", W_OK, 0))
		flash_command(device, flash_open(device, timeout), "resume", -1, timeout);
}

static int slot_number(const char *text, const char *other_choice)
{
	char *end;
	long index = strtol(text, &end, 10);

	if (end == text || *end || index < 0 || index >= SERVGA_STORE_SLOTS)
		errx(EXIT_USAGE, "a slot is a number from 0 to %d%s, not '%s'",
		     SERVGA_STORE_SLOTS - 1, other_choice, text);
	return index;
}

void command_store(const struct request *request)
{
	int index = slot_number(request->operand[0], "");
	static struct slot slot;
	int device, command, picture;

	slot_from_file(&slot, request->operand[1], request);
	device = device_open(request->device);
	command = flash_open(device, request->timeout);
	picture = device_file(device, "flash/picture", O_WRONLY);
	for (size_t at = 0; at < sizeof(slot);) {
		ssize_t written = write(picture, (char *)&slot + at, sizeof(slot) - at);

		if (written <= 0)
			fail("cannot hand over the picture");
		at += written;
	}

	if (!flash_command(device, command, "store", index, request->timeout))
		errx(EXIT_FAILURE, "the picture did not read back, and slot %d is now empty",
		     index);
}

void command_recall(const struct request *request)
{
	bool none = !strcasecmp(request->operand[0], "none");
	int index = none ? -1 : slot_number(request->operand[0], " or none");
	int device = device_open(request->device);

	if (!flash_command(device, flash_open(device, request->timeout), none ? "resume" : "recall",
			 index, request->timeout))
		errx(EXIT_FAILURE, "slot %d is empty", index);
	wait_until_shown(device, request->timeout);
}

void command_slots(const struct request *request)
{
	int device = device_open(request->device);

	flash_command(device, flash_open(device, request->timeout), "list", -1, request->timeout);
	for (int index = 0; index < SERVGA_STORE_SLOTS; index++)
		printf("%d: %s\n", index,
		       device_number(device, "flash/slots") >> index & 1 ? "picture" : "empty");
}
