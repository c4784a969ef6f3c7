// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: uf2_faults [PATTERN [F.uf2]]
 * Each chip's firmware on rp2350js, or that file, through bus resets, the slowest packets, and hangs
 */

#include "emulator/models/pico/image.h"
#include "uf2_pair.h"

#define BUS_RESETS	100
/* The least for which any released driver waits for an ACK */
#define DRIVER_WAIT_MS	120
/* No driver gives a display up sooner than this. */
#define DRIVER_LOST_MS	1500

/* RAM that the firmware does not use, the register that starts the PIO, and the interrupt vectors */
#define SPARE_RAM	(chip == &emu_uf2 ? 0x20040000 : 0x20080000)
#define PIO0_CTRL	0x50200000
#define VECTOR_TABLE	0x20000000
#define USB_VECTOR	(VECTOR_TABLE + 4 * (16 + (chip == &emu_uf2 ? 5 : 14)))

/* Thumb instructions */
#define LOOP		0xe7fe
#define INTERRUPTS_OFF	0xb672
#define BREAKPOINT	0xbe00
#define CODE(first, second)	((first) | (uint32_t)(second) << 16)

#define ALL_OF(width, lines)	PAIR(0, 0), PAIR(width, lines)
/* A code of PIXELS for 61,440 pixels, five of which fill 640x480 */
#define FIFTH(kind)		((kind) | SERVGA_PIXELS_COUNT_16), 0x00, 0xf0
#define FOUR_FIFTHS(kind)	FIFTH(kind), FIFTH(kind), FIFTH(kind), FIFTH(kind)
#define OPEN_ALL(width, lines)	SERVGA_OP_OPEN, ALL_OF(width, lines), 4, 0, SERVGA_OP_PIXELS
#define BLIT_BY_5		SERVGA_OP_BLIT, PAIR(5, 0), PAIR(635, 480), PAIR(0, 0)
#define ROW			SERVGA_OP_REPEAT, 58, 0
#define FIVE_ROWS		ROW, ROW, ROW, ROW, ROW
#define PAYLOAD(...)		{ __VA_ARGS__ }, sizeof((uint8_t []){ __VA_ARGS__ })

static const struct emu_model *chip;
static const char *firmware;

static void open_on(bool usb)
{
	pico_choose("vga-demo-base", usb);
	pico_setup.firmware = firmware;
	open_both(chip);
}

static void run_for(uint64_t ns)
{
	emu_uf2.run(image.display, image.display->now + ns);
}

/* Runs the image until it has acknowledged every packet. Returns the longest silence, in ms. */
static unsigned int await_ack(void)
{
	unsigned int longest = 0, silence = 0;

	for (image.replied = 0; !talk_heard(&image, SERVGA_ACK, image.seq);) {
		size_t before = image.replied;

		run_for(MS);
		silence = image.replied == before ? silence + 1 : 0;
		longest = max(longest, silence);
		assert_in_range(silence, 0, DRIVER_LOST_MS);
	}
	return longest;
}

/* Finds out which packet the image expects, as a driver does after losing bytes. */
static void resynchronise(void)
{
	static const uint8_t zeros[256];

	for (int polls = 0; ; polls++) {
		uint8_t *report;

		assert_true(polls < 40);
		image.replied = 0;
		/* Zeros complete a message that was cut short, sooner than the image's timeout. */
		talk_bytes(&image, zeros, sizeof(zeros));
		talk_message(&image, BYTES("\xf5\x01"));
		run_for(8 * MS);
		report = image.reply + image.replied - min_t(size_t, image.replied, SERVGA_REPORT_SIZE);
		if (image.replied >= SERVGA_REPORT_SIZE && report[0] == SERVGA_REPORT) {
			image.seq = report[1];
			return;
		}
	}
}

/* Each reset comes while packets and ACKs flow. Every fourth is followed by one in enumeration. */
CASE(it_survives_100_bus_resets_under_traffic)
{
	uint8_t box[120] = { SERVGA_OP_BOX, ALL_OF(64, 16) };
	uint64_t seed = 1;

	memset(box + 8, SERVGA_OP_INK, sizeof(box) - 8);
	open_on(true);
	paint_pixels(0, 4);
	talk_drain(&image);
	for (int reset = 0; reset < BUS_RESETS; reset++) {
		image.replied = 0;
		for (int n = 0; n < 100; n++)
			talk_packet(&image, box, sizeof(box));
		run_for(2 * MS + random_below(&seed, 4 * MS));
		assert_true(image.replied && !talk_heard(&image, SERVGA_ACK, image.seq));
		emu_uf2.bus_reset(image.display);
		if (reset % 4 == 3) {
			run_for(20 * MS + random_below(&seed, 5 * MS));
			emu_uf2.bus_reset(image.display);
		}
		run_for(24 * MS);
		if (image.display->faults)
			fail_msg("reset %d halted the processor", reset + 1);
		resynchronise();
	}
	assert_int_equal(uf2_probe(image.display)->restarts, 0);

	/* Everything outside the box must have been kept. */
	BOTH(SERVGA_OP_BOX, ALL_OF(64, 16), 9);
	assert_both_agree();
	end_both();
}

CASE(the_driver_finishes_its_picture_through_bus_resets)
{
	struct rig *rig = rig_on_image(chip, firmware, 0, 0, true);
	uint64_t seed = 2;

	assert_shown(rig);
	for (int reset = 0; reset < 4; reset++) {
		for (int n = 0; n < 640 * 200; n++)
			canvas_dot(&rig->canvas, n % 640, 90 * reset + n / 640,
				   console_colours[random_below(&seed, 16)]);
		rig_commit(rig);
		for (u64 start = rig_bytes(rig); rig_bytes(rig) < start + 20000;)
			rig_run(rig, 1);
		rig_run_ns(rig, random_below(&seed, 20 * MS));
		emu_uf2.bus_reset(rig->wire.display);
		rig_run(rig, 100);
		assert_int_equal(rig->wire.display->faults, 0);
		assert_shown(rig);
	}
	assert_true(rig->pipeline.link.wire.counters.packets_resent);
	assert_int_equal(rig->pipeline.link.wire.counters.connects, 1);
	rig_free(rig);
}

/**
 * struct chore - A packet that draws a whole screen in one of the slowest ways
 * @name: the test's name
 * @mode: SCREEN's operands
 * @payload: the packet
 * @size: its size
 */
static const struct chore {
	const char *name;
	uint8_t mode[2];
	uint8_t payload[80];
	size_t size;
} chores[] = {
	{ "slow: BLIT left by 5", { 0, 4 }, PAYLOAD(BLIT_BY_5) },
	{ "slow: BLIT right by 1", { 0, 4 }, PAYLOAD(SERVGA_OP_BLIT, ALL_OF(639, 480), PAIR(1, 0)) },
	{ "slow: BLIT of an odd width", { 0, 4 },
	  PAYLOAD(SERVGA_OP_BLIT, ALL_OF(637, 480), PAIR(2, 0)) },
	{ "slow: the pixel above", { 0, 4 },
	  PAYLOAD(SERVGA_OP_OPEN, PAIR(0, 1), PAIR(640, 479), 4, 0, SERVGA_OP_PIXELS,
		  FOUR_FIFTHS(SERVGA_PIXELS_ABOVE), SERVGA_PIXELS_ABOVE | 31, 0x80, 0xed) },
	{ "slow: a pattern of 3 pixels", { 0, 4 },
	  PAYLOAD(SERVGA_OP_OPEN, PAIR(3, 0), PAIR(637, 480), 4, 0, SERVGA_OP_PIXELS,
		  SERVGA_PIXELS_COPY, 0xfd, 0, FOUR_FIFTHS(SERVGA_PIXELS_AGAIN),
		  SERVGA_PIXELS_AGAIN | 31, 0x5f, 0xea) },
	{ "slow: a copy from aslant", { 0, 4 },
	  PAYLOAD(OPEN_ALL(640, 480), FIFTH(SERVGA_PIXELS_COPY), 7, 9,
		  FOUR_FIFTHS(SERVGA_PIXELS_AGAIN)) },
	{ "slow: a copy at depth 16", { 3, 16 },
	  PAYLOAD(OPEN_ALL(320, 240), FIFTH(SERVGA_PIXELS_COPY), 1, 1, SERVGA_PIXELS_AGAIN | 31, 0,
		  0x3c) },
	{ "slow: FILL with the smallest tile", { 0, 4 },
	  PAYLOAD(SERVGA_OP_FONT, 4, 4, SERVGA_OP_TILES, 0x90, 0x60, 0x30, 0xa0, SERVGA_OP_FILL, 160,
		  120, 0) },
	{ "slow: text in a font of odd width", { 0, 4 },
	  PAYLOAD(SERVGA_OP_FONT, 11, 24, SERVGA_OP_TILES + SERVGA_TILES_MASKED, 0x80, 0x5a, 0, 0,
		  0x80, 0xa0, 0, 0, SERVGA_OP_ATTR, 0x1e, FIVE_ROWS, FIVE_ROWS, FIVE_ROWS, FIVE_ROWS) },
	{ "slow: SCROLL of an odd grid", { 0, 4 },
	  PAYLOAD(SERVGA_OP_FONT, 9, 16, SERVGA_OP_ORIGIN, PAIR(1, 0), SERVGA_OP_FEED) },
	{ "slow: SCROLL of a turned grid", { 0, 4 },
	  PAYLOAD(SERVGA_OP_FONT, 13, 8, SERVGA_OP_TURN, 1, SERVGA_OP_FEED) },
	{ "slow: BLIT right by 1 at 800x600", { 5, 4 },
	  PAYLOAD(SERVGA_OP_BLIT, ALL_OF(799, 600), PAIR(1, 0)) },
	{ "slow: a pattern of 3 pixels at 640x480 and depth 8", { 0, 8 },
	  PAYLOAD(SERVGA_OP_OPEN, PAIR(3, 0), PAIR(637, 480), 4, 0, SERVGA_OP_PIXELS,
		  SERVGA_PIXELS_COPY, 0xfd, 0, FOUR_FIFTHS(SERVGA_PIXELS_AGAIN),
		  SERVGA_PIXELS_AGAIN | 31, 0x5f, 0xea) },
	{ "slow: text at 640x480 and depth 8", { 0, 8 },
	  PAYLOAD(SERVGA_OP_FONT, 11, 24, SERVGA_OP_TILES + SERVGA_TILES_MASKED, 0x80, 0x5a, 0, 0,
		  0x80, 0xa0, 0, 0, SERVGA_OP_ATTR, 0x1e, FIVE_ROWS, FIVE_ROWS, FIVE_ROWS, FIVE_ROWS) },
};

static void is_acknowledged_in_time(void **state)
{
	const struct chore *chore = *state;
	uint64_t took;

	open_on(true);
	paint_pixels(chore->mode[0], chore->mode[1]);
	talk_drain(&image);
	took = image.display->now;
	send_both(chore->payload, chore->size);
	await_ack();
	took = (image.display->now - took) / MS;
	print_message("# %u ms\n", (unsigned int)took);
	assert_in_range(took, 0, DRIVER_WAIT_MS);
	assert_both_agree();
	end_both();
}

/* That driver moves a whole screen by 5 pixels here, and then draws stripes as high as the screen. */
CASE(no_packet_that_release_0_2_recorded_outlasts_its_wait)
{
	struct servga_reply_parser parser = {};
	unsigned int waited = 0, longest = 0;
	size_t size;
	char *stream = data_read(RELEASED "drawing-usb.in", &size);

	pico_choose("vga-demo-base", true);
	pico_setup.firmware = firmware;
	talk_start(&image, chip);
	for (talk_bytes(&image, stream, size); emu_uf2.busy(image.display); image.replied = 0) {
		run_for(MS);
		waited++;
		longest = max(longest, waited);
		for (size_t i = 0; i < image.replied; i++) {
			struct servga_reply reply = servga_reply_parse(&parser, image.reply[i]);

			if (reply.type == SERVGA_ACK && reply.field[0] != image.seq) {
				image.seq = reply.field[0];
				waited = 0;
			}
		}
	}
	print_message("# %u ms\n", longest);
	assert_true(image.seq >= 8);
	assert_in_range(longest, 0, DRIVER_WAIT_MS);
	talk_end(&image);
	free(stream);
}

/* Returns a packet that takes longer than any timeout of a driver's, a session's or the watchdog's. */
static size_t endless_packet(uint8_t payload[DECODER_LONG_MAX])
{
	static const uint8_t there[] = { SERVGA_OP_ORIGIN, PAIR(1, 0) };
	static const uint8_t back[] = { SERVGA_OP_ORIGIN, PAIR(0, 0) };
	size_t size = 1000;

	/* A grid that is narrower than the screen can only be scrolled by copying it. */
	memset(payload, SERVGA_OP_FEED, size);
	memcpy(payload, there, sizeof(there));
	memcpy(payload + size - sizeof(back), back, sizeof(back));
	return size;
}

/* Release 0.2's driver polls when no new ACK comes, and keeps the session while there are any. */
CASE(a_packet_of_many_slow_operations_is_never_silent_for_long)
{
	uint8_t payload[DECODER_LONG_MAX];
	uint64_t started;

	open_on(false);
	paint_pixels(0, 4);
	talk_drain(&image);
	started = image.display->now;
	send_both(payload, endless_packet(payload));
	assert_in_range(await_ack(), 0, DRIVER_WAIT_MS);
	assert_true(image.display->now - started > SERVGA_SILENCE_FRAMES * EMU_FRAME_NS);

	BOTH(SERVGA_OP_BOX, PAIR(300, 200), PAIR(40, 40), 3);
	assert_both_agree();
	assert_int_equal(uf2_probe(image.display)->restarts, 0);
	end_both();
}

/* The screen is black, so the packet changes nothing behind the driver's back. */
CASE(the_driver_waits_for_such_a_packet)
{
	struct rig *rig = rig_on_image(chip, firmware, 0, 0, true);
	struct servga_session *session = &rig->pipeline.link.session;
	uint8_t payload[DECODER_LONG_MAX];
	u64 started;

	assert_shown(rig);
	started = rig_ms(rig);
	servga_session_send(session, payload, endless_packet(payload), started);
	while (session->size && rig_ms(rig) < started + 10000)
		rig_run(rig, 10);
	assert_true(rig_ms(rig) > started + DRIVER_LOST_MS);
	canvas_circle(&rig->canvas, 300, 200, 100, 0xffffff);
	assert_shown(rig);
	finish_clean(rig);
}

static void loop_for_ever(struct emu_display *display)
{
	uf2_write(display, SPARE_RAM, CODE(LOOP, LOOP));
	uf2_jump(display, SPARE_RAM);
}

static void loop_without_interrupts(struct emu_display *display)
{
	uf2_write(display, SPARE_RAM, CODE(INTERRUPTS_OFF, LOOP));
	uf2_jump(display, SPARE_RAM);
}

/* The driver's next packet sets this off. */
static void panic_in_the_usb_interrupt(struct emu_display *display)
{
	uf2_write(display, SPARE_RAM, CODE(BREAKPOINT, LOOP));
	uf2_write(display, USB_VECTOR, SPARE_RAM | 1);
}

/* Only the monitor can tell: bytes still wake the main loop, which still answers. */
static void stop_the_signal(struct emu_display *display)
{
	uf2_write(display, PIO0_CTRL, 0);
}

static const struct hang {
	const char *name;
	void (*cause)(struct emu_display *display);
	bool usb;
} hangs[] = {
	{ "hang: the main loop", loop_for_ever, false },
	{ "hang: with interrupts off", loop_without_interrupts, true },
	{ "hang: a panic in an interrupt", panic_in_the_usb_interrupt, true },
	{ "hang: the scan-out", stop_the_signal, false },
};

static void is_ended_by_the_watchdog(void **state)
{
	const struct hang *hang = *state;
	struct rig *rig = rig_on_image(chip, firmware, 0, 0, hang->usb);
	const struct uf2_probe *probe = uf2_probe(rig->wire.display);

	scene_grid_and_circles(&rig->canvas);
	assert_shown(rig);
	hang->cause(rig->wire.display);
	canvas_fill(&rig->canvas, BOX(10, 10, 50, 50), 0xffffff);
	rig_commit(rig);
	rig_run(rig, 600);
	assert_int_equal(probe->restarts, 1);

	for (int ms = 0; rig->pipeline.link.wire.counters.connects < 2; ms += 10) {
		assert_true(ms < 4000);
		rig_run(rig, 10);
	}
	assert_shown(rig);
	assert_int_equal(probe->restarts, 1);
	rig_free(rig);
}

/* Returns how many tests fail on a chip. */
static int run_on(const struct emu_model *which)
{
	struct CMUnitTest tests[5 + ARRAY_SIZE(chores) + ARRAY_SIZE(hangs)] = {
		cmocka_unit_test(it_survives_100_bus_resets_under_traffic),
		cmocka_unit_test(the_driver_finishes_its_picture_through_bus_resets),
		cmocka_unit_test(no_packet_that_release_0_2_recorded_outlasts_its_wait),
		cmocka_unit_test(a_packet_of_many_slow_operations_is_never_silent_for_long),
		cmocka_unit_test(the_driver_waits_for_such_a_packet),
	}, *next = tests + 5;

	chip = which;
	if (firmware && uf2_image_chip(firmware) != pico_chip(chip))
		return 0;
	for (const struct chore *chore = chores; chore < chores + ARRAY_SIZE(chores); chore++)
		if (screen_sizes(pico_chip(chip), chore->mode[1]) >> chore->mode[0] & 1)
			*next++ = (struct CMUnitTest){ chore->name, is_acknowledged_in_time,
						       .initial_state = (void *)chore };
	for (size_t i = 0; i < ARRAY_SIZE(hangs); i++)
		*next++ = (struct CMUnitTest){ hangs[i].name, is_ended_by_the_watchdog,
					       .initial_state = (void *)&hangs[i] };
	printf("# on %s\n", chip->name);
	return _cmocka_run_group_tests(chip->name, tests, next - tests, NULL, NULL);
}

int main(int argc, char **argv)
{
	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	firmware = argc > 2 ? argv[2] : NULL;
	return run_on(&emu_uf2) + run_on(&emu_pico2_uf2);
}
