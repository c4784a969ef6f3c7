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

static void print_pans(const struct row *row)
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
	printf("%-7s %7u %4u %6.1f %7.1f %6.1f %7.1f %6.1f %7.0f %7.0f %7.2f\n", row->display,
	       setup.baud, row->rate, still, newest.median, newest.worst, closest.median,
	       closest.worst, (double)bytes / FRAMES / ARRAY_SIZE(pans),
	       (double)peer_bytes / ARRAY_SIZE(pans),
	       (double)setup.baud / BITS_A_BYTE * ARRAY_SIZE(pans) / peer_bytes);
}

void report_video(void)
{
	printf("\n%-27s %14s %14s %15s\n", "dB below the still", "newest frame", "closest frame",
	       "bytes a frame");
	printf("%-7s %7s %4s %6s %7s %6s %7s %6s %7s %7s %7s\n", "", "baud", "fps", "still",
	       "median", "worst", "median", "worst", "servga", "peer", "its fps");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		print_pans(&rows[i]);
}
