// SPDX-License-Identifier: GPL-2.0-only
/* A video in which every pixel changes and nothing can be copied, and a slide show */

#include <err.h>

#include "play_pico.h"
#include "rig/data.h"

#define WARM_UP_MS	500

/* Fades from one photograph to another and back, in steps that change it all. Start at 0. */
void film_draw(struct canvas *canvas, unsigned int frame)
{
	unsigned int part = abs((int)(frame * 37 % 512) - 256);
	static struct canvas photo[2];

	if (!frame) {
		data_photo(&photo[0], "astronaut");
		data_photo(&photo[1], "coffee");
	}
	for (int n = 0; n < CANVAS_PIXELS; n++) {
		uint32_t rgb = 0;

		for (int c = 0; c < 3; c++)
			rgb = rgb << 8 | (servga_channel(photo[0].pixel[n], c) * part +
					  servga_channel(photo[1].pixel[n], c) * (256 - part)) /
						 256;
		canvas->pixel[n] = rgb;
	}
	canvas->damage = WHOLE_SCREEN;
}

/* Plays @frames at @rate a second. The driver takes a frame only once it has sent all of the last. */
struct film play_film(struct rig *rig, unsigned int rate, unsigned int frames)
{
	u64 started = rig_ms(rig), first_ms = 0, last_ms = 0, serial = 0;
	struct film film = {};
	int shown = -1;

	for (unsigned int frame = 0; frame < frames; frame++) {
		film_draw(&rig->canvas, frame);
		rig_commit(rig);
		while (rig_ms(rig) < started + (frame + 1) * 1000 / rate) {
			rig_run(rig, 1);
			if (rig->pipeline.shown_serial == serial)
				continue;
			serial = rig->pipeline.shown_serial;
			if (rig_ms(rig) < started + WARM_UP_MS)
				continue;
			last_ms = rig_ms(rig);
			first_ms = ++shown ? first_ms : last_ms;
		}
	}
	film.fps = shown > 0 ? 1000.0 * shown / (last_ms - first_ms) : 0;

	/* The last frame is whole on the monitor just before it would be improved. */
	for (int ms = 0; ms < 10000 && (rig->pipeline.encoder->newest_serial != rig->frame.serial ||
					!rig->pipeline.encoder->awaits_frame); ms++)
		rig_run(rig, 1);
	rig_run(rig, SERVGA_STILL_MS / 2);
	film.score = rig_score(rig);
	if (!rig_sync(rig))
		errx(EXIT_FAILURE, "the last frame of a video was never shown");
	film.settled = rig_score(rig);
	return film;
}

struct slides play_photos(struct rig *rig)
{
	static const char * const names[] = { "astronaut", "coffee", "chelsea", "rocket" };
	u64 bytes, started;

	if (!rig_sync(rig))
		errx(EXIT_FAILURE, "the link did not come up");
	bytes = rig_bytes(rig);
	started = rig->wire.now;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		data_photo(&rig->canvas, names[i]);
		if (!rig_sync(rig))
			errx(EXIT_FAILURE, "a photograph was never shown");
	}
	bytes = rig_bytes(rig) - bytes;
	return (struct slides){
		(double)bytes / ARRAY_SIZE(names), 1e9 * bytes / (rig->wire.now - started)
	};
}
