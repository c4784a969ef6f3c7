// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random drawing through the encoder and the board model
 *
 * Whenever the frame fits cell mode at any height, the monitor must equal it. Otherwise it must
 * at least equal what the encoder meant to show. SEEDS in the environment runs more.
 */

#include "test.h"

#define STEPS	40

struct artist {
	struct rig *rig;
	struct font font;
	uint64_t seed;
	bool wild;
};

static int by_bytes(const void *a, const void *b)
{
	return memcmp(a, b, 16);
}

static bool fits_at(const struct canvas *canvas, int height)
{
	static uint8_t shapes[BOARD_CELLS_MAX][16];
	int cells = CANVAS_PIXELS / 8 / height, distinct = 1;

	memset(shapes, 0, sizeof(shapes));
	for (int cell = 0; cell < cells; cell++) {
		const uint32_t *first = &canvas->pixel[cell / 45 * height * 360 + cell % 45 * 8];
		uint32_t other = *first;

		for (int n = 0; n < 8 * height; n++) {
			uint32_t rgb = first[n / 8 * 360 + n % 8];

			if (rgb == *first)
				continue;
			if (other != *first && other != rgb)
				return false;
			other = rgb;
			shapes[cell][n / 8] |= 1 << n % 8;
		}
		if (!memmem(console_colours, sizeof(console_colours), first, 4) ||
		    !memmem(console_colours, sizeof(console_colours), &other, 4))
			return false;
	}

	qsort(shapes, cells, 16, by_bytes);
	for (int cell = 1; cell < cells; cell++)
		distinct += by_bytes(shapes[cell], shapes[cell - 1]) != 0;
	return distinct <= 256;
}

static void assert_wanted_shown(struct rig *rig)
{
	const struct servga_wanted *wanted = &rig->pipeline.fit.wanted;
	unsigned int height = wanted->grid.height;
	const uint32_t *shown = rig_shown(rig);
	int wrong = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++) {
		for (int x = 0; x < CANVAS_WIDTH; x++) {
			u16 code = wanted->code[y / height * 45 + x / 8];
			u8 line = wanted->tiles->tile[code & 0xff].pattern.line[y % height];
			int colour = code >> (line << x % 8 & 0x80 ? 8 : 12) & 15;

			wrong += *shown++ != colour_on_board(console_colours[colour]);
		}
	}
	assert_int_equal(wrong, 0);
}

static struct box random_box(struct artist *artist)
{
	int across = artist->wild && !dice(&artist->seed, 3) ? 1 : 8;
	int down = across == 1 ? 1 : artist->font.height;
	int x = dice(&artist->seed, 360 / across), y = dice(&artist->seed, 480 / down);

	if (!dice(&artist->seed, 8))
		return WHOLE_SCREEN;
	return BOX(x * across, y * down, (1 + dice(&artist->seed, 360 / across - x)) * across,
		   (1 + dice(&artist->seed, 480 / down - y)) * down);
}

static void draw_text(struct artist *artist, struct box box, uint32_t ink, uint32_t paper)
{
	int glyphs = 1 + dice(&artist->seed, 256), gaudy = dice(&artist->seed, 40);

	for (int y = box.y; y < box.y + box.h; y += artist->font.height) {
		for (int x = box.x; x < box.x + box.w; x += 8) {
			if (!dice(&artist->seed, 1 + gaudy))
				ink = console_colours[dice(&artist->seed, 16)];
			canvas_glyph(&artist->rig->canvas,
				     artist->font.glyph[dice(&artist->seed, glyphs)],
				     artist->font.height, x, y,
				     dice(&artist->seed, 6) ? ink : paper, &paper);
		}
	}
}

static void draw(struct artist *artist)
{
	static struct canvas photo;
	struct canvas *canvas = &artist->rig->canvas;
	uint32_t ink = console_colours[dice(&artist->seed, 16)];
	uint32_t paper = console_colours[dice(&artist->seed, 2) * dice(&artist->seed, 16)];
	struct box box = random_box(artist), from = random_box(artist);

	switch (dice(&artist->seed, artist->wild ? 11 : 8)) {
	case 0 ... 2:
		draw_text(artist, box, ink, paper);
		break;
	case 3:
		canvas_fill(canvas, box, paper);
		break;
	case 4:
		canvas_copy(canvas, box, canvas, from.x, from.y);
		break;
	case 5 ... 6:
		canvas_copy(canvas, WHOLE_SCREEN, canvas, 0,
			    ((int)dice(&artist->seed, 9) - 4) * artist->font.height);
		break;
	case 7:
		if (dice(&artist->seed, 2))
			font_invent(&artist->font, 8 + 4 * dice(&artist->seed, 3), artist->seed);
		else
			data_font(&artist->font, 8 + 4 * dice(&artist->seed, 3));
		canvas_fill(canvas, dice(&artist->seed, 4) ? WHOLE_SCREEN : box, paper);
		break;
	case 8:
		canvas_line(canvas, box.x, box.y, from.x, from.y, ink);
		break;
	case 9:
		canvas_fill(canvas, box, dice(&artist->seed, 1 << 24));
		break;
	default:
		data_photo(&photo, "astronaut");
		canvas_copy(canvas, box, &photo, from.x, from.y);
	}
}

static void run_seeds(bool wild, double noise)
{
	int seeds = atoi(getenv("SEEDS") ?: "8"), exact = 0;

	for (int seed = 1; seed <= seeds; seed++) {
		struct artist artist = { .seed = seed * 3 + wild + 2 * (noise > 0), .wild = wild };
		struct rig *rig = rig_new((struct rig_setup){
			.baud = 28800 << seed % 4, .noise = noise, .seed = seed,
		});

		artist.rig = rig;
		data_font(&artist.font, 16);
		for (int step = 0; step < STEPS; step++) {
			/* Frames overtake one another before the one that is checked. */
			do {
				draw(&artist);
				rig_commit(rig);
				rig_run(rig, dice(&artist.seed, 120));
			} while (dice(&artist.seed, 2));

			assert_true(rig_sync(rig));
			assert_wanted_shown(rig);
			if (!fits_at(&rig->canvas, 16) && !fits_at(&rig->canvas, 12) &&
			    !fits_at(&rig->canvas, 8))
				continue;
			exact++;
			if (rig_mismatches(rig, WHOLE_SCREEN))
				fail_msg("seed %d, step %d fits but is not exact", seed, step);
		}
		if (noise > 0)
			rig_free(rig);
		else
			finish_clean(rig);
	}
	assert_true(exact > seeds * STEPS / (wild ? 8 : 2));
}

CASE(console_drawing_comes_out_equal)
{
	run_seeds(false, 0);
}

CASE(any_drawing_comes_out_as_meant)
{
	run_seeds(true, 0);
}

CASE(console_drawing_comes_out_equal_on_a_noisy_line)
{
	run_seeds(false, 0.002);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(console_drawing_comes_out_equal),
		cmocka_unit_test(any_drawing_comes_out_as_meant),
		cmocka_unit_test(console_drawing_comes_out_equal_on_a_noisy_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
