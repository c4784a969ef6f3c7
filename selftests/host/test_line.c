// SPDX-License-Identifier: GPL-2.0-only
/* The firmware's UART on a line that misbehaves. The board must recover, and its signal stay put. */

#include "emulator/models/pic18/hex.h"
#include "talk.h"

#define MS		1000000ULL
#define RECOVERY_MS	2000
#define GREETING_MS	50

static struct talk talk;
static struct chip *chip;
static uint64_t seed;

static void run(unsigned int ms)
{
	emu_hex.run(talk.display, talk.display->now + ms * MS);
}

/*
 * Gives the board what its UART makes of random bytes sent at @baud, for a time. That looks for a
 * falling edge and samples the middle of each bit. A byte with a framing error is kept too.
 */
static void send_at(unsigned int baud, unsigned int ms)
{
	for (; ms; ms -= 10) {
		double step = (double)baud / chip_baud(chip), at = 1;
		unsigned int bits = baud / 100 / 10 * 10;
		bool level[SERVGA_BAUD_MAX / 100];

		for (unsigned int i = 0; i < bits; i++)
			level[i] = i % 10 == 9 || (i % 10 && random_below(&seed, 2));
		for (; at + 9 * step < bits; at = (int)at + 1) {
			uint8_t byte = 0;

			if (level[(int)at] || !level[(int)at - 1] || level[(int)(at + step / 2)])
				continue;
			for (int bit = 0; bit < 8; bit++)
				byte |= level[(int)(at + (bit + 1.5) * step)] << bit;
			chip_receive(chip, byte);
			at += 9.5 * step;
		}
		run(10);
		talk.replied = 0;
	}
}

/* Holds DMA off, as a flash stall might, while bytes arrive. */
static void overflow(void)
{
	unsigned long before = talk.display->overflows;

	chip->data[PRLOCK] = 0;
	talk_bytes(&talk, BYTES("abc"));
	run(5);
	chip->data[PRLOCK] = 1;
	chip->uart.due = 0;
	assert_true(talk.display->overflows > before);
}

static void short_break(void)
{
	talk_bytes(&talk, BYTES("\0"));
	run(250);
}

/* The data sheet does not say whether a long break is one zero or many. */
static void endless_break(void)
{
	for (int ms = 0; ms < 1000; ms++) {
		while (chip->uart.queued < 32)
			talk_bytes(&talk, BYTES("\0"));
		run(1);
	}
}

/* At a rate that is 7% low, the last bit of a byte is taken for its stop bit. */
static void framing_errors(void)
{
	send_at(chip_baud(chip) * 93 / 100, 300);
}

static void open_line(void)
{
	unsigned int head = chip_word(chip, DMA2DPTRL);

	chip_set_rx_line(chip, CHIP_RX_OPEN);
	run(100);
	assert_int_equal(chip_word(chip, DMA2DPTRL), head);
	chip_set_rx_line(chip, CHIP_RX_5V);
}

/* A long open cable picks up more than the pull-up can hold. */
static void noise(void)
{
	send_at(chip_baud(chip), 500);
}

static void noise_that_opens_a_session(void)
{
	talk_bytes(&talk, BYTES("\033P1;"));
	run(20);
}

static void wrong_rates(void)
{
	static const unsigned int rates[] = { 9600, 115200, 19200, 921600, 38400, 57600 };
	unsigned int seconds = getenv("WRONG_SECONDS") ? atoi(getenv("WRONG_SECONDS")) : 3;

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		send_at(rates[i], seconds * 1000 / ARRAY_SIZE(rates) / 10 * 10);
}

static void start(bool in_session)
{
	seed = 1;
	talk_start(&talk, &emu_hex);
	chip = hex_chip(talk.display);
	if (in_session) {
		talk_connect(&talk);
		talk_packet(&talk, (uint8_t []){ SERVGA_OP_MODE, 16 }, 2);
	}
	talk_video_frames(&talk, 3);
	chip->monitor.timing = (struct timing){};
}

/* Greets as a host that has started afresh. Returns the ms until an IDENT, or gives up. */
static unsigned int ms_until_identified(void)
{
	unsigned int ms = 0;

	for (talk.replied = 0; ms <= RECOVERY_MS && !talk_heard(&talk, SERVGA_IDENT, SERVGA_ID_SIZE);
	     ms += GREETING_MS) {
		/* A faster UART takes the start bit for a zero. */
		if (talk.display->baud == SERVGA_BASE_BAUD)
			talk_bytes(&talk, BYTES("\033?"));
		else
			talk_bytes(&talk, BYTES("\0\0"));
		run(GREETING_MS);
	}
	return ms;
}

#define FAULT(inject)	{ #inject " at the terminal", inject, false }, \
			{ #inject " in a session", inject, true }

static const struct fault {
	const char *name;
	void (*inject)(void);
	bool in_session;
} faults[] = {
	FAULT(overflow), FAULT(short_break), FAULT(endless_break), FAULT(framing_errors),
	FAULT(open_line), FAULT(noise), FAULT(noise_that_opens_a_session), FAULT(wrong_rates),
};

static void is_survived(void **state)
{
	const struct fault *fault = *state;

	start(fault->in_session);
	fault->inject();
	assert_in_range(ms_until_identified(), 1, RECOVERY_MS);
	talk_assert_syncs_steady(&talk);

	talk_connect(&talk);
	talk_packet(&talk, (uint8_t []){ SERVGA_OP_MODE, 8 }, 2);
	talk_expect_message(&talk, (uint8_t []){ SERVGA_ACK, 1 }, 2);
	talk_end(&talk);
}

CASE(a_session_outlasts_an_overflow)
{
	start(true);
	overflow();
	talk_video_frames(&talk, 2);
	talk.replied = 0;
	talk_message(&talk, BYTES("\xf5\x07"));
	/* The two bytes that the UART kept look like the start of a packet. */
	talk_video_frames(&talk, SERVGA_GAP_FRAMES + 3);
	assert_true(talk_heard(&talk, SERVGA_REPORT, talk.seq));
	talk_end(&talk);
}

CASE(a_terminal_is_told_of_an_overflow)
{
	start(false);
	talk.replied = 0;
	overflow();
	talk_video_frames(&talk, 2);
	talk_expect(&talk, BYTES("OVF\n"));
	talk_end(&talk);
}

CASE(a_host_of_3_3_volts_is_heard)
{
	start(false);
	chip_set_rx_line(chip, CHIP_RX_3V3);
	assert_int_equal(ms_until_identified(), GREETING_MS);
	talk_end(&talk);
}

/* The ring grows after CLOSE. That may come anywhere in a video frame, and the text at any cycle. */
CASE(no_byte_is_lost_or_added_as_a_session_opens_and_closes)
{
	start(false);
	for (int round = 0; round < 60; round++) {
		talk_video_frames(&talk, 1);
		emu_hex.run(talk.display, talk.display->now + random_below(&seed, EMU_FRAME_NS));
		talk.replied = 0;
		talk_bytes(&talk, BYTES("\033P3;"));
		talk_expect(&talk, BYTES("ACK\n"));

		emu_hex.run(talk.display, talk.display->now + random_below(&seed, EMU_FRAME_NS));
		talk_message(&talk, BYTES("\xf6\0"));
		while (talk.display->baud != SERVGA_BASE_BAUD || !(chip->data[U1CON1] & ON))
			emu_hex.run(talk.display, talk.display->now + 1000);
		emu_hex.run(talk.display, talk.display->now + random_below(&seed, 2 * MS));
		talk_bytes(&talk, BYTES("\033f1;\033f2;\033f3;\033f4;"));
		talk_expect(&talk, BYTES("ACK\nACK\nACK\nACK\n"));
	}
	assert_int_equal(talk.display->overflows, 0);
	talk_end(&talk);
}

int main(int argc, char **argv)
{
	struct CMUnitTest tests[4 + ARRAY_SIZE(faults)] = {
		cmocka_unit_test(a_session_outlasts_an_overflow),
		cmocka_unit_test(a_terminal_is_told_of_an_overflow),
		cmocka_unit_test(a_host_of_3_3_volts_is_heard),
		cmocka_unit_test(no_byte_is_lost_or_added_as_a_session_opens_and_closes),
	};

	talk_choose_chip(argc, argv);
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
		tests[4 + i] = (struct CMUnitTest){ faults[i].name, is_survived,
						    .initial_state = (void *)&faults[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
