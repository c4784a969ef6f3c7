// SPDX-License-Identifier: GPL-2.0-only
/* The encoder for the PIC18 board, which joins a mode's fitter to its strategy */

#include <linux/kernel.h>
#include <linux/string.h>

#include "pic18/planner.h"

static struct servga_planner *to_planner(struct servga_encoder *enc)
{
	return container_of(enc, struct servga_planner, base);
}

static const struct servga_paint_ops *servga_planner_ops(const struct servga_mode *mode)
{
	return container_of(mode->ops, struct servga_paint_ops, encoder);
}

static struct servga_paint_ctx servga_planner_ctx(struct servga_encoder *enc)
{
	struct servga_planner *planner = to_planner(enc);

	return (struct servga_paint_ctx){
		enc->mode, planner->ops, enc->shown_blanked, &planner->fit, &planner->shown,
		enc->batch, enc,
	};
}

static size_t servga_planner_fitter_size(const struct servga_mode *mode)
{
	return DIV_ROUND_UP(servga_planner_ops(mode)->fitter->state_size(mode), 8) * 8;
}

size_t servga_planner_size(const struct servga_mode *mode)
{
	const struct servga_paint_ops *ops = servga_planner_ops(mode);

	return sizeof(struct servga_planner) + servga_planner_fitter_size(mode) +
	       ops->strategy->state_size(mode, ops->fitter);
}

void servga_planner_init(struct servga_encoder *enc, const struct servga_frame *frame)
{
	struct servga_planner *planner = to_planner(enc);

	planner->ops = servga_planner_ops(enc->mode);
	planner->fit.mode = enc->mode;
	planner->fit.fitter = planner->ops->fitter;
	planner->fit.state = planner + 1;
	planner->state = planner->fit.state + servga_planner_fitter_size(enc->mode);
	servga_fit_start(&planner->fit, frame);
}

unsigned int servga_planner_analyse(struct servga_encoder *enc, struct servga_frame *frame)
{
	struct servga_planner *planner = to_planner(enc);
	const struct servga_wanted *wanted = &planner->fit.wanted;

	servga_fit_read(&planner->fit, frame);
	if (planner->ops->fitter->finish)
		planner->ops->fitter->finish(&planner->fit);
	if (enc->in_mode && planner->ops->strategy->update)
		planner->ops->strategy->update(planner);
	enc->needs_clear = wanted->grid.height != planner->shown.grid.height;
	enc->rows = wanted->grid.rows;
	enc->cell_height = wanted->grid.height;
	enc->losses = wanted->losses;
	return bitmap_weight(wanted->changed, wanted->grid.cells);
}

void servga_planner_clear(struct servga_encoder *enc, bool set_mode)
{
	struct servga_paint_ctx ctx = servga_planner_ctx(enc);

	memset(ctx.shown, 0, sizeof(*ctx.shown));
	ctx.shown->grid = ctx.fit->wanted.grid;
	ctx.ops->clear(&ctx, set_mode);
	ctx.ops->strategy->start(to_planner(enc), &ctx);
}

void servga_planner_setup(struct servga_encoder *enc)
{
	struct servga_paint_ctx ctx = servga_planner_ctx(enc);

	ctx.ops->setup(&ctx);
}

void servga_planner_invalidate(struct servga_encoder *enc, unsigned int row)
{
	to_planner(enc)->ops->strategy->invalidate(to_planner(enc), row, 1);
}

void servga_planner_begin_batch(struct servga_encoder *enc)
{
	struct servga_planner *planner = to_planner(enc);

	if (planner->ops->strategy->begin_batch)
		planner->ops->strategy->begin_batch(planner);
}

bool servga_planner_step(struct servga_encoder *enc)
{
	struct servga_paint_ctx ctx = servga_planner_ctx(enc);

	return ctx.ops->strategy->step(to_planner(enc), &ctx);
}

int servga_planner_audit(struct servga_encoder *enc, unsigned int part)
{
	struct servga_paint_ctx ctx = servga_planner_ctx(enc);

	return ctx.ops->audit ? ctx.ops->audit(&ctx, part) : -1;
}
