// SPDX-License-Identifier: GPL-2.0-only
/* Telling text from a photo: the ways in which toolkits draw the one, and programs scale the other */

#include "rig/legibility.h"
#include "pic18/screen.h"
#include "test.h"

#define FAST	((struct rig_setup){ .baud = 230400 })

static struct canvas source;

static uint32_t *pixel_at(struct canvas *canvas, int x, int y)
{
	return &canvas->pixel[y * CANVAS_WIDTH + clamp(x, 0, CANVAS_WIDTH - 1)];
}

/* Shifts red and blue by a third of a pixel, as for the stripes of an LCD. */
static uint32_t subpixel(int x, int y)
{
	uint32_t left = *pixel_at(&source, x - 1, y), right = *pixel_at(&source, x + 1, y);
	uint32_t own = *pixel_at(&source, x, y);

	return (2 * (own >> 16) + (left >> 16)) / 3 << 16 | (own & 0xff00) |
	       (2 * (own & 0xff) + (right & 0xff)) / 3;
}

static uint32_t rgb565(int x, int y)
{
	uint32_t rgb = *pixel_at(&source, x, y) & 0xf8fcf8;

	return rgb | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);
}

/* Darkens the panel towards the bottom, as a theme shades its buttons. */
static uint32_t shaded(int x, int y)
{
	uint32_t rgb = 0;

	for (int shift = 0; shift < 24; shift += 8)
		rgb |= (*pixel_at(&source, x, y) >> shift & 0xff) * (4800 - y) / 4800 << shift;
	return rgb;
}

static uint32_t enlarged(int x, int y)
{
	return *pixel_at(&source, 90 + x / 3, 120 + y / 3);
}

static void draw_through(struct rig *rig, uint32_t (*filter)(int x, int y))
{
	for (int n = 0; n < CANVAS_PIXELS; n++)
		rig->canvas.pixel[n] = filter(n % CANVAS_WIDTH, n / CANVAS_WIDTH);
	rig->canvas.damage = WHOLE_SCREEN;
	assert_true(rig_sync(rig));
}

/* Returns the per cent of cells that are dithered, which is 0 only if none is. */
static int dithered_cells(const struct rig *rig)
{
	const struct servga_wanted *wanted = &to_screen(rig->pipeline.encoder)->wanted;
	unsigned int i, count = 0;

	for_each_set_bit(i, wanted->photo, wanted->grid.cells)
		count++;
	return DIV_ROUND_UP(100 * count, wanted->grid.cells);
}

static void check_panels(uint32_t (*filter)(int x, int y))
{
	static const char * const styles[] = { "light", "slate" };

	for (size_t i = 0; i < ARRAY_SIZE(styles); i++) {
		struct panel panel = { .style = panel_style_find(styles[i]),
				       .lines = 6,
				       .seed = 9 };
		struct rig *rig = rig_new(FAST);

		panel_draw(&source, &panel);
		draw_through(rig, filter);
		assert_int_equal(dithered_cells(rig), 0);
		assert_in_range(legibility_score(rig_shown(rig), panel.line, panel.lines), 97, 100);
		finish_clean(rig);
	}
}

CASE(subpixel_text_can_be_read)
{
	check_panels(subpixel);
}

CASE(text_at_depth_16_can_be_read)
{
	check_panels(rgb565);
}

CASE(text_on_a_gradient_can_be_read)
{
	check_panels(shaded);
}

CASE(a_photo_with_repeated_pixels_is_still_dithered)
{
	struct rig *rig = rig_new(FAST);

	data_photo(&source, "chelsea");
	draw_through(rig, enlarged);
	assert_in_range(dithered_cells(rig), 95, 100);
	draw_through(rig, rgb565);
	assert_in_range(dithered_cells(rig), 95, 100);
	finish_clean(rig);
}

CASE(a_photo_beside_text_is_dithered_and_the_text_is_not)
{
	struct panel panel = { .style = panel_style_find("dark"), .lines = 8, .seed = 3 };
	struct rig *rig = rig_new(FAST);

	panel_draw(&rig->canvas, &panel);
	data_photo(&source, "coffee");
	canvas_copy(&rig->canvas, BOX(0, 240, 360, 240), &source, 0, 120);
	assert_true(rig_sync(rig));
	assert_in_range(dithered_cells(rig), 45, 50);
	assert_in_range(legibility_score(rig_shown(rig), panel.line, 4), 97, 100);
	finish_clean(rig);
}

CASE(in_two_colours_a_word_on_a_bar_has_no_box_behind_it)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("servga", 360, 120) });
	const uint32_t *shown;
	struct font font;

	data_font(&font, 16);
	for (int row = 2; row < 7; row++)
		canvas_text(&rig->canvas, &font, 0, 16 * row, "White words on a black screen",
			    0xffffff, NULL);
	canvas_fill(&rig->canvas, BOX(0, 0, 120, 16), 0x0000aa);
	canvas_text(&rig->canvas, &font, 16, 0, "Title", 0xffff55, NULL);
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (int n = 0; n < 16 * CANVAS_WIDTH; n++)
		if (n % CANVAS_WIDTH < 120)
			assert_int_equal(shown[n] == shown[0], rig->canvas.pixel[n] == 0x0000aa);
	assert_int_equal(rig->pipeline.encoder->losses, BIT(SERVGA_LOSS_COLOURS));
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(subpixel_text_can_be_read),
		cmocka_unit_test(text_at_depth_16_can_be_read),
		cmocka_unit_test(text_on_a_gradient_can_be_read),
		cmocka_unit_test(a_photo_with_repeated_pixels_is_still_dithered),
		cmocka_unit_test(a_photo_beside_text_is_dithered_and_the_text_is_not),
		cmocka_unit_test(in_two_colours_a_word_on_a_bar_has_no_box_behind_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
