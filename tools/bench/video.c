// SPDX-License-Identifier: GPL-2.0-only
/* Video: how far a photograph that pans falls below its still, beside a peer on the same wire */

#include <math.h>

#include "report.h"
#include "rig/data.h"
#include "rig/pan.h"

#define FRAMES		96
#define SHOTS		24
#define BITS_A_BYTE	10

static const struct row {
	const char *display;
	unsigned int baud;
	unsigned int rate;
} rows[] = {
	{ "servga", 230400, 2 },
	{ "servga", 230400, 12 },
	{ "servga", 230400, 30 },
	{ "servga", 230400, 60 },
	{ "servga", 28800, 12 },
	{ "agon", 0, 12 },
	{ "agon", 0, 60 },
	{ "avr", 0, 12 },
};

/* The first two pan across, and the others down and aslant. */
static const struct pan pans[] = {
	{ .photo = "astronaut", .dx = 1 },
	{ .photo = "coffee", .dx = -1 },
	{ .photo = "chelsea", .dy = 1 },
	{ .photo = "motorcycle_left", .dx = 1, .dy = -1 },
};

static void play_step(struct bench *bench, const struct workload *workload)
{
	const struct pan *pan = &pans[workload->number];
	static struct canvas photo;

	data_photo(&photo, pan->photo);
	for (int frame = 0; frame < 2; frame++) {
		pan_draw(&bench->rig->canvas, &photo, frame * pan->dx, frame * pan->dy);
		bench->counting = frame;
		bench_frame(bench, (struct move){});
	}
}

static void keep_worse(struct pan_loss *worse, struct pan_loss loss)
{
	worse->median = fmax(worse->median, loss.median);
	worse->worst = fmax(worse->worst, loss.worst);
}

static void add_pans(struct table *table, const struct row *row)
{
	struct rig_setup setup = { .view = view_find(row->display, 0, 0), .baud = row->baud };
	struct pan_loss newest = {}, closest = {};
	u64 bytes = 0, peer_bytes = 0;
	double still = 0;

	for (size_t i = 0; i < ARRAY_SIZE(pans); i++) {
		const struct workload workload = { "pan", play_step, NULL, i };
		struct result step = result_of(&workload, setup);
		struct rig *rig = rig_new(setup);
		struct pan pan = pans[i];
		struct pan_result result;

		pan.rate = row->rate;
		pan.frames = FRAMES;
		pan.shots = SHOTS;
		result = pan_play(rig, &pan);
		keep_worse(&newest, result.newest);
		keep_worse(&closest, result.closest);
		still += result.still / ARRAY_SIZE(pans);
		bytes += result.bytes;
		peer_bytes += result_best_peer(&step);
		setup.baud = rig->setup.baud;
		rig_free(rig);
	}
	table_text(table, "%s", display_title(row->display));
	table_number(table, setup.baud, 0);
	table_number(table, row->rate, 0);
	table_number(table, still, 1);
	table_text(table, "%.1f / %4.1f", newest.median, newest.worst);
	table_text(table, "%.1f / %4.1f", closest.median, closest.worst);
	table_number(table, (double)bytes / FRAMES / ARRAY_SIZE(pans), 0);
	table_number(table, (double)peer_bytes / ARRAY_SIZE(pans), 0);
	table_number(table, (double)setup.baud / BITS_A_BYTE * ARRAY_SIZE(pans) / peer_bytes, 2);
}

void report_video(struct table *table)
{
	table_caption(table, "PIC18 board, Agon and AVR display: a photograph that pans");
	table_headings(table, "Display|Rate (baud)|Source (frames/s)|PSNR of a still (dB)");
	table_headings(table, "Loss against newest frame, median / worst (dB)");
	table_headings(table, "Loss against closest frame, median / worst (dB)");
	table_headings(table, "servga (bytes a frame)|Best of VNC, LZ4 (bytes a frame)");
	table_headings(table, "Best of VNC, LZ4 (frames/s)");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		add_pans(table, &rows[i]);
}
