/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_TEST_H
#define SELFTESTS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "rig/data.h"
#include "rig/rig.h"
#include "rig/scenes.h"
#include "rig/score.h"
#include "rig/term.h"

#define BOARD_CELLS_MAX	(SERVGA_COLUMNS * SERVGA_LINES / 8)

#define CASE(name)		static void name(void **state __always_unused)
#define __always_unused		__attribute__((unused))

/* Commits the canvas, and requires it on the monitor pixel for pixel. */
#define assert_shown(rig)						\
	do {								\
		assert_true(rig_sync(rig));				\
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);	\
	} while (0)

/* Releases a rig, which on a clean wire must never have needed to recover from anything. */
static inline void finish_clean(struct rig *rig)
{
	rig_run(rig, 800);
	assert_int_equal(rig->wire.display->faults, 0);
	assert_int_equal(rig->wire.display->overflows, 0);
	assert_int_equal(rig->pipeline.link.wire.counters.resyncs, 0);
	assert_int_equal(rig->pipeline.link.wire.counters.audits_failed, 0);
	assert_int_equal(rig->pipeline.link.wire.counters.connects, 1);
	rig_free(rig);
}

/* Fills the screen with @shapes different glyphs of @font, in many colours. */
static inline void draw_glyphs(struct canvas *canvas, const struct font *font, int shapes)
{
	for (int cell = 0; cell < TERM_COLUMNS * (CANVAS_HEIGHT / font->height); cell++)
		canvas_glyph(canvas, font->glyph[cell % shapes], font->height,
			     cell % TERM_COLUMNS * 8, cell / TERM_COLUMNS * font->height,
			     console_colours[8 + cell / 7 % 8], &console_colours[cell / 31 % 8]);
}

#endif
