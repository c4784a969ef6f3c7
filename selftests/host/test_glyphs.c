// SPDX-License-Identifier: GPL-2.0-only
/* The console's fonts on the board's original firmware, which has a font of its own */

#include <ctype.h>
#include <glob.h>
#include <iconv.h>
#include <locale.h>
#include <wchar.h>
#include <wctype.h>

#include "test.h"

#define COLUMNS		45
#define ROWS		40
#define LINES		12
#define GREY		0xaaaaaa
#define SQUARE		L'■'

static struct font font;
static struct term term;

static struct rig *start(int lines)
{
	return rig_new((struct rig_setup){ .view = view_find("stock", 360, lines) });
}

static void use_font(struct rig *rig, const char *name)
{
	data_console_font(&font, name);
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
}

static void print(const char *text)
{
	term_write(&term, text, strlen(text));
}

/* Returns the one byte that the C library makes of a character, or 0. */
static uint8_t convert(iconv_t to, wchar_t unicode)
{
	size_t in_size = sizeof(unicode), out_size = 1;
	char byte = 0, *in = (char *)&unicode, *out = &byte;

	assert_true(to != (iconv_t)-1);
	return iconv(to, &in, &in_size, &out, &out_size) == (size_t)-1 ? 0 : byte;
}

static uint8_t on_board(wchar_t unicode)
{
	static iconv_t to;

	to = to ?: iconv_open("CP737", "WCHAR_T");
	return unicode == L'⌂' ? 0x7f : unicode < ' ' ? 0 : convert(to, unicode);
}

static uint8_t base_letter(wchar_t unicode)
{
	static iconv_t to;
	uint8_t letter;

	to = to ?: iconv_open("ASCII//TRANSLIT", "WCHAR_T");
	letter = convert(to, unicode);
	return isalpha(letter) ? letter : 0;
}

/* Returns whether a cell of the monitor shows that character of the board's, in those colours. */
static bool shows(const uint32_t *shown, int cell, uint8_t character, uint32_t fg, uint32_t bg)
{
	static const uint8_t *board_font;
	size_t size;

	board_font = board_font ?: (uint8_t *)data_read("build/firmware/font.bin", &size);
	shown += cell / COLUMNS * LINES * 360 + cell % COLUMNS * 8;
	for (int n = 0; n < 8 * LINES; n++)
		if (shown[n / 8 * 360 + n % 8] !=
		    (board_font[n / 8 * 256 + character] << n % 8 & 0x80 ? fg : bg))
			return false;
	return character;
}

static bool shows_text(struct rig *rig, int row, const wchar_t *text, uint32_t fg, uint32_t bg)
{
	const uint32_t *shown;

	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (int col = 0; text[col]; col++)
		if (!shows(shown, row * COLUMNS + col, on_board(text[col]), fg, bg))
			return false;
	return true;
}

static void draw_glyph(struct rig *rig, int cell, int glyph, uint32_t fg, uint32_t bg)
{
	canvas_char(&rig->canvas, &font, glyph, cell % COLUMNS * 8, cell / COLUMNS * font.height,
		    fg, &bg);
}

static void draw_text(struct rig *rig, int row, const wchar_t *text)
{
	for (int col = 0; text[col]; col++) {
		int glyph = 0;

		while (font.unicode[glyph] != text[col])
			assert_true(++glyph < font.count);
		draw_glyph(rig, row * COLUMNS + col, glyph, GREY, 0);
	}
}

static bool looks_alike(int a, int b, bool inverse)
{
	for (int y = 0; y < font.height; y++)
		if ((font.glyph[a][y] ^ font.glyph[b][y]) != (inverse ? 0xff : 0))
			return false;
	return true;
}

/* Pixels cannot tell apart the characters that a font draws alike, or as each other's inverse. */
static bool shows_glyph(const uint32_t *shown, int glyph, uint32_t fg, uint32_t bg)
{
	wchar_t unicode = font.unicode[glyph];
	bool ascii = unicode <= '~';

	for (int twin = 0; twin < font.count; twin++) {
		wchar_t other = font.unicode[twin];

		if (ascii && other > '~' && other < L'─')
			continue;
		if (looks_alike(glyph, twin, false) && shows(shown, glyph, on_board(other), fg, bg))
			return true;
		if (looks_alike(glyph, twin, true) && shows(shown, glyph, on_board(other), bg, fg))
			return true;
	}
	return false;
}

static bool has_twin(int glyph)
{
	for (int twin = 0; twin < font.count; twin++)
		if (twin != glyph && looks_alike(glyph, twin, false))
			return true;
	return false;
}

static void check_font(struct rig *rig, const char *name, uint32_t fg, uint32_t bg)
{
	const uint32_t *shown;

	for (int glyph = 0; glyph < font.count; glyph++)
		draw_glyph(rig, glyph, glyph, fg, bg);
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);

	for (int glyph = 0; glyph < font.count; glyph++) {
		wchar_t unicode = font.unicode[glyph];
		bool latin = unicode >= L'À' && unicode <= L'ž';
		bool other_script = iswalpha(unicode) && unicode >= L'Ա' && unicode < L'Ḁ';
		uint8_t letter = latin ? base_letter(unicode) : 0;
		bool right = shows_glyph(shown, glyph, fg, bg);

		/* Lat2-VGA8 draws Š as ¦, and either's stand-in is as good as the other's. */
		if (!on_board(unicode) && !right)
			right = !(latin || other_script) || wcschr(L"×ß", unicode) ||
				has_twin(glyph) || shows(shown, glyph, letter, fg, bg) ||
				shows(shown, glyph, on_board(SQUARE), fg, bg);
		if (!right)
			fail_msg("%s: U+%04X is wrong", name, unicode);
	}
}

/* Each font follows the last on the same display, as after setfont. */
static void sweep(int lines, int height, int at_least)
{
	struct rig *rig = start(lines);
	int count = 0;
	glob_t found;

	assert_int_equal(glob(DATA_FONTS "/*.psf", 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *name = basename(found.gl_pathv[i]);

		*strrchr(name, '.') = '\0';
		data_console_font(&font, name);
		if (font.width != 8 || font.height != height)
			continue;
		use_font(rig, name);
		count++;
		check_font(rig, name, count % 2 ? GREY : 0, count % 2 ? 0 : 0x00aaaa);
	}
	assert_true(count >= at_least);
	globfree(&found);
	finish_clean(rig);
}

CASE(every_font_of_8x16)
{
	sweep(640, 16, 80);
}

CASE(every_font_of_8x8_in_either_mode)
{
	sweep(320, 8, 13);
	sweep(640, 8, 13);
}

CASE(a_letter_loses_its_accent_and_a_missing_one_is_marked)
{
	struct rig *rig = start(640);

	use_font(rig, "Uni2-Fixed16");
	draw_text(rig, 0, L"┌─ 21°±2 αβγ ─┐");
	assert_true(shows_text(rig, 0, L"┌─ 21°±2 αβγ ─┐", GREY, 0));
	assert_int_equal(rig->pipeline.encoder->losses, 0);

	draw_text(rig, 1, L"Łódź Ærø “é” — £5 €7 Ж→");
	assert_true(shows_text(rig, 1, L"Lodz ■ro \"e\" - ■5 ■7 ■■", GREY, 0));
	assert_int_equal(rig->pipeline.encoder->losses, BIT(SERVGA_LOSS_FONT));

	print("\033[2J");
	assert_true(rig_sync(rig));
	assert_int_equal(rig->pipeline.encoder->losses, 0);
	canvas_fill(&rig->canvas, BOX(0, 0, 80, 80), 0x806040);
	assert_true(rig_sync(rig));
	assert_int_equal(rig->pipeline.encoder->losses, BIT(SERVGA_LOSS_COLOURS));
	finish_clean(rig);
}

CASE(bold_and_reverse_text_and_the_cursor)
{
	static const char * const fonts[] = {
		"Lat15-Fixed16", "FullCyrAsia-TerminusBold16", "Lat2-Terminus14"
	};
	struct rig *rig = start(640);

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		use_font(rig, fonts[i]);
		print("\033[1;33mBold\n\033[0;7mReverse\n\033[0m$ ");
		term_cursor(&term, true);
		assert_true(shows_text(rig, 0, L"Bold", 0xffff55, 0));
		assert_true(shows_text(rig, 1, L"Reverse", 0, GREY));
		assert_true(shows_text(rig, 2, L"$ _", GREY, 0));
		print("gap\b\b\b");
		assert_true(shows_text(rig, 2, L"$ _ap", GREY, 0));
		term_cursor(&term, false);
		assert_true(shows_text(rig, 2, L"$ gap", GREY, 0));
	}
	finish_clean(rig);
}

CASE(text_outlasts_its_console_and_follows_a_late_unicode_map)
{
	struct rig *rig = start(640);

	use_font(rig, "Lat15-Fixed16");
	print("ab");
	assert_true(shows_text(rig, 0, L"ab", GREY, 0));
	swap(font.unicode['a'], font.unicode['b']);
	rig_set_console(rig, &term);
	assert_true(shows_text(rig, 0, L"ba", GREY, 0));
	rig_set_console(rig, NULL);
	assert_true(shows_text(rig, 0, L"ba", GREY, 0));
	finish_clean(rig);
}

CASE(a_console_of_more_rows_shows_its_last)
{
	struct rig *rig = start(640);
	u64 bytes = 0;

	use_font(rig, "Lat15-Terminus14");
	for (int n = 0; n < 70; n++) {
		wchar_t expected[32];
		char line[32];

		snprintf(line, sizeof(line), "\nline %d of some text" + !n, n);
		swprintf(expected, ARRAY_SIZE(expected), L"%s", line + !!n);
		print(line);
		assert_true(shows_text(rig, min(n, ROWS - 1), expected, GREY, 0));
		assert_int_equal(rig->pipeline.encoder->losses,
				 n < ROWS ? 0 : BIT(SERVGA_LOSS_FONT));
		if (n == ROWS - 1)
			bytes = rig_bytes(rig);
	}
	assert_in_range(rig_bytes(rig) - bytes, 30 * 20, 30 * 20 * 2);

	print("\n");
	for (int blink = 0; blink < 4; blink++) {
		term_cursor(&term, !(blink % 2));
		assert_true(shows_text(rig, ROWS - 2, L"line 69", GREY, 0));
	}
	print("\033[2J\033[Hcleared");
	assert_true(shows_text(rig, 0, L"cleared", GREY, 0));
	finish_clean(rig);
}

CASE(a_photograph_over_such_a_console_fills_the_screen)
{
	struct rig *rig = start(640);

	use_font(rig, "Lat15-VGA8");
	print("text");
	assert_true(shows_text(rig, 0, L"text", GREY, 0));
	data_photo(&rig->canvas, "astronaut");
	print("text");
	assert_true(rig_sync(rig));
	assert_true(rig_score(rig) >= view_min_score(rig->setup.view, false));
	finish_clean(rig);
}

CASE(a_theme_keeps_its_six_hues)
{
	static const uint32_t themes[][16] = {
		{ 0x073642, 0xdc322f, 0x859900, 0xb58900, 0x268bd2, 0xd33682, 0x2aa198, 0xeee8d5 },
		{ 0x3b4252, 0xbf616a, 0xa3be8c, 0xebcb8b, 0x81a1c1, 0xb48ead, 0x88c0d0, 0xe5e9f0 },
		{ 0x010101, 0xde382b, 0x39b54a, 0xffc706, 0x006fb8, 0x762671, 0x2cb5e9, 0xcccccc },
	};
	struct rig *rig = start(640);

	for (size_t i = 0; i < ARRAY_SIZE(themes); i++) {
		use_font(rig, "Lat15-Fixed16");
		term.palette = themes[i];
		rig_set_console(rig, &term);
		print("\033[2J\033[31mHue\n\033[32mHue\n\033[33mHue\n");
		print("\033[34mHue\n\033[35mHue\n\033[36mHue");
		for (int hue = 1; hue <= 6; hue++) {
			uint32_t dark = colour_on_board(console_colours[hue]);

			assert_true(shows_text(rig, hue - 1, L"Hue ", dark, 0) ||
				    shows_text(rig, hue - 1, L"Hue ", console_colours[8 + hue], 0));
		}
	}
	finish_clean(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_font_of_8x16),
		cmocka_unit_test(every_font_of_8x8_in_either_mode),
		cmocka_unit_test(a_letter_loses_its_accent_and_a_missing_one_is_marked),
		cmocka_unit_test(bold_and_reverse_text_and_the_cursor),
		cmocka_unit_test(text_outlasts_its_console_and_follows_a_late_unicode_map),
		cmocka_unit_test(a_console_of_more_rows_shows_its_last),
		cmocka_unit_test(a_photograph_over_such_a_console_fills_the_screen),
		cmocka_unit_test(a_theme_keeps_its_six_hues),
	};

	setlocale(LC_CTYPE, "C.UTF-8");
	return cmocka_run_group_tests(tests, NULL, NULL);
}
