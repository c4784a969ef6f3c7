/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "peers.h"
#include "table.h"

#define OUTPUT	"build/bench/"

/* The photographs on which a goal is set; the others check that it holds beyond them. */
#define PHOTOS_PER_MEAN	4

#define BEST_PEER_HEADING	"Ratio to best of VNC, LZ4"
#define WORKLOAD_HEADINGS \
	"Workload|servga (bytes)|VNC ZRLE (bytes)|VNC Tight (bytes)|LZ4 (bytes)|" \
	BEST_PEER_HEADING "|Plain text (bytes)|Ratio to plain text|Shown exactly, or PSNR"

/**
 * struct result - One workload's row
 * @workload: the workload
 * @stats: what it cost servga
 * @peer: what it cost each peer
 * @score: the image_score() of its last frame
 */
struct result {
	const struct workload *workload;
	struct workload_stats stats;
	u64 peer[PEERS];
	double score;
};

static inline u64 result_best_peer(const struct result *result)
{
	u64 vnc = min(result->peer[PEER_ZRLE], result->peer[PEER_TIGHT]);

	return min(vnc, result->peer[PEER_LZ4]);
}

struct result result_of(const struct workload *workload, struct rig_setup setup);
const char *display_title(const char *display);
void add_mode_name(struct table *table, const struct view *view);
void add_display_rows(struct table *table, bool every_mode,
		      void (*add_row)(struct table *table, const struct view *view));
void add_cost(struct table *table, const struct result *result);
void add_workload_row(struct table *table, const struct result *result);

/* Each of these measures one table. */
void report_colours(struct table *table);
void report_displays(struct table *table);
void report_firmware_lines(struct table *table);
void report_firmware_rates(struct table *table);
void report_fonts_original(struct table *table);
void report_fonts_pic18(struct table *table);
void report_fonts_raster(struct table *table);
void report_latency(struct table *table);
void report_lock(struct table *table);
void report_motion(struct table *table);
void report_panels_bytes(struct table *table);
void report_panels_read(struct table *table);
void report_pic18_bytes(struct table *table);
void report_pic18_delays(struct table *table);
void report_pic18_photos(struct table *table);
void report_pico_bytes(struct table *table);
void report_pico_lines(struct table *table);
void report_pico_photos(struct table *table);
void report_pico_slides(struct table *table);
void report_pico_video(struct table *table);
void report_speed(struct table *table);
void report_status_pages(struct table *table);
void report_video(struct table *table);

void write_chart(const struct result *results, const char *path);
void write_photo(const char *photo, unsigned int bytes, const char *suffix);

#endif
