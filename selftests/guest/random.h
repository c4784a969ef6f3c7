/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the random test share. random.c describes the test. */
#ifndef SELFTESTS_RANDOM_H
#define SELFTESTS_RANDOM_H

#include <stdio.h>
#include <sys/types.h>

#include "client.h"
#include "display.h"
#include "rig/scenes.h"

/**
 * struct round - One lifetime of the device
 * @seed: the state of the random numbers
 * @rotation: the display's rotation, in degrees anticlockwise
 * @format: the format of its fbdev
 * @detacher: the process that is removing the device, or 0; any call may then fail
 * @failed: whether the present session has gone wrong, so that its model is no longer right
 * @trace: a line for each call of the present session
 */
extern struct round {
	uint64_t seed;
	int rotation;
	uint32_t format;
	pid_t detacher;
	bool failed;
	FILE *trace;
} this_round;

/**
 * struct image - A buffer's contents, and its layout in memory
 * @width: in pixels
 * @height: in pixels
 * @format: its DRM format
 * @pitch: the bytes from one line to the next
 * @index: each pixel's index; unless @format is C8, it stands for that console colour, modulo 16
 * @bytes: the same pixels in @format
 */
struct image {
	int width;
	int height;
	uint32_t format;
	int pitch;
	uint8_t *index;
	char *bytes;
};

/**
 * struct session - One kind of client
 * @open: starts it, and puts something on the screen
 * @call: makes one random call, or a few that belong together
 * @check: compares the screen with what the calls so far should have made of it
 * @close: ends it
 */
struct session {
	void (*open)(void);
	void (*call)(void);
	void (*check)(void);
	void (*close)(void);
};

extern const struct session kms_session, fbdev_session;

static inline int below(int limit)
{
	return random_below(&this_round.seed, limit);
}

static inline bool one_in(int n)
{
	return !below(n);
}

/* random_image.c */
void image_paint(struct image *image);
struct box image_draw(struct image *image);
bool image_decode(struct image *image);
void random_palette(uint32_t palette[CLIENT_COLOURS]);

/* random_screen.c */
bool outcome(bool legal, int result, const char *format, ...) __attribute__((format(printf, 3, 4)));
void expect_image(const struct image *image, struct box shown, const uint32_t *palette, bool gamma);
void expect_black(void);

/* random_fbdev.c */
void expect_console(void);

/* random_beside.c */
pid_t start_console_output(void);
void pause_process(pid_t pid, bool paused);
pid_t start_detaching(void);

#endif
