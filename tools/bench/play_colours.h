/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PLAY_COLOURS_H
#define BENCH_PLAY_COLOURS_H

#include "workload.h"

#define STATUS_MARKS_MAX	40

/**
 * struct status_page - A page of words and lamps in several colours, beside a photograph
 * @name: its name in the tables
 * @font: a file in build/data/ttf, without its suffix
 * @size: the size of its text, in pixels to the em
 * @photo: where the photograph is
 * @marks: its background, the colour of its labels, and those of its states; then UINT32_MAX
 */
struct status_page {
	const char *name;
	const char *font;
	int size;
	struct box photo;
	uint32_t marks[STATUS_MARKS_MAX + 1];
};

/**
 * struct status_result - The worst figures of a status page, over a series of photographs
 * @colours: the colour_score() of its marks
 * @photo: the score of a photograph, in dB
 * @disturbed: the pixels that a new photograph changed, further than a cell from itself
 */
struct status_result {
	double colours;
	double photo;
	int disturbed;
};

enum label_kind {
	LABEL_BOXED,	/* bitmap text on a black box */
	LABEL_SMOOTH,	/* anti-aliased text on one */
	LABEL_BARE,	/* bitmap text straight on the photograph */
};

/* Each is ended by an entry without a name. The second is for a palette of 256. */
extern const struct status_page status_pages[], rich_status_pages[];

static inline const char *photo_name(int index)
{
	return workload_find("astronaut")[index].name;
}

unsigned int status_marks(const struct status_page *page);
void status_draw(struct canvas *canvas, const struct status_page *page, const char *photo);
struct status_result play_status(struct rig *rig, const struct status_page *page, int first,
				 int photos);
double play_history(struct rig_setup setup, int first, int photos);
unsigned int play_label(struct rig *rig, const char *photo, enum label_kind kind, int *mismatches);
void indexed_photo(struct canvas *indices, uint32_t *palette, const char *photo);
unsigned int play_fade(struct rig *rig, const uint32_t *palette, int *mismatches);

#endif
