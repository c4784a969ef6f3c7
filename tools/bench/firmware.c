// SPDX-License-Identifier: GPL-2.0-only
/*
 * The firmware's figures, in cycles of the chip simulator
 *
 * They come from a build that also has a per-pixel Bresenham, and offers one rate more.
 */

#include <err.h>

#include "emulator/models/pic18/hex.h"
#include "firmware.h"
#include "report.h"
#include "rig/scenes.h"

#define BENCH_HEX	OUTPUT "firmware.hex"
#define LINES		60
#define PER_PIXEL	2	/* the colour that chooses the peer */
#define IN_RUNS		1
#define FRAME_CYCLES	(455 * 525)
#define HOLDS		0.85

static void discard(void *context, uint8_t byte)
{
	(void)context;
	(void)byte;
}

static void send_text(struct emu_display *display, const char *text)
{
	while (*text)
		display->model->receive(display, *text++);
}

static void drain(struct emu_display *display)
{
	do
		emu_display_frame(display);
	while (display->model->busy(display));
}

/* Returns the main loop's count of cycles when it reaches a label. */
static u64 run_to(struct emu_display *display, const char *label)
{
	struct chip *chip = hex_chip(display);
	unsigned int address = hex_symbol(display, label);

	while (chip->core.pc != address || chip->core.wait || chip->core.in_interrupt) {
		display->model->run(display, display->now + 60);
		if (chip->cycle > 1000ULL * FRAME_CYCLES)
			errx(EXIT_FAILURE, "the firmware never reached %s", label);
	}
	return chip->core.main_cycles;
}

/* Returns lines a second for lines 200 to 359 wide, rising or falling by up to 1 in @run. */
static double lines_per_second(int run, int colour, char **dump)
{
	struct emu_display *display = emu_display_new(&emu_hex, discard, NULL);
	u64 cycles = 0, per_frame;
	uint64_t seed = run;
	size_t size;
	FILE *out;

	display->model->power_on(display);
	drain(display);
	send_text(display, "\033m2;");
	drain(display);
	emu_display_frame(display);
	per_frame = hex_chip(display)->core.main_cycles;
	emu_display_frame(display);
	per_frame = hex_chip(display)->core.main_cycles - per_frame;

	for (int line = 0; line < LINES; line++) {
		int width = 200 + random_below(&seed, 160), x = random_below(&seed, 360 - width);
		int height = random_below(&seed, min(width / run, 119) + 1),
		    y = random_below(&seed, 120 - height);
		int back = random_below(&seed, 2), up = random_below(&seed, 2);
		char command[48];

		snprintf(command, sizeof(command), "\033l%d,%d,%d,%d,%d;", x + back * width,
			 y + up * height, x + !back * width, y + !up * height, colour);
		send_text(display, command);
		cycles -= run_to(display, "plot_line_start");
		cycles += run_to(display, "plot_line_done");
	}

	out = open_memstream(dump, &size);
	display->model->dump(display, out);
	fclose(out);
	emu_display_free(display);
	return (double)per_frame * CHIP_HZ / FRAME_CYCLES * LINES / cycles;
}

void report_firmware_lines(struct table *table)
{
	hex_firmware = BENCH_HEX;
	table_caption(table, "PIC18 firmware on the chip simulator: lines drawn in plot mode");
	table_headings(table, "Steepest slope|Drawn in runs (lines/s)");
	table_headings(table, "Drawn pixel by pixel (lines/s)|Ratio|Goal");
	for (int run = 16; run >= 2; run /= 2) {
		char *ours, *theirs;
		double in_runs = lines_per_second(run, IN_RUNS, &ours);
		double per_pixel = lines_per_second(run, PER_PIXEL, &theirs);

		if (strcmp(ours, theirs))
			errx(EXIT_FAILURE, "the two ways of drawing a line differ");
		table_text(table, "1 in %d", run);
		table_number(table, in_runs, 0);
		table_number(table, per_pixel, 0);
		table_number(table, in_runs / per_pixel, 2);
		table_text(table, "%s", run >= 8 ? ">= 3" : "");
		free(ours);
		free(theirs);
	}
}

void report_firmware_rates(struct table *table)
{
	hex_firmware = BENCH_HEX;
	table_caption(table, "PIC18 firmware on the chip simulator: the rates that it sustains");
	table_headings(table, "Rate (baud)|Line busy with text (%%)|Line busy with photos (%%)");
	table_headings(table, "Losses and resends|Both %.0f%% busy, without loss", 100 * HOLDS);
	for (unsigned int baud = 57600; baud <= 460800; baud *= 2) {
		struct throughput text = firmware_throughput(baud, false);
		struct throughput photos = firmware_throughput(baud, true);
		unsigned long faults = text.faults + photos.faults;
		bool holds = text.share >= HOLDS && photos.share >= HOLDS && !faults;

		table_number(table, baud, 0);
		table_number(table, 100 * text.share, 0);
		table_number(table, 100 * photos.share, 0);
		table_number(table, faults, 0);
		table_text(table, "%s", holds ? "yes" : "no");
	}
}
