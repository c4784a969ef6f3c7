// SPDX-License-Identifier: GPL-2.0-only
/* Looking things up in a display's table */

#include "display/display.h"

/* Returns the mode of that size, or NULL. Of two, @indexed takes the one with a palette. */
const struct servga_mode *servga_display_mode(const struct servga_display *display,
					      unsigned int width, unsigned int lines, bool indexed)
{
	const struct servga_mode *found = NULL;

	for (unsigned int i = 0; i < display->mode_count; i++) {
		const struct servga_mode *mode = &display->modes[i];

		if (mode->format.width == width && mode->format.lines == lines &&
		    (!found || (indexed && mode->ops->palette)))
			found = mode;
	}
	return found;
}
