// SPDX-License-Identifier: GPL-2.0-only
/* The commands that work through the framebuffer: console and show */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "picture.h"
#include "servgactl.h"

static int fb_open(int device)
{
	char path[64];
	int fb;

	snprintf(path, sizeof(path), "/dev/%s", device_fb(device));
	fb = open(path, O_RDWR);
	if (fb < 0 && errno == EACCES)
		errx(EXIT_DENIED, "%s needs root, or membership of its group", path);
	if (fb < 0)
		fail("cannot open %s", path);
	return fb;
}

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
	if (ioctl(fb_open(device), FBIOPUT_CON2FBMAP, &map))
		fail("cannot put console %u on %s", map.console, device_fb(device));
	/* Only the console in front is drawn. */
	if (ioctl(tty, VT_ACTIVATE, map.console) || ioctl(tty, VT_WAITACTIVE, map.console))
		fail("cannot switch to console %u", map.console);
}

static uint32_t field(uint32_t rgb, int shift, const struct fb_bitfield *to)
{
	return (rgb >> shift & 0xff) >> (8 - to->length) << to->offset;
}

void command_show(const struct request *request)
{
	int device = device_open(request->device), fb = fb_open(device);
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	unsigned int across, down;
	uint32_t *pixel;
	uint8_t *bytes;
	size_t size;

	if (ioctl(fb, FBIOGET_VSCREENINFO, &var) || ioctl(fb, FBIOGET_FSCREENINFO, &fix) ||
	    sscanf(device_text(device, "aspect"), "%u:%u", &across, &down) != 2)
		fail("cannot ask %s its size", device_fb(device));
	if (fix.visual != FB_VISUAL_TRUECOLOR)
		errx(EXIT_FAILURE, "%s has indexed colour; show needs depth 16 or 32",
		     device_fb(device));

	pixel = picture_fitted(request->operand[0], request->ground, var.xres, var.yres,
			       (double)across / down);
	size = (size_t)var.yres * fix.line_length;
	bytes = calloc(1, size);
	if (!bytes)
		fail("cannot show the picture");
	for (size_t i = 0; i < var.xres * var.yres; i++) {
		void *line = bytes + i / var.xres * fix.line_length;
		uint32_t value = field(pixel[i], 16, &var.red) | field(pixel[i], 8, &var.green) |
				 field(pixel[i], 0, &var.blue);

		if (var.bits_per_pixel == 16)
			((uint16_t *)line)[i % var.xres] = value;
		else
			((uint32_t *)line)[i % var.xres] = value;
	}

	if (pwrite(fb, bytes, size, (off_t)var.yoffset * fix.line_length) != (ssize_t)size)
		fail("cannot write to %s", device_fb(device));
	free(bytes);
	free(pixel);
	flash_resume(device, request->timeout);
	wait_until_shown(device, request->timeout);
}
