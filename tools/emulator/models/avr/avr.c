// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the AVR display: 320x240 in RGB555, with an older variant of the VDU codes
 *
 * Documentation/displays.rst lists what was chosen where its description is silent.
 */

#include <string.h>

#include "emulator/models/vdu/vdu.h"

#define WIDTH		320
#define HEIGHT		240
#define UNIT_SHIFT	2
#define WHITE		0x7fff
#define BITMAP_HEAD	7
#define BITMAP_MAX	1024
#define FIRST_DEFINED	224
#define OS_VERSION	1
#define PLOT_MOVE	160
#define PLOT_COPY	168

enum osbyte {
	OS_BREAK = 0,
	OS_BRIGHTNESS = 19,
	OS_FONT = 25,
	OS_STATUS = 117,
	OS_CURSOR = 134,
	OS_CHARACTER = 135,
	OS_START_LINE = 144,
	OS_CURSOR_PATTERN = 154,
	OS_COLOURS = 155,
	OS_EEPROM_READ = 161,
	OS_EEPROM_WRITE = 162,
	OS_WIDTH = 184,
	OS_PAGE_LINES = 217,
	OS_USER_FLAG = 241,
};

/**
 * struct avr - The display
 * @vdu: the common interpreter
 * @mode: the screen mode
 * @variable: the system variable of each OSBYTE that has one
 * @eeprom: the user's EEPROM
 */
struct avr {
	struct vdu vdu;
	uint8_t mode;
	uint8_t variable[256];
	uint8_t eeprom[256];
};

static void set_mode(struct avr *avr, uint8_t mode)
{
	static const uint8_t widths[] = { 4, 8, 16, 4, 8, 16, 8 };

	if (mode >= sizeof(widths))
		return;
	avr->mode = mode;
	vdu_mode(&avr->vdu, WIDTH, HEIGHT, WHITE, WHITE);
	avr->vdu.font.width = widths[mode];
}

/* Resets all but the user flag and the EEPROM. */
static void restart(struct avr *avr)
{
	uint8_t flag = avr->variable[OS_USER_FLAG];

	memset(avr->variable, 0, sizeof(avr->variable));
	avr->variable[OS_BRIGHTNESS] = 0xff;
	avr->variable[OS_CURSOR_PATTERN] = 0x80;
	avr->variable[OS_PAGE_LINES] = 6;
	avr->variable[OS_USER_FLAG] = flag;
	set_mode(avr, 1);
	for (const char *banner = "AVR VDU 1 (simulated)"; *banner; banner++)
		vdu_print(&avr->vdu, *banner);
	avr->vdu.cursor = (struct vdu_point){ 0, 8 };
}

static size_t bitmap_bytes(const uint8_t *command)
{
	size_t bytes = 2 * command[5] * command[6];

	return bytes <= BITMAP_MAX ? bytes : 0;
}

static size_t avr_length(const struct vdu *vdu, const uint8_t *command, size_t received)
{
	(void)vdu;
	switch (command[0]) {
	case 1:
		return 1;
	case 17:
	case 27:
		return 4;
	case 18:
		return 5;
	case 19:
		return BITMAP_HEAD + (received < BITMAP_HEAD ? 0 : bitmap_bytes(command));
	default:
		return vdu_length(command[0]);
	}
}

static uint16_t colour_of(const uint8_t *rgb)
{
	return rgb[0] % 32 << 10 | rgb[1] % 32 << 5 | rgb[2] % 32;
}

static void bitmap(struct vdu *vdu, const uint8_t *command)
{
	struct vdu_point at = vdu_locate(vdu, vdu_pair(command + 1));

	for (size_t n = 0; n < bitmap_bytes(command) / 2; n++) {
		uint16_t rgb565 = vdu_word(command + BITMAP_HEAD + 2 * n);

		vdu_dot(vdu, vdu->window, at.x + n % command[5], at.y + n / command[5],
			(struct vdu_brush){ rgb565 >> 6 << 5 | rgb565 % 32, VDU_SET });
	}
}

static void define(struct vdu *vdu, uint8_t character, const uint8_t *columns)
{
	if (character < FIRST_DEFINED)
		return;
	memset(vdu->characters[character], 0, 8);
	for (int n = 0; n < 8 * 8; n++)
		vdu->characters[character][n % 8] |= (columns[n / 8] >> n % 8 & 1) << (7 - n / 8);
}

static uint8_t character_at_cursor(const struct vdu *vdu)
{
	const struct vdu_point *at = &vdu->cursor;
	int width = vdu->font.width;

	for (int character = ' '; character < 256 && at->x + width <= WIDTH; character++) {
		bool same = true;

		for (int n = 0; n < width * 8 && same; n++) {
			int x = n % width, y = n / width;
			bool set = vdu->characters[character][y] << (width > 8 ? x / 2 : x) & 0x80;

			same = set == (vdu->pixel[(at->y + y) * WIDTH + at->x + x] !=
				       vdu->text_colour[1]);
		}
		if (same)
			return character;
	}
	return 0;
}

static uint8_t status(const struct avr *avr)
{
	const struct vdu *vdu = &avr->vdu;
	struct vdu_box screen = vdu_screen(vdu);

	return (avr->variable[OS_CURSOR_PATTERN] != 0) |
	       (memcmp(&vdu->text_window, &screen, sizeof(screen)) != 0) << 2 | vdu->paged << 3 |
	       vdu->printing << 4 | vdu->at_graphics << 6;
}

/* Executes an OSBYTE system call. Leaves the result in @out, and returns its length. */
static size_t osbyte(struct avr *avr, uint8_t call, uint8_t x, uint8_t y, uint8_t *out)
{
	struct vdu *vdu = &avr->vdu;
	uint8_t width = (vdu->font.width & y) ^ x;

	out[0] = call;
	switch (call) {
	case OS_BREAK:
		if (!x)
			restart(avr);
		out[0] = OS_VERSION;
		break;
	case OS_FONT:
		avr->variable[call] = x < 4 ? x : avr->variable[call];
		out[0] = avr->variable[call];
		break;
	case OS_BRIGHTNESS:
	case OS_START_LINE:
	case OS_CURSOR_PATTERN:
	case OS_PAGE_LINES:
	case OS_USER_FLAG:
		avr->variable[call] = (avr->variable[call] & y) ^ x;
		out[0] = avr->variable[call];
		break;
	case OS_WIDTH:
		if (width == 4 || width == 8 || width == 16)
			vdu->font.width = width;
		out[0] = vdu->font.width;
		break;
	case OS_STATUS:
		out[0] = status(avr);
		break;
	case OS_CURSOR:
		out[0] = (vdu->cursor.x - vdu->text_window.left) / vdu->font.width;
		out[1] = (vdu->cursor.y - vdu->text_window.top) / vdu->font.height;
		return 2;
	case OS_CHARACTER:
		out[0] = character_at_cursor(vdu);
		out[1] = avr->mode;
		return 2;
	case OS_COLOURS:
		for (int n = 0; n < 6; n++)
			out[n] = vdu->brush[n / 3].colour >> (10 - n % 3 * 5) & 31;
		return 6;
	case OS_EEPROM_READ:
		out[0] = avr->eeprom[x];
		break;
	case OS_EEPROM_WRITE:
		avr->eeprom[x] = y;
		return 0;
	}
	return 1;
}

/* A circle's radius is the difference in height alone. */
static void plot(struct vdu *vdu, const uint8_t *command)
{
	int family = command[1] & ~7, x;

	vdu_move(vdu, command);
	x = vdu->point[0].x;
	if (family == PLOT_CIRCLE || family == PLOT_DISC)
		vdu->point[0].x = vdu->point[1].x;
	if (family != PLOT_MOVE && family != PLOT_COPY)
		vdu_plot(vdu, command[1]);
	else if (command[1] % 4)
		vdu_plot_block(vdu, family == PLOT_MOVE);
	vdu->point[0].x = x;
}

static bool avr_execute(struct vdu *vdu, const uint8_t *command)
{
	struct avr *avr = (struct avr *)vdu;
	uint8_t result[6];

	switch (command[0]) {
	case 17:
		vdu->text_colour[command[1] >> 7] = colour_of(command + 1);
		break;
	case 18:
		if (command[1] <= VDU_INVERT)
			vdu->brush[command[2] >> 7] = (struct vdu_brush){
				colour_of(command + 2), command[1]
			};
		break;
	case 19:
		bitmap(vdu, command);
		break;
	case 20:
		vdu_colours(vdu, WHITE);
		break;
	case 22:
		set_mode(avr, command[1]);
		break;
	case 23:
		define(vdu, command[1], command + 2);
		break;
	case 25:
		plot(vdu, command);
		break;
	case 27:
		vdu_reply(vdu, result, osbyte(avr, command[1], command[2], command[3], result));
		break;
	default:
		return false;
	}
	return true;
}

static struct vdu_point avr_locate(const struct vdu *vdu, struct vdu_point coords)
{
	return (struct vdu_point){ coords.x >> UNIT_SHIFT,
				   vdu->height - 1 - (coords.y >> UNIT_SHIFT) };
}

static uint16_t avr_pixel_value(const struct vdu *vdu, uint16_t colour)
{
	(void)vdu;
	return colour;
}

/* Even steps between the levels that the console uses, which are 0, 10, 21 and 31 */
static uint32_t avr_rgb(const struct vdu *vdu, uint16_t value)
{
	uint32_t rgb = 0;

	(void)vdu;
	for (int shift = 10; shift >= 0; shift -= 5) {
		int level = value >> shift & 31;

		rgb = rgb << 8 | (level <= 10 ? level * 85 / 10 :
				  level <= 21 ? 85 + (level - 10) * 85 / 11 :
						170 + (level - 21) * 85 / 10);
	}
	return rgb;
}

static const struct vdu_variant variant = {
	.length = avr_length,
	.execute = avr_execute,
	.locate = avr_locate,
	.pixel_value = avr_pixel_value,
	.rgb = avr_rgb,
	.command_ns = 20000,
	.pixel_ns = 1000,
};

static void avr_power_on(struct emu_display *display)
{
	struct avr *avr = (struct avr *)display;

	vdu_start(&avr->vdu, &variant);
	avr->variable[OS_USER_FLAG] = 0;
	restart(avr);
}

static void avr_create(struct emu_display *display)
{
	struct avr *avr = (struct avr *)display;

	memset(avr->eeprom, 0xff, sizeof(avr->eeprom));
	avr_power_on(display);
}

/* The start line rotates the screen vertically. The cursor inverts lines, and does not blink. */
static void avr_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct avr *avr = (const struct avr *)display;
	const struct vdu *vdu = &avr->vdu;
	int start = (int8_t)avr->variable[OS_START_LINE] + HEIGHT;

	shot->width = WIDTH;
	shot->height = HEIGHT;
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		int x = i % WIDTH, y = (i / WIDTH + start) % HEIGHT;
		unsigned int col = x - vdu->cursor.x, line = y - vdu->cursor.y;
		bool cursor = !vdu->at_graphics && col < (unsigned int)vdu->font.width &&
			      line < 8 && avr->variable[OS_CURSOR_PATTERN] >> line & 1;

		shot->pixel[i] = avr_rgb(vdu, vdu->pixel[y * WIDTH + x] ^ cursor * WHITE);
	}
}

const struct emu_model emu_avr = {
	.name = "avr",
	.size = sizeof(struct avr),
	.baud = 115200,
	.create = avr_create,
	.power_on = avr_power_on,
	.render = avr_render,
	VDU_MODEL_OPERATIONS,
};
