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
#include "display/display.h"
#include "indexed.h"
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

static bool has_palette(int device)
{
	const struct of_device_id *id = servga_display_find(device_text(device, "display"));

	return id && ((const struct servga_display *)id->data)->has_palette;
}

/* Loads a colour map that suits the picture, and replaces its pixels by their indices. */
static void make_indexed(int device, int fb, uint32_t *pixel, const struct fb_var_screeninfo *var)
{
	uint16_t channel[3][INDEXED_ENTRIES];
	struct indexed map;

	if (!indexed_make(&map, pixel, var->xres, var->yres, has_palette(device)))
		fail("cannot choose the picture's colours");
	for (unsigned int i = 0; i < map.count; i++)
		for (int c = 0; c < 3; c++)
			channel[c][i] = (map.colour[i] >> (16 - 8 * c) & 0xff) * 0x101;
	if (ioctl(fb, FBIOPUTCMAP,
		  &(struct fb_cmap){ map.first, map.count, channel[0], channel[1], channel[2], NULL }))
		fail("cannot set the colour map of %s", device_fb(device));
}

static void put_pixel(void *line, size_t x, uint32_t pixel, const struct fb_var_screeninfo *var)
{
	if (var->bits_per_pixel == 8) {
		((uint8_t *)line)[x] = pixel;
		return;
	}
	pixel = field(pixel, 16, &var->red) | field(pixel, 8, &var->green) |
		field(pixel, 0, &var->blue);
	if (var->bits_per_pixel == 16)
		((uint16_t *)line)[x] = pixel;
	else
		((uint32_t *)line)[x] = pixel;
}

void command_show(const struct request *request)
{
	int device = device_open(request->device), fb = fb_open(device);
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	unsigned int across, down;
	ssize_t size, written;
	uint32_t *pixel;
	uint8_t *bytes;

	if (ioctl(fb, FBIOGET_VSCREENINFO, &var) || ioctl(fb, FBIOGET_FSCREENINFO, &fix))
		fail("cannot ask %s its size", device_fb(device));
	if (sscanf(device_text(device, "aspect"), "%u:%u", &across, &down) != 2)
		errx(EXIT_FAILURE, "the display's aspect is '%s', which is no ratio",
		     device_text(device, "aspect"));

	pixel = picture_fitted(request->operand[0], request->ground, var.xres, var.yres,
			       (double)across / down);
	size = var.yres * fix.line_length;
	bytes = calloc(1, size);
	if (!bytes)
		fail("cannot show the picture");
	if (var.bits_per_pixel == 8)
		make_indexed(device, fb, pixel, &var);
	for (size_t i = 0; i < var.xres * var.yres; i++)
		put_pixel(bytes + i / var.xres * fix.line_length, i % var.xres, pixel[i], &var);

	written = pwrite(fb, bytes, size, (off_t)var.yoffset * fix.line_length);
	if (written < 0)
		fail("cannot write to %s", device_fb(device));
	if (written != size)
		errx(EXIT_FAILURE, "%s took only %zd of the picture's %zd bytes", device_fb(device),
		     written, size);
	free(bytes);
	free(pixel);
	flash_resume(device, request->timeout);
	wait_until_shown(device, request->timeout);
	require_visible(device);
}
