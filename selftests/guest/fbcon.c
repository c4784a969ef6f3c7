// SPDX-License-Identifier: GPL-2.0-only
/* The Linux console. What should be on the monitor is drawn here from the console's characters. */

#include "harness.h"
#include "rig/data.h"
#include "rig/scenes.h"

#define COLUMNS	(CANVAS_WIDTH / 8)

FIXTURE(console) {
	struct font font;
	int rows;
};

FIXTURE_VARIANT(console) {
	int height;
};

FIXTURE_VARIANT_ADD(console, own_font) { 0 };
FIXTURE_VARIANT_ADD(console, 8x12) { 12 };
FIXTURE_VARIANT_ADD(console, 8x8) { 8 };

FIXTURE_SETUP(console)
{
	console_reset();
	data_font(&self->font, variant->height ?: view_font(view));
	if (variant->height)
		console_font(&self->font);
	self->rows = CANVAS_HEIGHT / self->font.height;
}

FIXTURE_TEARDOWN(console)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(console, sixteen_colours)
{
	if (view->gamut == VIEW_TWO_COLOURS)
		SKIP(return, "the mode has two colours");

	for (int bg = 0; bg < 8; bg++) {
		for (int fg = 0; fg < 16; fg++)
			console_printf("\033[%d;3%d;4%dmA%c", fg / 8, fg % 8, bg, 'a' + fg);
		console_printf("\033[m\n");
	}
	ASSERT_EQ(0, monitor_mismatches(console_text()));
	for (int colour = 0; colour < 16; colour++)
		EXPECT_GT(monitor_pixels_of(console_colours[colour]), 0);
}

TEST_F(console, scrolling_up_and_down)
{
	shell("fold -s -w 39 LICENSE | head -n 100 >/dev/tty0");
	ASSERT_EQ(0, monitor_mismatches(console_text()));
	ASSERT_GT(monitor_pixels_of(0xaaaaaa), 4000);

	for (int step = 1; step <= 3; step++) {
		console_printf("\033[%d;1H\n\033[3%dmup %d", self->rows, step, step);
		ASSERT_EQ(0, monitor_mismatches(console_text()));
	}
	for (int step = 1; step <= 3; step++) {
		console_printf("\033[H\033M\033[4%dmdown %d", step, step);
		ASSERT_EQ(0, monitor_mismatches(console_text()));
	}
	console_printf("\033[5;14r\033[14;1H\n\nin a region\033[8;1H\033[2L\033[12;4H\033[3P");
	ASSERT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(console, every_glyph_of_a_font_of_256_shapes)
{
	uint8_t cells[2 * 100 * 75];
	int vcsa = must_open("/dev/vcsa");

	if (view->gamut < VIEW_CELLS)
		SKIP(return, "the mode has no room for that");

	font_random(&self->font, self->font.height, 7);
	console_font(&self->font);
	for (int n = 0; n < COLUMNS * self->rows; n++) {
		cells[2 * n] = n;
		cells[2 * n + 1] = n / 50 % 8 << 4 | (8 + n / 3 % 8);
	}
	ASSERT_EQ(4, lseek(vcsa, 4, SEEK_SET));
	must_write(vcsa, cells, 2 * COLUMNS * self->rows);

	ASSERT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(self->font.height, counter("cell_height"));
}

TEST_F(console, the_cursor_blinks)
{
	int height = self->font.height, low = view->glyph_lines ? 12 : height;
	struct box cell = BOX(2 * 8, 0, 8, height);
	const struct canvas *text;
	const struct font *font;
	bool on = false, off = false;

	/* fbcon stops blinking for good if a blink finds the console locked, so read it only now. */
	console_printf("$ ");
	text = console_text();
	font = console_get_font();
	ASSERT_EQ(0, monitor_mismatches(text));
	console_printf("\033[?25h");

	for (int sample = 0; sample < 100 && !(on && off); sample++) {
		const uint32_t *shown = monitor();
		int lit = view_mismatches(view, font, text, shown, cell);

		ASSERT_EQ(lit, view_mismatches(view, font, text, shown, WHOLE_SCREEN));
		/* Only a whole cursor, unless it is drawn in lines or is another font's */
		ASSERT_LE(lit, 8 * low / 4);
		if (view->gamut >= VIEW_CELLS)
			ASSERT_EQ(0, lit % 8);
		off |= on && !lit;
		on |= lit;
		usleep(sample % 7 * 20000);
	}
	EXPECT_TRUE(on && off);
}

TEST_F(console, switching_consoles)
{
	static struct canvas first;

	console_printf("\033[32mthe first console");
	first = *console_text();
	ASSERT_EQ(0, monitor_mismatches(&first));

	shell("chvt 2");
	console_printf("\033c\033[?25l\033[44m\033[2Jthe second");
	ASSERT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_GT(monitor_pixels_of(view->gamut == VIEW_TWO_COLOURS ? 0 : 0x0000aa),
		  CANVAS_PIXELS / 2);

	shell("chvt 1");
	EXPECT_EQ(0, monitor_mismatches(&first));
}

TEST_HARNESS_MAIN
