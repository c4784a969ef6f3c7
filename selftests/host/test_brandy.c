// SPDX-License-Identifier: GPL-2.0-only
/*
 * The VDU interpreter's PLOT codes, as the AVR model has them, against Matrix Brandy
 *
 * Both are given the same random shapes in eight colours. Brandy's screen is 16 lines higher.
 *
 * Three faults of Brandy 1.22 are avoided. A line without its last pixel is bent unless it is
 * level, upright or diagonal; a background that is combined with the screen has the foreground's
 * colour; and the PLOT codes that invert a rectangle do not.
 */

#include <unistd.h>

#include "talk.h"

#define WIDTH		320
#define HEIGHT		240
#define BMP_HEADER	54

static struct talk talk;
static FILE *program;
static char folder[32], path[96];
static uint64_t seed;
static struct emu_screenshot ours, theirs;

static void begin(void)
{
	snprintf(folder, sizeof(folder), "/tmp/servga-XXXXXX");
	assert_non_null(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/plot.bas", folder);
	program = fopen(path, "w");
	assert_non_null(program);
	fputs("MODE 9\nOFF\nFOR C%=8 TO 15:VDU 19,C%,C%-8;0;:NEXT\nVDU 24,0;0;1279;959;\n",
	      program);

	talk_start(&talk, &emu_avr);
	talk_text(&talk, BYTES("\x0c\x1b\x9a\0\0"));
}

static void gcol(int action, int colour, bool background)
{
	const char bytes[] = {
		18, action, (colour & 1) * 31 + 128 * background, (colour >> 1 & 1) * 31,
		(colour >> 2) * 31,
	};

	fprintf(program, "GCOL %d,%d\n", action, colour + 128 * background);
	talk_text(&talk, bytes, sizeof(bytes));
}

/* Takes the position in pixels, and Acorn's code beside the AVR display's. */
static void plot_as(int acorn, int code, int x, int y)
{
	const char bytes[] = { 25, code, x * 4, x * 4 >> 8, y * 4, y * 4 >> 8 };

	fprintf(program, "PLOT %d,%d,%d\n", acorn, x * 4, y * 4);
	talk_text(&talk, bytes, sizeof(bytes));
}

static void plot(int code, int x, int y)
{
	plot_as(code, code, x, y);
}

static void plot_anywhere(int code)
{
	int x = random_below(&seed, WIDTH);

	plot(code, x, random_below(&seed, HEIGHT));
}

static void plot_line(int code)
{
	int length = random_below(&seed, 40);
	int dx = random_below(&seed, 3) - 1;
	int dy = random_below(&seed, 3) - 1;

	if (code & 8)
		plot(code - 4, dx * length, dy * length);
	else
		plot_anywhere(code);
}

static void any_colours(bool any_action)
{
	int action = any_action ? random_below(&seed, 5) : 0, colour = random_below(&seed, 8);

	gcol(action, colour, false);
	action = any_action ? random_below(&seed, 5) : 0;
	gcol(action, action ? colour : (int)random_below(&seed, 8), true);
}

static bool is_near(const struct emu_screenshot *screenshot, int x, int y, uint32_t rgb, int reach)
{
	for (int j = max(y - reach, 0); j <= min(y + reach, HEIGHT - 1); j++)
		for (int i = max(x - reach, 0); i <= min(x + reach, WIDTH - 1); i++)
			if (screenshot->pixel[j * WIDTH + i] == rgb)
				return true;
	return false;
}

/* Requires each pixel of either screenshot to be within @reach of one like it in the other. */
static void compare(int reach)
{
	char command[256];
	int mismatches = 0, drawn = 0;
	uint8_t *bmp;
	size_t size;

	fprintf(program, "*ScreenSave %s/plot.bmp\nQUIT\n", folder);
	fclose(program);
	snprintf(command, sizeof(command),
		 "HOME=%s SDL_VIDEODRIVER=dummy timeout 120 brandy -quit %s >/dev/null 2>&1",
		 folder, path);
	assert_int_equal(system(command), 0);
	unlink(path);
	snprintf(path, sizeof(path), "%s/plot.bmp", folder);
	bmp = (uint8_t *)data_read(path, &size);
	unlink(path);
	rmdir(folder);

	/* Each of its pixels is two by two, and the file goes from the bottom up. */
	assert_int_equal(size, BMP_HEADER + 640 * 512 * 3);
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		const uint8_t *bgr = bmp + BMP_HEADER +
				     6 * ((HEIGHT - 1 - i / WIDTH) * 640 + i % WIDTH);

		theirs.pixel[i] = bgr[2] << 16 | bgr[1] << 8 | bgr[0];
	}
	free(bmp);

	emu_avr.render(talk.display, &ours);
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		mismatches += !is_near(&theirs, i % WIDTH, i / WIDTH, ours.pixel[i], reach) ||
			 !is_near(&ours, i % WIDTH, i / WIDTH, theirs.pixel[i], reach);
		drawn += theirs.pixel[i] != 0;
	}
	assert_int_equal(talk.display->faults, 0);
	talk_end(&talk);
	assert_in_range(drawn, 200, WIDTH * HEIGHT);
	assert_int_equal(mismatches, 0);
}

CASE(lines_of_every_kind_and_action)
{
	begin();
	for (int n = 0; n < 400; n++) {
		any_colours(true);
		plot_anywhere(4);
		plot_line(n % 6 * 8 + 5 + random_below(&seed, 3));
	}
	compare(0);
}

CASE(dotted_lines_that_go_on_from_another)
{
	begin();
	for (int n = 0; n < 100; n++) {
		any_colours(false);
		plot_anywhere(4);
		plot_anywhere(21);
		plot_line(n % 2 ? 53 : 61);
	}
	compare(0);
}

CASE(points_and_rectangles_absolute_and_relative)
{
	begin();
	for (int n = 0; n < 600; n++) {
		int code = n % 3 ? 65 + random_below(&seed, 3) : 97 + 2 * random_below(&seed, 2);
		int dx = random_below(&seed, 61) - 30;

		any_colours(true);
		plot_anywhere(4);
		plot(code, dx, random_below(&seed, 61) - 30);
		plot_anywhere(n % 50 ? code % 32 + 64 + 4 : 101);
	}
	compare(0);
}

CASE(an_origin_and_a_window)
{
	begin();
	fputs("VDU 24,200;120;1003;803;29,400;-80;\n", program);
	talk_text(&talk, BYTES("\x18\xc8\0\x78\0\xeb\x03\x23\x03\x1d\x90\x01\xb0\xff"));
	for (int n = 0; n < 40; n++) {
		any_colours(false);
		plot_anywhere(4);
		plot_anywhere(n % 4 ? 5 : 101);
	}
	compare(0);
}

/* Acorn has these at 189 and 190. */
CASE(moved_and_copied_rectangles)
{
	begin();
	for (int n = 0; n < 60; n++) {
		int x = random_below(&seed, 200) + 30, y = random_below(&seed, 120) + 30;

		any_colours(false);
		plot_anywhere(4);
		plot_anywhere(n % 2 ? 5 : 101);
		plot(4, x, y);
		plot(4, x + 40, y + 25);
		x += random_below(&seed, 61) - 30;
		y += random_below(&seed, 61) - 30;
		plot_as(n % 2 ? 189 : 190, n % 2 ? 165 : 173, x, y);
	}
	compare(0);
}

/* Neither's description says which pixels make a slanted or a curved edge. */
CASE(triangles_and_circles_to_within_a_pixel)
{
	begin();
	for (int n = 0; n < 20; n++) {
		int x = n % 5 * 64 + 32, y = n / 5 * 60 + 30;

		gcol(0, 1 + n % 7, false);
		if (n % 2) {
			plot(4, x, y);
			plot(n % 4 == 1 ? 149 : 157, x, y + 8 + n);
			continue;
		}
		plot(4, x - 25, y - random_below(&seed, 25));
		plot(4, x + 25, y - random_below(&seed, 25));
		plot(85, x - 20 + random_below(&seed, 40), y + 25);
	}
	compare(1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(lines_of_every_kind_and_action),
		cmocka_unit_test(dotted_lines_that_go_on_from_another),
		cmocka_unit_test(points_and_rectangles_absolute_and_relative),
		cmocka_unit_test(an_origin_and_a_window),
		cmocka_unit_test(moved_and_copied_rectangles),
		cmocka_unit_test(triangles_and_circles_to_within_a_pixel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
