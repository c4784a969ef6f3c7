// SPDX-License-Identifier: GPL-2.0-only
/* Flat colours and ramps in the board's sixteen colours, with either firmware */

#include <math.h>

#include "test.h"

/* Patches are whole cells in any mode. Only the middle of each is judged. */
#define PATCH_WIDTH	40
#define PATCH_HEIGHT	48
#define PATCHES_ACROSS	9
#define PATCHES		90
#define CASES		3

/**
 * struct board - A firmware, and how fine its dithering is
 * @display: its name
 * @lines: the height of the frame
 * @cell_lines: the lines on the monitor of 16 lines of the frame
 * @visible: the darkest value that must not become black
 * @step: the largest step in brightness between two cells of a ramp
 * @error: the largest error in the brightness of a flat colour
 */
static const struct board {
	const char *display;
	int lines;
	int cell_lines;
	int visible;
	int step;
	int error;
} boards[] = {
	{ "servga", 480, 16, 0x1c, 14, 16 },
	{ "stock", 640, 12, 0x20, 56, 40 },
};

/**
 * struct look - How an area of the monitor looks
 * @mean: the value of each channel, averaged in linear light
 * @colours: a bit for each colour that it has, by the top two bits of each channel
 */
struct look {
	double mean[3];
	u64 colours;
};

static int channel(uint32_t rgb, int c)
{
	return rgb >> (16 - 8 * c) & 0xff;
}

static struct rig *rig_of(const struct board *board)
{
	return rig_new((struct rig_setup){ .view = view_find(board->display, 360, board->lines) });
}

/* @box is in the frame's pixels. */
static struct look look_at(const struct board *board, const uint32_t *shown, struct box box)
{
	int top = box.y * board->cell_lines / 16, lines = box.h * board->cell_lines / 16;
	int count[64] = {};
	struct look look = {};

	for (int n = 0; n < box.w * lines; n++) {
		uint32_t rgb = shown[(top + n / box.w) * CANVAS_WIDTH + box.x + n % box.w];

		count[(rgb >> 18 & 0x30) | (rgb >> 12 & 0xc) | (rgb >> 6 & 3)]++;
	}
	for (int c = 0; c < 3; c++) {
		for (int i = 0; i < 64; i++) {
			look.mean[c] += count[i] * pow((i >> (4 - 2 * c) & 3) / 3.0, 2.2);
			look.colours |= (u64)!!count[i] << i;
		}
		look.mean[c] = 255 * pow(look.mean[c] / (box.w * lines), 1 / 2.2);
	}
	return look;
}

/* Returns whether a colour is shown in which two channels are not in the order of @rgb's. */
static bool has_stray_hue(const struct look *look, uint32_t rgb)
{
	for (int i = 0; i < 64; i++)
		for (int a = 0; a < 3 && look->colours >> i & 1; a++)
			for (int b = 0; b < 3; b++)
				if ((i >> (4 - 2 * a) & 3) > (i >> (4 - 2 * b) & 3) &&
				    channel(rgb, a) <= channel(rgb, b))
					return true;
	return false;
}

/* Returns the value of the grey that has as much light as a colour. */
static double brightness(const double mean[3])
{
	return pow((pow(mean[0], 2.2) + pow(mean[1], 2.2) + pow(mean[2], 2.2)) / 3, 1 / 2.2);
}

static void judge_flat(const struct board *board, const struct look *look, uint32_t rgb)
{
	int value = max3(channel(rgb, 0), channel(rgb, 1), channel(rgb, 2));
	int chroma = value - min3(channel(rgb, 0), channel(rgb, 1), channel(rgb, 2));
	double source[3] = { channel(rgb, 0), channel(rgb, 1), channel(rgb, 2) };
	bool grey = !has_stray_hue(look, 0);

	if (has_stray_hue(look, rgb) || (chroma <= 0x14 && !grey))
		fail_msg("%s: %06x has a stray hue", board->display, rgb);
	if (value >= board->visible && look->colours == 1)
		fail_msg("%s: %06x is black", board->display, rgb);
	if (chroma >= 0x40 && 2 * chroma > value && grey)
		fail_msg("%s: %06x is grey", board->display, rgb);
	if (fabs(brightness(look->mean) - brightness(source)) > board->error)
		fail_msg("%s: %06x has brightness %.0f, not %.0f", board->display, rgb,
			 brightness(look->mean), brightness(source));
	if (hweight64(look->colours) > 2)
		fail_msg("%s: %06x is blotchy", board->display, rgb);
}

static struct box patch(int n)
{
	return BOX(n % PATCHES_ACROSS * PATCH_WIDTH, n / PATCHES_ACROSS * PATCH_HEIGHT, PATCH_WIDTH,
		   PATCH_HEIGHT);
}

/* Shows @count colours, a screenful at a time. */
static void sweep(const struct board *board, uint32_t (*colour)(int n), int count)
{
	struct rig *rig = rig_of(board);

	for (int first = 0; first < count; first += PATCHES) {
		int patches = min(count - first, PATCHES);
		const uint32_t *shown;

		for (int n = 0; n < patches; n++)
			canvas_fill(&rig->canvas, patch(n), colour(first + n));
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		for (int n = 0; n < patches; n++) {
			struct box middle = BOX(patch(n).x + 8, patch(n).y + 16, 24, 16);
			struct look look = look_at(board, shown, middle);

			judge_flat(board, &look, colour(first + n));
		}
	}
	finish_clean(rig);
}

static uint32_t cube_colour(int n)
{
	static const u8 levels[] = { 0, 0x1c, 0x28, 0x49, 0x6d, 0x92, 0xb6, 0xdb, 0xff };

	return levels[n / 81] << 16 | levels[n / 9 % 9] << 8 | levels[n % 9];
}

/* Twenty greys, each with 27 tints */
static uint32_t near_grey(int n)
{
	int tint = n / 27 % 2 ? 10 : 3;

	return 0x010101 * (n / 27 * 12) +
	       tint * ((n / 9 % 3) << 16 | (n / 3 % 3) << 8 | n % 3);
}

static void flat_colours_keep_their_hue(void **state)
{
	sweep(*state, cube_colour, 9 * 9 * 9);
}

static void near_greys_have_no_hue(void **state)
{
	sweep(*state, near_grey, 20 * 27);
}

static uint32_t between(uint32_t from, uint32_t to, int x)
{
	uint32_t rgb = 0;

	for (int c = 0; c < 3; c++)
		rgb = rgb << 8 | (channel(from, c) +
				  (channel(to, c) - channel(from, c)) * x / (CANVAS_WIDTH - 1));
	return rgb;
}

static void judge_ramp(const struct board *board, const uint32_t *shown, int y, uint32_t from,
		       uint32_t to)
{
	double last = 0, at_three_quarters = 0;

	for (int x = 0; x < CANVAS_WIDTH; x += 8) {
		struct look look = look_at(board, shown, BOX(x, y, 8, 16));
		double step = brightness(look.mean) - last;
		int largest = last ? board->step : max(board->step, board->visible);

		if (has_stray_hue(&look, between(from, to, x + 4)))
			fail_msg("%s: %06x to %06x has a stray hue at %d", board->display, from, to,
				 x);
		if (x && (step < -2 || step > largest))
			fail_msg("%s: %06x to %06x steps by %.0f at %d", board->display, from, to,
				 step, x);
		last += step;
		if (x < CANVAS_WIDTH * 3 / 4)
			at_three_quarters = last;
	}
	if (last < at_three_quarters + 4)
		fail_msg("%s: %06x to %06x levels off", board->display, from, to);
}

static void ramps_rise_in_even_steps(void **state)
{
	static const uint32_t ends[][2] = {
		{ 0, 0xffffff }, { 0, 0xff0000 }, { 0, 0x00ff00 }, { 0, 0x0000ff }, { 0, 0xffff00 },
		{ 0, 0x00ffff }, { 0, 0xff00ff }, { 0, 0x808080 }, { 0x0000ff, 0xffffff },
		{ 0x202428, 0xf0e8e0 },
	};
	const struct board *board = *state;
	struct rig *rig = rig_of(board);
	const uint32_t *shown;

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			canvas_fill(&rig->canvas, BOX(x, i * PATCH_HEIGHT, 1, PATCH_HEIGHT),
				    between(ends[i][0], ends[i][1], x));
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		judge_ramp(board, shown, i * PATCH_HEIGHT + 16, ends[i][0], ends[i][1]);
	finish_clean(rig);
}

int main(void)
{
	struct CMUnitTest tests[CASES * ARRAY_SIZE(boards)];

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		void *board = (void *)&boards[i];
		const struct CMUnitTest cases[CASES] = {
			cmocka_unit_test_prestate(flat_colours_keep_their_hue, board),
			cmocka_unit_test_prestate(near_greys_have_no_hue, board),
			cmocka_unit_test_prestate(ramps_rise_in_even_steps, board),
		};

		memcpy(&tests[i * CASES], cases, sizeof(cases));
	}
	return cmocka_run_group_tests(tests, NULL, NULL);
}
