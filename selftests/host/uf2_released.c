// SPDX-License-Identifier: GPL-2.0-only
/* Today's driver, Pico firmware and model, against the image and the streams of release 0.2 */

#include "uf2_pair.h"

CASE(the_old_image_shows_a_console_exactly_on_its_uart)
{
	assert_console_shown(rig_on_image(&emu_uf2, RELEASED_UF2, 0, 0, false));
}

CASE(the_old_image_shows_a_console_exactly_over_usb)
{
	assert_console_shown(rig_on_image(&emu_uf2, RELEASED_UF2, 0, 0, true));
}

/**
 * struct outcome - What a display made of a stream
 * @screenshot: its screen at the end
 * @identity: its IDENT's fields
 * @answers: its REPORT and NAK messages, with their audits; its ACKs depend on its speed
 * @answer_count: how many of those there are
 */
struct outcome {
	struct emu_screenshot screenshot;
	u8 identity[SERVGA_ID_SIZE_2];
	struct servga_reply answers[64];
	unsigned int answer_count;
};

static const struct stream {
	const char *name;
	bool usb;
	unsigned int width;
	unsigned int lines;
} streams[] = {
	{ "console-uart", false, 640, 480 },
	{ "console-usb", true, 320, 240 },
	{ "drawing-usb", true, 640, 480 },
	{ "gradients-usb", true, 320, 200 },
};

/* Switches a display on and sends it a stream, as fast as it takes that. */
static void find_outcome(struct outcome *outcome, const struct stream *stream,
			 const struct emu_model *display, const char *firmware)
{
	static const char greeting[] = "\033P5;";
	struct servga_reply_parser parser = {};
	char path[64], *bytes, *session;
	static struct talk talk;
	size_t size;

	snprintf(path, sizeof(path), RELEASED "%s.in", stream->name);
	bytes = data_read(path, &size);
	session = memmem(bytes, size, BYTES(greeting));
	assert_non_null(session);
	session += strlen(greeting);

	pico_choose("vga-demo-base", stream->usb);
	pico_setup.firmware = firmware;
	talk_start(&talk, display);
	talk_text(&talk, bytes, session - bytes);
	talk_text(&talk, session, bytes + size - session);
	assert_int_equal(talk.display->faults + talk.display->overflows, 0);
	free(bytes);

	memset(outcome, 0, sizeof(*outcome));
	for (size_t i = 0; i < talk.replied; i++) {
		struct servga_reply reply = servga_reply_parse(&parser, talk.reply[i]);

		assert_true(outcome->answer_count < ARRAY_SIZE(outcome->answers));
		if (reply.type == SERVGA_IDENT)
			memcpy(outcome->identity, reply.field, SERVGA_ID_SIZE_2);
		else if (reply.type == SERVGA_REPORT || reply.type == SERVGA_NAK)
			outcome->answers[outcome->answer_count++] = reply;
	}
	/*
	 * The first poll precedes any packet. Its audit is of the test card, which has the version.
	 */
	assert_int_equal(outcome->answers[0].field[0], 0);
	memset(outcome->answers[0].field + 2, 0, 2);
	display->render(talk.display, &outcome->screenshot);
	talk_end(&talk);
}

/*
 * The old driver takes any version but 0 and any speed, and ignores features that it does not know.
 */
static void assert_identity_suits(const u8 *old, const u8 *new)
{
	assert_int_equal(old[SERVGA_ID_VERSION], 2);
	assert_true(new[SERVGA_ID_VERSION] >= 2);
	assert_int_equal(new[SERVGA_ID_FEATURES] & old[SERVGA_ID_FEATURES],
			 old[SERVGA_ID_FEATURES]);
	assert_memory_equal(new + SERVGA_ID_COLUMNS, old + SERVGA_ID_COLUMNS,
			    SERVGA_ID_SPEED - SERVGA_ID_COLUMNS);
	assert_int_equal(!word_at(new + SERVGA_ID_SPEED), !word_at(old + SERVGA_ID_SPEED));
}

static void has_the_same_effect_as_on_the_old_image(void **state)
{
	const struct stream *stream = *state;
	static struct outcome old, new;

	find_outcome(&old, stream, &emu_uf2, RELEASED_UF2);
	assert_int_equal(old.screenshot.width, stream->width);
	assert_int_equal(old.screenshot.height, stream->lines);
	assert_true(old.answer_count >= 3);

	for (int i = 0; i < 2; i++) {
		find_outcome(&new, stream, i ? &emu_uf2 : &emu_pico, NULL);
		assert_identity_suits(old.identity, new.identity);
		assert_memory_equal(new.answers, old.answers, sizeof(old.answers));
		assert_true(!memcmp(&new.screenshot, &old.screenshot, sizeof(old.screenshot)));
	}
}

int main(int argc, char **argv)
{
	struct CMUnitTest tests[2 + ARRAY_SIZE(streams)] = {
		cmocka_unit_test(the_old_image_shows_a_console_exactly_on_its_uart),
		cmocka_unit_test(the_old_image_shows_a_console_exactly_over_usb),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	for (size_t i = 0; i < ARRAY_SIZE(streams); i++)
		tests[2 + i] = (struct CMUnitTest){ streams[i].name,
						    has_the_same_effect_as_on_the_old_image,
						    .initial_state = (void *)&streams[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
