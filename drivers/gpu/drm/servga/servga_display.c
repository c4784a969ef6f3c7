// SPDX-License-Identifier: GPL-2.0-only
/* The table of supported displays, and the lookups that the ports, KMS and the pipeline use */

#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/string.h>

#include "servga_display.h"

/* ACPI matches these too: a device with the ID PRP0001 has a "compatible" property. */
const struct of_device_id servga_displays[] = {
#ifdef CONFIG_DRM_SERVGA_PIC18
	{ .compatible = "servga,pic18f47k42-vga", .data = &servga_pic18 },
#endif
#ifdef CONFIG_DRM_SERVGA_VDU
	{ .compatible = "servga,agon-vdp", .data = &servga_agon },
	{ .compatible = "servga,avr-vdu", .data = &servga_avr },
#endif
#ifdef CONFIG_DRM_SERVGA_PICO
	{ .compatible = "servga,pico-vga", .data = &servga_pico },
#endif
	{ }
};
MODULE_DEVICE_TABLE(of, servga_displays);

/* Enumerates the displays, each followed by its fallback or successor. Ends with NULL. */
const struct servga_display *servga_display_at(unsigned int index)
{
	for (const struct of_device_id *id = servga_displays; id->data; id++)
		for (const struct servga_display *d = id->data; d; d = servga_display_next(d))
			if (!index--)
				return d;
	return NULL;
}

/* Returns the table entry for the name of a display, its fallback or its successor; or NULL. */
const struct of_device_id *servga_display_find(const char *name)
{
	for (const struct of_device_id *id = servga_displays; id->data; id++)
		for (const struct servga_display *d = id->data; d; d = servga_display_next(d))
			if (!strcmp(name, d->name))
				return id;
	return NULL;
}

/* Returns the mode of that size, or NULL. If @indexed, prefers a mode with a palette. */
const struct servga_mode *servga_display_mode(const struct servga_display *display,
					      unsigned int width, unsigned int lines, bool indexed)
{
	const struct servga_mode *found = NULL;

	for (unsigned int i = 0; i < display->mode_count; i++) {
		const struct servga_mode *mode = &display->modes[i];

		if (mode->width == width && mode->lines == lines &&
		    (!found || (indexed && mode->palette_bits)))
			found = mode;
	}
	return found;
}

/* Returns whether a display or its fallback has a mode of that size. */
bool servga_display_has_size(const struct servga_display *display, unsigned int width,
			     unsigned int lines)
{
	for (; display; display = display->fallback)
		if (servga_display_mode(display, width, lines, false))
			return true;
	return false;
}

/* Does the same, but for its successor too. */
bool servga_display_may_have_size(const struct servga_display *display, unsigned int width,
				  unsigned int lines)
{
	return servga_display_has_size(display, width, lines) ||
	       servga_display_has_size(display->successor, width, lines);
}

/* Returns the lowest rate at which a display can be driven. */
unsigned int servga_display_min_baud(const struct servga_display *display)
{
	if (display->link.packets)
		return SERVGA_BASE_BAUD;
	return display->fixed_baud ? display->baud : SERVGA_BAUD_MIN;
}

/* Returns the pixels in the largest mode of a display or its fallback. */
unsigned int servga_display_max_pixels(const struct servga_display *display)
{
	unsigned int pixels = 0;

	for (; display; display = display->fallback) {
		for (unsigned int i = 0; i < display->mode_count; i++) {
			const struct servga_mode *mode = &display->modes[i];

			pixels = max_t(unsigned int, pixels, mode->width * mode->lines);
		}
	}
	return pixels;
}

/* Returns the bytes of the largest encoder among the modes of a display and its fallback. */
size_t servga_display_state_size(const struct servga_display *display)
{
	size_t size = 0;

	for (; display; display = display->fallback) {
		for (unsigned int i = 0; i < display->mode_count; i++) {
			const struct servga_mode *mode = &display->modes[i];

			size = max(size, mode->ops->size(mode));
		}
	}
	return size;
}
