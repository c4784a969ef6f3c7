// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Pico's decoder draws in spans and in steps. These tests hold the spans against the protocol's
 * definitions, a pixel at a time, and check what happens between the steps of one packet.
 */

#include "pico.h"

#define ROUNDS	400

static struct talk talk;
static struct decoder *decoder;
static struct screen expected, before;
static uint64_t seed = 1;

static int open_session(void **state __always_unused)
{
	pico_choose("vga-demo-base", false);
	talk_open(&talk, &emu_pico);
	decoder = pico_decoder(talk.display);
	return 0;
}

static int end_session(void **state __always_unused)
{
	talk_end(&talk);
	return 0;
}

/* Fills a screen with noise, and scrolls it so that its lines wrap in memory. */
static void start_noise(uint8_t depth)
{
	OPS(&talk, SERVGA_OP_SCREEN, depth == 4 ? 2 : 4, depth, SERVGA_OP_FONT, 8, 5,
	    SERVGA_OP_SCROLL, 17);
	talk_drain(&talk);
	assert_int_not_equal(decoder->screen.top, 0);
	for (size_t i = 0; i < SCREEN_BYTES; i++)
		decoder->screen.pixel[i] = random_below(&seed, 256);
	for (size_t i = 0; i < SERVGA_PALETTE_COLOURS; i++)
		decoder->screen.palette[i] = random_below(&seed, 65536);
	expected = decoder->screen;
}

/* Returns where something of a size starts: often at or near an edge. */
static unsigned int random_start(unsigned int size, unsigned int limit)
{
	unsigned int most = limit - size;
	unsigned int start = random_below(&seed, 1 + (random_below(&seed, 2) ? most : min(most, 3U)));

	return random_below(&seed, 2) ? start : most - start;
}

static struct rect random_rect(void)
{
	struct rect rect;

	rect.width = 1 + random_below(&seed, random_below(&seed, 2) ? 6 : expected.width);
	rect.height = 1 + random_below(&seed, 20);
	rect.x = random_start(rect.width, expected.width);
	rect.y = random_start(rect.height, expected.lines);
	return rect;
}

static int random_offset(void)
{
	int reach = random_below(&seed, 4) ? 3 : 127;

	return random_below(&seed, 3) ? (int)random_below(&seed, 2 * reach + 1) - reach : 0;
}

static void assert_as_expected(void)
{
	talk_drain(&talk);
	talk.replied = 0;
	assert_int_equal(talk.display->faults, 0);
	assert_true(!memcmp(decoder->screen.pixel, expected.pixel, SCREEN_BYTES));
}

static void random_blit(void)
{
	struct rect from = random_rect();
	unsigned int x = clamp((int)from.x + random_offset(), 0, (int)(expected.width - from.width));
	unsigned int y = clamp((int)from.y + random_offset(), 0, (int)(expected.lines - from.height));

	before = expected;
	for (unsigned int i = 0; i < from.width * from.height; i++)
		screen_put(&expected, x + i % from.width, y + i / from.width,
			   screen_get(&before, from.x + i % from.width, from.y + i / from.width));
	OPS(&talk, SERVGA_OP_BLIT, PAIR(from.x, from.y), PAIR(from.width, from.height), PAIR(x, y));
}

static void random_copy_code(void)
{
	struct rect rect = random_rect();
	unsigned int count = 1 + random_below(&seed, rect.width * rect.height);
	int dx = random_offset(), dy = random_offset();

	for (unsigned int i = 0; i < count; i++) {
		unsigned int x = rect.x + i % rect.width, y = rect.y + i / rect.width;

		screen_put(&expected, x, y, x + dx < expected.width && y + dy < expected.lines ?
					    screen_get(&expected, x + dx, y + dy) : 0);
	}
	OPS(&talk, SERVGA_OP_OPEN, PAIR(rect.x, rect.y), PAIR(rect.width, rect.height), 4, 0,
	    SERVGA_OP_PIXELS, SERVGA_PIXELS_COPY | SERVGA_PIXELS_COUNT_16, count, count >> 8, dx, dy);
}

static void random_fill(void)
{
	unsigned int width = 4 + random_below(&seed, 61), height = 4 + random_below(&seed, 61);
	unsigned int columns = 1 + random_below(&seed, 3), rows = 1 + random_below(&seed, 3);
	unsigned int left = random_start(columns * width, expected.width);
	unsigned int top = random_start(rows * height, expected.lines);
	uint8_t fg = random_below(&seed, 256), bg = random_below(&seed, 256);
	uint8_t *tile = decoder->screen.tile;

	OPS(&talk, SERVGA_OP_FONT, width, height);
	talk_drain(&talk);
	for (unsigned int i = 0; i < grid_tile_bytes(&decoder->grid); i++)
		tile[i] = random_below(&seed, 256);
	for (unsigned int y = 0; y < rows * height; y++) {
		for (unsigned int x = 0; x < columns * width; x++) {
			bool set = tile[x % width / 8 * height + y % height] << x % width % 8 & 0x80;

			screen_put(&expected, left + x, top + y, screen_pixel(&expected, set ? fg : bg));
		}
	}
	OPS(&talk, SERVGA_OP_ORIGIN, PAIR(left, top), SERVGA_OP_INDICES, fg, bg, SERVGA_OP_FILL,
	    columns, rows, 0);
}

static void check_at_each_depth(void (*draw)(void))
{
	for (uint8_t depth = 4; depth <= 16; depth *= 2) {
		for (int round = 0; round < ROUNDS; round++) {
			if (round % 40 == 0)
				start_noise(depth);
			draw();
			assert_as_expected();
		}
	}
}

CASE(a_blit_copies_as_if_through_a_buffer)
{
	check_at_each_depth(random_blit);
}

CASE(a_code_copies_as_if_a_pixel_at_a_time)
{
	check_at_each_depth(random_copy_code);
}

CASE(a_fill_stamps_a_tile_of_any_size_anywhere)
{
	check_at_each_depth(random_fill);
}

/* The test is the firmware's main loop here, on a processor so slow that frames pass. */
CASE(the_last_ack_is_repeated_each_frame_until_a_packet_ends)
{
	OPS(&talk, SERVGA_OP_MODE, 16, SERVGA_OP_FEED);
	while (!decoder_executing(decoder))
		assert_true(decoder_step(decoder));
	assert_true(decoder_step(decoder));
	assert_int_equal(talk.replied, 0);

	for (int frame = 0; frame < 2 * SERVGA_SILENCE_FRAMES; frame++) {
		decoder_frame(decoder);
		assert_int_equal(talk.replied, SERVGA_ACK_SIZE);
		talk_expect_message(&talk, (uint8_t []){ SERVGA_ACK, 0 }, 2);
	}
	assert_true(decoder_step(decoder));
	decoder_frame(decoder);
	assert_int_equal(talk.replied, SERVGA_ACK_SIZE);
	talk_expect_message(&talk, (uint8_t []){ SERVGA_ACK, 1 }, 2);
	assert_true(decoder->in_session);
}

#define IN_SESSION(test)	cmocka_unit_test_setup_teardown(test, open_session, end_session)

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_SESSION(a_blit_copies_as_if_through_a_buffer),
		IN_SESSION(a_code_copies_as_if_a_pixel_at_a_time),
		IN_SESSION(a_fill_stamps_a_tile_of_any_size_anywhere),
		IN_SESSION(the_last_ack_is_repeated_each_frame_until_a_packet_ends),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
