// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of the Agon VDP 2.16.0: its modes, palette and system commands
 *
 * It covers what the test vectors and the driver use, on top of the common VDU interpreter.
 *
 * A colour here is two bits each of red, green and blue. As on the real VDP, a mode with a palette
 * draws a colour with the first entry that holds it, whichever entry was selected.
 */

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "agon.h"

#define WHITE		0x3f
#define PLOT_BLOCK	184
#define PACKET_POLL	0x80
#define PACKET_KEY	0x81
#define PACKET_MODE	0x86

/* The subcommands of VDU 23,0 */
enum {
	POLL = 0x80,
	MODE_INFORMATION = 0x86,
	DEFINE = 0x90,
	FONT = 0x95,
	CONTROL_KEYS = 0x98,
	TEXT_VIEWPORT = 0x9c,
	BUFFERED = 0xa0,
	LOGICAL = 0xc0,
	FLUSH = 0xca,
};

static const struct {
	uint16_t width;
	uint16_t height;
	uint8_t colours;
} modes[] = {
	[0] = { 640, 480, 16 }, [3] = { 640, 240, 64 }, [4] = { 640, 240, 16 },
	[8] = { 320, 240, 64 }, [9] = { 320, 240, 16 }, [12] = { 320, 200, 64 },
	[13] = { 320, 200, 16 },
};

static void send_mode(struct agon *agon)
{
	struct vdu *vdu = &agon->vdu;
	const struct vdu_box *box = &vdu->text_window;
	const uint8_t packet[] = {
		PACKET_MODE, 8, vdu->width, vdu->width >> 8, vdu->height, vdu->height >> 8,
		(box->right + 1 - box->left) / vdu->font.width,
		(box->bottom + 1 - box->top) / vdu->font.height, vdu->all_ones + 1, agon->mode,
	};

	vdu_reply(vdu, packet, sizeof(packet));
}

/* Maps each colour to its nearest palette entry. A real VDP measures the distance in HSV. */
static void index_palette(struct agon *agon)
{
	for (int colour = 0; colour < 64; colour++) {
		int least = INT_MAX;

		agon->index[colour] = colour;
		for (int i = 0; agon->vdu.all_ones < WHITE && i <= agon->vdu.all_ones; i++) {
			int distance = 0;

			for (int shift = 0; shift < 6; shift += 2)
				distance += abs((colour >> shift & 3) -
						(agon->palette[i] >> shift & 3));
			if (distance < least) {
				least = distance;
				agon->index[colour] = i;
			}
		}
	}
}

/* Eight dark colours, eight bright ones, and then the others in order */
static void default_palette(struct agon *agon)
{
	int count = 0;

	for (; count < 16; count++)
		agon->palette[count] = count == 8 ? 0x15 :
				       (count < 8 ? 2 : 3) * ((count & 1) << 4 | (count & 2) << 1 |
							      (count & 4) >> 2);
	for (int colour = 0; colour < 64; colour++)
		if (!memchr(agon->palette, colour, 16))
			agon->palette[count++] = colour;
	index_palette(agon);
	memcpy(agon->selected, (uint8_t []){ 15, 0, 15, 0 }, sizeof(agon->selected));
}

static bool set_mode(struct agon *agon, uint8_t mode)
{
	if (mode >= sizeof(modes) / sizeof(*modes) || !modes[mode].colours)
		return false;
	agon->mode = mode;
	vdu_mode(&agon->vdu, modes[mode].width, modes[mode].height, modes[mode].colours - 1, WHITE);
	agon->clip = vdu_screen(&agon->vdu);
	default_palette(agon);
	agon_flush(agon);
	return true;
}

/* Reloads a colour from the palette. @which is 0 to 3: text fg and bg, graphics fg and bg. */
static void look_up(struct agon *agon, int which)
{
	struct vdu *vdu = &agon->vdu;
	uint16_t *colour = which < 2 ? &vdu->text_colour[which] : &vdu->brush[which - 2].colour;

	*colour = agon->palette[agon->selected[which]];
}

static void choose_colour(struct agon *agon, bool graphics, uint8_t number)
{
	int which = 2 * graphics + (number >> 7);

	if (number % 128 >= 64)
		return;
	agon->selected[which] = number & agon->vdu.all_ones;
	look_up(agon, which);
}

static void set_palette(struct agon *agon, const uint8_t *operands)
{
	uint8_t entry = operands[0] & agon->vdu.all_ones;

	if (operands[1] >= 64 && operands[1] != 255)
		return;
	agon->palette[entry] = operands[1] < 64 ? operands[1] :
			       operands[2] >> 6 << 4 | operands[3] >> 6 << 2 | operands[4] >> 6;
	index_palette(agon);
	for (int which = 0; which < 4; which++)
		if (agon->selected[which] == entry)
			look_up(agon, which);
}

static size_t video_length(const uint8_t *operands, size_t received)
{
	switch (operands[0]) {
	case POLL:
	case CONTROL_KEYS:
	case LOGICAL:
		return 2;
	case DEFINE:
		return 10;
	case FONT:
		return received < 2 ? 2 : operands[1] == 0 ? 5 : operands[1] == 1 ? 8 : 2;
	case BUFFERED:
		return 1 + agon_buffer_length(operands + 1, received - 1);
	default:
		return 1;
	}
}

static size_t agon_length(const struct vdu *vdu, const uint8_t *command, size_t received)
{
	static const uint8_t system[32] = { [0] = 1, [1] = 1, [7] = 3, [16] = 2, [27] = 1 };
	static const uint8_t bitmap[256] = { [3] = 4, [0x20] = 2, [0x21] = 5 };

	if (vdu->disabled || (!((const struct agon *)vdu)->awake && command[0] != 23))
		return 1;
	if (command[0] != 23)
		return command[0] == 27 ? 2 : vdu_length(command[0]);

	if (received < 2 || command[1] >= sizeof(system))
		return vdu_length(23);
	if (received > 2 && command[1] == 0)
		return 2 + video_length(command + 2, received - 2);
	return 2 + system[command[1]] + (received > 2 && command[1] == 27 ? bitmap[command[2]] : 0);
}

static bool video(struct agon *agon, const uint8_t *operands)
{
	struct vdu *vdu = &agon->vdu;
	bool good = true;

	if (operands[0] == CONTROL_KEYS)
		agon_needs_version(agon, 6);
	else if (operands[0] == FONT || operands[0] == TEXT_VIEWPORT || operands[0] == FLUSH)
		agon_needs_version(agon, 8);

	switch (operands[0]) {
	case POLL:
		vdu_reply(vdu, (uint8_t []){ PACKET_POLL, 1, operands[1] }, 3);
		if (agon->awake)
			return true;
		agon->awake = true;
		break;
	case MODE_INFORMATION:
		break;
	case DEFINE:
		memcpy(vdu->characters[operands[1]], operands + 2, 8);
		/* fallthrough */
	case FLUSH:
		agon_flush(agon);
		return true;
	case FONT:
		good = agon_font_execute(agon, operands + 1);
		if (operands[1])
			return good;
		break;
	case TEXT_VIEWPORT:
		vdu_text_window(vdu, vdu_corners(vdu->point[0], vdu->point[1]));
		break;
	case BUFFERED:
		return agon_buffer_execute(agon, operands + 1);
	case CONTROL_KEYS:
		agon->control_keys = operands[1];
		return true;
	case LOGICAL:
		agon->logical = operands[1];
		return true;
	default:
		return false;
	}
	send_mode(agon);
	return good;
}

static bool scroll(struct vdu *vdu, const uint8_t *operands)
{
	const struct vdu_box boxes[] = { vdu->text_window, vdu_screen(vdu), vdu->window };
	bool across = operands[1] < 2;
	int by = operands[2] ?: across ? vdu->font.width : vdu->font.height;

	if (operands[0] > 2 || operands[1] > 3)
		return false;
	by = operands[1] % 2 ? -by : by;
	vdu_scroll(vdu, boxes[operands[0]], across ? by : 0, across ? 0 : by);
	return true;
}

/* Executes VDU 23. The cursor is not drawn, so switching it does nothing. */
static bool system_command(struct agon *agon, const uint8_t *operands)
{
	switch (operands[0]) {
	case 0:
		return video(agon, operands + 1);
	case 1:
		return true;
	case 7:
		return scroll(&agon->vdu, operands + 1);
	case 16:
		agon->behaviour = (agon->behaviour & operands[2]) ^ operands[1];
		agon->vdu.hold_last_cell = agon->behaviour & 1;
		send_mode(agon);
		return agon->behaviour <= 1;
	case 27:
		return agon_bitmap_execute(agon, operands + 1);
	case 32 ... 255:
		memcpy(agon->vdu.characters[operands[0]], operands + 1, 8);
		agon_flush(agon);
		return true;
	default:
		return false;
	}
}

static bool agon_execute(struct vdu *vdu, const uint8_t *command)
{
	struct agon *agon = (struct agon *)vdu;
	uint8_t code = command[0];
	bool good = true;

	if (!agon->awake && code != 23)
		return true;

	switch (code) {
	case 17:
		choose_colour(agon, false, command[1]);
		break;
	case 18:
		good = command[1] <= VDU_INVERT;
		if (good) {
			choose_colour(agon, true, command[2]);
			vdu->brush[command[2] >> 7].action = command[1];
		}
		break;
	case 19:
		set_palette(agon, command + 1);
		break;
	case 20:
		default_palette(agon);
		vdu_colours(vdu, WHITE);
		break;
	case 22:
		good = set_mode(agon, command[1]);
		send_mode(agon);
		break;
	case 23:
		good = system_command(agon, command + 1);
		break;
	case 25:
		agon->clip = vdu->window;
		if ((command[1] & ~7) != PLOT_BLOCK)
			return false;
		vdu_move(vdu, command);
		if (command[1] % 4)
			vdu_plot_block(vdu, command[1] % 4 == 1);
		break;
	case 27:
	case 32 ... 126:
	case 128 ... 255:
		agon->clip = vdu->at_graphics ? vdu->window : vdu->text_window;
		agon_queue_glyph(agon, command[code == 27]);
		vdu_print(vdu, command[code == 27]);
		break;
	case 26:
		agon->clip = vdu_screen(vdu);
		/* fallthrough */
	case 4 ... 5:
	case 24:
	case 28:
		vdu_execute(vdu, command);
		send_mode(agon);
		break;
	default:
		return false;
	}
	vdu->display.faults += !good;
	return true;
}

static struct vdu_point agon_locate(const struct vdu *vdu, struct vdu_point coords)
{
	if (!((const struct agon *)vdu)->logical)
		return coords;
	return (struct vdu_point){
		coords.x * vdu->width / 1280, vdu->height - 1 - coords.y * vdu->height / 1024
	};
}

static uint16_t agon_pixel_value(const struct vdu *vdu, uint16_t colour)
{
	return ((const struct agon *)vdu)->index[colour];
}

static uint32_t agon_rgb(const struct vdu *vdu, uint16_t value)
{
	uint8_t colour = vdu->all_ones == WHITE ? value :
						  ((const struct agon *)vdu)->palette[value];

	return 0x55 * ((colour >> 4) << 16 | (colour >> 2 & 3) << 8 | (colour & 3));
}

static const struct vdu_variant variant = {
	.length = agon_length,
	.execute = agon_execute,
	.locate = agon_locate,
	.pixel_value = agon_pixel_value,
	.rgb = agon_rgb,
	.timeout = 200000000,
	.command_ns = 10000,
	.pixel_ns = 50,
};

static void agon_power_on(struct emu_display *display)
{
	struct agon *agon = (struct agon *)display;

	vdu_start(&agon->vdu, &variant);
	agon->awake = false;
	agon->control_keys = true;
	agon->logical = true;
	agon->behaviour = 0;
	agon_buffer_execute(agon, (uint8_t []){ 0xff, 0xff, 2, 0, 0 });
	set_mode(agon, 0);
	for (const char *banner = "Agon VDP (simulated)"; *banner; banner++)
		vdu_print(&agon->vdu, *banner);
	agon->vdu.cursor = (struct vdu_point){ 0, 8 };
}

static void agon_key(struct emu_display *display, uint8_t ascii)
{
	static const uint8_t codes[] = { 2, 3, 12, 14, 15 };
	struct agon *agon = (struct agon *)display;

	if (agon->control_keys && memchr(codes, ascii, sizeof(codes)))
		vdu_execute(&agon->vdu, &ascii);
	/* The code, the modifiers, the key's number, and whether it is down */
	for (int down = 1; down >= 0; down--)
		vdu_reply(&agon->vdu, (uint8_t []){ PACKET_KEY, 4, ascii, ascii < ' ', 0, down }, 6);
}

const struct emu_model emu_agon = {
	.name = "agon",
	.size = sizeof(struct agon),
	.baud = 1152000,
	.create = agon_power_on,
	.power_on = agon_power_on,
	.key = agon_key,
	.render = vdu_render,
	VDU_MODEL_OPERATIONS,
};
