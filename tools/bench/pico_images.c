// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video and photographs on the Picos' UF2 files, which take their real time on the emulated chips
 *
 * The peer is the gud driver's method: each frame as RGB565, compressed with LZ4, at the best speed
 * that has been measured on a Pico's USB port. Its decoding is taken to be free.
 */

#include <lz4.h>
#include <math.h>

#include "play_pico.h"
#include "report.h"
#include "rig/data.h"

#define GUD_BYTES_A_SECOND	992000.0
#define PEER_FRAMES		14

static const struct pairing {
	const struct emu_model *image;
	const char *display;
	bool usb;
} pairings[] = {
	{ &emu_uf2, "pico", true },
	{ &emu_pico2_uf2, "pico2", true },
	{ &emu_uf2, "pico", false },
};

/* Returns what gud would send for a whole frame. */
static int gud_bytes(const struct canvas *canvas)
{
	static char out[LZ4_COMPRESSBOUND(2 * CANVAS_MAX)];
	static uint16_t rgb565[CANVAS_MAX];

	for (int n = 0; n < CANVAS_PIXELS; n++)
		rgb565[n] = (canvas->pixel[n] >> 8 & 0xf800) | (canvas->pixel[n] >> 5 & 0x07e0) |
			    (canvas->pixel[n] >> 3 & 0x001f);
	return min(2 * CANVAS_PIXELS,
		   LZ4_compress_default((char *)rgb565, out, 2 * CANVAS_PIXELS, sizeof(out)));
}

static struct rig *start_row(struct table *table, const struct pairing *pairing, int width,
			     int lines)
{
	table_text(table, "%s", display_title(pairing->display));
	table_text(table, "%s", pairing->usb ? "USB" : "UART");
	return rig_new((struct rig_setup){
		.view = view_find(pairing->display, width, lines), .model = pairing->image,
		.usb = pairing->usb, .latency_ms = pairing->usb,
	});
}

static void add_film(struct table *table, const struct pairing *pairing, unsigned int rate)
{
	struct rig *rig = start_row(table, pairing, 320, 240);
	double peer_bytes = 0;
	struct film film;

	rig_sync(rig);
	film = play_film(rig, rate, rate * (pairing->usb ? 3 : 6));
	for (int frame = 0; frame < PEER_FRAMES; frame++) {
		film_draw(&rig->canvas, frame);
		peer_bytes += gud_bytes(&rig->canvas);
	}
	table_number(table, rate, 0);
	table_number(table, film.fps, 1);
	table_number(table, film.score, 1);
	table_number(table, film.settled, 1);
	table_number(table, pairing->usb ? PEER_FRAMES * GUD_BYTES_A_SECOND / peer_bytes : NAN, 1);
	rig_free(rig);
}

void report_pico_video(struct table *table)
{
	table_caption(table, "Video at 320x240, on the emulated chips");
	table_headings(table, "Display|Port|Source (frames/s)|Shown (frames/s)");
	table_headings(table, "PSNR while playing (dB)|PSNR once stopped (dB)|gud's method (frames/s)");
	add_film(table, &pairings[0], 12);
	for (size_t i = 0; i < ARRAY_SIZE(pairings); i++)
		add_film(table, &pairings[i], 30);
}

void report_pico_slides(struct table *table)
{
	table_caption(table, "The first four photographs at 640x480, on the emulated chips");
	table_headings(table, "Display|Port|Mean size (bytes)|Speed (bytes/s)|Time for one (ms)");
	table_headings(table, "gud's method (bytes)|gud's method (ms)");
	for (size_t i = 0; i < ARRAY_SIZE(pairings); i++) {
		struct rig *rig = start_row(table, &pairings[i], 640, 480);
		struct slides slides = play_photos(rig);
		double peer_bytes = 0;

		for (int photo = 0; photo < PHOTOS_PER_MEAN; photo++) {
			data_photo(&rig->canvas, workload_find("astronaut")[photo].name);
			peer_bytes += (double)gud_bytes(&rig->canvas) / PHOTOS_PER_MEAN;
		}
		table_number(table, slides.bytes, 0);
		table_number(table, slides.rate, 0);
		table_number(table, 1000 * slides.bytes / slides.rate, 0);
		table_number(table, peer_bytes, 0);
		table_number(table, pairings[i].usb ? 1000 * peer_bytes / GUD_BYTES_A_SECOND : NAN, 0);
		rig_free(rig);
	}
}
