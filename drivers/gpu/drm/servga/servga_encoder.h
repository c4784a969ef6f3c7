/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Encoders, which turn frames into a display's commands (no relation to &struct drm_encoder)
 *
 * An encoder keeps two pictures in the display's own terms: the newest frame ("wanted"), and what
 * the display will hold once it has executed everything sent so far ("shown"). There is no queue.
 * Whenever the link has room, the encoder fills a batch with commands that bring shown nearer to
 * wanted, so a frame that has been superseded is never sent.
 *
 * Each family of displays, in raster/ and pic18/, embeds &struct servga_encoder at the start of
 * its private state. servga_encoder.c has what they share.
 */
#ifndef SERVGA_ENCODER_H
#define SERVGA_ENCODER_H

#include "frame/frame.h"
#include "link/batch.h"

/* A frame that has had no damage for this many ms is no longer part of a video. */
#define SERVGA_STILL_MS	250

struct servga_encoder;
struct servga_encoder_ops;

/**
 * struct servga_mode - One size of framebuffer on one display
 * @ops: its encoder
 * @width: the width in pixels
 * @lines: the height in pixels
 * @cell_heights: if the display's memory is a grid of character cells, a bit for each height in
 *                pixels that a cell may have
 * @gamut: the colours, an &enum servga_gamut
 * @palette_bits: if the driver can set a palette, the bits of each channel in it, with 1 standing
 *                for %SERVGA_RGB121; otherwise 0
 * @palette_size: the entries of that palette, or 0
 * @number: the display's own number for the video mode that holds the framebuffer
 * @border: the black lines above the framebuffer in that video mode
 * @screen_lines: the total lines of that video mode, if there is a border
 * @features: the feature bits that a display with packets must report to support this mode
 * @substitute: the mode to use instead on a display without @features; NULL for the default
 */
struct servga_mode {
	const struct servga_encoder_ops *ops;
	u16 width;
	u16 lines;
	u32 cell_heights;
	u8 gamut;
	u8 palette_bits;
	u16 palette_size;
	u8 number;
	u8 border;
	u16 screen_lines;
	u32 features;
	const struct servga_mode *substitute;
};

/**
 * struct servga_encoder_ops - One kind of encoder
 * @step_size: the bytes that are enough for any one step; @clear, @setup and @step have this room
 * @can_blank: whether the display has %SERVGA_OP_DARK; otherwise blanking clears the screen
 * @whole_frames: whether a frame with large damage should wait until the previous one is sent
 * @size: returns the bytes of the encoder's state in a mode
 * @init: sets up zeroed state for a black frame of @frame's size
 * @analyse: converts a frame's damaged pixels, and clears its damage; returns the number of cells
 *           that changed
 * @clear: clears the screen to black, and schedules a repaint; @set_mode if the display may have
 *         been in another mode
 * @setup: resends all state other than the pixels; only for displays without checksums
 * @invalidate: forgets what one of &servga_encoder.rows shows, so that it is sent again; without
 *              this function, the screen is cleared instead
 * @begin_batch: is called before the steps of each batch; optional
 * @step: adds a few commands to the batch, or sets &servga_encoder.idle; returns false to end the
 *        batch early
 * @audit: returns the checksum that the display should report for one part of its memory, or -1
 *         if that is unknown; only for displays with checksums
 * @read_line: writes a line of what the display shows once it is up to date, as XRGB8888
 */
struct servga_encoder_ops {
	unsigned int step_size;
	bool can_blank;
	bool whole_frames;
	size_t (*size)(const struct servga_mode *mode);
	void (*init)(struct servga_encoder *enc, const struct servga_frame *frame);
	unsigned int (*analyse)(struct servga_encoder *enc, struct servga_frame *frame);
	void (*clear)(struct servga_encoder *enc, bool set_mode);
	void (*setup)(struct servga_encoder *enc);
	void (*invalidate)(struct servga_encoder *enc, unsigned int row);
	void (*begin_batch)(struct servga_encoder *enc);
	bool (*step)(struct servga_encoder *enc);
	int (*audit)(struct servga_encoder *enc, unsigned int part);
	void (*read_line)(struct servga_encoder *enc, unsigned int y, u32 *rgb);
};

/**
 * enum servga_loss - A reason for which the display only approximates the frame
 * @SERVGA_LOSS_COLOURS: colours that the display or a cell cannot hold are rounded or dithered
 * @SERVGA_LOSS_SHAPES: the frame has more distinct patterns than the display has tiles
 * @SERVGA_LOSS_FONT: some cells are not among the characters of the display's fixed font
 */
enum servga_loss {
	SERVGA_LOSS_COLOURS,
	SERVGA_LOSS_SHAPES,
	SERVGA_LOSS_FONT,
};

/**
 * struct servga_encoder - The state that every encoder has
 * @mode: the mode of the newest frame, or NULL before the first
 * @batch: the batch that is being filled
 * @open_at: the offset in @batch of a command that may still be extended
 * @open_until: the end of that command; it cannot be extended once @batch has grown past this
 * @now: the time in ms at which @batch is filled
 * @baud: the link's rate then
 * @resume_at: if @batch was left unfilled on purpose, when to fill the next; otherwise 0
 * @in_mode: whether the display is known to be in @mode, so that the model of it is valid
 * @needs_clear: set by &servga_encoder_ops.analyse if the screen has to be cleared all the same
 * @needs_setup: whether &servga_encoder_ops.setup must be called
 * @blanked: whether the screen should be blanked
 * @shown_blanked: whether it is
 * @repairs: 1 while everything is being resent after lost bytes; 2 if another repair must follow
 * @idle: whether there is nothing more to send
 * @awaits_frame: whether all that remains is to improve the frame, should no other come
 * @newest_serial: the serial number of the newest frame
 * @sweep_serial: @newest_serial when the encoder last began a pass down the screen
 * @sent_serial: the serial number of the newest frame that has been completely sent or superseded
 * @rows: the number of rows in which &servga_encoder_ops.invalidate counts
 * @cell_height: the height of the cells in which text is sent, for sysfs
 * @losses: a bit for each &enum servga_loss that applies to the newest frame, for sysfs
 */
struct servga_encoder {
	const struct servga_mode *mode;
	struct servga_batch *batch;
	unsigned int open_at;
	unsigned int open_until;
	u64 now;
	unsigned int baud;
	u64 resume_at;
	bool in_mode;
	bool needs_clear;
	bool needs_setup;
	bool blanked;
	bool shown_blanked;
	unsigned int repairs;
	bool idle;
	bool awaits_frame;
	u64 newest_serial;
	u64 sweep_serial;
	u64 sent_serial;
	unsigned int rows;
	unsigned int cell_height;
	unsigned int losses;
};

/* For the pipeline */
unsigned int servga_encoder_analyse(struct servga_encoder *enc, const struct servga_mode *mode,
				    struct servga_frame *frame);
void servga_encoder_fill(struct servga_encoder *enc, struct servga_batch *batch, u64 now,
			 unsigned int baud);
int servga_encoder_audit(struct servga_encoder *enc, unsigned int part);
void servga_encoder_screenshot(struct servga_encoder *enc, u32 *rgb);
void servga_encoder_reset(struct servga_encoder *enc);
void servga_encoder_repair(struct servga_encoder *enc);
unsigned int servga_encoder_refresh(struct servga_encoder *enc, unsigned int row);

/* Returns whether the screen can be resent without being cleared first. */
static inline bool servga_encoder_can_repaint(const struct servga_encoder *enc)
{
	return enc->mode->ops->invalidate;
}

/* Returns whether the encoder would rather finish its frame than be given a very different one. */
static inline bool servga_encoder_is_mid_frame(const struct servga_encoder *enc)
{
	return enc->in_mode && enc->mode->ops->whole_frames &&
	       enc->sent_serial != enc->newest_serial && !enc->awaits_frame;
}

/* For the families */
void servga_encoder_frame_sent(struct servga_encoder *enc, u64 serial);
void servga_encoder_invalidate(struct servga_encoder *enc);

static inline bool servga_encoder_has_step(const struct servga_encoder *enc)
{
	return servga_batch_room(enc->batch) >= enc->mode->ops->step_size;
}

/* Returns whether the batch ends with the command at &servga_encoder.open_at. */
static inline bool servga_encoder_is_open(const struct servga_encoder *enc)
{
	return enc->open_until && enc->open_until == enc->batch->size;
}

/* These take a family's state, in which the &struct servga_encoder is called base. */
#define servga_emit(state, ...)	servga_batch_add((state)->base.batch, __VA_ARGS__)
#define servga_room(state)	servga_batch_room((state)->base.batch)

#endif
