/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_DATA_H
#define RIG_DATA_H

#include <stddef.h>

#include "canvas.h"

#define DATA_FONTS	"build/data/fonts"

/* Paths are from the top of the source tree, which must be the working directory. */
char *data_read(const char *path, size_t *size);
void data_font(struct font *font, int height);
void data_console_font(struct font *font, const char *name);
void data_photo_in(struct canvas *canvas, struct box box, const char *name);
void data_photo(struct canvas *canvas, const char *name);

#endif
