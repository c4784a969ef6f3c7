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
 * struct tally - What a workload cost servga
 * @frames: the frames that count
 * @bytes: the bytes that they took, packet overhead and polls included
 * @most: the most that any one took
 * @text: the bytes that a serial terminal would have been sent; 0 if it is not text
 * @inexact: how many frames were not shown pixel for pixel
 */
struct tally {
	unsigned int frames;
	u64 bytes;
	u64 most;
	u64 text;
	unsigned int inexact;
};

/**
 * struct stage - Where a workload plays
 * @rig: servga, whose canvas the workload draws on
 * @font: the font that the console would choose
 * @term: a console on that canvas
 * @counting: whether the warm-up is over
 * @tally: the result
 * @watch: called after each frame, or NULL
 * @context: for @watch
 */
struct stage {
	struct rig *rig;
	struct font font;
	struct term term;
	bool counting;
	struct tally tally;
	void (*watch)(struct stage *stage, const struct move *move);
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
	void (*play)(struct stage *stage, const struct workload *workload);
	const char *argument;
	int number;
};

/* Ended by an entry without a name */
extern const struct workload workloads[];

const struct workload *workload_find(const char *name);
void stage_open(struct stage *stage, struct rig_setup setup);
void stage_close(struct stage *stage);
void stage_frame(struct stage *stage, struct move move);
void stage_text(struct stage *stage, const char *text, size_t size);

void play_lines(struct stage *stage, const struct workload *workload);
void play_cold_screen(struct stage *stage, const struct workload *workload);
void play_full_screen(struct stage *stage, const struct workload *workload);
void play_typing(struct stage *stage, const struct workload *workload);
void play_new_keys(struct stage *stage, const struct workload *workload);
void play_dashboard(struct stage *stage, const struct workload *workload);
void play_graph(struct stage *stage);
void play_line_art(struct stage *stage, const struct workload *workload);
void play_sprite(struct stage *stage, const struct workload *workload);
void play_photo(struct stage *stage, const struct workload *workload);
char *text_folded(const char *path, int columns);

#endif
