/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving a display model bytes as fast as it takes them */
#ifndef SELFTESTS_FUZZ_MODEL_H
#define SELFTESTS_FUZZ_MODEL_H

#include "emulator/models/model.h"
#include "fuzz.h"

/* No input of the sizes that are tried keeps a model busy for this many video frames. */
#define FRAMES_MAX	100000

static inline void model_ignore(void *context, uint8_t byte)
{
	(void)context;
	(void)byte;
}

static inline struct emu_display *model_start(const struct emu_model *model)
{
	struct emu_display *display = emu_display_new(model, model_ignore, NULL);

	model->power_on(display);
	return display;
}

static inline void model_feed(struct emu_display *display, const uint8_t *bytes, size_t size)
{
	int frames = 0;

	for (size_t i = 0; i < size; i++) {
		for (; !display->model->room(display); emu_display_frame(display))
			assert(++frames < FRAMES_MAX);
		display->model->receive(display, bytes[i]);
	}
	for (; display->model->busy(display); emu_display_frame(display))
		assert(++frames < FRAMES_MAX);
}

static inline void model_end(struct emu_display *display)
{
	static struct emu_screenshot picture;

	display->model->render(display, &picture);
	emu_display_free(display);
}

#endif
