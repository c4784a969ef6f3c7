// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model "servga-hex", which runs the firmware's HEX file on the PIC18 simulator
 *
 * Screenshots come from the pins alone. The firmware's symbols serve only to dump its memory, to
 * find the mode's height and to detect when it is idle.
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "hex.h"
#include "video.h"

#define SYMBOLS_MAX	2048
#define FRAME_CYCLES	(455 * 525)
#define POLL_INTERVAL_NS	500000
/* Keeps even the session's small ring below the level at which the firmware sends WT! */
#define BACKLOG_MAX	200

const char *hex_firmware = FIRMWARE_HEX;
struct chip_readings hex_readings = CHIP_USUAL_READINGS;

/**
 * struct hex - The board
 * @display: the base
 * @chip: the chip
 * @symbol: the firmware's symbols
 * @symbols: how many there are
 * @epoch: when it was switched on
 * @idle: whether the main loop, on its last iteration, had nothing to do
 * @tail: the ring's tail on that iteration; in between, its two bytes may be half written
 * @rx_tail: the address of the firmware's variable of that name
 * @tx_head: the address of the firmware's variable of that name
 * @tx_tail: the address of the firmware's variable of that name
 * @reply: the address of the firmware's variable of that name
 */
struct hex {
	struct emu_display display;
	struct chip chip;
	struct {
		char name[32];
		unsigned int value;
	} symbol[SYMBOLS_MAX];
	unsigned int symbols;
	uint64_t epoch;
	bool idle;
	unsigned int tail;
	unsigned int rx_tail;
	unsigned int tx_head;
	unsigned int tx_tail;
	unsigned int reply;
};

struct chip *hex_chip(struct emu_display *display)
{
	return &((struct hex *)display)->chip;
}

/* Returns a symbol's value, or NULL if the firmware has none of that name. */
static const unsigned int *find_symbol(const struct hex *hex, const char *name)
{
	for (unsigned int i = 0; i < hex->symbols; i++)
		if (!strcmp(hex->symbol[i].name, name))
			return &hex->symbol[i].value;
	return NULL;
}

unsigned int hex_symbol(const struct emu_display *display, const char *name)
{
	const unsigned int *value = find_symbol((const struct hex *)display, name);

	if (!value)
		errx(EXIT_FAILURE, "the firmware has no symbol '%s'", name);
	return *value;
}

static const uint8_t *variable(const struct hex *hex, const char *name)
{
	return &hex->chip.data[hex_symbol(&hex->display, name) % CHIP_RAM];
}

static bool flag(const struct hex *hex, const char *name)
{
	return *variable(hex, "flags") >> hex_symbol(&hex->display, name) % 8 & 1;
}

/* Returns the bytes that the firmware has yet to consume. */
static unsigned int backlog(const struct hex *hex)
{
	const struct chip *chip = &hex->chip;
	int in_ring = chip_word(chip, DMA2DPTRL) - hex->tail;

	if (in_ring < 0)
		in_ring += chip_word(chip, DMA2DSZL);
	return in_ring + chip->uart.queued +
	       chip->uart.count + chip->uart.dma_full;
}

static void main_loop_trap(void *context)
{
	struct hex *hex = context;
	const struct chip *chip = &hex->chip;

	hex->tail = chip_word(chip, hex->rx_tail);
	hex->idle = !backlog(hex) && !chip->data[hex->reply] && !chip->uart.tx_full &&
		    chip->data[hex->tx_head] == chip->data[hex->tx_tail] &&
		    chip->cycle > chip->uart.tx_free + 1000;
}

static void update_baud(struct hex *hex)
{
	hex->display.baud = emu_nominal_baud(chip_baud(&hex->chip));
}

static void chip_tx(void *context, uint8_t byte)
{
	struct hex *hex = context;

	update_baud(hex);
	hex->display.now = hex->epoch + (__uint128_t)hex->chip.cycle * EMU_SECOND_NS / CHIP_HZ;
	hex->display.send(hex->display.context, byte);
}

/* Reads the file whose name is the image's, with .sym in place of any extension. */
static void read_symbols(struct hex *hex, const char *image)
{
	const char *dot = strrchr(basename(image), '.') ?: image + strlen(image);
	char path[4096];
	FILE *file;

	snprintf(path, sizeof(path), "%.*s.sym", (int)(dot - image), image);
	file = fopen(path, "r");
	if (!file)
		err(EXIT_FAILURE, "cannot read %s", path);
	while (hex->symbols < SYMBOLS_MAX && fscanf(file, "%31s %x", hex->symbol[hex->symbols].name,
						    &hex->symbol[hex->symbols].value) == 2)
		hex->symbols++;
	fclose(file);
}

static void hex_create(struct emu_display *display)
{
	struct hex *hex = (struct hex *)display;

	if (!chip_load(&hex->chip.flash, hex_firmware))
		exit(EXIT_FAILURE);
	read_symbols(hex, hex_firmware);

	hex->rx_tail = variable(hex, "rx_tail") - hex->chip.data;
	hex->tx_head = variable(hex, "tx_head") - hex->chip.data;
	hex->tx_tail = variable(hex, "tx_tail") - hex->chip.data;
	hex->reply = variable(hex, "reply") - hex->chip.data;
	hex->chip.readings = hex_readings;
	hex->chip.send = chip_tx;
	hex->chip.trap = main_loop_trap;
	hex->chip.trap_at = hex_symbol(display, "main");
	hex->chip.context = hex;
}

static void hex_power_on(struct emu_display *display)
{
	struct hex *hex = (struct hex *)display;

	chip_power_on(&hex->chip);
	hex->epoch = display->now;
	hex->idle = false;
	display->baud = SERVGA_BASE_BAUD;
}

static void hex_receive(struct emu_display *display, uint8_t byte)
{
	struct hex *hex = (struct hex *)display;
	unsigned int ring = chip_word(&hex->chip, DMA2DSZL);

	/* The head is about to run into the tail. */
	if (ring && !hex->chip.uart.queued && backlog(hex) == ring - 1)
		display->overflows += ring;
	chip_receive(&hex->chip, byte);
	hex->idle = false;
}

static void hex_run(struct emu_display *display, uint64_t until)
{
	struct hex *hex = (struct hex *)display;
	struct chip *chip = &hex->chip;

	chip->button = display->button;
	chip_run(chip, (__uint128_t)(until - hex->epoch) * CHIP_HZ / EMU_SECOND_NS);
	if (chip->error[0])
		errx(EXIT_FAILURE, "the chip simulator stopped %s", chip->error);

	update_baud(hex);
	display->now = until;
	display->overflows += chip->uart.lost;
	chip->uart.lost = 0;
}

static uint64_t hex_next(const struct emu_display *display)
{
	return display->now + POLL_INTERVAL_NS;
}

static unsigned int hex_room(const struct emu_display *display)
{
	unsigned int waiting = backlog((const struct hex *)display);

	return waiting < BACKLOG_MAX ? BACKLOG_MAX - waiting : 0;
}

static bool hex_busy(const struct emu_display *display)
{
	return !((const struct hex *)display)->idle;
}

/* Copies the firmware's mode and layout. An image of protocol 1 never doubles its lines. */
static void read_mode(const struct hex *hex, struct video *video)
{
	video->mode = *variable(hex, "mode");
	video->height = *variable(hex, "height");
	video->doubled = find_symbol(hex, "layout") &&
			 *variable(hex, "layout") & SERVGA_LAYOUT_DOUBLED;
}

static void draw(const struct hex *hex, const struct monitor *monitor, struct emu_screenshot *shot)
{
	const uint8_t *colours = monitor_last_frame(monitor);
	unsigned int repeat;
	struct video video;

	read_mode(hex, &video);
	shot->width = MONITOR_WIDTH;
	shot->height = video_lines(&video);
	repeat = MONITOR_LINES / shot->height;
	for (unsigned int y = 0; y < shot->height; y++)
		for (unsigned int x = 0; x < MONITOR_WIDTH; x++)
			shot->pixel[y * MONITOR_WIDTH + x] =
				video_colour(colours[y * repeat * MONITOR_WIDTH + x]);
}

static void hex_render_fast(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct hex *hex = (const struct hex *)display;

	draw(hex, &hex->chip.monitor, shot);
}

/* The last complete video frame is stale, so run a copy of the chip to the end of the next. */
static void hex_render(const struct emu_display *display, struct emu_screenshot *shot)
{
	const struct hex *hex = (const struct hex *)display;
	static struct chip ahead;

	ahead = hex->chip;
	ahead.send = NULL;
	ahead.trap = NULL;
	for (int step = 0; step < 32 && ahead.monitor.frames < hex->chip.monitor.frames + 2; step++)
		chip_run(&ahead, ahead.cycle + FRAME_CYCLES / 8);
	draw(hex, &ahead.monitor, shot);
}

static void hex_dump(const struct emu_display *display, FILE *out)
{
	const struct hex *hex = (const struct hex *)display;
	const uint8_t *ram = variable(hex, "VIDEO");
	unsigned int top = *variable(hex, "top_row");
	struct video video = {};

	read_mode(hex, &video);
	memcpy(video.ram, ram, PLOT_HEIGHT * SERVGA_COLUMNS);
	for (unsigned int row = 0; (video.mode == MODE_TEXT || video.mode == MODE_CELL) &&
	     row < video_rows(&video); row++)
		memcpy(&video.ram[video_cell(0, row)],
		       ram + video_cell(0, (top + row) % video_rows(&video)), video_cell(0, 1));
	if (video.mode == MODE_CELL)
		memcpy(&video.ram[video_tile(&video, 0, 0)],
		       &hex->chip.data[*variable(hex, "tile_page") << 8],
		       video.height * SERVGA_TILES);
	if (flag(hex, "CURSOR_DRAWN"))
		video.ram[video_cell(*variable(hex, "pen_col"), *variable(hex, "pen_row"))] =
			*variable(hex, "under_cursor");
	video_dump(&video, out);
}

const struct emu_model emu_hex = {
	.name = "servga-hex",
	.size = sizeof(struct hex),
	.baud = SERVGA_BASE_BAUD,
	.create = hex_create,
	.power_on = hex_power_on,
	.receive = hex_receive,
	.run = hex_run,
	.next = hex_next,
	.room = hex_room,
	.busy = hex_busy,
	.render = hex_render,
	.render_fast = hex_render_fast,
	.dump = hex_dump,
};
