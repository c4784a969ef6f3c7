// SPDX-License-Identifier: GPL-2.0-only
/* Terminals in fonts of any size, among photographs and drawings, on each Pico and either port */

#include "bench/workload.h"
#include "test.h"

static void random_font(struct font *font, uint64_t *seed)
{
	memset(font, 0, sizeof(*font));
	font->width = 4 + random_below(seed, 13);
	font->height = 8 + random_below(seed, 25);
	font->count = 256;
	for (int glyph = '!'; glyph < font->count; glyph++)
		for (int n = 0; n < (font->width + 7) / 8 * (font->height - 1); n++)
			font->glyph[glyph][n] = random_below(seed, 3) ? random_below(seed, 256) : 0;
}

static void print_random(struct term *term, uint64_t *seed)
{
	char text[400];
	int size = 0;

	if (!random_below(seed, 3))
		size = sprintf(text, "\033[%d;3%d;4%dm", random_below(seed, 2), random_below(seed, 8),
			       random_below(seed, 2) * random_below(seed, 8));
	for (int left = random_below(seed, 300); left; left--) {
		int kind = random_below(seed, 40);

		text[size++] = !kind ? '\n' : kind < 8 ? ' ' : kind < 12 ? '=' :
			       kind < 38 ? 'a' + random_below(seed, 26) : 160 + random_below(seed, 96);
	}
	term_write(term, text, size);
}

static void draw_random(struct canvas *canvas, struct term *term, uint64_t *seed, bool exactly)
{
	struct box box = BOX(random_below(seed, CANVAS_WIDTH), random_below(seed, CANVAS_HEIGHT),
			     1 + random_below(seed, 300), 1 + random_below(seed, 200));
	static struct canvas photo;

	switch (random_below(seed, exactly ? 7 : 9)) {
	case 0:
		canvas_fill(canvas, box, console_colours[random_below(seed, 16)]);
		break;
	case 1:
		canvas_copy(canvas, box, canvas, box.x + random_below(seed, 9) - 4,
			    box.y + random_below(seed, 9) - 4);
		break;
	case 7:
		canvas_fill(canvas, box, random_below(seed, 1 << 24));
		break;
	case 8:
		data_photo(&photo, random_below(seed, 2) ? "coffee" : "rocket");
		canvas_copy(canvas, box, &photo, 9, 9);
		break;
	default:
		print_random(term, seed);
	}
}

static void play(int run)
{
	static const char * const wirings[] = { "vga-demo-base", "murmulator", "picomite" };
	uint64_t seed = run;
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("pico", run % 2 ? 320 : 640, 200), .wiring = wirings[run % 3],
		.usb = random_below(&seed, 2), .baud = 115200 << random_below(&seed, 4),
	});
	static struct font font;
	struct term term;

	for (int round = 0; round < 2; round++) {
		random_font(&font, &seed);
		term_init(&term, &rig->canvas, &font);
		rig_set_console(rig, random_below(&seed, 2) ? &term : NULL);
		for (int step = 0; step < 30; step++) {
			draw_random(&rig->canvas, &term, &seed, round);
			rig_commit(rig);
			rig_run(rig, random_below(&seed, 60));
		}
		assert_true(rig_sync(rig));
		/* Each part of the display's memory is audited. */
		rig_run(rig, 12500);
	}
	if (run % 3 != 2)
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	finish_clean(rig);
}

CASE(the_display_holds_what_the_driver_believes)
{
	for (int run = 0; run < 6 * atoi(getenv("SEEDS") ?: "1"); run++)
		play(run);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_display_holds_what_the_driver_believes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
