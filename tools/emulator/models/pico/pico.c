// SPDX-License-Identifier: GPL-2.0-only
/* The models "pico" and "pico2": the firmware's own decoder, on a processor that takes no time */

#include <linux/kernel.h>
#include <string.h>

#include "pico.h"

struct pico_setup pico_setup;

/**
 * struct pico - The board
 * @display: the base
 * @setup: its settings
 * @next_frame: when its next video frame begins
 * @decoder: the firmware
 */
struct pico {
	struct emu_display display;
	struct pico_setup setup;
	uint64_t next_frame;
	struct decoder decoder;
};

struct decoder *pico_decoder(struct emu_display *display)
{
	return &((struct pico *)display)->decoder;
}

static void follow_rate(struct pico *pico)
{
	pico->display.baud = pico->setup.usb ? EMU_USB : SERVGA_BASE_BAUD << pico->decoder.rate;
}

static void pico_send(struct decoder *decoder, const uint8_t *bytes, unsigned int size)
{
	struct pico *pico = container_of(decoder, struct pico, decoder);

	follow_rate(pico);
	while (size--)
		pico->display.send(pico->display.context, *bytes++);
}

static void pico_create(struct emu_display *display)
{
	struct pico *pico = (struct pico *)display;

	pico->setup = pico_setup;
	pico->setup.wiring = pico_setup.wiring ?: wirings;
	display->usb_speed = DECODER_USB_SPEED * 1000;
	pico->decoder.chip = pico_chip(display->model);
	pico->decoder.wiring = pico->setup.wiring;
	card_show(&pico->decoder);
}

static void pico_power_on(struct emu_display *display)
{
	struct pico *pico = (struct pico *)display;

	memset(&pico->decoder, 0, sizeof(pico->decoder));
	pico->decoder.chip = pico_chip(display->model);
	pico->decoder.wiring = pico->setup.wiring;
	pico->decoder.send = pico_send;
	pico->decoder.speed = pico->setup.usb ? DECODER_USB_SPEED : 0;
	pico->next_frame = display->now + EMU_FRAME_NS;
	memcpy(pico->decoder.serial, PICO_SERIAL, SERVGA_SERIAL_SIZE);
	decoder_start(&pico->decoder);
	follow_rate(pico);
}

/* In its boot ROM, the chip does nothing that the model shows. */
static void pico_receive(struct emu_display *display, uint8_t byte)
{
	if (!pico_decoder(display)->wants_boot_rom)
		display->overflows += !decoder_receive(pico_decoder(display), &byte, 1);
}

static void decode(struct pico *pico)
{
	while (decoder_step(&pico->decoder))
		follow_rate(pico);
	pico->display.faults += pico->decoder.malformed;
	pico->decoder.malformed = 0;
}

static void pico_run(struct emu_display *display, uint64_t until)
{
	struct pico *pico = (struct pico *)display;

	decode(pico);
	for (; pico->next_frame <= until; pico->next_frame += EMU_FRAME_NS) {
		display->now = pico->next_frame;
		decoder_frame(&pico->decoder);
		follow_rate(pico);
		decode(pico);
	}
	display->now = until;
}

static uint64_t pico_next(const struct emu_display *display)
{
	const struct pico *pico = (const struct pico *)display;

	return decoder_waiting(&pico->decoder) ? display->now + EMU_STEP_NS : pico->next_frame;
}

static unsigned int pico_room(const struct emu_display *display)
{
	return DECODER_RING - decoder_waiting(&((const struct pico *)display)->decoder);
}

static bool pico_busy(const struct emu_display *display)
{
	return pico_room(display) < DECODER_RING ||
	       stray_is_pending(&((const struct pico *)display)->decoder);
}

static bool pico_has_signal(const struct emu_display *display)
{
	const struct decoder *decoder = &((const struct pico *)display)->decoder;

	return decoder->screen.dark != SERVGA_DARK_SLEEP && !decoder->wants_boot_rom;
}

static uint16_t colour_at(const struct decoder *decoder, unsigned int x, unsigned int y)
{
	const struct screen *screen = &decoder->screen;
	unsigned int height = decoder->grid.height, pixel;
	struct cell cell;

	if (screen->depth) {
		pixel = screen_get(screen, x, y);
		return screen->depth == 16 ? pixel : screen->palette[pixel];
	}
	if (y / height >= decoder->grid.rows)
		return 0;
	cell = screen->cell[y / height][x / 8];
	pixel = screen->tile[cell.tile * SERVGA_CELL_LINES_MAX + y % height] << x % 8 & 0x80;
	return wiring_cell_colour(decoder->wiring, pixel ? cell.attr & 15 : cell.attr >> 4);
}

static void pico_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct decoder *decoder = &((const struct pico *)display)->decoder;

	shot->width = decoder->screen.width;
	shot->height = decoder->screen.lines;
	for (unsigned int i = 0; i < shot->width * shot->height; i++) {
		uint16_t colour = decoder->screen.dark || decoder->wants_boot_rom ? 0 :
				  colour_at(decoder, i % shot->width, i / shot->width);

		shot->pixel[i] = wiring_rgb(decoder->wiring, wiring_pins(decoder->wiring, colour));
	}
}

static void dump_bytes(const void *bytes, size_t size, FILE *out)
{
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%02x", ((const uint8_t *)bytes)[i]);
	fputc('\n', out);
}

/* Prints the mode, the rows of cells or the lines of pixels, and the tiles. */
static void pico_dump(const struct emu_display *display, FILE *out)
{
	const struct decoder *decoder = &((const struct pico *)display)->decoder;
	const struct screen *screen = &decoder->screen;
	const struct grid *grid = &decoder->grid;

	if (screen->depth)
		fprintf(out, "mode pixel %ux%u-%u\n", screen->width, screen->lines, screen->depth);
	else
		fprintf(out, "mode cell %u%s\n", grid->height,
			screen->layout & SERVGA_LAYOUT_DOUBLED ? " doubled" : "");
	for (unsigned int y = 0; screen->depth && y < screen->lines; y++)
		dump_bytes(screen->pixel + screen_line(screen, y), screen->pitch, out);
	for (unsigned int row = 0; !screen->depth && row < grid->rows; row++)
		dump_bytes(screen->cell[row], sizeof(screen->cell[row]), out);
	for (unsigned int tile = 0; tile < grid->tiles; tile++)
		dump_bytes(screen->tile + tile * grid->tile_size, grid_tile_bytes(grid), out);
}

#define PICO_MODEL(its_name) {		\
	.name = its_name,		\
	.size = sizeof(struct pico),	\
	.baud = SERVGA_BASE_BAUD,	\
	.immediate = true,		\
	.samples_bits = true,		\
	.create = pico_create,		\
	.power_on = pico_power_on,	\
	.receive = pico_receive,	\
	.run = pico_run,		\
	.next = pico_next,		\
	.room = pico_room,		\
	.busy = pico_busy,		\
	.render = pico_render,		\
	.has_signal = pico_has_signal,	\
	.dump = pico_dump,		\
}

const struct emu_model emu_pico = PICO_MODEL("pico");
const struct emu_model emu_pico2 = PICO_MODEL("pico2");
