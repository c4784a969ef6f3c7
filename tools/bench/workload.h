/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "rig/rig.h"
#include "rig/term.h"

/**
 * struct move - Pixels that a frame took from elsewhere in the one before
 * @to: where they are now; empty if there are none
 * @dx: how far right they moved
 * @dy: how far down
 *
 * The peers that can use this are told. servga never is.
 */
struct move {
	struct box to;
	int dx;
	int dy;
};

/**
 * struct workload_stats - What a workload cost servga
 * @frames: the frames that count
 * @bytes: the bytes that they took, packet overhead and polls included
 * @max_bytes: the bytes of the largest frame
 * @text: the bytes that a serial terminal would have been sent; 0 if it is not text
 * @inexact: how many frames were not shown pixel for pixel
 */
struct workload_stats {
	unsigned int frames;
	u64 bytes;
	u64 max_bytes;
	u64 text;
	unsigned int inexact;
};

/**
 * struct bench - The rig and console that a workload runs on
 * @rig: servga, whose canvas the workload draws on
 * @font: the font that the console would choose
 * @term: a console on that canvas
 * @counting: whether the warm-up is over
 * @stats: the result
 * @watch: called after each frame, or NULL
 * @context: for @watch
 */
struct bench {
	struct rig *rig;
	struct font font;
	struct term term;
	bool counting;
	struct workload_stats stats;
	void (*watch)(struct bench *bench, const struct move *move);
	void *context;
};

/**
 * struct workload - A series of frames
 * @name: its name in the table
 * @play: draws them
 * @argument: a file or a number, for @play
 * @number: see @argument
 */
struct workload {
	const char *name;
	void (*play)(struct bench *bench, const struct workload *workload);
	const char *argument;
	int number;
};

/* Ended by an entry without a name */
extern const struct workload workloads[];

const struct workload *workload_find(const char *name);
void bench_open(struct bench *bench, struct rig_setup setup);
void bench_close(struct bench *bench);
void bench_frame(struct bench *bench, struct move move);
void bench_text(struct bench *bench, const char *text, size_t size);
struct box changed_box(const uint32_t *before, const uint32_t *after, struct box within);

void play_lines(struct bench *bench, const struct workload *workload);
void play_turned_lines(struct bench *bench, const struct workload *workload);
void play_passage(struct bench *bench);
void play_cold_screen(struct bench *bench, const struct workload *workload);
void play_full_screen(struct bench *bench, const struct workload *workload);
void play_typing(struct bench *bench, const struct workload *workload);
void play_new_keys(struct bench *bench, const struct workload *workload);
void play_dashboard(struct bench *bench, const struct workload *workload);
void play_graph(struct bench *bench);
void play_line_art(struct bench *bench, const struct workload *workload);
void play_sprite(struct bench *bench, const struct workload *workload);
void play_photo(struct bench *bench, const struct workload *workload);
char *text_folded(const char *path, int columns);

#endif
