// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fitter for a text mode with a fixed font, as in the pic18 board's stock firmware
 *
 * A cell that matches a glyph of the kernel's font becomes that character. Any other cell becomes a
 * block or shade character. The kernel's font is code page 437, and the display's is 737.
 */

#include <linux/font.h>
#include <linux/kernel.h>
#include <linux/sched.h>

#include "fit/fit.h"

#define QUARTERS	4
/* A shade looks grainy, which counts as an error of its colours' contrast divided by this. */
#define GRAIN_DIVISOR	32
/* Coverage is the foreground's share of an area: here 0 to 4 quarters. */
#define COVERAGES	5

/**
 * struct servga_glyph_state - The glyph fitter's lookup tables
 * @font: the kernel's glyphs that the display has too, indexed by character
 * @mix: the average colour of each attribute at each coverage
 */
struct servga_glyph_state {
	struct servga_tile_cache font;
	u32 mix[256][COVERAGES];
};

/* The blocks and shades, with each quadrant's coverage. Inverse attributes give the rest. */
static const struct {
	u8 character;
	u8 coverage[QUARTERS];
} servga_blocks[] = {
	{ 0xdc, { 0, 0, 4, 4 } },
	{ 0xdd, { 4, 0, 4, 0 } },
	{ 0xb0, { 1, 1, 1, 1 } },
	{ 0xb1, { 2, 2, 2, 2 } },
};

/* Returns the display's character for one of the kernel's, or 0. Letters lose their accents. */
static u8 servga_glyphs_character(u8 glyph)
{
	static const char latin[] = "CueaaaaceeeiiiAAEaAooouuyOUcLYPfaiounNao?--\0\0!<>";
	static const u8 greek[] = {
		0x98, 0x99, 0x82, 0xa7, 0x91, 0xa9, 0xa3, 0xab,
		0x94, 0x87, 0x97, 0x9b, 0x00, 0xad, 0x9c, 0x00,
	};

	switch (glyph) {
	case 0x21 ... 0x7f:
	case 0xb0 ... 0xda:
	case 0xdc ... 0xdf:
	case 0xf1 ... 0xf3:
	case 0xf6 ... 0xfe:
		return glyph;
	case 0x80 ... 0xaf:
		return latin[glyph - 0x80];
	case 0xe0 ... 0xef:
		return greek[glyph - 0xe0];
	default:
		return 0;
	}
}

static size_t servga_glyphs_state_size(const struct servga_format *format)
{
	return sizeof(struct servga_glyph_state);
}

static void servga_glyphs_start(struct servga_fit *fit)
{
	const struct servga_palette *palette = &fit->palette;
	struct servga_glyph_state *glyphs = fit->state;
	unsigned int height = fit->wanted.grid.height;
	const struct font_desc *font = find_font(height == 8 ? "VGA8x8" : "VGA8x16");

	/* Of two identical glyphs the cache finds the last defined; make that the lower. */
	for (int glyph = SERVGA_TILES_MAX - 1; font && glyph >= 0; glyph--) {
		union servga_pattern pattern = {};

		memcpy(pattern.line, (const u8 *)font->data + glyph * height, height);
		if (servga_glyphs_character(glyph))
			servga_tile_cache_define(&glyphs->font, glyph, &pattern, false);
	}

	for (unsigned int n = 0; n < ARRAY_SIZE(glyphs->mix) * COVERAGES; n++) {
		int attr = n / COVERAGES, coverage = n % COVERAGES;
		u32 rgb = 0;

		for (unsigned int c = 0; c < 3; c++) {
			int fg = servga_palette_linear(palette, servga_attr_fg(attr), c);
			int bg = servga_palette_linear(palette, servga_attr_bg(attr), c);
			int linear = bg + (fg - bg) * coverage / QUARTERS;

			rgb = rgb << 8 | servga_palette_from_linear(palette, linear);
		}
		glyphs->mix[attr][coverage] = rgb;
	}
}

/*
 * Returns the code of a sharp cell that is a known glyph, or 0. A glyph under the cursor becomes
 * '_'.
 */
static u16 servga_glyphs_recognise(const struct servga_glyph_state *glyphs,
				   const struct servga_cell *cell, unsigned int height)
{
	unsigned int cursor_lines = height > SERVGA_HEIGHT_MIN ? 2 : 1;

	for (unsigned int n = 0; n < 4; n++) {
		bool inverse = n % 2, cursor = n / 2;
		u8 attr = inverse ? servga_attr_inverse(cell->attr) : cell->attr;
		union servga_pattern pattern = cell->pattern;
		int glyph;

		for (unsigned int y = 0; y < height; y++)
			if (inverse != (cursor && y >= height - cursor_lines))
				pattern.line[y] ^= 0xff;
		glyph = servga_tile_cache_find(&glyphs->font, &pattern);
		if (cursor && (glyph >= 0 || servga_pattern_blank(&pattern)))
			return servga_code('_', attr);
		if (glyph >= 0)
			return servga_code(servga_glyphs_character(glyph), attr);
	}
	return 0;
}

/* Computes the average colour of each quadrant of a cell. */
static void servga_glyphs_quarters(u32 rgb[QUARTERS], const struct servga_samples *samples,
				   const struct servga_palette *palette)
{
	unsigned int linear[QUARTERS][3] = {};

	for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
		for (unsigned int c = 0; c < 3; c++)
			linear[s / 8 * 2 + s % 4 / 2][c] += samples->linear[s][c];
	for (unsigned int q = 0; q < QUARTERS; q++) {
		rgb[q] = 0;
		for (unsigned int c = 0; c < 3; c++)
			rgb[q] = rgb[q] << 8 |
				 servga_palette_from_linear(palette, linear[q][c] / 4);
	}
}

/* Returns the best block or shade. A sharp cell keeps its own two colours, to stay visible. */
static u16 servga_glyphs_block(const struct servga_fit *fit, const struct servga_cell *cell,
			       const struct servga_samples *samples)
{
	const struct servga_glyph_state *glyphs = fit->state;
	unsigned int best_error = UINT_MAX;
	u32 rgb[QUARTERS];
	u16 best = 0;

	servga_glyphs_quarters(rgb, samples, &fit->palette);
	for (unsigned int attr = 0; attr < ARRAY_SIZE(glyphs->mix); attr++) {
		const u32 *mix = glyphs->mix[attr];

		if (cell->kind == SERVGA_CELL_SHARP && attr != cell->attr &&
		    attr != servga_attr_inverse(cell->attr))
			continue;
		for (unsigned int b = 0; b < ARRAY_SIZE(servga_blocks); b++) {
			const u8 *coverage = servga_blocks[b].coverage;
			unsigned int error = 0;

			if (coverage[0] % QUARTERS)
				error = servga_colour_distance(mix[0], mix[QUARTERS]) /
					GRAIN_DIVISOR;
			for (unsigned int q = 0; q < QUARTERS && error < best_error; q++)
				error += servga_colour_distance(rgb[q], mix[coverage[q]]);
			if (error < best_error) {
				best_error = error;
				best = servga_code(servga_blocks[b].character, attr);
			}
		}
	}
	cond_resched();
	return servga_code_is_solid(best) ? servga_code(SERVGA_BLANK, servga_code_attr(best)) :
					    best;
}

static void servga_glyphs_read_cell(struct servga_fit *fit, const u32 *frame, unsigned int i)
{
	unsigned int height = fit->wanted.grid.height;
	struct servga_samples samples;
	struct servga_cell cell;
	bool has_samples = servga_fit_classify(fit, frame, i, &cell, &samples);
	u16 code = 0;

	if (cell.kind == SERVGA_CELL_SHARP)
		code = servga_glyphs_recognise(fit->state, &cell, height);
	if (code || cell.kind == SERVGA_CELL_SOLID) {
		servga_wanted_set(&fit->wanted, i, code ?: servga_code(SERVGA_BLANK, cell.attr),
				  false, code);
		return;
	}

	if (has_samples && fit->dither)
		cell.kind = SERVGA_CELL_DITHERED;
	if (!has_samples)
		servga_cell_from_pixels(&(struct servga_cell){}, &samples,
					frame + servga_fit_offset(fit, i), fit->format->width,
					height, &fit->palette);
	servga_wanted_set(&fit->wanted, i, servga_glyphs_block(fit, &cell, &samples), true, false);
}

static bool servga_glyphs_read(struct servga_fit *fit, const u32 *frame)
{
	unsigned int i;

	for_each_set_bit(i, fit->wanted.changed, fit->wanted.grid.cells)
		servga_glyphs_read_cell(fit, frame, i);
	return false;
}

const struct servga_fitter servga_glyph_fitter = {
	.state_size = servga_glyphs_state_size,
	.start = servga_glyphs_start,
	.read = servga_glyphs_read,
};
