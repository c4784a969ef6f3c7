// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bytes on the UART that are no part of the protocol: whether they are text, and at which rate
 *
 * Noise must not replace the picture, so stray bytes are first only watched. They stay in the ring
 * after they have been read. Once they have proved to be text, the ring is rewound to where that
 * began, and the terminal is given everything from there on.
 *
 * In a session they are the kernel's console, on the same UART. Any valid message cancels them, and
 * they are shown only when the session has timed out. That console writes at the session's rate, so
 * the UART keeps it until something arrives that is not text.
 */

#include "decoder.h"

/* Random bytes make such a run of text less than once in 10^13. */
#define RUN_MIN		32
/* Between two silences this many are enough, if they end as a line or a prompt does. */
#define BURST_MIN	4
/* The older part of a run is forgotten, unless it has proved to be text. */
#define RUN_MAX		256
/* Beyond this, new bytes would soon overwrite the text. */
#define KEPT_MAX	(DECODER_RING / 2)

static bool is_text(uint8_t byte)
{
	return (byte >= ' ' && byte <= '~') || (byte >= '\a' && byte <= '\r') || byte == SERVGA_ESC;
}

/* These are never in UTF-8. A byte at another rate nearly always gives one; a framing error is 0. */
static bool is_at_another_rate(uint8_t byte)
{
	return !byte || byte >= 0xf5;
}

/* Forgets the stray bytes so far. */
void stray_reset(struct decoder *decoder)
{
	decoder->stray = (struct stray){ .start = decoder->tail };
}

/* Starts the terminal, if stray bytes have proved to be text. There must be no session. */
void stray_show(struct decoder *decoder, bool ended_session)
{
	struct screen *screen = &decoder->screen;

	if (!decoder->stray.is_text)
		return;
	if (decoder->head - decoder->stray.start < DECODER_RING)
		decoder->tail = decoder->stray.start;
	stray_reset(decoder);
	ops_start_pixels(decoder, 0, 4);
	screen->dark = 0;
	for (unsigned int i = 0; i < 16; i++)
		screen->palette[i] = wiring_cell_colour(decoder->wiring, i);
	terminal_start(&decoder->terminal, screen, ended_session);
}

/* Takes the byte that has just been dropped from the ring. */
void stray_byte(struct decoder *decoder, uint8_t byte)
{
	struct stray *stray = &decoder->stray;
	unsigned int run = decoder->tail - stray->start;

	if (decoder->speed) {
		stray_reset(decoder);
		return;
	}
	if (!decoder->in_session && is_at_another_rate(byte))
		decoder->rate = SERVGA_TERMINAL_RATE;
	if (decoder->terminal.screen) {
		escape_parse(&decoder->terminal, byte);
		return;
	}

	/* A damaged packet may look like text too, but hardly like a whole line of it. */
	if (decoder->in_session)
		stray->at_word_end = byte == '\n' && stray->last == '\r';
	else
		stray->at_word_end = byte == '\n' || byte == ' ';
	stray->last = byte;
	stray->is_text |= run >= RUN_MIN && stray->at_word_end;
	if (!stray->is_text && (!is_text(byte) || run > RUN_MAX)) {
		stray->start = decoder->tail;
		stray->noisy = true;
	}
	if (!decoder->in_session)
		stray_show(decoder, false);
}

/* Returns whether the bytes since the last silence will count as text, if no others follow. */
bool stray_is_pending(const struct decoder *decoder)
{
	const struct stray *stray = &decoder->stray;

	return stray->is_text ||
	       (stray->at_word_end && !stray->noisy && decoder->tail - stray->start >= BURST_MIN);
}

/* Is called for each video frame in which the line is silent, and all its bytes have been read. */
void stray_silence(struct decoder *decoder)
{
	decoder->stray.is_text = stray_is_pending(decoder);
	if (!decoder->stray.is_text)
		stray_reset(decoder);
	else if (!decoder->in_session)
		stray_show(decoder, false);
}

/* Returns whether unshown text fills half the ring. The session must end before it is lost. */
bool stray_is_overdue(const struct decoder *decoder)
{
	return decoder->stray.is_text && decoder->head - decoder->stray.start > KEPT_MAX;
}
