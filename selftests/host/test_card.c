// SPDX-License-Identifier: GPL-2.0-only
/* The test card on the firmware, and the symptoms that Documentation/bring-up.rst describes */

#include "emulator/models/pic18/hex.h"
#include "servgactl/card.h"
#include "talk.h"

#define RED	0xff5555
/* A line through the red and green bars at 360x480, and a cell there that has two red ones */
#define BARS	400
#define CELL_AT	(21 * 8)

static struct rig *show_card(int lines, const char *font_name)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("servga", 360, lines), .model = &emu_hex, .baud = 230400,
	});
	static struct font font;
	struct term term;

	if (font_name) {
		data_console_font(&font, font_name);
		term_init(&term, &rig->canvas, &font);
		rig_set_console(rig, &term);
	}
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0);
	card_draw(rig->canvas.pixel, 360, lines, SERVGA_RGBI);
	assert_true(rig_sync(rig));
	return rig;
}

CASE(it_is_exact_in_both_sizes_over_any_console)
{
	static const char * const fonts[] = { NULL, "Lat15-VGA8", "Lat15-Fixed13", "Lat15-Fixed16" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(fonts); i++) {
		struct rig *rig = show_card(i % 2 ? 240 : 480, fonts[i / 2]);

		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		rig_free(rig);
	}
}

/* Returns by how many pixels the right one of a pair of red bars is wider than the left. */
static int right_less_left(unsigned int spi_delay)
{
	const uint32_t *cell;
	struct rig *rig;
	int excess = 0;

	hex_readings.spi_delay = spi_delay;
	rig = show_card(480, NULL);
	cell = rig_shown(rig) + BARS * 360 + CELL_AT;
	for (int x = 0; x < 8; x++)
		excess += cell[x] != RED ? 0 : x < 4 ? -1 : 1;
	rig_free(rig);
	return excess;
}

CASE(the_red_bars_tell_which_way_to_change_the_spi_delay)
{
	assert_true(right_less_left(3) < 0);
	assert_true(right_less_left(1) > 0);
	assert_int_equal(right_less_left(2), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_is_exact_in_both_sizes_over_any_console),
		cmocka_unit_test(the_red_bars_tell_which_way_to_change_the_spi_delay),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
