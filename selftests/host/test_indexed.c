// SPDX-License-Identifier: GPL-2.0-only
/* Frames of 8-bit indices: shown through the display's palette if it holds them, or else fitted */

#include "bench/play_colours.h"
#include "servgactl/indexed.h"
#include "test.h"

/* 256 colours, and two operations in two packets */
#define PALETTE_BYTES	(2 * SERVGA_LUT_SIZE + 24)

static uint32_t palette[SERVGA_LUT_SIZE];
static struct canvas indices;

static struct rig *show_photo(const char *display, int width, int lines, const char *wiring)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find(display, width, lines), .wiring = wiring,
	});

	indexed_photo(&indices, palette, "coffee");
	rig_set_palette(rig, palette);
	rig_index(rig, &indices);
	assert_true(rig_sync(rig));
	return rig;
}

CASE(a_pico_shows_all_256_entries_and_fades_for_the_palette_alone)
{
	for (int pass = 0; pass < 3; pass++) {
		struct rig *rig = show_photo("pico", 320, pass ? 200 : 240,
					     pass == 2 ? "murmulator" : NULL);
		int mismatches;

		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		assert_int_equal(rig->pipeline.encoder->losses,
				 pass == 2 ? BIT(SERVGA_LOSS_COLOURS) : 0);
		assert_in_range(play_fade(rig, palette, &mismatches), 1, PALETTE_BYTES);
		assert_int_equal(mismatches, 0);

		/* Audits cover the palette too. */
		rig_run(rig, 14000);
		finish_clean(rig);
	}
}

CASE(elsewhere_256_colours_look_as_they_would_in_rgb)
{
	static const struct {
		const char *display;
		int width;
		int lines;
	} modes[] = { { "pico", 640, 200 }, { "agon", 640, 400 }, { "agon", 320, 200 } };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct rig *rig = show_photo(modes[i].display, modes[i].width, modes[i].lines,
					     NULL);
		struct rig *rgb = rig_new(rig->setup);

		assert_int_equal(rig->pipeline.encoder->losses, BIT(SERVGA_LOSS_COLOURS));
		canvas_copy(&rgb->canvas, WHOLE_SCREEN, &rig->canvas, 0, 0);
		assert_true(rig_sync(rgb));
		assert_memory_equal(rig_shown(rig), rig_shown(rgb), CANVAS_BYTES);
		finish_clean(rgb);
		finish_clean(rig);
	}
}

CASE(a_seventeenth_index_comes_and_goes)
{
	static const char * const displays[] = { "pico", "agon" };

	for (size_t i = 0; i < ARRAY_SIZE(displays); i++) {
		struct rig *rig =
			rig_new((struct rig_setup){ .view = view_find(displays[i], 0, 0) });
		uint32_t colours[SERVGA_LUT_SIZE] = {
			[1] = 0x0055aa, [9] = 0xffffff, [77] = 0xffaa00
		};

		for (int step = 0; step < 4; step++) {
			u64 before = rig_bytes(rig);

			canvas_fill(&indices, WHOLE_SCREEN, 1);
			canvas_circle(&indices, 300, 200, 150, 9);
			canvas_fill(&indices, BOX(10, 10, 50, 50), step == 1 ? 77 : 9);
			colours[1] ^= step == 3 ? 0x550000 : 0;
			if (step == 2)
				rig_index(rig, &indices);
			rig_set_palette(rig, colours);
			rig_index(rig, &indices);
			assert_shown(rig);
			assert_int_equal(rig->pipeline.encoder->losses, 0);
			if (step == 3)
				assert_in_range(rig_bytes(rig) - before, 1, 20);
		}
		finish_clean(rig);
	}
}

/* Every colour of such a picture is flat somewhere, and none of them is a mark. */
CASE(a_picture_in_its_own_256_colours_is_dithered_as_a_photograph)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("pico", 0, 0) });
	struct indexed map;

	data_photo(&indices, "astronaut");
	assert_true(indexed_make(&map, indices.pixel, CANVAS_WIDTH, CANVAS_HEIGHT, 0));
	memcpy(palette + map.first, map.colour, map.count * sizeof(*palette));
	rig_set_palette(rig, palette);
	rig_index(rig, &indices);
	assert_true(rig_sync(rig));
	assert_true(rig_score(rig) >= 37);
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_pico_shows_all_256_entries_and_fades_for_the_palette_alone),
		cmocka_unit_test(elsewhere_256_colours_look_as_they_would_in_rgb),
		cmocka_unit_test(a_picture_in_its_own_256_colours_is_dithered_as_a_photograph),
		cmocka_unit_test(a_seventeenth_index_comes_and_goes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
