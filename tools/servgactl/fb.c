// SPDX-License-Identifier: GPL-2.0-only
/* Writing a whole frame to a display's fbdev, at any depth. Every failure ends the program. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "fb.h"
#include "indexed.h"
#include "servgactl.h"

int fb_open_file(int device, int flags)
{
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/dev/%s", device_fb(device));
	fd = open(path, flags | O_CLOEXEC);
	if (fd < 0 && errno == EACCES)
		errx(EXIT_DENIED, "%s needs root, or membership of its group", path);
	if (fd < 0)
		fail("cannot open %s", path);
	return fd;
}

struct fb fb_open(int device)
{
	struct fb fb = { .device = device, .fd = fb_open_file(device, O_RDWR) };

	if (ioctl(fb.fd, FBIOGET_VSCREENINFO, &fb.var) ||
	    ioctl(fb.fd, FBIOGET_FSCREENINFO, &fb.fix))
		fail("cannot ask /dev/%s its size", device_fb(device));
	return fb;
}

/* Returns the driver's description of the display, or NULL if it is newer than this program. */
const struct servga_display *fb_display(const struct fb *fb)
{
	const struct of_device_id *id = servga_display_find(device_text(fb->device, "display"));

	return id ? id->data : NULL;
}

static uint32_t field(uint32_t rgb, int shift, const struct fb_bitfield *to)
{
	return (rgb >> shift & 0xff) >> (8 - to->length) << to->offset;
}

/* Returns the bits to which the display rounds a colour map that it holds whole, or 0. */
static unsigned int palette_bits(const struct fb *fb)
{
	const struct servga_display *display = fb_display(fb);
	unsigned int width = fb->var.xres, lines = fb->var.yres;
	const struct servga_mode *mode;

	if (!display)
		return 0;
	mode = servga_display_mode(display, width, lines, true) ?:
	       servga_display_mode(display, lines, width, true);
	if (!mode || mode->palette_size < INDEXED_ENTRIES)
		return 0;
	return device_number(fb->device, "palette_bits");
}

/* Loads a colour map that suits the picture, and replaces its pixels by their indices. */
static void make_indexed(const struct fb *fb, uint32_t *pixel)
{
	uint16_t channel[3][INDEXED_ENTRIES];
	struct indexed map;

	if (!indexed_make(&map, pixel, fb->var.xres, fb->var.yres, palette_bits(fb)))
		fail("cannot choose the picture's colours");
	for (unsigned int i = 0; i < map.count; i++)
		for (int c = 0; c < 3; c++)
			channel[c][i] = (map.colour[i] >> (16 - 8 * c) & 0xff) * 0x101;
	if (ioctl(fb->fd, FBIOPUTCMAP,
		  &(struct fb_cmap){ map.first, map.count, channel[0], channel[1], channel[2],
				     NULL }))
		fail("cannot set the colour map of %s", device_fb(fb->device));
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

/* Writes pixels of the form 0xRRGGBB to the page that is shown. At depth 8 they are changed. */
void fb_write(const struct fb *fb, uint32_t *pixel)
{
	size_t width = fb->var.xres, pitch = fb->fix.line_length;
	ssize_t size = fb->var.yres * pitch, written;
	uint8_t *bytes = calloc(1, size);

	if (!bytes)
		fail("cannot show the picture");
	if (fb->var.bits_per_pixel == 8)
		make_indexed(fb, pixel);
	for (size_t y = 0; y < fb->var.yres; y++)
		for (size_t x = 0; x < width; x++)
			put_pixel(bytes + y * pitch, x, *pixel++, &fb->var);

	written = pwrite(fb->fd, bytes, size, fb->var.yoffset * pitch);
	if (written < 0)
		fail("cannot write to %s", device_fb(fb->device));
	if (written != size)
		errx(EXIT_FAILURE, "%s took only %zd of the picture's %zd bytes",
		     device_fb(fb->device), written, size);
	free(bytes);
}
