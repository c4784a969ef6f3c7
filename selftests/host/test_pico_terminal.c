// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's text terminal: its escape sequences, and what does and does not start it */

#include "text.h"

#define LONG_LINE	"A line that is long enough to be text\r\n"

static struct wire wire;
static struct emu_screenshot shot, before;

static int switch_on(void **state __always_unused)
{
	pico_choose("murmulator", false);
	wire_init(&wire, &emu_pico, 0, 1);
	wire_power(&wire, true);
	wire_advance(&wire, 20 * MS_NS);
	wire.up.count = 0;
	wire_render(&wire, &before);
	return 0;
}

static int switch_off(void **state __always_unused)
{
	wire_release(&wire);
	return 0;
}

static void print(const char *text)
{
	wire_print(&wire, text, TERMINAL_BAUD);
	wire_advance(&wire, wire.now + 150 * MS_NS);
	wire_render(&wire, &shot);
}

static bool is_unchanged(void)
{
	print("");
	return !memcmp(&shot, &before, sizeof(shot));
}

/* The text is printed on a clear screen. The rows are those from the top, divided by '|'. */
static const struct sequence_case {
	const char *name;
	const char *text;
	const char *rows;
} sequence_cases[] = {
	{ "lines", "one\r\ntwo\nthree", "one|two|   three" },
	{ "tab and backspace", "a\tb\bc", "a       c" },
	{ "position", "\033[2;3Hx\033[Hy\033[3;1fz", "y|  x|z" },
	{ "relative moves", "\033[2B\033[3Ca\033[A\033[2Db\033[Fc\033[2Ed", "c|  b|d  a" },
	{ "column and row", "\033[4Ga\033[2db", "   a|    b" },
	{ "moves stop at the edge", "\033[9A\033[9Da\033[99999;99999H\033[29A\033[78Db", "ab" },
	{ "erase in a row", "abcd\033[2D\033[K\r\nabcd\033[3D\033[1K\r\nab\033[2K", "ab|  cd|" },
	{ "erase below", "ab\r\ncd\r\nef\033[2;2H\033[J", "ab|c|" },
	{ "erase above", "ab\r\ncd\r\nef\033[2;1H\033[1J", "| d|ef" },
	{ "characters", "abcde\r\033[2P\033[C\033[@\033[2C\033[X", "c d" },
	{ "insert a row", "a\r\nb\033[1;1H\033[Lc", "c|a|b" },
	{ "delete a row", "a\r\nb\r\nc\033[2;1H\033[M", "a|c|" },
	{ "a region", "top\033[4;1Hend\033[2;3r\033[2;1Ha\r\nb\r\nc", "top|b|c|end" },
	{ "reverse index", "a\r\033Mb", "b|a" },
	{ "save and restore", "a\0337\033[3;3Hb\0338c\033[s\r\n\033[ud", "acd||  b" },
	{ "reset", "abc\r\ndef\033cx", "x|" },
	{ "what is ignored", "\033[?25la\033[6nb\033]0;title\ac\033P+q6e\033\\d\033(Be\033[!pf",
	  "abcdef" },
	{ "too many parameters", "\033[1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1ma", "a" },
	{ "an endless string", "\033]lost\r\nfound", "|found" },
	{ "UTF-8", "┌─┐↑é\xff\xc3!", "\xda\xc4\xbf^?!" },
	{ "DEC's lines", "\033(0lqk\033(Bq\033)0\016x\017x", "\xda\xc4\xbfq\xb3x" },
};

static void sequence(void **state)
{
	const struct sequence_case *test = *state;
	char rows[128] = "";

	print(LONG_LINE "\033[H\033[2J");
	print(test->text);
	for (int row = 0; strlen(rows) <= strlen(test->rows); row++)
		sprintf(rows + strlen(rows), "%s|", row_text(&shot, row));
	rows[strlen(rows) - 1] = '\0';
	assert_string_equal(rows, test->rows);
	assert_int_equal(wire.up.count, 0);
}

CASE(a_full_row_wraps_only_when_more_comes_and_the_screen_scrolls)
{
	char line[128];

	for (int n = 0; n < 40; n++) {
		sprintf(line, "%02d%77s!\r\n", n, "");
		print(line);
	}
	print("\033[79Cab");
	assert_memory_equal(row_text(&shot, 0), "12 ", 3);
	assert_int_equal(strlen(row_text(&shot, 27)), 80);
	assert_string_equal(row_text(&shot, 28) + 79, "a");
	assert_string_equal(row_text(&shot, 29), "b");
}

CASE(colours)
{
	static const uint32_t backgrounds[] = {
		0xaa0000, 0x55ff55, 0xaaaaaa, 0xffff55, 0x5555ff, 0x00aaaa, 0,
	};

	print(LONG_LINE "\033[H\033[41m \033[102m \033[0;7m \033[1;33m \033[0;48;5;21m ");
	print("\033[48;2;0;170;170m \033[m ");
	for (size_t i = 0; i < ARRAY_SIZE(backgrounds); i++)
		assert_int_equal(shot.pixel[i * FONT_WIDTH], backgrounds[i]);
}

CASE(a_short_line_or_a_prompt_is_text_too)
{
	print("=> ");
	assert_true(is_unchanged());
	print("login: ");
	assert_string_equal(row_text(&shot, 0), "login:");
}

CASE(noise_leaves_the_test_card_alone)
{
	uint64_t seed = 1;

	/* Without a break, in short bursts, as single glitches, and as a square wave */
	for (int burst = 0; burst < 300; burst++) {
		for (int n = burst < 100 ? 3000 : burst < 200 ? 2 + burst % 20 : 1; n--;)
			wire_write(&wire, random_below(&seed, 256), TERMINAL_BAUD);
		wire_advance(&wire, wire.down.free_at + (burst < 100 ? 0 : 200 * MS_NS));
	}
	for (int n = 0; n < 100; n++)
		wire_print(&wire, "UUUUUUUUUUUUUUUU", TERMINAL_BAUD);
	assert_true(is_unchanged());
}

CASE(text_at_another_rate_leaves_it_alone_too)
{
	static const unsigned int bauds[] = { 9600, 28800, 38400, 57600, 230400, 921600 };

	for (size_t i = 0; i < ARRAY_SIZE(bauds); i++) {
		wire_print(&wire, LONG_LINE LONG_LINE, bauds[i]);
		assert_true(is_unchanged());
	}
}

CASE(a_greeting_at_28800_is_answered_between_lines_and_draws_nothing)
{
	uint8_t byte;

	print(LONG_LINE);
	before = shot;
	for (int greeting = 0; greeting < 3; greeting++) {
		wire_print(&wire, "\033?", SERVGA_BASE_BAUD);
		assert_true(is_unchanged());
		assert_true(wire_read(&wire, &byte, SERVGA_BASE_BAUD));
		assert_int_equal(byte, SERVGA_IDENT);
		while (wire_read(&wire, &byte, SERVGA_BASE_BAUD))
			;
	}
	wire_advance(&wire, wire.now + 1000 * MS_NS);
	print("more");
	assert_string_equal(row_text(&shot, 1), "more");
}

#define SWITCHED_ON(test)	cmocka_unit_test_setup_teardown(test, switch_on, switch_off)
#define OTHERS			6

int main(void)
{
	struct CMUnitTest tests[OTHERS + ARRAY_SIZE(sequence_cases)] = {
		SWITCHED_ON(a_full_row_wraps_only_when_more_comes_and_the_screen_scrolls),
		SWITCHED_ON(colours),
		SWITCHED_ON(a_short_line_or_a_prompt_is_text_too),
		SWITCHED_ON(noise_leaves_the_test_card_alone),
		SWITCHED_ON(text_at_another_rate_leaves_it_alone_too),
		SWITCHED_ON(a_greeting_at_28800_is_answered_between_lines_and_draws_nothing),
	};

	for (size_t i = 0; i < ARRAY_SIZE(sequence_cases); i++)
		tests[OTHERS + i] = (struct CMUnitTest){
			sequence_cases[i].name, sequence, switch_on, switch_off,
			(void *)&sequence_cases[i],
		};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
