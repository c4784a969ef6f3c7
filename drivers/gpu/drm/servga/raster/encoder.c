// SPDX-License-Identifier: GPL-2.0-only
/* The raster encoder's entry points, which join converting (convert.c) to sending (send.c) */

#include <linux/kernel.h>
#include <linux/string.h>

#include "raster/convert.h"
#include "raster/send.h"

/**
 * struct servga_raster_private - The state that follows the display's own in memory
 * @converter: the state of converting frames
 * @sender: the state of sending pixels
 * @memory: the converter's tables, and then &servga_raster.pixel
 */
struct servga_raster_private {
	struct servga_converter converter;
	struct servga_sender sender;
	u64 memory[];
};

static const struct servga_raster_ops *servga_raster_ops_of(const struct servga_mode *mode)
{
	return container_of(mode->ops, struct servga_raster_ops, encoder);
}

size_t servga_raster_size(const struct servga_mode *mode)
{
	return servga_raster_ops_of(mode)->size + sizeof(struct servga_raster_private) +
	       servga_converter_size(mode) + sizeof(u16) * mode->width * mode->lines;
}

void servga_raster_init(struct servga_encoder *enc, const struct servga_frame *frame)
{
	struct servga_raster *raster = to_raster(enc);

	raster->ops = servga_raster_ops_of(enc->mode);
	raster->private = (void *)raster + raster->ops->size;
	raster->pixel = (void *)raster->private->memory + servga_converter_size(enc->mode);
	raster->width = enc->mode->width;
	raster->lines = enc->mode->lines;
	raster->private->sender.raster = raster;
	servga_converter_init(&raster->private->converter, raster, frame, raster->private->memory);
	enc->rows = raster->lines / SERVGA_SIDE;
	enc->cell_height = SERVGA_SIDE;
}

unsigned int servga_raster_analyse(struct servga_encoder *enc, struct servga_frame *frame)
{
	struct servga_raster_private *private = to_raster(enc)->private;
	struct servga_converter *conv = &private->converter;

	servga_convert(conv, frame);
	servga_send_schedule(&private->sender, &frame->console, conv->changed, conv->grid.cells);
	return bitmap_weight(conv->changed, conv->grid.cells);
}

void servga_raster_clear(struct servga_encoder *enc, bool set_mode)
{
	struct servga_raster *raster = to_raster(enc);

	memset(&raster->shown, 0, sizeof(raster->shown));
	raster->ops->clear(raster, set_mode);
	servga_send_restart(&raster->private->sender);
}

/* Marks as stale each row of characters that starts in a band of 8 lines, and so each only once. */
void servga_raster_invalidate(struct servga_encoder *enc, unsigned int row)
{
	struct servga_raster *raster = to_raster(enc);
	int top = row * SERVGA_SIDE;
	struct servga_box cell;

	for (int y = top; y < top + SERVGA_SIDE; y = servga_box_bottom(cell)) {
		cell = servga_text_cell(raster, 0, y);
		cell.width = raster->width;
		if (cell.y >= top)
			servga_raster_mark_stale(raster, cell, -1);
	}
}

void servga_raster_begin_batch(struct servga_encoder *enc)
{
	servga_send_begin_batch(&to_raster(enc)->private->sender);
}

bool servga_raster_step(struct servga_encoder *enc)
{
	struct servga_raster *raster = to_raster(enc);

	if (memcmp(raster->shown.palette, raster->palette, enc->mode->palette_size * sizeof(u32))) {
		raster->ops->palette(raster);
		return true;
	}
	if (raster->ops->prepare && raster->ops->prepare(raster))
		return true;
	return servga_send_step(&raster->private->sender);
}

void servga_raster_read_line(struct servga_encoder *enc, unsigned int y, u32 *rgb)
{
	const struct servga_raster *raster = to_raster(enc);
	const struct servga_mode *mode = enc->mode;

	for (int x = 0; x < raster->width; x++) {
		u16 colour = servga_raster_colour(raster, x, y);

		if (mode->palette_size)
			rgb[x] = servga_colour_in_palette(raster->palette[colour],
							  mode->palette_bits);
		else
			rgb[x] = servga_gamut_colour(mode->gamut, colour);
	}
}
