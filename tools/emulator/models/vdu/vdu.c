// SPDX-License-Identifier: GPL-2.0-only
/* The VDU interpreter: its receive buffer, its timing, and codes other than text and PLOT */

#include <string.h>
#include <sys/param.h>

#include "vdu.h"

static const uint8_t font[8 * 256] = {
#include "small-font.bytes"
};

/* Returns the length of a command on an Acorn machine. */
size_t vdu_length(uint8_t code)
{
	static const uint8_t operands[32] = {
		[1] = 1, [17] = 1, [18] = 2, [19] = 5, [22] = 1, [23] = 9, [24] = 8, [25] = 5,
		[28] = 4, [29] = 4, [31] = 2,
	};

	return 1 + (code < sizeof(operands) ? operands[code] : 0);
}

void vdu_reply(struct vdu *vdu, const uint8_t *bytes, size_t size)
{
	while (size--)
		vdu->display.send(vdu->display.context, *bytes++);
}

/* Does the common part of switching on. vdu_mode() must follow. */
void vdu_start(struct vdu *vdu, const struct vdu_variant *variant)
{
	memset(&vdu->display + 1, 0, sizeof(*vdu) - sizeof(vdu->display));
	vdu->variant = variant;
	vdu->ring.size = VDU_RING + 1;
	for (size_t i = 0; i < sizeof(font); i++)
		vdu->characters[i % 256][i / 256] = font[i] >> 1;
}

void vdu_colours(struct vdu *vdu, uint16_t white)
{
	vdu->text_colour[0] = white;
	vdu->text_colour[1] = 0;
	vdu->brush[0] = (struct vdu_brush){ white, VDU_SET };
	vdu->brush[1] = (struct vdu_brush){ 0, VDU_SET };
}

void vdu_windows(struct vdu *vdu)
{
	vdu->text_window = vdu_screen(vdu);
	vdu->window = vdu_screen(vdu);
	vdu->cursor = (struct vdu_point){};
	vdu->origin = (struct vdu_point){};
	vdu_move(vdu, (uint8_t []){ 25, 4, 0, 0, 0, 0 });
}

void vdu_mode(struct vdu *vdu, int width, int height, uint16_t all_ones, uint16_t white)
{
	vdu->width = width;
	vdu->height = height;
	vdu->all_ones = all_ones;
	vdu->at_graphics = false;
	vdu->font = (struct vdu_font){ vdu->characters[0], 8, 8, 1 };
	memset(vdu->pixel, 0, sizeof(vdu->pixel));
	vdu_colours(vdu, white);
	vdu_windows(vdu);
}

static void graphics_window(struct vdu *vdu, const uint8_t *command)
{
	struct vdu_box box = vdu_corners(vdu_locate(vdu, vdu_pair(command + 1)),
					 vdu_locate(vdu, vdu_pair(command + 5)));

	vdu->window = (struct vdu_box){
		MAX(box.left, 0), MAX(box.top, 0),
		MIN(box.right, vdu->width - 1), MIN(box.bottom, vdu->height - 1)
	};
}

/* Executes a command that the variant does not override. */
void vdu_execute(struct vdu *vdu, const uint8_t *command)
{
	if (vdu_text_execute(vdu, command))
		return;

	switch (command[0]) {
	case 2 ... 3:
		vdu->printing = command[0] == 2;
		break;
	case 14 ... 15:
		vdu->paged = command[0] == 14;
		break;
	case 16:
		vdu_fill(vdu, vdu->window, vdu->window, vdu->brush[1]);
		break;
	case 21:
		vdu->disabled = true;
		break;
	case 24:
		graphics_window(vdu, command);
		break;
	case 25:
		vdu_move(vdu, command);
		vdu_plot(vdu, command[1]);
		break;
	case 26:
		vdu_windows(vdu);
		break;
	case 29:
		vdu->origin = vdu_pair(command + 1);
		break;
	}
}

/* An unfinished command is dropped once the wire has been idle for too long. */
static void check_timeout(struct vdu *vdu, uint64_t now)
{
	if (vdu->received && vdu->variant->timeout && now >= vdu->free_at + vdu->variant->timeout) {
		vdu->received = 0;
		vdu->display.faults++;
	}
}

void vdu_run(struct emu_display *display, uint64_t until)
{
	struct vdu *vdu = (struct vdu *)display;

	while (ring_count(&vdu->ring) && vdu->free_at <= until) {
		vdu->free_at = MAX(vdu->free_at, display->now);
		display->now = vdu->free_at;
		vdu->command[vdu->received++] = ring_take(&vdu->ring);
		if (vdu->received < vdu->variant->length(vdu, vdu->command, vdu->received))
			continue;
		vdu->received = 0;
		vdu->free_at += vdu->variant->command_ns;
		if (vdu->disabled)
			vdu->disabled = vdu->command[0] != 6;
		else if (!vdu->variant->execute(vdu, vdu->command))
			vdu_execute(vdu, vdu->command);
	}
	if (!ring_count(&vdu->ring))
		check_timeout(vdu, until);
	display->now = until;
}

/* A byte that finds the buffer full is lost. */
void vdu_receive(struct emu_display *display, uint8_t byte)
{
	struct vdu *vdu = (struct vdu *)display;

	if (ring_free(&vdu->ring))
		ring_put(&vdu->ring, byte);
	else
		display->overflows++;
}

uint64_t vdu_next(const struct emu_display *display)
{
	const struct vdu *vdu = (const struct vdu *)display;
	uint64_t latest = display->now + EMU_FRAME_NS;

	if (!ring_count(&vdu->ring))
		return latest;
	return MIN(MAX(vdu->free_at, display->now + EMU_STEP_NS), latest);
}

unsigned int vdu_room(const struct emu_display *display)
{
	return ring_free(&((const struct vdu *)display)->ring);
}

bool vdu_busy(const struct emu_display *display)
{
	return ring_count(&((const struct vdu *)display)->ring);
}

void vdu_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct vdu *vdu = (const struct vdu *)display;

	shot->width = vdu->width;
	shot->height = vdu->height;
	for (int i = 0; i < vdu->width * vdu->height; i++)
		shot->pixel[i] = vdu->variant->rgb(vdu, vdu->pixel[i]);
}

void vdu_dump(const struct emu_display *display, FILE *out)
{
	const struct vdu *vdu = (const struct vdu *)display;
	int digits = snprintf(NULL, 0, "%x", vdu->all_ones);

	fprintf(out, "mode %dx%d\n", vdu->width, vdu->height);
	for (int i = 0; i < vdu->width * vdu->height; i++)
		fprintf(out, "%0*x%s", digits, vdu->pixel[i], (i + 1) % vdu->width ? "" : "\n");
}
