// SPDX-License-Identifier: GPL-2.0-only
/* The driver's table of displays, from which the other tests take their modes */

#include "pic18/screen.h"
#include "test.h"

/* Written out here, so that a mistake in the table cannot also change what is expected. */
static const struct view released[] = {
	{ "servga", 360, 480, VIEW_CELLS, 480, 0, 0 },
	{ "servga", 360, 240, VIEW_CELLS, 240, 0, 0 },
	{ "servga", 360, 120, VIEW_TWO_COLOURS, 120, 0, 0 },
	{ "stock", 360, 640, VIEW_CHARACTERS, 480, 0, 16 },
	{ "stock", 360, 320, VIEW_CHARACTERS, 480, 0, 8 },
	{ "stock", 360, 480, VIEW_CHARACTERS, 480, 60, 16 },
	{ "stock", 360, 120, VIEW_TWO_COLOURS, 120, 0, 0 },
	{ "agon", 640, 480, VIEW_16_COLOURS, 480, 0, 0 },
	{ "agon", 640, 400, VIEW_16_COLOURS, 480, 40, 0 },
	{ "agon", 640, 200, VIEW_64_COLOURS, 240, 20, 0 },
	{ "agon", 320, 240, VIEW_64_COLOURS, 240, 0, 0 },
	{ "agon", 320, 200, VIEW_64_COLOURS, 200, 0, 0 },
	{ "avr", 320, 240, VIEW_64_COLOURS, 240, 0, 0 },
	{ "avr", 320, 200, VIEW_64_COLOURS, 240, 16, 0 },
	{ }
};

CASE(every_released_mode_is_still_offered)
{
	for (const struct view *old = released; old->display; old++) {
		const struct view *view = view_find(old->display, old->width, old->height);

		assert_int_equal(view->gamut, old->gamut);
		assert_int_equal(view->lines, old->lines);
		assert_int_equal(view->top, old->top);
		assert_int_equal(view->glyph_lines, old->glyph_lines);
		if (old == released || strcmp(old[-1].display, old->display))
			assert_ptr_equal(view, view_find(old->display, 0, 0));
	}
}

CASE(every_released_name_finds_its_compatible_string)
{
	assert_string_equal(servga_display_find("servga")->compatible, "servga,pic18f47k42-vga");
	assert_string_equal(servga_display_find("stock")->compatible, "servga,pic18f47k42-vga");
	assert_string_equal(servga_display_find("agon")->compatible, "servga,agon-vdp");
	assert_string_equal(servga_display_find("avr")->compatible, "servga,avr-vdu");
	assert_string_equal(servga_display_find("pico")->compatible, "servga,pico-vga");
	assert_null(servga_display_find("vga"));
}

CASE(every_mode_is_within_the_limits_of_the_shared_stages)
{
	const struct servga_display *display;

	for (unsigned int i = 0; (display = servga_display_at(i)); i++) {
		for (unsigned int m = 0; m < display->mode_count; m++) {
			const struct servga_mode *mode = &display->modes[m];
			unsigned int height = __ffs(mode->cell_heights ?: BIT(SERVGA_HEIGHT_MIN));
			bool plot = mode->gamut == SERVGA_RGBI && !mode->cell_heights;

			assert_in_range(mode->width / SERVGA_CELL_WIDTH, 1, SERVGA_COLUMNS_MAX);
			assert_in_range(servga_grid_of(mode->width, mode->lines, height).cells, 1,
					mode->gamut == SERVGA_RGBI ? SERVGA_CELLS_MAX : SERVGA_GRID_MAX);
			if (mode->gamut == SERVGA_RGBI)
				assert_in_range(mode->lines / height, 1, SERVGA_ROWS_MAX);
			assert_in_range(mode->lines, 1,
					plot ? SERVGA_PLOT_LINES : SERVGA_LINES_MAX);
		}
	}
}

/* The rest of a megabyte is for struct servga_device, which only the kernel can build. */
CASE(no_display_needs_more_than_a_megabyte)
{
	for (const struct of_device_id *id = servga_displays; id->data; id++)
		assert_in_range(rig_memory(id->data), 1, 988000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_released_mode_is_still_offered),
		cmocka_unit_test(every_released_name_finds_its_compatible_string),
		cmocka_unit_test(every_mode_is_within_the_limits_of_the_shared_stages),
		cmocka_unit_test(no_display_needs_more_than_a_megabyte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
