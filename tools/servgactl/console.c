// SPDX-License-Identifier: GPL-2.0-only
/* The commands that move the virtual consoles to a display, and change their size: console and mode */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "fb.h"
#include "servgactl.h"
#include "settings.h"

#define NO_FB	(~0U)

/**
 * struct console_map - Which framebuffer each console is on
 * @fb: by the console's number, which is from 1; %NO_FB until fbcon has taken the consoles over
 */
struct console_map {
	unsigned int fb[MAX_NR_CONSOLES + 1];
};

unsigned int console_parse(const char *text)
{
	return strcasecmp(text, "all") ? number("a console", text, 1, MAX_NR_CONSOLES) : CONSOLE_ALL;
}

/* A kernel without CONFIG_FB_DEVICE has fbcon, but no file through which to tell it anything. */
static bool has_fb_file(int device)
{
	char path[64];

	snprintf(path, sizeof(path), "/dev/%.32s", device_node(device, "graphics/fb*") ?: "fb");
	return !access(path, F_OK);
}

static unsigned int fb_number(int device)
{
	return atoi(device_fb(device) + strlen("fb"));
}

static struct console_map read_map(int fb)
{
	struct console_map map = {};

	for (unsigned int n = 1; n <= MAX_NR_CONSOLES; n++) {
		struct fb_con2fbmap entry = { .console = n };

		map.fb[n] = ioctl(fb, FBIOGET_CON2FBMAP, &entry) ? NO_FB : entry.framebuffer;
	}
	return map;
}

static bool assign(int fb, unsigned int console, unsigned int number)
{
	if (!ioctl(fb, FBIOPUT_CON2FBMAP, &(struct fb_con2fbmap){ console, number }))
		return true;
	warn("cannot put console %u on fb%u", console, number);
	return false;
}

/* Returns any framebuffer other than @number, or NO_FB. */
static unsigned int other_fb(unsigned int number)
{
	for (unsigned int n = 0; n < FB_MAX; n++) {
		char path[64];

		snprintf(path, sizeof(path), "/sys/class/graphics/fb%u", n);
		if (n != number && !access(path, F_OK))
			return n;
	}
	return NO_FB;
}

/* Puts a console, or %CONSOLE_ALL, on a display. Returns false, after a message, if that failed. */
bool console_assign(int device, unsigned int console)
{
	unsigned int number = fb_number(device), other = other_fb(number);
	int fb = fb_open_file(device, O_RDWR);
	struct console_map before = read_map(fb);
	bool done = console == CONSOLE_ALL || assign(fb, console, number);

	/* If fbcon had yet to start, as with a deferred takeover, that has moved every console. */
	for (unsigned int n = 1; n <= MAX_NR_CONSOLES && done; n++) {
		if (console == CONSOLE_ALL)
			done = assign(fb, n, number);
		else if (n != console && before.fb[n] == NO_FB && other != NO_FB)
			done = assign(fb, n, other);
	}
	close(fb);
	return done;
}

/**
 * console_move() - Put a console on a display, and switch to it: only the one in front is drawn
 * @device: the display
 * @console: its number, %CONSOLE_ALL, or 0 for the one in front
 * @over_desktop: whether to switch even from a console in graphics mode
 *
 * Return: false, after a message, if that failed.
 */
bool console_move(int device, unsigned int console, bool over_desktop)
{
	int tty = open("/dev/tty0", O_RDWR | O_NOCTTY), mode;
	struct vt_stat state;
	bool done = true;

	if (tty < 0 && errno == EACCES)
		errx(EXIT_DENIED, "moving a console needs root");
	if (tty < 0 || ioctl(tty, VT_GETSTATE, &state) || ioctl(tty, KDGETMODE, &mode)) {
		warn("cannot reach the virtual consoles through /dev/tty0");
		return false;
	}
	console = console ?: state.v_active;

	if (!has_fb_file(device)) {
		warnx("without /dev/fbN no console can be moved; if this is not the only screen, boot with fbcon=map:N");
	} else if (access("/sys/class/graphics/fbcon", F_OK)) {
		warnx("this kernel has no framebuffer console");
		done = false;
	} else {
		done = console_assign(device, console);
	}

	if (done && console != CONSOLE_ALL && (over_desktop || mode == KD_TEXT) &&
	    (ioctl(tty, VT_ACTIVATE, console) || ioctl(tty, VT_WAITACTIVE, console))) {
		warn("cannot switch to console %u", console);
		done = false;
	}
	close(tty);
	return done;
}

void command_console(const struct request *request)
{
	unsigned int console = request->operand[0] ? console_parse(request->operand[0]) : 0;

	if (!console_move(device_open(request->device), console, true))
		exit(EXIT_FAILURE);
}

/* The driver makes a new fbdev for the mode, so the consoles have to be moved to that. */
void command_mode(const struct request *request)
{
	struct servga_attach settings = {};
	unsigned int old_number = NO_FB;
	struct console_map map = {};
	int device, fb;

	settings_parse_mode(&settings, request->operand[0]);
	device = device_open(request->device);
	settings_check_mode_of(&settings, device_text(device, "display"));
	if (has_fb_file(device)) {
		fb = fb_open_file(device, O_RDWR);
		map = read_map(fb);
		old_number = fb_number(device);
		close(fb);
	}

	device_tell_driver(device, "rebind", settings.mode);
	if (old_number == NO_FB)
		return;
	fb = fb_open_file(device, O_RDWR);
	for (unsigned int n = 1; n <= MAX_NR_CONSOLES; n++)
		if (map.fb[n] == old_number && !assign(fb, n, fb_number(device)))
			exit(EXIT_FAILURE);
}
