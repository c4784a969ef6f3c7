// SPDX-License-Identifier: GPL-2.0-only
/* The read-only commands: sync, stats, list and info */

#include <dirent.h>
#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/kernel.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device.h"
#include "servgactl.h"

void timed_out(int device, double timeout)
{
	uint64_t baud = device_number(device, "stats/baud");

	if (device_number(device, "stats/connected"))
		errx(EXIT_TIMEOUT, "after %g s the display is still being drawn; see --timeout",
		     timeout);
	errx(EXIT_TIMEOUT,
	     "after %g s the display does not answer on %s at %" PRIu64 " baud; check its power and wiring",
	     timeout, device_text(device, "port"), baud);
}

/* Waits for the display to show all that has been drawn. Returns false after the timeout. */
bool is_shown_within(int device, double timeout)
{
	double deadline = seconds() + timeout, left;
	uint64_t drawn = device_number(device, "frame_drawn");
	struct pollfd shown = { device_file(device, "frame_shown", O_RDONLY), POLLPRI, 0 };
	bool done;

	for (;;) {
		done = device_reread(shown.fd) >= drawn;
		left = deadline - seconds();
		if (done || left <= 0)
			break;
		poll(&shown, 1, left * 1000 + 1);
	}
	close(shown.fd);
	return done;
}

void wait_until_shown(int device, double timeout)
{
	if (!is_shown_within(device, timeout))
		timed_out(device, timeout);
}

/* Fails if what a program has drawn on the framebuffer is hidden. */
void require_visible(int device)
{
	static const char * const causes[][2] = {
		{ "client", "a DRM client has the display" },
		{ "blanking", "the display is blanked" },
		{ "flash", "a picture from flash is up; see 'recall none'" },
	};

	if (!device_has(device, "hidden_by"))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(causes); i++)
		if (!strcmp(device_text(device, "hidden_by"), causes[i][0]))
			errx(EXIT_FAILURE, "what was drawn on /dev/%s is not shown: %s",
			     device_fb(device), causes[i][1]);
}

void command_sync(const struct request *request)
{
	int device = device_open(request->device);

	wait_until_shown(device, request->timeout);
	if (!request->device || !device_is_card(request->device))
		require_visible(device);
}

static int visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

void command_stats(const struct request *request)
{
	int stats = device_file(device_open(request->device), "stats", O_RDONLY);
	struct dirent **entries;
	int count = scandirat(stats, ".", &entries, visible, alphasort);

	if (count < 0)
		err(EXIT_NO_DISPLAY, "cannot list the display's counters");
	for (int i = 0; i < count; i++) {
		printf("%s: %" PRIu64 "\n", entries[i]->d_name,
		       device_number(stats, entries[i]->d_name));
		free(entries[i]);
	}
	free(entries);
}

static const char *link_state(int device)
{
	if (!device_number(device, "stats/connected"))
		return "down";
	return device_number(device, "stats/blind") ? "one-way" : "up";
}

/* Returns the mode as WxH, in a buffer that the next call reuses. */
static const char *mode(int device)
{
	const char *fb = device_node(device, "graphics/fb*");
	static char text[64];

	if (device_has(device, "mode"))
		return device_text(device, "mode");
	if (!fb)
		return "-";
	snprintf(text, sizeof(text), "graphics/%.16s/modes", fb);
	/* This is like U:360x480p-0. The virtual size may be of several pages. */
	return sscanf(device_text(device, text), "%*c:%31[0-9x]", text) == 1 ? text : "-";
}

void command_list(const struct request *request)
{
	int *devices;
	size_t count = device_list(&devices);

	(void)request;
	if (!count)
		device_none();

	printf("%-5s %-6s %-7s %-8s %-8s %-8s %s\n", "FB", "CARD", "DISPLAY", "MODE", "LINK",
	       "BAUD", "PORT");
	for (size_t i = 0; i < count; i++) {
		printf("%-5s ", device_node(devices[i], "graphics/fb*") ?: "-");
		printf("%-6s ", device_node(devices[i], "drm/card*") ?: "-");
		printf("%-7s ", device_text(devices[i], "display"));
		printf("%-8s ", mode(devices[i]));
		printf("%-8s ", link_state(devices[i]));
		printf("%-8s ", device_usb_speed(devices[i]) ? "USB" :
				device_text(devices[i], "stats/baud"));
		printf("%s\n", device_text(devices[i], "port"));
	}
	free(devices);
}

/* Says whether the screen is exact, and gives a line to each reason why it is not. */
static void print_losses(int device)
{
	static const struct {
		const char *name;
		const char *reason;
	} losses[] = {
		{ "shapes", "more different cells than the display can hold; use a font 8 pixels wide, or less text" },
		{ "font", "characters or rows that the display's own font or screen lacks" },
		{ "colours", "colours that the display lacks are rounded or dithered" },
	};
	const char *names;

	if (device_has(device, "blanked") && device_number(device, "blanked")) {
		puts("screen: blanked");
		return;
	}
	names = device_text(device, "losses");
	printf("screen: %s\n", strcmp(names, "none") ? "approximate" : "exact");
	for (size_t i = 0; i < ARRAY_SIZE(losses); i++)
		if (strstr(names, losses[i].name))
			printf("%s: %s\n", losses[i].name, losses[i].reason);
}

void print_info(int device)
{
	static const char * const fields[] = { "version", "chip", "wiring", "serial" };
	const char *fb = device_node(device, "graphics/fb*");
	uint64_t version = device_number(device, "stats/protocol_version");

	printf("framebuffer: %s%s\n", fb ? "/dev/" : "none", fb ?: "");
	printf("card: /dev/dri/%s\n", device_node(device, "drm/card*") ?: "?");
	printf("port: %s\n", device_text(device, "port"));
	printf("display: %s\n", device_text(device, "display"));
	if (!strcmp(device_text(device, "display"), "stock"))
		puts("firmware: the board's original");
	else if (version)
		printf("firmware: servga's, protocol %" PRIu64 "\n", version);
	else
		puts("firmware: not known");
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (device_firmware(device, fields[i]))
			printf("%s: %s\n", fields[i], device_firmware(device, fields[i]));
	printf("mode: %s\n", mode(device));
	printf("aspect: %s\n", device_text(device, "aspect"));
	print_losses(device);
	printf("link: %s\n", link_state(device));
	if (device_usb_speed(device))
		printf("speed: %" PRIu64 " bytes a second, on USB\n", device_usb_speed(device));
	else
		printf("baud: %s\n", device_text(device, "stats/baud"));
}

void command_info(const struct request *request)
{
	print_info(device_open(request->device));
}
