// SPDX-License-Identifier: GPL-2.0-only
/* A scrolling console on the board, in each size of font that its cells can follow */

#include "bench/workload.h"
#include "test.h"

/* The lines that fill the screen and define most tiles, and then those that are counted */
#define WARM_LINES	64
#define COUNTED_LINES	24

/**
 * struct font_case - A font, and the cells in which it should be shown
 * @name: one of console-setup's fonts, or the size of @font
 * @height: the cell height
 * @cells: the cells that a character takes
 * @font: the font to pad or crop to @height, where console-setup has none of that size
 */
static const struct font_case {
	const char *name;
	unsigned int height;
	unsigned int cells;
	const char *font;
} fonts[] = {
	{ "Lat15-VGA8", 8, 1, NULL },
	{ "8x9", 9, 1, "Lat15-VGA8" },
	{ "8x10", 10, 1, "Lat15-VGA8" },
	{ "8x11", 11, 1, "Lat15-Fixed13" },
	{ "Ethiopian-Goha12", 12, 1, NULL },
	{ "Lat15-Fixed13", 13, 1, NULL },
	{ "Lat15-Terminus14", 14, 1, NULL },
	{ "Uni2-Fixed15", 15, 1, NULL },
	{ "Lat15-Fixed16", 16, 1, NULL },
	{ "Lat15-Fixed18", 9, 2, NULL },
	{ "Lat15-VGA28x16", 14, 4, NULL },
	{ "Lat15-Terminus32x16", 16, 4, NULL },
};

/* Writes lines as one frame. Returns the bytes that a terminal would be sent. */
static size_t write_lines(struct rig *rig, struct term *term, const char **text, int lines)
{
	const char *start = *text;

	for (int n = 0; n < lines; n++)
		*text = strchr(*text, '\n') + 1;
	term_write(term, start, *text - start);
	assert_true(rig_sync(rig));
	return *text - start + lines;
}

static void scroll(const struct font_case *font_case, const struct emu_model *model, int lines,
		   bool hint)
{
	struct rig *rig = rig_new((struct rig_setup){
		.view = view_find("servga", 360, lines), .model = model, .baud = 230400,
	});
	int step = hint ? 8 : 1;
	static struct font font;
	u64 before, text_bytes = 0;
	const char *text;
	struct term term;
	char *prose;

	data_console_font(&font, font_case->font ?: font_case->name);
	if (font_case->font)
		font.height = font_case->height;
	term_init(&term, &rig->canvas, &font);
	term_cursor(&term, true);
	rig_set_console(rig, hint ? &term : NULL);
	prose = text_folded("LICENSE", term_columns(&term) - 1);
	text = prose;

	/* Without the hint, the driver finds the height from what the scrolls cost. */
	for (int line = 0; line < WARM_LINES; line += step)
		write_lines(rig, &term, &text, step);
	before = rig_bytes(rig);
	for (int line = 0; line < COUNTED_LINES; line++) {
		text_bytes += write_lines(rig, &term, &text, 1);
		if (line % 8 == 7)
			assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	}
	if (rig->pipeline.encoder->cell_height != font_case->height)
		fail_msg("cells of %u on %s in %d lines, %s the console's hint",
			 rig->pipeline.encoder->cell_height, model->name, lines,
			 hint ? "with" : "without");
	assert_in_range(rig_bytes(rig) - before, 1, text_bytes * font_case->cells * 135 / 100);
	finish_clean(rig);
	free(prose);
}

static void scrolls_exactly_and_cheaply(void **state)
{
	const struct font_case *font_case = *state;

	scroll(font_case, &emu_pic18, 480, true);
	scroll(font_case, &emu_pic18, 480, false);
	scroll(font_case, &emu_pic18, 240, true);
	scroll(font_case, &emu_hex, 480, true);
}

CASE(the_firmware_does_so_with_doubled_lines)
{
	scroll(&fonts[0], &emu_hex, 240, false);
	scroll(&fonts[6], &emu_hex, 240, true);
}

int main(void)
{
	struct CMUnitTest tests[1 + ARRAY_SIZE(fonts)] = {
		cmocka_unit_test(the_firmware_does_so_with_doubled_lines),
	};

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++)
		tests[1 + i] = (struct CMUnitTest){ fonts[i].name, scrolls_exactly_and_cheaply,
						    .initial_state = (void *)&fonts[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
