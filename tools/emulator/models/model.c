// SPDX-License-Identifier: GPL-2.0-only
/* Looks up display models by name, and creates and steps their instances */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <video/servga.h>

#include "model.h"

static const struct emu_model *const models[] = { EMU_MODELS(&), NULL };

/* Returns the model of that name, or NULL after printing the valid names. */
const struct emu_model *emu_model_find(const char *name)
{
	for (size_t i = 0; models[i]; i++)
		if (!strcmp(models[i]->name, name))
			return models[i];

	fprintf(stderr, "servga-emu: there is no display '%s'; the displays are:", name);
	for (size_t i = 0; models[i]; i++)
		fprintf(stderr, " %s", models[i]->name);
	fputc('\n', stderr);
	return NULL;
}

/* Rounds to a rate of the protocol: two UARTs interoperate if their rates are within 2%. */
unsigned int emu_nominal_baud(unsigned int baud)
{
	for (unsigned int rate = 0; rate <= SERVGA_RATE_MAX; rate++)
		if (abs((int)baud - (SERVGA_BASE_BAUD << rate)) < (SERVGA_BASE_BAUD << rate) / 50)
			return SERVGA_BASE_BAUD << rate;
	return baud;
}

/* Lets a display run for one video frame. */
void emu_display_frame(struct emu_display *display)
{
	display->model->run(display, display->now + EMU_FRAME_NS);
}

/* Returns a display that has yet to be switched on. */
struct emu_display *emu_display_new(const struct emu_model *model,
				    void (*send)(void *context, uint8_t byte), void *context)
{
	struct emu_display *display = calloc(1, model->size);

	if (!display)
		err(EXIT_FAILURE, "display");
	display->model = model;
	display->baud = model->baud;
	display->send = send;
	display->context = context;
	model->create(display);
	return display;
}

void emu_display_free(struct emu_display *display)
{
	if (display->model->release)
		display->model->release(display);
	free(display);
}
