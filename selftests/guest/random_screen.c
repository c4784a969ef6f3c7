// SPDX-License-Identifier: GPL-2.0-only
/* The random test's verdicts: on the result of a call, and on what the emulator shows */

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "random.h"

static struct canvas expected;

/* Records a call, and whether it went as it should. Returns whether it succeeded. */
bool outcome(bool legal, int result, const char *format, ...)
{
	const char *error = result ? strerror(errno) : "done";
	va_list args;

	if (!this_round.trace)
		return !result;

	fputs("# ", this_round.trace);
	va_start(args, format);
	vfprintf(this_round.trace, format, args);
	va_end(args);
	fprintf(this_round.trace, ": %s%s\n", error, legal == !result ? "" : ", WHICH IS WRONG");
	this_round.failed |= legal != !result;
	return !result;
}

/* No screen can be expected after a failure, or while the device is being removed. */
static bool can_compare(void)
{
	return !this_round.failed && !this_round.detacher;
}

static void record_mismatches(int count)
{
	fprintf(this_round.trace, "# the screen has %d wrong pixels\n", count);
	this_round.failed |= count != 0;
}

/* Returns where on the screen a pixel of the plane is, once it has been turned anticlockwise. */
static uint32_t *screen_pixel(int x, int y)
{
	int right = CANVAS_WIDTH - 1, bottom = CANVAS_HEIGHT - 1;

	switch (this_round.rotation) {
	case 90:
		return &expected.pixel[(bottom - x) * CANVAS_WIDTH + y];
	case 180:
		return &expected.pixel[(bottom - y) * CANVAS_WIDTH + right - x];
	case 270:
		return &expected.pixel[x * CANVAS_WIDTH + right - y];
	default:
		return &expected.pixel[y * CANVAS_WIDTH + x];
	}
}

/* Returns the colour of an image's index, through a colour map or, if @gamma, a gamma table. */
static uint32_t shown_colour(uint32_t format, int index, const uint32_t *palette, bool gamma)
{
	uint32_t rgb = console_colours[index % 16], mapped = 0;

	if (format == DRM_FORMAT_C8)
		return palette[index];
	for (int shift = 0; gamma && shift < 24; shift += 8) {
		uint8_t value = rgb >> shift;

		/* Five bits are widened by repeating the top three. */
		if (format == DRM_FORMAT_RGB565 && shift != 8)
			value = (value & 0xf8) | value >> 5;
		mapped |= palette[value] & 0xff << shift;
	}
	return gamma ? mapped : rgb;
}

/* Requires the mode of @shown's size, and in it that part of @image, or black if that is NULL. */
void expect_image(const struct image *image, struct box shown, const uint32_t *palette, bool gamma)
{
	bool sideways = this_round.rotation % 180;
	uint32_t colours[CLIENT_COLOURS];

	if (!can_compare())
		return;

	view = view_find(view->display, sideways ? shown.h : shown.w, sideways ? shown.w : shown.h);
	view_select(view);
	for (int i = 0; image && i < CLIENT_COLOURS; i++)
		colours[i] = shown_colour(image->format, i, palette, gamma);
	for (int y = 0; y < shown.h; y++)
		for (int x = 0; x < shown.w; x++)
			*screen_pixel(x, y) = !image ? 0 :
				colours[image->index[(shown.y + y) * image->width + shown.x + x]];
	record_mismatches(monitor_mismatches(&expected));
}

/* Requires a black screen, in whichever of its modes the display is. */
void expect_black(void)
{
	const char *display = view->display;
	const uint32_t *pixel;
	int count = 0;

	if (!can_compare())
		return;

	pixel = monitor_synced();
	for (const struct view *next = view_find(display, 0, 0);
	     *pixel == UINT32_MAX && next->display && !strcmp(next->display, display); next++) {
		view = next;
		pixel = monitor();
	}
	for (int i = 0; i < view->width * view->lines; i++)
		count += pixel[i] != 0;
	record_mismatches(count);
}
