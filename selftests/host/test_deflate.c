// SPDX-License-Identifier: GPL-2.0-only
/* Compressed packets: the Pico's decoder by itself, and with the driver through faults */

#include "bench/workload.h"
#include "pico.h"

static struct talk talk;

static int open_session(void **state __always_unused)
{
	pico_choose("vga-demo-base", false);
	talk_open(&talk, &emu_pico);
	return 0;
}

static int end_session(void **state __always_unused)
{
	talk_end(&talk);
	return 0;
}

static unsigned int pixel_at(unsigned int x, unsigned int y)
{
	talk_drain(&talk);
	return screen_get(&pico_decoder(talk.display)->screen, x, y);
}

/* These pieces are the protocol's example. Each fills 16x16 pixels; the second by a match in the first. */
CASE(a_piece_may_refer_to_the_last_across_a_plain_packet)
{
	OPS(&talk, 0xbb, 0xda, 0xc2, 0xc0, 0xc0, 0x20, 0xc0, 0xc0, 0xc8, 0x09);
	assert_int_equal(pixel_at(1, 1), 9);
	OPS(&talk, SERVGA_OP_BOX, PAIR(0, 0), PAIR(8, 8), 2);
	assert_int_equal(pixel_at(1, 1), 2);
	OPS(&talk, 0xba, 0xda, 0x02, 0xa5, 0x01);
	assert_int_equal(pixel_at(1, 1), 9);
	assert_true(talk_heard(&talk, SERVGA_ACK, 3));
	assert_int_equal(talk.display->faults, 0);
}

/* Sends operations as the first piece of a stream. */
static void send_compressed(const uint8_t *operations, unsigned int size)
{
	static uint8_t piece[2 * DECODER_LONG_MAX];
	void *workspace = malloc(servga_deflate_size());
	struct servga_deflate deflate;

	assert_true(servga_deflate_open(&deflate, workspace, DECODER_WINDOW_BITS));
	talk_long_packet(&talk, piece, servga_deflate(&deflate, piece, operations, size));
	talk_drain(&talk);
	free(workspace);
}

static void assert_session_ended(void)
{
	talk_drain(&talk);
	assert_false(talk_heard(&talk, SERVGA_ACK, talk.seq));
	assert_false(pico_decoder(talk.display)->in_session);
	talk_connect(&talk);
}

CASE(a_piece_that_cannot_be_expanded_ends_the_session)
{
	static uint8_t operations[DECODER_LONG_MAX + 1];

	memset(operations, SERVGA_OP_INK, sizeof(operations));
	send_compressed(operations, DECODER_LONG_MAX);
	assert_true(talk_heard(&talk, SERVGA_ACK, 1));
	send_compressed(operations, DECODER_LONG_MAX + 1);
	assert_session_ended();

	/* A stream from the session before, a reserved type of block, nothing, and a far match */
	OPS(&talk, 0xba, 0xda, 0x02, 0xa5, 0x01);
	assert_session_ended();
	OPS(&talk, 0xb9, 0x06);
	assert_session_ended();
	OPS(&talk, 0xb9, 0x00);
	assert_session_ended();
	OPS(&talk, 0xbb, 0xda, 0x02, 0xa5, 0x01);
	assert_session_ended();
}

CASE(compressed_operations_cannot_nest)
{
	static const uint8_t nested[] = { 0xbb, 0xda, 0xc2, 0xc0, 0xc0, 0x20, 0xc0, 0xc0, 0xc8, 0x09 };

	send_compressed(nested, sizeof(nested));
	assert_true(talk_heard(&talk, SERVGA_ACK, 1));
	assert_int_equal(talk.display->faults, 1);
}

static char *prose;

/* Returns a console on a Pico's UART, whose stream has a history. */
static struct bench *start(bool usb)
{
	static struct bench bench;

	bench_open(&bench, (struct rig_setup){ .view = view_find("pico", 0, 0), .usb = usb });
	bench_text(&bench, prose, 1500);
	bench.counting = true;
	return &bench;
}

/* Requires that more text is shown exactly, a line at a time, and is compressed. */
static void assert_text_follows(struct bench *bench, int lines)
{
	for (const char *at = prose; lines--; at = strchr(at, '\n') + 1)
		bench_text(bench, at, strcspn(at, "\n") + 1);
	assert_int_equal(bench->stats.inexact, 0);
	assert_true(pico_decoder(bench->rig->wire.display)->inflater.running);
}

CASE(it_is_left_off_over_usb)
{
	struct bench *bench = start(true);

	assert_false(pico_decoder(bench->rig->wire.display)->inflater.running);
	finish_clean(bench->rig);
}

CASE(a_keystroke_is_not_made_longer)
{
	struct bench *bench = start(false);

	bench->counting = false;
	play_typing(bench, NULL);
	assert_in_range(bench->stats.max_bytes, 1, 10 + SERVGA_CONTROL_SIZE);
	assert_in_range(bench->stats.bytes, 1, 10 * bench->stats.frames);
	finish_clean(bench->rig);
}

/* Each byte of the noise is a pixel, so nothing can be gained. */
CASE(what_does_not_compress_still_fits_its_packets)
{
	struct rig *rig = rig_new((struct rig_setup){ .view = view_find("pico", 320, 200) });
	uint32_t palette[SERVGA_LUT_SIZE];
	static struct canvas indices;
	const uint32_t *shown;
	uint64_t seed = 1;

	for (int i = 0; i < SERVGA_LUT_SIZE; i++)
		palette[i] = servga_colour_round(random_below(&seed, 1 << 24), 5);
	for (int n = 0; n < CANVAS_PIXELS; n++)
		indices.pixel[n] = random_below(&seed, SERVGA_LUT_SIZE);
	rig_set_palette(rig, palette);
	rig_index(rig, &indices);
	assert_true(rig_sync(rig));
	shown = rig_shown(rig);
	for (int n = 0; n < CANVAS_PIXELS; n++)
		assert_int_equal(shown[n], palette[indices.pixel[n]]);
	finish_clean(rig);
}

CASE(the_stream_survives_noise_and_retransmission)
{
	struct bench *bench = start(false);
	const struct servga_counters *counters = &bench->rig->pipeline.link.wire.counters;

	bench->rig->wire.noise = 0.004;
	bench->rig->wire.slip = 0.002;
	assert_text_follows(bench, 100);
	assert_true(counters->packets_resent > 5);
	assert_int_equal(counters->connects, 1);
	assert_int_equal(bench->rig->wire.display->faults, 0);
	bench_close(bench);
}

CASE(the_stream_starts_again_after_a_reset_at_either_end)
{
	struct bench *bench = start(false);

	wire_power(&bench->rig->wire, true);
	assert_text_follows(bench, 10);
	rig_restart(bench->rig);
	assert_text_follows(bench, 10);
	assert_int_equal(bench->rig->wire.display->faults, 0);
	bench_close(bench);
}

/* Damage that the CRC missed would stay in the history, and come back with each match. */
CASE(a_wrong_history_is_found_by_an_audit_and_replaced)
{
	struct bench *bench = start(false);
	struct inflater *inflater = &pico_decoder(bench->rig->wire.display)->inflater;
	uint8_t *history = (uint8_t *)inflater->memory + inflater->used - (1 << DECODER_WINDOW_BITS);

	for (int i = 0; i < 1 << DECODER_WINDOW_BITS; i++)
		history[i] ^= history[i] > 16 && history[i] < 32;
	bench_text(bench, prose, 1500);
	assert_int_equal(bench->stats.inexact, 1);
	rig_run(bench->rig, 3000);
	assert_int_equal(rig_mismatches(bench->rig, WHOLE_SCREEN), 0);
	assert_int_equal(bench->rig->pipeline.link.wire.counters.audits_failed, 1);
	bench_close(bench);
}

#define IN_SESSION(test)	cmocka_unit_test_setup_teardown(test, open_session, end_session)

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_SESSION(a_piece_may_refer_to_the_last_across_a_plain_packet),
		IN_SESSION(a_piece_that_cannot_be_expanded_ends_the_session),
		IN_SESSION(compressed_operations_cannot_nest),
		cmocka_unit_test(it_is_left_off_over_usb),
		cmocka_unit_test(a_keystroke_is_not_made_longer),
		cmocka_unit_test(what_does_not_compress_still_fits_its_packets),
		cmocka_unit_test(the_stream_survives_noise_and_retransmission),
		cmocka_unit_test(the_stream_starts_again_after_a_reset_at_either_end),
		cmocka_unit_test(a_wrong_history_is_found_by_an_audit_and_replaced),
	};

	prose = text_folded("LICENSE", 79);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
