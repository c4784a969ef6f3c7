// SPDX-License-Identifier: GPL-2.0-only
/* The commands that work through the framebuffer: console and show */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/vt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "fb.h"
#include "picture/picture.h"
#include "servgactl.h"

void command_console(const struct request *request)
{
	struct fb_con2fbmap map = {};
	struct vt_stat state;
	int device, tty;

	if (request->operand[0])
		map.console = number("a console", request->operand[0], 1, MAX_NR_CONSOLES);
	device = device_open(request->device);
	map.framebuffer = atoi(device_fb(device) + 2);

	tty = open("/dev/tty0", O_RDWR | O_NOCTTY);
	if (tty < 0 && errno == EACCES)
		errx(EXIT_DENIED, "moving a console needs root");
	if (tty < 0 || ioctl(tty, VT_GETSTATE, &state))
		fail("cannot reach the virtual consoles through /dev/tty0");
	map.console = map.console ?: state.v_active;
	if (access("/sys/class/graphics/fbcon", F_OK))
		errx(EXIT_FAILURE, "this kernel has no framebuffer console");
	if (ioctl(fb_open(device).fd, FBIOPUT_CON2FBMAP, &map))
		fail("cannot put console %u on %s", map.console, device_fb(device));
	/* Only the console in front is drawn. */
	if (ioctl(tty, VT_ACTIVATE, map.console) || ioctl(tty, VT_WAITACTIVE, map.console))
		fail("cannot switch to console %u", map.console);
}

void command_show(const struct request *request)
{
	int device = device_open(request->device);
	struct fb fb = fb_open(device);
	unsigned int across, down;
	uint32_t *pixel;

	if (sscanf(device_text(device, "aspect"), "%u:%u", &across, &down) != 2)
		errx(EXIT_FAILURE, "the display's aspect is '%s', which is no ratio",
		     device_text(device, "aspect"));

	pixel = picture_fitted(request->operand[0], request->ground, fb.var.xres, fb.var.yres,
			       (double)across / down);
	fb_write(&fb, pixel);
	free(pixel);
	flash_resume(device, request->timeout);
	wait_until_shown(device, request->timeout);
	require_visible(device);
}
