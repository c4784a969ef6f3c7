// SPDX-License-Identifier: GPL-2.0-only
/* X's bitmap fonts as console fonts, for the sizes that console-setup lacks */

#include <err.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include "xfont.h"

/* Loads the ASCII characters of a font of xfonts-base that is at most 8 wide, such as "clR6x8". */
void xfont_load(struct font *font, const char *name)
{
	FT_Library library;
	char path[256];
	FT_Face face;

	snprintf(path, sizeof(path), "/usr/share/fonts/X11/misc/%s.pcf.gz", name);
	if (FT_Init_FreeType(&library) || FT_New_Face(library, path, 0, &face) ||
	    FT_Select_Size(face, 0) || FT_Set_Charmap(face, face->charmaps[0]))
		errx(EXIT_FAILURE, "cannot read %s", path);
	*font = (struct font){
		.width = face->size->metrics.max_advance / 64,
		.height = face->available_sizes->height,
		.count = 256,
	};

	for (int character = ' '; character <= '~'; character++) {
		const FT_Bitmap *bitmap = &face->glyph->bitmap;

		if (FT_Load_Char(face, character, 0) || font->width > 8 ||
		    (int)bitmap->rows != font->height)
			errx(EXIT_FAILURE, "%s is not a font of cells at most 8 wide", path);
		for (int y = 0; y < font->height; y++)
			font->glyph[character][y] = bitmap->buffer[y * bitmap->pitch];
		font->unicode[character] = character;
	}
	FT_Done_FreeType(library);
}
