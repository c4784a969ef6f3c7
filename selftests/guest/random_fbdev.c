// SPDX-License-Identifier: GPL-2.0-only
/* The random test's fbdev program: writes, pans, screen info and colour maps */

#include <err.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "random.h"

static int fd;
/* The screen info as it was at first, and the line that is now at the top of the screen */
static struct fb_var_screeninfo initial;
static int top;
/* All the framebuffer's pages */
static struct image pages;
static uint32_t palette[CLIENT_COLOURS];

static void pages_open(void)
{
	struct fb_fix_screeninfo fix;

	fd = framebuffer_open();
	if (ioctl(fd, FBIOGET_VSCREENINFO, &initial) || ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(EXIT_FAILURE, "no screen info");
	pages = (struct image){
		.width = initial.xres_virtual,
		.height = initial.yres_virtual,
		.format = this_round.format,
		.pitch = fix.line_length,
		.index = calloc(initial.yres_virtual, initial.xres_virtual),
		.bytes = calloc(initial.yres_virtual, fix.line_length),
	};
	if (!pages.index || !pages.bytes)
		err(EXIT_FAILURE, "no memory");
}

static void pages_close(void)
{
	free(pages.index);
	free(pages.bytes);
	close(fd);
}

/* Writes from a rectangle's first pixel to its last. */
static void write_box(struct box box)
{
	int size = format_bits(pages.format) / 8, start = box.y * pages.pitch + box.x * size;
	int count = (box.h - 1) * pages.pitch + box.w * size;

	outcome(true, pwrite(fd, pages.bytes + start, count, start) != count,
		"write %dx%d at %d,%d", box.w, box.h, box.x, box.y);
}

static void call_write(void)
{
	struct box box = image_draw(&pages);

	if (box.h > 8)
		write_box(box);
	else
		for (int y = box.y; y < box.y + box.h; y++)
			write_box(BOX(box.x, y, box.w, 1));
}

/* Returns screen info with random offsets, and whether the mode then lies within the pages. */
static bool random_offsets(struct fb_var_screeninfo *var)
{
	int spare = pages.height - initial.yres;

	*var = initial;
	var->xoffset = one_in(10) ? 1 + below(64) : 0;
	var->yoffset = one_in(2) ? below(2) * spare : below(spare + spare / 4 + 2);
	if (one_in(20))
		var->yoffset = -1 - below(1000);
	return !var->xoffset && var->yoffset <= (unsigned int)spare;
}

static void call_pan(void)
{
	struct fb_var_screeninfo var;
	bool legal = random_offsets(&var);

	if (outcome(legal, ioctl(fd, FBIOPAN_DISPLAY, &var), "FBIOPAN_DISPLAY %u,%u", var.xoffset,
		    var.yoffset))
		top = var.yoffset;
}

static bool put_screen_info(struct fb_var_screeninfo var, bool legal)
{
	struct fb_var_screeninfo result = var;

	if (!outcome(legal, ioctl(fd, FBIOPUT_VSCREENINFO, &result),
		     "FBIOPUT_VSCREENINFO %ux%u-%u at %u,%u", var.xres, var.yres,
		     var.bits_per_pixel, var.xoffset, var.yoffset))
		return false;
	top = var.yoffset;
	return true;
}

/* The kernel accepts a lower resolution, but keeps the mode. */
static void call_put_screen_info(void)
{
	struct fb_var_screeninfo var;
	bool legal = random_offsets(&var), lower = one_in(4);

	if (one_in(3))
		var.activate |= FB_ACTIVATE_FORCE;
	if (lower) {
		var.xres /= 2;
		var.yres /= 2;
	} else if (one_in(8)) {
		var.xres += 8;
		legal = false;
	} else if (one_in(8)) {
		var.bits_per_pixel *= 2;
		legal = false;
	}

	if (put_screen_info(var, legal) && lower) {
		var.xres = initial.xres;
		var.yres = initial.yres;
		put_screen_info(var, true);
	}
}

/* Loads random colours into some entries. Only depth 8 has more than 16, or shows them. */
static void put_colours(int start, int count)
{
	int entries = pages.format == DRM_FORMAT_C8 ? CLIENT_COLOURS : 16;
	uint16_t channel[3][CLIENT_COLOURS];
	struct fb_cmap map = { start, count, channel[0], channel[1], channel[2], NULL };
	uint32_t colours[CLIENT_COLOURS];

	random_palette(colours);
	for (int i = 0; i < count; i++)
		for (int c = 0; c < 3; c++)
			channel[c][i] = (colours[i] >> (16 - 8 * c) & 0xff) * 0x101;
	if (outcome(start + count <= entries, ioctl(fd, FBIOPUTCMAP, &map), "FBIOPUTCMAP %d+%d",
		    start, count))
		for (int i = 0; i < count && start + i < CLIENT_COLOURS; i++)
			palette[start + i] = colours[i];
}

/* The first 16 entries change together, so that they always hold every colour of the rest. */
static void call_put_colours(void)
{
	int start = one_in(2) ? 0 : 16 + below(CLIENT_COLOURS);

	put_colours(start, one_in(2) ? 16 : 16 + below(CLIENT_COLOURS - 15));
}

static void fbdev_open(void)
{
	console_graphics(true);
	pages_open();
	top = 0;
	image_paint(&pages);
	write_box(BOX(0, 0, pages.width, pages.height));
	put_colours(0, CLIENT_COLOURS);
}

static void fbdev_call(void)
{
	static void (* const calls[])(void) = {
		call_write, call_write, call_pan, call_pan, call_put_screen_info,
		call_put_screen_info, call_put_colours,
	};

	calls[below(sizeof(calls) / sizeof(*calls))]();
}

static void fbdev_check(void)
{
	expect_image(&pages, BOX(0, top, initial.xres, initial.yres), palette, false);
}

static void fbdev_close(void)
{
	pages_close();
	console_graphics(false);
}

const struct session fbdev_session = { fbdev_open, fbdev_call, fbdev_check, fbdev_close };

/* Requires the first page, on which the console draws, in the console's colours. */
void expect_console(void)
{
	ssize_t size;

	pages_open();
	pages.height = initial.yres;
	size = pages.height * pages.pitch;
	/* At depth 8 the console numbers its colours as VGA does, with red and blue exchanged. */
	for (int i = 0; i < 16; i++)
		palette[i] = console_colours[(i & 10) | (i & 1) << 2 | (i & 4) >> 2];
	if (outcome(true, read(fd, pages.bytes, size) != size || !image_decode(&pages),
		    "read the console"))
		expect_image(&pages, BOX(0, 0, initial.xres, initial.yres), palette, false);
	pages_close();
}
