// SPDX-License-Identifier: GPL-2.0-only
/*
 * The options of attach, checked against the driver's table of displays
 *
 * The driver can only answer EINVAL, so whatever it would refuse is refused here first, with the
 * choices. Every refusal ends the program.
 */

#include <ctype.h>
#include <err.h>
#include <linux/font.h>
#include <linux/kernel.h>
#include <string.h>

#include "choices.h"
#include "servgactl.h"
#include "settings.h"

#define SIDE_MAX	9999
#define TIMES_SIGN	"\u00d7"

/* The table brings the encoders with it, which never run here. */
const struct font_desc *find_font(const char *name)
{
	(void)name;
	return NULL;
}

/* Returns a parameter of the loaded module, in a buffer that the next call reuses; or NULL. */
static const char *parameter(const char *name)
{
	static char text[64];
	char path[64];
	FILE *file;
	bool set;

	snprintf(path, sizeof(path), MODULE_SYSFS "/parameters/%s", name);
	file = fopen(path, "r");
	if (!file)
		return NULL;
	set = fscanf(file, "%63s", text) == 1 && strcmp(text, "(null)");
	fclose(file);
	return set ? text : NULL;
}

/* Reads a number from 1 to @highest and steps past it. Returns 0 if there is none. */
static unsigned int take_number(const char **text, unsigned int highest)
{
	unsigned long value;
	char *end;

	if (!isdigit((unsigned char)**text))
		return 0;
	value = strtoul(*text, &end, 10);
	*text = end;
	return value <= highest ? value : 0;
}

/* Steps past @word, in either case, if the text starts with it. */
static bool take_word(const char **text, const char *word)
{
	if (strncasecmp(*text, word, strlen(word)))
		return false;
	*text += strlen(word);
	return true;
}

void settings_parse_display(struct servga_attach *settings, const char *text)
{
	struct choices names = {};

	for (unsigned int i = 0; servga_display_at(i); i++) {
		const char *name = servga_display_at(i)->name;

		if (!strcasecmp(name, text)) {
			snprintf(settings->display, sizeof(settings->display), "%s", name);
			return;
		}
		choices_add(&names, "%s", name);
	}
	errx(EXIT_USAGE, "there is no display '%s'; the displays are %s", text,
	     choices_text(&names, "and"));
}

void settings_parse_mode(struct servga_attach *settings, const char *text)
{
	const char *next = text, *depth = "32";
	u16 width = take_number(&next, SIDE_MAX), lines = 0;
	u8 bits;

	if (take_word(&next, "x") || take_word(&next, TIMES_SIGN))
		lines = take_number(&next, SIDE_MAX);
	if (!width || !lines || (*next && (*next != '-' || !next[1])))
		errx(EXIT_USAGE, "--mode takes a size such as 360x480 or 360x480-16, not '%s'",
		     text);

	if (*next)
		depth = next + 1;
	next = depth;
	bits = take_number(&next, 32);
	if (*next || (bits != 8 && bits != 16 && bits != 32))
		errx(EXIT_USAGE, "a mode's depth is 8, 16 or 32, not '%s'", depth);
	snprintf(settings->mode, sizeof(settings->mode), "%ux%u-%u", width, lines, bits);
}

void settings_parse_rotation(struct servga_attach *settings, const char *text)
{
	char *end;
	long degrees = strtol(text, &end, 10);

	if (end == text || *end || degrees < 0 || degrees > 270 || degrees % 90)
		errx(EXIT_USAGE, "--rotation is 0, 90, 180 or 270, not '%s'", text);
	settings->rotation = degrees;
	settings->flags |= SERVGA_ATTACH_ROTATION;
}

void settings_parse_speed(struct servga_attach *settings, const char *text)
{
	char *end;
	long baud = strtol(text, &end, 10);

	if (*end || baud < 1 || baud > SERVGA_BAUD_MAX)
		errx(EXIT_USAGE, "--max-speed takes a baud rate up to %d, such as 115200, not '%s'",
		     SERVGA_BAUD_MAX, text);
	settings->max_speed = baud;
}

/* Returns the display that the driver will expect, or NULL if only the loaded module can tell. */
const struct servga_display *settings_display(const struct servga_attach *settings)
{
	const char *name = settings->display[0] ? settings->display : parameter("display");
	const struct of_device_id *id = name ? servga_display_find(name) : NULL;

	return id ? id->data : NULL;
}

static unsigned int max_speed(const struct servga_attach *settings,
			      const struct servga_display *display)
{
	return settings->max_speed ?: strtoul(parameter("max_speed") ?: "0", NULL, 10) ?:
	       display->baud;
}

/* Returns the rate that the driver will ask of the port; with packets, the highest. */
unsigned int settings_baud(const struct servga_attach *settings,
			   const struct servga_display *display)
{
	return display->fixed_baud ?
		       display->baud :
		       min_t(unsigned int, max_speed(settings, display), SERVGA_BAUD_MAX);
}

static void check_mode(const struct servga_attach *settings, const struct servga_display *display)
{
	const char *mode = settings->mode[0] ? settings->mode : parameter("mode");
	struct choices sizes = {};
	unsigned int width, lines;

	if (!mode || sscanf(mode, "%ux%u", &width, &lines) != 2 ||
	    servga_display_may_have_size(display, width, lines))
		return;

	for (const struct servga_display *d = display; d; d = servga_display_next(d))
		for (unsigned int i = 0; i < d->mode_count; i++)
			choices_add(&sizes, "%ux%u", d->modes[i].width,
				    d->modes[i].lines);
	errx(EXIT_USAGE, "the %s display has no mode %ux%u%s; it has %s",
	     settings->display[0] ? settings->display : display->name, width, lines,
	     settings->mode[0] ? "" : " (the module's parameter mode)",
	     choices_text(&sizes, "and"));
}

/* Checks the mode against just the named display, without its fallback's or successor's modes. */
void settings_check_mode_of(const struct servga_attach *settings, const char *name)
{
	const struct of_device_id *id = servga_display_find(name);
	struct servga_display display;

	if (!id)
		return;
	display = *(const struct servga_display *)id->data;
	while (strcmp(display.name, name) && servga_display_next(&display))
		display = *servga_display_next(&display);
	display.fallback = NULL;
	display.successor = NULL;
	check_mode(settings, &display);
}

static void check_speed(const struct servga_attach *settings, const struct servga_display *display)
{
	unsigned int baud = max_speed(settings, display);
	unsigned int lowest = servga_display_min_baud(display);

	if (baud < lowest)
		errx(EXIT_USAGE, "the %s display %s %u baud, not %u%s",
		     settings->display[0] ? settings->display : display->name,
		     display->fixed_baud ? "runs only at" : "needs at least", lowest, baud,
		     settings->max_speed ? "" : " (the module's parameter max_speed)");
}

/* Checks the mode and the speed, or the module's defaults for them, if the display is known. */
void settings_check(const struct servga_attach *settings)
{
	const struct servga_display *display = settings_display(settings);

	if (!display)
		return;
	check_mode(settings, display);
	check_speed(settings, display);
}
