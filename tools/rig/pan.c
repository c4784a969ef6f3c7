// SPDX-License-Identifier: GPL-2.0-only
/* Video: a photograph that pans, and the scores of screenshots taken meanwhile */

#include <err.h>
#include <math.h>

#include "data.h"
#include "pan.h"
#include "scenes.h"
#include "score.h"

#define SECOND_NS	1000000000ULL

/**
 * struct player - A pan in progress
 * @photo: the photograph
 * @recent: a ring of the last frames
 * @shown: the last screenshot
 */
struct player {
	struct canvas photo;
	struct blurred recent[PAN_RECENT];
	struct blurred shown;
};

static int mirror(int at, int size)
{
	at = (at % (2 * size) + 2 * size) % (2 * size);
	return at < size ? at : 2 * size - 1 - at;
}

/* Draws a photograph with its pixel @x, @y at the top left. */
void pan_draw(struct canvas *canvas, const struct canvas *photo, int x, int y)
{
	int width = CANVAS_WIDTH, column[width];

	for (int col = 0; col < width; col++)
		column[col] = mirror(x + col, width);
	for (int row = 0; row < CANVAS_HEIGHT; row++) {
		const uint32_t *line = &photo->pixel[mirror(y + row, CANVAS_HEIGHT) * width];

		for (int col = 0; col < width; col++)
			canvas->pixel[row * width + col] = line[column[col]];
	}
	canvas->damage = WHOLE_SCREEN;
}

static void draw_frame(struct player *player, struct rig *rig, const struct pan *pan, int frame)
{
	pan_draw(&rig->canvas, &player->photo, frame * pan->dx, frame * pan->dy);
	if (pan->overlay)
		pan->overlay(rig, pan, frame);
	image_blur(&player->recent[frame % PAN_RECENT], rig->canvas.pixel);
}

static double sync_and_score(struct player *player, struct rig *rig, unsigned int frame)
{
	if (!rig_sync(rig))
		errx(EXIT_FAILURE, "a frame was never shown");
	image_blur(&player->shown, rig_shown(rig));
	return blurred_score(&player->recent[frame % PAN_RECENT], &player->shown);
}

/* Scores a screenshot against the newest frame and against the closest. */
static void take_shot(struct player *player, struct rig *rig, unsigned int frame, double *newest,
		      double *closest)
{
	image_blur(&player->shown, rig_shown(rig));
	*newest = blurred_score(&player->recent[frame % PAN_RECENT], &player->shown);
	*closest = *newest;
	for (unsigned int age = 1; age < PAN_RECENT && age <= frame; age++)
		*closest = fmax(*closest, blurred_score(&player->recent[(frame - age) % PAN_RECENT],
							&player->shown));
}

static int compare_scores(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static struct pan_loss loss_of(double still, double *scores, unsigned int count)
{
	qsort(scores, count, sizeof(*scores), compare_scores);
	return (struct pan_loss){ still - scores[count / 2], still - scores[0] };
}

/* Shows the still, plays the pan, and lets its last frame be sent. */
struct pan_result pan_play(struct rig *rig, const struct pan *pan)
{
	u64 period = SECOND_NS / pan->rate, slot = period * pan->frames / pan->shots;
	double newest[pan->shots], closest[pan->shots];
	struct player *player = malloc(sizeof(*player));
	struct pan_result result;
	unsigned int frame = 0;
	uint64_t seed = 1;
	u64 start;

	if (!player)
		err(EXIT_FAILURE, "pan");
	data_photo(&player->photo, pan->photo);
	draw_frame(player, rig, pan, 0);
	result.still = sync_and_score(player, rig, 0);
	result.bytes = rig_bytes(rig);
	start = rig->wire.now;

	for (unsigned int shot = 0; shot < pan->shots || frame < pan->frames;) {
		uint64_t next_seed = seed;
		u64 shot_at = start + shot * slot + slot * random_below(&next_seed, 256) / 256;
		u64 frame_at = start + frame * period;
		bool is_shot = shot < pan->shots && (frame == pan->frames || shot_at < frame_at);

		rig_run_ns(rig, (is_shot ? shot_at : frame_at) - rig->wire.now);
		if (is_shot) {
			take_shot(player, rig, frame, &newest[shot], &closest[shot]);
			seed = next_seed;
			shot++;
		} else {
			draw_frame(player, rig, pan, ++frame);
			rig_commit(rig);
		}
	}
	rig_run_ns(rig, start + frame * period - rig->wire.now);

	result.bytes = rig_bytes(rig) - result.bytes;
	result.newest = loss_of(result.still, newest, pan->shots);
	result.closest = loss_of(result.still, closest, pan->shots);
	result.settled = sync_and_score(player, rig, frame);
	free(player);
	return result;
}
