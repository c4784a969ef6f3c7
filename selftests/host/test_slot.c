// SPDX-License-Identifier: GPL-2.0-only
/* The pictures that servgactl makes for the board's flash */

#include "rig/score.h"
#include "servgactl/slot.h"
#include "test.h"

static struct canvas canvas;

static const uint32_t *through_a_slot(void)
{
	static uint8_t rgb[SLOT_WIDTH * SERVGA_LINES][3];
	static uint32_t shown[SLOT_WIDTH * SERVGA_LINES];
	static struct slot slot;

	slot_encode(&slot, canvas.pixel, true);
	slot_decode(&slot, rgb);
	for (size_t i = 0; i < ARRAY_SIZE(shown); i++)
		shown[i] = rgb[i][0] << 16 | rgb[i][1] << 8 | rgb[i][2];
	return shown;
}

CASE(any_number_of_two_colour_patterns_is_exact)
{
	uint64_t seed = 1;

	for (int i = 0; i < CANVAS_PIXELS; i++) {
		int cell = i / CANVAS_WIDTH / 8 * SERVGA_COLUMNS + i % CANVAS_WIDTH / 8;

		canvas.pixel[i] = console_colours[(random_below(&seed, 2) ? cell : cell / 16) % 16];
	}
	assert_int_equal(canvas_mismatches(&canvas, through_a_slot(), WHOLE_SCREEN), 0);
}

CASE(a_photograph_scores_higher_than_in_tiles)
{
	static const char * const names[] = { "astronaut", "coffee", "chelsea", "rocket" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct rig *rig = rig_new((struct rig_setup){ .baud = 230400 });
		double in_tiles, stored;

		data_photo(&canvas, names[i]);
		data_photo(&rig->canvas, names[i]);
		assert_true(rig_sync(rig));
		in_tiles = image_score(canvas.pixel, rig_shown(rig));
		stored = image_score(canvas.pixel, through_a_slot());
		print_message("# %s: %.2f dB in flash, %.2f dB in tiles\n", names[i], stored,
			      in_tiles);
		assert_true(stored > in_tiles);
		rig_free(rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_number_of_two_colour_patterns_is_exact),
		cmocka_unit_test(a_photograph_scores_higher_than_in_tiles),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
