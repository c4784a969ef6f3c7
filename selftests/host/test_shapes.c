// SPDX-License-Identifier: GPL-2.0-only
/* Screens with more shapes than the board has tiles */

#include "rig/panel.h"
#include "test.h"

#define FAST	((struct rig_setup){ .baud = 230400 })
#define SHAPES	BIT(SERVGA_LOSS_SHAPES)

static const uint32_t black, white = 0xffffff;
static uint32_t before[CANVAS_MAX];

static unsigned int losses(const struct rig *rig)
{
	return rig->pipeline.encoder->losses;
}

static void snapshot(struct rig *rig)
{
	memcpy(before, rig_shown(rig), CANVAS_BYTES);
}

/* Returns how many pixels have changed since the snapshot, outside the cells that @box touches. */
static int changed_outside(struct rig *rig, struct box box)
{
	int height = rig->pipeline.encoder->cell_height, changed = 0;
	const uint32_t *shown = rig_shown(rig);

	for (int i = 0; i < CANVAS_PIXELS; i++) {
		int col = i % CANVAS_WIDTH / 8, row = i / CANVAS_WIDTH / height;

		if (col < box.x / 8 || col > (box.x + box.w - 1) / 8 ||
		    row < box.y / height || row > (box.y + box.h - 1) / height)
			changed += shown[i] != before[i];
	}
	return changed;
}

static void draw_alphabet(struct canvas *canvas, uint32_t rgb)
{
	static struct font font;

	data_font(&font, 16);
	canvas_text(canvas, &font, 0, 0, "Sphinx of black quartz, judge my vow: 1234567", rgb,
		    &black);
	canvas_text(canvas, &font, 0, 16, "PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS (890)", rgb,
		    &black);
}

CASE(text_outlasts_line_art)
{
	struct rig *rig = rig_new(FAST);
	uint64_t seed = 1;

	for (int x = 0, y = 200; x < 360; x += 12) {
		int next = 64 + random_below(&seed, 400);

		canvas_line(&rig->canvas, x, y, x + 12, next, white);
		y = next;
	}
	for (int radius = 20; radius < 170; radius += 17)
		canvas_circle(&rig->canvas, 180, 270, radius, white);
	draw_alphabet(&rig->canvas, 0x0000aa);
	assert_true(rig_sync(rig));
	assert_true(losses(rig) & SHAPES);
	assert_int_equal(rig_mismatches(rig, BOX(0, 0, 360, 32)), 0);
	finish_clean(rig);
}

CASE(text_outlasts_noise)
{
	struct rig *rig = rig_new(FAST);
	uint64_t seed = 2;

	for (int i = 0; i < 360 * 200; i++)
		canvas_dot(&rig->canvas, i % 360, 64 + i / 360, white * random_below(&seed, 2));
	assert_true(rig_sync(rig));
	draw_alphabet(&rig->canvas, 0x00aa00);
	assert_true(rig_sync(rig));
	assert_true(losses(rig) & SHAPES);
	assert_int_equal(rig_mismatches(rig, BOX(0, 0, 360, 32)), 0);

	canvas_fill(&rig->canvas, BOX(0, 64, 360, 200), black);
	assert_shown(rig);
	assert_int_equal(losses(rig), 0);
	finish_clean(rig);
}

static void draw_hex(struct term *term, int rows)
{
	uint64_t seed = 3;

	for (int row = 0; row < rows; row++) {
		for (int col = 0; col < term_columns(term) - 1; col++)
			term_write(term, &"0123456789abcdef"[random_below(&seed, 16)], 1);
		term_write(term, "\r\n", 2);
	}
}

static void draw_pointer(struct canvas *canvas, int x, int y)
{
	for (int line = 0; line < 11; line++) {
		canvas_fill(canvas, BOX(x, y + line, line + 2, 1), black);
		canvas_fill(canvas, BOX(x + 1, y + line, line, 1), white);
	}
}

CASE(the_pointer_keeps_its_shape_over_a_full_terminal)
{
	static struct canvas terminal;
	struct rig *rig = rig_new(FAST);
	static struct font font;
	struct box old = {};
	struct term term;

	data_console_font(&font, "Lat15-Terminus12x6");
	term_init(&term, &terminal, &font);
	draw_hex(&term, 39);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		terminal.pixel[i] = terminal.pixel[i] ? white : black;
	canvas_copy(&rig->canvas, WHOLE_SCREEN, &terminal, 0, 0);
	assert_true(rig_sync(rig));
	assert_true(losses(rig) & SHAPES);

	for (int step = 0; step < 40; step++) {
		struct box box = BOX(10 + 7 * step, 20 + 9 * step, 12, 11);
		const uint32_t *shown;

		snapshot(rig);
		canvas_copy(&rig->canvas, old, &terminal, old.x, old.y);
		draw_pointer(&rig->canvas, box.x, box.y);
		assert_true(rig_sync(rig));
		shown = rig_shown(rig);
		for (int i = 0; i < CANVAS_PIXELS; i++)
			if (rig->canvas.pixel[i] != terminal.pixel[i])
				assert_int_equal(shown[i], rig->canvas.pixel[i]);
		assert_int_equal(changed_outside(rig, box_union(old, box)), 0);
		old = box;
	}
	finish_clean(rig);
}

/* Returns whether a box is wrong, and yet has only the colours that it ought to have. */
static bool is_wrong_unmarked(struct rig *rig, const uint32_t *shown, struct box box)
{
	for (int n = 0; n < box.w * box.h; n++) {
		uint32_t rgb = shown[(box.y + n / box.w) * CANVAS_WIDTH + box.x + n % box.w];

		if (rgb != black && rgb != console_colours[7])
			return false;
	}
	return canvas_mismatches(&rig->canvas, shown, box);
}

static void assert_every_error_marked(struct rig *rig, const struct font *font)
{
	int columns = CANVAS_WIDTH / font->width, unmarked = 0;
	const uint32_t *shown;

	assert_true(rig_sync(rig));
	assert_true(losses(rig) & SHAPES);
	assert_int_not_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	shown = rig_shown(rig);
	for (int n = 0; n < columns * (CANVAS_HEIGHT / font->height); n++)
		unmarked += is_wrong_unmarked(rig, shown, BOX(n % columns * font->width,
							      n / columns * font->height,
							      font->width, font->height));
	assert_int_equal(unmarked, 0);
}

CASE(no_character_of_an_unaligned_font_passes_for_another)
{
	static const char *const names[] = { "Lat15-Terminus12x6", "Uni2-TerminusBold20x10" };
	static struct font font;
	struct term term;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct rig *rig = rig_new(FAST);

		data_console_font(&font, names[i]);
		term_init(&term, &rig->canvas, &font);
		rig_set_console(rig, &term);
		draw_hex(&term, CANVAS_HEIGHT / font.height - 1);
		assert_every_error_marked(rig, &font);
		finish_clean(rig);
	}
}

CASE(no_character_of_a_large_font_passes_for_another)
{
	struct rig *rig = rig_new(FAST);
	static struct font font;
	struct term term;

	data_console_font(&font, "Uni2-Fixed16");
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	for (int n = 0; n < font.count; n++)
		canvas_char(&rig->canvas, &font, n, n % 45 * 8, n / 45 * 16, console_colours[7],
			    &black);
	assert_every_error_marked(rig, &font);
	finish_clean(rig);
}

CASE(a_drawing_over_the_console_is_not_marked)
{
	struct rig *rig = rig_new(FAST);
	static struct font font, other;
	const uint32_t *shown;
	struct term term;

	data_font(&font, 16);
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	data_console_font(&other, "Lat15-Terminus12x6");
	term_init(&term, &rig->canvas, &other);
	draw_hex(&term, 39);
	for (int radius = 5; radius < 240; radius += 70)
		canvas_circle(&rig->canvas, 170, 230, radius, console_colours[7]);
	assert_true(rig_sync(rig));
	assert_int_not_equal(rig->pipeline.encoder->cell_height, font.height);
	assert_true(losses(rig) & SHAPES);
	shown = rig_shown(rig);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		assert_true(shown[i] == black || shown[i] == console_colours[7]);
	finish_clean(rig);
}

/* A write to /dev/fb0 reaches the driver in pieces, which must not use up the spare tiles. */
CASE(a_number_changes_alone_on_a_panel_written_in_pieces)
{
	static struct canvas source;

	for (const struct panel_style *style = panel_styles; style->name; style++) {
		struct panel panel = { style, .lines = 12, .seed = 7, .reading = 1000 };
		struct rig *rig = rig_new(FAST);

		panel_draw(&source, &panel);
		for (int y = 0; y < CANVAS_HEIGHT; y += 45) {
			canvas_copy(&rig->canvas, BOX(0, y, CANVAS_WIDTH, 45), &source, 0, y);
			assert_true(rig_sync(rig));
		}
		assert_true(losses(rig) & SHAPES);

		for (int step = 0; step < 12; step++) {
			struct box box = panel.line[6].box;

			snapshot(rig);
			panel.reading += 731;
			panel_draw(&rig->canvas, &panel);
			assert_true(rig_sync(rig));
			assert_int_equal(changed_outside(rig, box_union(box, panel.line[6].box)),
					 0);
		}
		finish_clean(rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_outlasts_line_art),
		cmocka_unit_test(text_outlasts_noise),
		cmocka_unit_test(the_pointer_keeps_its_shape_over_a_full_terminal),
		cmocka_unit_test(no_character_of_an_unaligned_font_passes_for_another),
		cmocka_unit_test(no_character_of_a_large_font_passes_for_another),
		cmocka_unit_test(a_drawing_over_the_console_is_not_marked),
		cmocka_unit_test(a_number_changes_alone_on_a_panel_written_in_pieces),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
