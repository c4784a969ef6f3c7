/* SPDX-License-Identifier: GPL-2.0-only */
/* The flat colours that the frame's text stands on, which must not be dithered */
#ifndef SERVGA_PIC18_SOURCE_BACKGROUNDS_H
#define SERVGA_PIC18_SOURCE_BACKGROUNDS_H

#include "frame/strips.h"

#define SERVGA_BACKGROUNDS	32
/*
 * Colours this close to a background of anti-aliased text are shown in the same colour as it. A
 * wider range keeps a shaded button even, but merges more areas that were meant to differ.
 */
#define SERVGA_SIMILAR_RANGE	0x30
/*
 * Backgrounds are looked for in blocks of 8x8 pixels, whatever the height of the encoder's cells.
 */
#define SERVGA_BLOCK_LINES	SERVGA_CELL_WIDTH
#define SERVGA_BLOCKS_MAX	(SERVGA_STRIPS_MAX * SERVGA_STRIP_LINES / SERVGA_BLOCK_LINES)

/**
 * enum servga_evidence - Why a block suggests that a colour is a background
 * @SERVGA_EVIDENCE_SOLID: nothing but that colour, as where text has been cleared away
 * @SERVGA_EVIDENCE_BITMAP: strokes of one other colour on it
 * @SERVGA_EVIDENCE_SMOOTH: an anti-aliased shape on it
 * @SERVGA_EVIDENCE_KINDS: the number of kinds
 */
enum servga_evidence {
	SERVGA_EVIDENCE_SOLID,
	SERVGA_EVIDENCE_BITMAP,
	SERVGA_EVIDENCE_SMOOTH,
	SERVGA_EVIDENCE_KINDS,
};

/**
 * enum servga_text_kind - What text a background has
 * @SERVGA_TEXT_NONE: none
 * @SERVGA_TEXT_BITMAP: only bitmap text; the background is its own colour
 * @SERVGA_TEXT_SMOOTH: anti-aliased text; the background includes similar colours, such as a
 *                      panel's surround or a button's gradient
 */
enum servga_text_kind {
	SERVGA_TEXT_NONE,
	SERVGA_TEXT_BITMAP,
	SERVGA_TEXT_SMOOTH,
};

/**
 * struct servga_background - A colour that text stands on
 * @rgb: the colour
 * @blocks: how many blocks show each &enum servga_evidence of it; all 0 in a free entry
 * @text: an &enum servga_text_kind
 */
struct servga_background {
	u32 rgb;
	u16 blocks[SERVGA_EVIDENCE_KINDS];
	u8 text;
};

/**
 * struct servga_backgrounds - The text backgrounds of a frame; all zero for none
 * @entry: the backgrounds
 * @count: how many entries, from the first, may be in use
 * @smooth: an entry with anti-aliased text, or NULL; if there is one, the frame is taken to be a
 *          graphical interface, whose other flat areas are not dithered either
 * @block: what each block counts towards: (entry + 1) << 2 | &enum servga_evidence, or 0
 *
 * Dithering behind a glyph would make it illegible, so there a background is rounded to one of the
 * display's colours. Were it dithered between the glyphs, each would appear in a box, so it is
 * rounded everywhere.
 */
struct servga_backgrounds {
	struct servga_background entry[SERVGA_BACKGROUNDS];
	unsigned int count;
	const struct servga_background *smooth;
	u8 block[SERVGA_BLOCKS_MAX];
};

void servga_backgrounds_update(struct servga_backgrounds *backgrounds, struct servga_strips *strips,
			       const struct servga_palette *palette);
const struct servga_background *
servga_backgrounds_find(const struct servga_backgrounds *backgrounds, u32 rgb);

#endif
