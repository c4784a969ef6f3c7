// SPDX-License-Identifier: GPL-2.0-only
/* PIC18 model: the parser of the ESC language (Documentation/terminal.rst), and image mode */

#include <string.h>
#include <sys/param.h>

#include "pic18.h"

#define NUMBER_MAX	32767

/* The letters of each mode's commands: those without parameters, then those with */
static const char *const letters[][2] = {
	[MODE_TEXT] = { "?ESnOF", "mPfbYyxdwWesp" },
	[MODE_IMAGE] = { "?", "mPfblsp" },
	[MODE_PLOT] = { "?E", "mPfbpslLce" },
	[MODE_CELL] = { "?", "mP" },
	[MODE_STORE] = { "?", "mP" },
};

/* Converts a colour from CGA's bit order (blue 1, red 4) to an attribute's (red 1, blue 4). */
unsigned int from_cga(unsigned int colour)
{
	return (colour & 10) | (colour & 1) << 2 | (colour & 4) >> 2;
}

static const char *set_mode(struct video *video, unsigned int mode)
{
	if (mode > MODE_PLOT || mode == video->mode)
		return REFUSED;

	video->dark = false;
	if (video->mode >= MODE_CELL)
		video->attr = DEFAULT_ATTR;
	video->mode = mode;
	memset(video->ram, 0, sizeof(video->ram));
	if (mode == MODE_TEXT)
		text_enter(video);
	return ACCEPTED;
}

static const char *image_command(struct video *video, const struct esc *esc, const uint8_t *p)
{
	uint8_t *attrs = video->ram, attr = p[0] << 4 | p[1];

	if (esc->letter == 'l')
		return p[0] < SERVGA_STORE_SLOTS ? ACCEPTED : REFUSED;

	if (esc->letter == 'p')
		memset(attrs, attr, IMAGE_ROWS * SERVGA_COLUMNS);
	else if (esc->value[2] < VIDEO_WIDTH && esc->value[3] < SERVGA_LINES)
		attrs[esc->value[3] / 8 * SERVGA_COLUMNS + esc->value[2] / 8] = attr;
	return NULL;
}

/* Executes the part of a command that needs neither the flash nor the UART. Returns its reply. */
const char *esc_command(struct video *video, const struct esc *esc)
{
	uint8_t p[ESC_PARAMETERS];

	for (int i = 0; i < ESC_PARAMETERS; i++)
		p[i] = MIN(esc->value[i], 255);

	switch (esc->letter) {
	case 'm':
		return set_mode(video, p[0]);
	case 'f':
	case 'b':
		if (p[0] > 15)
			return REFUSED;
		video->attr = esc->letter == 'f' ? (video->attr & 0xf0) | from_cga(p[0]) :
						   (video->attr & 0x0f) | from_cga(p[0]) << 4;
		return ACCEPTED;
	}

	if (video->mode == MODE_TEXT)
		return text_command(video, esc->letter, p);
	if (video->mode == MODE_PLOT)
		return plot_command(video, esc);
	return image_command(video, esc, p);
}

static const char *execute(struct pic18 *pic18, const struct esc *esc)
{
	struct video *video = &pic18->ram.video;
	const char *reply;

	if (esc->letter == SERVGA_ESC_IDENTIFY) {
		link_identify(pic18);
		return NULL;
	}
	if (esc->letter == SERVGA_ESC_OPEN) {
		if (esc->value[0] > TOP_RATE)
			return REFUSED;
		link_open(pic18, esc->value[0]);
		return NULL;
	}

	reply = esc_command(video, esc);
	if (video->mode == MODE_IMAGE && strchr("ml", esc->letter) && !strcmp(reply, ACCEPTED))
		image_show(pic18, esc->letter == 'l' ? esc->value[0] : SERVGA_STORE_SLOTS - 1);
	return reply;
}

static bool is_command(const struct video *video, uint8_t letter, bool with_parameters)
{
	return letter && strchr(letters[video->mode][with_parameters], letter);
}

/* Parses a byte of a command's parameters. Returns the reply, or NULL if there is none yet. */
static const char *parameter(struct pic18 *pic18, uint8_t byte)
{
	struct esc *esc = &pic18->ram.esc, command;
	uint16_t *value = &esc->value[MIN(esc->count, ESC_PARAMETERS)];

	if (byte >= '0' && byte <= '9') {
		*value = MIN(*value * 10 + byte - '0', NUMBER_MAX);
		return NULL;
	}
	esc->count += esc->count < 128;
	if (byte == ',')
		return NULL;

	command = *esc;
	*esc = (struct esc){};
	if ((byte != ';' && byte != '\r') || !is_command(&pic18->ram.video, command.letter, true))
		return REFUSED;
	return execute(pic18, &command);
}

/* Parses a byte received in the terminal state, that is, outside a session. */
void esc_byte(struct pic18 *pic18, uint8_t byte)
{
	struct video *video = &pic18->ram.video;
	struct esc *esc = &pic18->ram.esc;
	const char *reply = NULL;

	if (esc->letter) {
		reply = parameter(pic18, byte);
	} else if (esc->after_esc) {
		esc->after_esc = false;
		if (is_command(video, byte, true))
			esc->letter = byte;
		else if (is_command(video, byte, false))
			reply = execute(pic18, &(struct esc){ .letter = byte });
		else
			reply = REFUSED;
	} else if (byte == SERVGA_ESC) {
		esc->after_esc = true;
	} else if (byte >= ' ' && video->mode == MODE_TEXT) {
		text_print(video, byte);
	}

	if (reply)
		pic18_send_string(pic18, reply);
}
