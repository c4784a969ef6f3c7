// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all encoders share: mode changes, blanking, repairs, and the loop that fills a batch
 *
 * The pixels are left to the mode's &struct servga_encoder_ops.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <video/servga.h>

#include "servga_encoder.h"

/*
 * Steps that send nothing are normal: most only find that a row is up to date. But the room in a
 * batch does not limit them, and a device cannot be removed until its batch has been filled.
 */
#define EMPTY_STEPS_MAX	1024

/**
 * servga_encoder_analyse() - Take a new frame
 * @enc: the encoder, with &servga_encoder_ops.size bytes for @mode
 * @mode: the mode in which to show the frame; if it is new, all of @frame must be damaged
 * @frame: the frame, always at the same address; its damage is cleared
 *
 * Return: the number of cells that changed.
 */
unsigned int servga_encoder_analyse(struct servga_encoder *enc, const struct servga_mode *mode,
				    struct servga_frame *frame)
{
	if (mode != enc->mode) {
		u64 sent_serial = enc->sent_serial;

		memset(enc, 0, mode->ops->size(mode));
		enc->mode = mode;
		enc->sent_serial = sent_serial;
		mode->ops->init(enc, frame);
	}
	enc->blanked = frame->blanked;
	enc->newest_serial = frame->serial;
	enc->idle = false;
	enc->awaits_frame = false;
	return mode->ops->analyse(enc, frame);
}

/* Forgets everything about the display, so that the next batch sets its mode and repaints it. */
void servga_encoder_reset(struct servga_encoder *enc)
{
	enc->in_mode = false;
	enc->sent_serial = 0;
	enc->idle = false;
}

/* Has every row sent again, without clearing the screen first. */
void servga_encoder_invalidate(struct servga_encoder *enc)
{
	for (unsigned int row = 0; row < enc->rows; row++)
		enc->mode->ops->invalidate(enc, row);
	enc->idle = false;
}

/*
 * Handles lost bytes on a display without checksums, by resending everything. A repair must end
 * even on a noisy wire, so a further loss does not restart it, but schedules one more to follow.
 */
void servga_encoder_repair(struct servga_encoder *enc)
{
	if (!enc->in_mode || !servga_encoder_can_repaint(enc)) {
		servga_encoder_reset(enc);
		return;
	}

	enc->needs_setup = true;
	enc->idle = false;
	if (enc->repairs) {
		enc->repairs = 2;
		return;
	}
	enc->repairs = 1;
	enc->sent_serial = 0;
	enc->sweep_serial = 0;
	servga_encoder_invalidate(enc);
}

/* Has one row of an idle display sent again. Returns the next row, or 0 after the last. */
unsigned int servga_encoder_refresh(struct servga_encoder *enc, unsigned int row)
{
	enc->idle = false;
	if (!enc->in_mode || !servga_encoder_can_repaint(enc) || enc->blanked) {
		enc->in_mode = false;
		return 0;
	}

	row = row < enc->rows ? row : 0;
	enc->needs_setup = !row;
	enc->mode->ops->invalidate(enc, row);
	return (row + 1) % enc->rows;
}

/* Records that a frame has been sent. That ends a repair, and starts the next if one is due. */
void servga_encoder_frame_sent(struct servga_encoder *enc, u64 serial)
{
	enc->sent_serial = serial;
	if (serial && enc->repairs && --enc->repairs)
		servga_encoder_invalidate(enc);
}

/* As with any DRM driver, every level of blanking lets the monitor sleep, if the display can. */
static void servga_encoder_blank(struct servga_encoder *enc)
{
	bool sleep = enc->blanked && enc->batch->features & SERVGA_FEATURE_SLEEP;

	if (enc->mode->ops->can_blank)
		servga_batch_add(enc->batch, SERVGA_OP_DARK,
				 sleep ? SERVGA_DARK_SLEEP : enc->blanked);
	enc->shown_blanked = enc->blanked;
}

static void servga_encoder_clear(struct servga_encoder *enc)
{
	servga_encoder_blank(enc);
	enc->mode->ops->clear(enc, !enc->in_mode);
	enc->in_mode = true;
	enc->needs_clear = false;
	enc->needs_setup = false;
	enc->repairs = 0;
	enc->sweep_serial = enc->newest_serial;
}

/* Takes one step: the display's state first, then its pixels. Returns false to end the batch. */
static bool servga_encoder_step(struct servga_encoder *enc)
{
	const struct servga_encoder_ops *ops = enc->mode->ops;
	bool toggle = enc->shown_blanked != enc->blanked;

	/* A display that cannot blank is cleared instead, and repainted when it is unblanked. */
	if (!enc->in_mode || enc->needs_clear ||
	    (!ops->can_blank && (toggle || (enc->blanked && enc->needs_setup)))) {
		servga_encoder_clear(enc);
	} else if (toggle) {
		servga_encoder_blank(enc);
	} else if (enc->blanked && !ops->can_blank) {
		enc->idle = true;
		enc->sent_serial = enc->newest_serial;
	} else if (enc->needs_setup) {
		ops->setup(enc);
		enc->needs_setup = false;
	} else {
		return ops->step(enc);
	}
	return true;
}

/**
 * servga_encoder_fill() - Fill a batch with the next commands
 * @enc: the encoder
 * @batch: the batch, which stays empty if it is too small, if all has been sent, or if the encoder
 *         has paused until &servga_encoder.resume_at
 * @now: the time in ms
 * @baud: the link's rate
 */
void servga_encoder_fill(struct servga_encoder *enc, struct servga_batch *batch, u64 now,
			 unsigned int baud)
{
	unsigned int empty_steps = 0;

	enc->batch = batch;
	enc->open_until = 0;
	enc->now = now;
	enc->baud = baud;
	if (!servga_encoder_has_step(enc))
		return;

	if (enc->in_mode && enc->mode->ops->begin_batch)
		enc->mode->ops->begin_batch(enc);
	while (!enc->idle && servga_encoder_has_step(enc)) {
		unsigned int before = batch->size;

		if (!servga_encoder_step(enc))
			return;
		if (batch->size == before && ++empty_steps == EMPTY_STEPS_MAX) {
			enc->resume_at = now + 1;
			return;
		}
		cond_resched();
	}
}

/* Returns the checksum that the display should report for a part of its memory, or -1. */
int servga_encoder_audit(struct servga_encoder *enc, unsigned int part)
{
	return enc->in_mode && enc->mode->ops->audit ? enc->mode->ops->audit(enc, part) : -1;
}

/* Writes what the monitor shows to @rgb, which is black and has the size of the encoder's mode. */
void servga_encoder_screenshot(struct servga_encoder *enc, u32 *rgb)
{
	for (unsigned int y = 0; y < enc->mode->lines && !enc->shown_blanked; y++)
		enc->mode->ops->read_line(enc, y, rgb + y * enc->mode->width);
}
