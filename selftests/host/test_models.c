// SPDX-License-Identifier: GPL-2.0-only
/* The models of the other displays: their limits, and what the vectors do not cover */

#include "talk.h"

#define AVR_BLANK	"\x0c\x1b\x9a\0\0"
#define AGON_AWAKE	"\x17\0\x80\x01\x16\x09\x17\0\xc0\0"

static struct talk talk;
static struct emu_screenshot screenshot;

static void start(const struct emu_model *model, const char *text, size_t size)
{
	talk_start(&talk, model);
	talk_text(&talk, text, size);
	talk.replied = 0;
}

static uint32_t pixel_at(int x, int y)
{
	talk.display->model->render(talk.display, &screenshot);
	return screenshot.pixel[y * screenshot.width + x];
}

static void assert_reply(const char *command, size_t size, const char *reply, size_t reply_size)
{
	talk_text(&talk, command, size);
	talk_expect(&talk, reply, reply_size);
}

static void flood(const char *command, size_t size, int count)
{
	while (count--)
		for (size_t i = 0; i < size; i++)
			talk.display->model->receive(talk.display, command[i]);
}

CASE(stock_warns_and_then_overflows_its_ring)
{
	start(&emu_stock, BYTES("\033x0;"));
	flood(BYTES("\033E"), 650);
	talk_video_frames(&talk, 1);
	assert_memory_equal(talk.reply, "WT!\n", 4);
	assert_int_equal(talk.display->overflows, 0);
	flood(BYTES("\033E"), 130);
	assert_int_not_equal(talk.display->overflows, 0);
	talk_end(&talk);
}

CASE(stock_counts_each_of_its_faults)
{
	static const char *const faults[] = {
		"\033e0,0,5,5,65;\033Y9,9;",
		"\033Y0,1;AB\033Y0,0;\033n\033Y9,9;",
		"\033m2;\033l0,0,9,9,0;",
		"\033m2;\033c9,9,0,1;",
		"\033m2;\033c9,119,1,1;",
		"\033m2;\033c358,9,1,1;",
		"\033Y1,2,3,4,5,6,7,8;",
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		start(&emu_stock, BYTES("\033E\033x0;"));
		talk_text(&talk, faults[i], strlen(faults[i]));
		assert_int_equal(talk.display->faults, 1);
		talk_end(&talk);
	}

	start(&emu_stock, BYTES("\033E\033x0;"));
	flood(BYTES("\033?"), 200);
	talk_drain(&talk);
	assert_in_range(talk.replied, 256, 4 * 200 - 1);
	assert_int_not_equal(talk.display->faults, 0);
	talk_end(&talk);
}

CASE(the_agon_sleeps_until_it_is_polled)
{
	start(&emu_agon, BYTES("\x16\x08\x11\x81\x0c"));
	assert_int_equal(pixel_at(639, 479), 0);
	assert_reply(BYTES("\x17\0\x80\x2a"),
		     BYTES("\x80\x01\x2a\x86\x08\x80\x02\xe0\x01\x50\x3c\x10\0"));
	assert_reply(BYTES("\x17\0\x80\x2b"), BYTES("\x80\x01\x2b"));
	talk_end(&talk);
}

CASE(the_agon_drops_a_command_after_200_ms)
{
	for (int frames = 9; frames <= 13; frames += 4) {
		start(&emu_agon, BYTES(AGON_AWAKE "\x11\x81\x11"));
		talk_video_frames(&talk, frames - 1);
		talk_text(&talk, BYTES("\x82\x0c"));
		assert_int_equal(pixel_at(300, 200), frames < 12 ? 0x00aa00 : 0xaa0000);
		talk_end(&talk);
	}
}

CASE(a_vdu_display_holds_256_bytes)
{
	for (int i = 0; i < 2; i++) {
		start(i ? &emu_avr : &emu_agon, BYTES(""));
		flood(BYTES("A"), 260);
		assert_int_equal(talk.display->overflows, 4);
		talk_end(&talk);
	}
}

CASE(the_agon_detects_a_buffer_that_changes_under_its_queue)
{
	static const char draw[] =
		"\x17\0\xa0\x02\0\0\x01\0\xc3\x17\x1b\x20\x02\0\x17\x1b\x21\x01\0\x01\0\x01\x17\x1b\x03\0\0\0\0";

	start(&emu_agon, BYTES(AGON_AWAKE));
	talk_text(&talk, BYTES(draw));
	assert_int_equal(pixel_at(0, 0), 0xff0000);
	talk_text(&talk, BYTES("\x17\0\xca\x17\0\xa0\x02\0\x02"));
	assert_int_equal(talk.display->faults, 0);
	talk_text(&talk, BYTES(draw));
	talk_text(&talk, BYTES("\x17\0\xa0\x02\0\x02"));
	assert_int_equal(talk.display->faults, 1);
	talk_end(&talk);
}

CASE(the_avr_defines_only_its_last_32_characters_and_by_columns)
{
	start(&emu_avr, BYTES(AVR_BLANK "\x17\xe0\x01\0\0\0\0\0\0\x82\x17 \xff\0\0\0\0\0\0\0"));
	talk_text(&talk, BYTES("\x11\x1f\0\x0a\x11\x80\x15\0\xe0 "));
	for (int n = 0; n < 16 * 8; n++)
		assert_int_equal(pixel_at(n % 16, n / 16),
				 n == 0 || n == 16 + 7 || n == 7 * 16 + 7 ? 0xff0055 : 0x00aa00);
	assert_reply(BYTES("\x1e\x1b\x87\0\0"), BYTES("\xe0\x01"));
	talk_end(&talk);
}

CASE(the_avr_has_three_widths_of_text)
{
	start(&emu_avr, BYTES(AVR_BLANK "\x17\xe0\xff\0\0\xff\xff\0\0\0\x16\0\xe0\xe0"));
	assert_int_equal(pixel_at(3, 0) & pixel_at(4, 0) & pixel_at(7, 0), 0xffffff);
	assert_reply(BYTES("\x1b\xb8\x10\0\x1b\xb8\x05\0\x1e\xe0"), BYTES("\x10\x10"));
	assert_int_equal(pixel_at(1, 0) & pixel_at(6, 0) & pixel_at(9, 0), 0xffffff);
	assert_int_equal(pixel_at(2, 0) | pixel_at(10, 0), 0);
	talk_end(&talk);
}

CASE(the_avr_scrolls_its_text_window_alone)
{
	start(&emu_avr, BYTES(AVR_BLANK "\x11\x9f\0\0\x0c\x1c\x02\x05\x03\x04\x11\x80\0\x1f"));
	assert_reply(BYTES("\x1c\0\x1e\x27\0\x1b\x75\0\0"), BYTES("\x04"));
	assert_reply(BYTES("    \x1b\x86\0\0"), BYTES("\0\x01"));
	assert_int_equal(pixel_at(16, 32) & pixel_at(31, 47), 0x0000ff);
	assert_int_equal(pixel_at(15, 32) & pixel_at(32, 47) & pixel_at(16, 48), 0xff0000);

	talk_text(&talk, BYTES("\x11\x80\x1f\0\x1e\x0b\x09\x7f"));
	assert_int_equal(pixel_at(16, 32), 0x00ff00);
	assert_int_equal(pixel_at(16, 40), 0x0000ff);
	talk_end(&talk);
}

CASE(the_avr_writes_at_the_graphics_cursor_and_can_be_disabled)
{
	start(&emu_avr, BYTES(AVR_BLANK "\x17\xe0\x01\0\0\0\0\0\0\0\x12\0\0\x1f\0\x05"));
	talk_text(&talk, BYTES("\x19\x04\x0c\0\xa8\x03\xe0\xe0"));
	assert_int_equal(pixel_at(3, 5) & pixel_at(11, 5), 0x00ff00);

	talk_text(&talk, BYTES("\x15\x11\x06\x06\x06\x10"));
	assert_int_equal(pixel_at(3, 5), 0x00ff00);
	talk_text(&talk, BYTES("\x06\x10"));
	assert_int_equal(pixel_at(3, 5), 0);
	talk_end(&talk);
}

CASE(the_avr_replies_to_osbyte_and_keeps_its_eeprom)
{
	start(&emu_avr, BYTES(""));
	assert_reply(BYTES("\x1b\0\x01\0\x1b\x63\0\0\x1b\xd9\0\xff"), BYTES("\x01\x63\x06"));
	assert_reply(BYTES("\x1b\xf1\x5a\0\x1b\xf1\x01\xf0"), BYTES("\x5a\x51"));
	assert_reply(BYTES("\x12\0\x01\x02\x03\x1b\x9b\0\0"), BYTES("\x01\x02\x03\0\0\0"));
	assert_reply(BYTES("\x1b\xa2\x07\x99\x1b\0\0\0\x1b\xf1\0\xff"), BYTES("\x01\x51"));

	emu_avr.power_on(talk.display);
	assert_reply(BYTES("\x1b\xf1\0\xff\x1b\xa1\x07\0\x1b\xa1\x08\0"), BYTES("\0\x99\xff"));
	talk_end(&talk);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(stock_warns_and_then_overflows_its_ring),
		cmocka_unit_test(stock_counts_each_of_its_faults),
		cmocka_unit_test(the_agon_sleeps_until_it_is_polled),
		cmocka_unit_test(the_agon_drops_a_command_after_200_ms),
		cmocka_unit_test(a_vdu_display_holds_256_bytes),
		cmocka_unit_test(the_agon_detects_a_buffer_that_changes_under_its_queue),
		cmocka_unit_test(the_avr_defines_only_its_last_32_characters_and_by_columns),
		cmocka_unit_test(the_avr_has_three_widths_of_text),
		cmocka_unit_test(the_avr_scrolls_its_text_window_alone),
		cmocka_unit_test(the_avr_writes_at_the_graphics_cursor_and_can_be_disabled),
		cmocka_unit_test(the_avr_replies_to_osbyte_and_keeps_its_eeprom),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
