// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random drawing through the encoder and the board model
 *
 * Whenever the frame fits cell mode at any height, the monitor must equal it. Otherwise it must
 * at least equal the wanted cells. SEEDS in the environment runs more.
 */

#include "pic18/tile/tiles.h"
#include "test.h"

#define STEPS	40

struct generator {
	struct rig *rig;
	struct font font;
	uint64_t seed;
	bool unconstrained;
};

static int compare_patterns(const void *a, const void *b)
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

	qsort(shapes, cells, 16, compare_patterns);
	for (int cell = 1; cell < cells; cell++)
		distinct += compare_patterns(shapes[cell], shapes[cell - 1]) != 0;
	return distinct <= 256;
}

static void assert_wanted_shown(struct rig *rig)
{
	const struct servga_wanted *wanted = &to_screen(rig->pipeline.encoder)->wanted;
	const struct servga_tile *tile = to_screen(rig->pipeline.encoder)->tiles->map.tile;
	unsigned int height = wanted->grid.height;
	const uint32_t *shown = rig_shown(rig);
	int mismatches = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++) {
		for (int x = 0; x < CANVAS_WIDTH; x++) {
			u16 code = wanted->code[y / height * 45 + x / 8];
			u8 line = tile[code & 0xff].pattern.line[y % height];
			int colour = code >> (line << x % 8 & 0x80 ? 8 : 12) & 15;

			mismatches += *shown++ != colour_on_board(console_colours[colour]);
		}
	}
	assert_int_equal(mismatches, 0);
}

static struct box random_box(struct generator *gen)
{
	int across = gen->unconstrained && !random_below(&gen->seed, 3) ? 1 : 8;
	int down = across == 1 ? 1 : gen->font.height;
	int x = random_below(&gen->seed, 360 / across), y = random_below(&gen->seed, 480 / down);

	if (!random_below(&gen->seed, 8))
		return WHOLE_SCREEN;
	return BOX(x * across, y * down, (1 + random_below(&gen->seed, 360 / across - x)) * across,
		   (1 + random_below(&gen->seed, 480 / down - y)) * down);
}

static void draw_text(struct generator *gen, struct box box, uint32_t fg, uint32_t bg)
{
	int glyphs = 1 + random_below(&gen->seed, 256), colour_run = random_below(&gen->seed, 40);

	for (int y = box.y; y < box.y + box.h; y += gen->font.height) {
		for (int x = box.x; x < box.x + box.w; x += 8) {
			if (!random_below(&gen->seed, 1 + colour_run))
				fg = console_colours[random_below(&gen->seed, 16)];
			canvas_glyph(&gen->rig->canvas,
				     gen->font.glyph[random_below(&gen->seed, glyphs)],
				     gen->font.height, x, y,
				     random_below(&gen->seed, 6) ? fg : bg, &bg);
		}
	}
}

static void draw(struct generator *gen)
{
	static struct canvas photo;
	struct canvas *canvas = &gen->rig->canvas;
	uint32_t fg = console_colours[random_below(&gen->seed, 16)];
	uint32_t bg = console_colours[random_below(&gen->seed, 2) * random_below(&gen->seed, 16)];
	struct box box = random_box(gen), from = random_box(gen);

	switch (random_below(&gen->seed, gen->unconstrained ? 11 : 8)) {
	case 0 ... 2:
		draw_text(gen, box, fg, bg);
		break;
	case 3:
		canvas_fill(canvas, box, bg);
		break;
	case 4:
		canvas_copy(canvas, box, canvas, from.x, from.y);
		break;
	case 5 ... 6:
		canvas_copy(canvas, WHOLE_SCREEN, canvas, 0,
			    ((int)random_below(&gen->seed, 9) - 4) * gen->font.height);
		break;
	case 7:
		if (random_below(&gen->seed, 2))
			font_random(&gen->font, 8 + 4 * random_below(&gen->seed, 3), gen->seed);
		else
			data_font(&gen->font, 8 + 4 * random_below(&gen->seed, 3));
		canvas_fill(canvas, random_below(&gen->seed, 4) ? WHOLE_SCREEN : box, bg);
		break;
	case 8:
		canvas_line(canvas, box.x, box.y, from.x, from.y, fg);
		break;
	case 9:
		canvas_fill(canvas, box, random_below(&gen->seed, 1 << 24));
		break;
	default:
		data_photo(&photo, "astronaut");
		canvas_copy(canvas, box, &photo, from.x, from.y);
	}
}

static void run_seeds(bool unconstrained, double noise)
{
	int seeds = atoi(getenv("SEEDS") ?: "8"), exact = 0;

	for (int seed = 1; seed <= seeds; seed++) {
		struct generator gen = { .seed = seed * 3 + unconstrained + 2 * (noise > 0),
					 .unconstrained = unconstrained };
		struct rig *rig = rig_new((struct rig_setup){
			.baud = 28800 << seed % 4, .noise = noise, .seed = seed,
		});

		gen.rig = rig;
		data_font(&gen.font, 16);
		for (int step = 0; step < STEPS; step++) {
			/* Frames supersede one another before the one that is checked. */
			do {
				draw(&gen);
				rig_commit(rig);
				rig_run(rig, random_below(&gen.seed, 120));
			} while (random_below(&gen.seed, 2));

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
	assert_true(exact > seeds * STEPS / (unconstrained ? 8 : 2));
}

CASE(console_drawing_is_exact)
{
	run_seeds(false, 0);
}

CASE(any_drawing_shows_the_wanted_cells)
{
	run_seeds(true, 0);
}

CASE(console_drawing_is_exact_on_a_noisy_wire)
{
	run_seeds(false, 0.002);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(console_drawing_is_exact),
		cmocka_unit_test(any_drawing_shows_the_wanted_cells),
		cmocka_unit_test(console_drawing_is_exact_on_a_noisy_wire),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
