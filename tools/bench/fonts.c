// SPDX-License-Identifier: GPL-2.0-only
/* The console in other fonts: a scrolled line on each display, and the original firmware's text */

#include <err.h>
#include <glob.h>
#include <iconv.h>
#include <math.h>

#include "report.h"
#include "rig/data.h"
#include "rig/xfont.h"

#define FIRST_BOX	0xb0
#define LAST_BOX	0xdf

static const struct choice {
	const char *name;
	void (*load)(struct font *font, const char *name);
} choices[] = {
	{ "Lat15-VGA8", data_console_font },
	{ "clR8x10", xfont_load },
	{ "Lat15-Fixed13", data_console_font },
	{ "Lat15-Terminus14", data_console_font },
	{ "Lat15-Fixed15", data_console_font },
	{ "Uni2-Fixed16", data_console_font },
	{ "Lat15-Fixed18", data_console_font },
	{ "Lat15-VGA28x16", data_console_font },
	{ "Lat15-Terminus32x16", data_console_font },
	{ "clR6x8", xfont_load },
	{ "Lat15-Terminus12x6", data_console_font },
	{ "Lat15-Terminus20x10", data_console_font },
	{ "Lat15-Terminus22x11", data_console_font },
	{ "Lat15-Terminus24x12", data_console_font },
};

static void play_choice(struct bench *bench, const struct workload *workload)
{
	const struct choice *choice = &choices[workload->number];

	choice->load(&bench->font, choice->name);
	play_passage(bench);
}

/* Starts a font's row, and returns its workload. */
static struct workload add_font(struct table *table, size_t index)
{
	const struct choice *choice = &choices[index];
	struct font font;

	choice->load(&font, choice->name);
	table_text(table, "%s", choice->name);
	table_text(table, "%dx%d", font.width, font.height);
	return (struct workload){ choice->name, play_choice, NULL, index };
}

static void add_line(struct table *table, const struct workload_stats *stats)
{
	table_text(table, "%s%.1f", stats->inexact ? "inexact, " : "",
		   (double)stats->bytes / stats->frames);
	table_number(table, (double)stats->bytes / stats->text, 2);
}

static void add_display_headings(struct table *table, const char *display)
{
	table_headings(table, "%s (bytes)|Ratio to plain text|" BEST_PEER_HEADING,
		       display_title(display));
}

/* Returns whether every frame was exact. */
static bool add_display(struct table *table, const struct workload *workload, const char *display)
{
	struct result result = result_of(workload,
					 (struct rig_setup){ .view = view_find(display, 0, 0) });

	add_line(table, &result.stats);
	table_number(table, (double)result.stats.bytes / result_best_peer(&result), 2);
	return !result.stats.inexact;
}

void report_fonts_raster(struct table *table)
{
	static const char * const displays[] = { "pico", "agon", "avr" };

	table_caption(table, "Pico, Agon and AVR display: bytes sent for a scrolled line, by font");
	table_headings(table, "Font|Size");
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
		add_display_headings(table, displays[i]);
	for (size_t font = 0; font < ARRAY_SIZE(choices); font++) {
		const struct workload workload = add_font(table, font);

		for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
			add_display(table, &workload, displays[i]);
	}
}

static void add_firmware(struct table *table, const struct workload *workload)
{
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .model = &emu_hex });
	workload->play(&bench, workload);
	add_line(table, &bench.stats);
	bench_close(&bench);
}

void report_fonts_pic18(struct table *table)
{
	table_caption(table, "PIC18 board at 360x480: bytes sent for a scrolled line, by font");
	table_headings(table, "Font|Size");
	add_display_headings(table, "servga");
	table_headings(table, "Its firmware on the chip simulator (bytes)|Ratio to plain text");
	for (size_t font = 0; font < ARRAY_SIZE(choices); font++) {
		const struct workload workload = add_font(table, font);

		if (add_display(table, &workload, "servga")) {
			add_firmware(table, &workload);
		} else {
			/* The chip simulator is slow, and would only repeat an approximation. */
			table_number(table, NAN, 0);
			table_number(table, NAN, 0);
		}
	}
}

/* Returns a font's glyph for a character of code page 437, or -1 if it has none of its own. */
static int glyph_for(const struct font *font, char character)
{
	iconv_t converter = iconv_open("WCHAR_T", "CP437");
	size_t in_size = 1, out_size = sizeof(wchar_t);
	wchar_t unicode;
	char *in = &character, *out = (char *)&unicode;

	if (converter == (iconv_t)-1 || iconv(converter, &in, &in_size, &out, &out_size))
		err(EXIT_FAILURE, "code page 437");
	iconv_close(converter);
	for (int glyph = 0; glyph < font->count; glyph++)
		if (font->unicode[glyph] == unicode)
			return glyph;
	return -1;
}

/**
 * struct characters - ASCII and box characters on the original firmware
 * @fonts: the fonts tried
 * @drawn: the characters that they have
 * @wrong: those that are not shown as the firmware's own
 */
struct characters {
	int fonts;
	int drawn;
	int wrong;
};

/* Draws each character of the console's font, and expects what the kernel's font would give. */
static void try_characters(struct bench *bench, struct characters *count)
{
	static struct canvas expected;
	const struct font *font = &bench->font;
	struct rig *rig = bench->rig;
	struct box cells[256];
	struct font usual;
	int drawn = 0;

	data_font(&usual, font->height);
	canvas_fill(&rig->canvas, WHOLE_SCREEN, 0);
	canvas_fill(&expected, WHOLE_SCREEN, 0);
	for (int c = '!'; c <= LAST_BOX; c = c == '~' ? FIRST_BOX : c + 1) {
		struct box cell = BOX(c % 32 * font->width, c / 32 * font->height, font->width,
				      font->height);
		int glyph = glyph_for(font, c);

		if (glyph < 0)
			continue;
		canvas_char(&rig->canvas, font, glyph, cell.x, cell.y, console_colours[7], NULL);
		canvas_char(&expected, &usual, c, cell.x, cell.y, console_colours[7], NULL);
		cells[drawn++] = cell;
	}
	bench_text(bench, "", 0);
	rig_shown(rig);

	count->fonts++;
	count->drawn += drawn;
	if (!view_mismatches(rig->setup.view, &usual, &expected, rig->screenshot.pixel,
			     WHOLE_SCREEN))
		return;
	while (drawn--)
		count->wrong += !!view_mismatches(rig->setup.view, &usual, &expected,
						  rig->screenshot.pixel, cells[drawn]);
}

/* One font follows another on the same display, as with setfont. */
static void add_characters(struct table *table, const struct view *view, const glob_t *files)
{
	struct characters count = {};
	struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view });
	for (size_t i = 0; i < files->gl_pathc; i++) {
		data_console_font(&bench.font, basename(files->gl_pathv[i]));
		if (bench.font.width == SERVGA_CELL_WIDTH && bench.font.height == view->glyph_lines)
			try_characters(&bench, &count);
	}
	bench_close(&bench);
	table_text(table, "%dx%d", view->width, view->height);
	table_text(table, "%dx%d", SERVGA_CELL_WIDTH, view->glyph_lines);
	table_number(table, count.fonts, 0);
	table_number(table, count.drawn, 0);
	table_number(table, count.wrong, 0);
}

void report_fonts_original(struct table *table)
{
	glob_t files;

	if (glob(DATA_FONTS "/*.psf", 0, NULL, &files))
		errx(EXIT_FAILURE, "there are no fonts in " DATA_FONTS);
	for (size_t i = 0; i < files.gl_pathc; i++)
		*strrchr(files.gl_pathv[i], '.') = '\0';
	table_caption(table, "PIC18 board's original firmware: ASCII and box characters");
	table_headings(table, "Mode|Font size|Fonts tried|Characters drawn|Characters shown wrong");
	add_characters(table, view_find("stock", 360, 640), &files);
	add_characters(table, view_find("stock", 360, 320), &files);
	globfree(&files);
}
