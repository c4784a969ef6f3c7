// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's console rows with the real fbcon, whose damage comes in pieces */

#include "harness.h"
#include "rig/data.h"

FIXTURE(cost) {
};

FIXTURE_SETUP(cost)
{
	console_cold_reset();
	shell("servgactl sync");
}

FIXTURE_TEARDOWN(cost)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(cost, a_scrolled_line)
{
	long text, bytes;

	shell("fold -s -w 44 LICENSE | sed -n 31,90p >/tmp/prose");
	shell("(head -n 29 /tmp/prose; servgactl sync; tail -n 31 /tmp/prose) >/dev/tty0");
	console_printf("\033[99;1H\033[?25h");

	bytes = console_cost_of_lines("/tmp/prose", &text);
	TH_LOG("60 scrolled lines: %ld bytes for %ld of text", bytes, text);
	EXPECT_LE(100 * bytes, (view->gamut == VIEW_CELLS ? 135 : 200) * text);
}

TEST_F(cost, a_line_of_80_columns_on_a_picos_uart)
{
	long text, bytes;

	if (!view_is_pico(view))
		SKIP(return, "only the Pico has compression");
	shell("(sed -n 41,140p LICENSE; servgactl sync; head -n 40 LICENSE) >/dev/tty0");
	shell("sed -n 141,240p LICENSE >/tmp/prose");
	console_printf("\033[?25h");

	bytes = console_cost_of_lines("/tmp/prose", &text);
	TH_LOG("100 scrolled lines: %ld bytes for %ld of text", bytes, text);
	EXPECT_LE(100 * bytes, 70 * text);
}

TEST_F(cost, a_turned_console_on_a_pico)
{
	long text, upright = 0;

	if (!view_is_pico(view))
		SKIP(return, "only the Pico prints down the screen");
	shell("fold -s -w 59 LICENSE >/tmp/folded");
	for (int turns = 0; turns <= 3; turns += 1 + !!turns) {
		long percent;

		/* Each rotation has other lines, which compression has not seen. */
		shell("sed -n %d,+39p /tmp/folded >/tmp/prose", 101 + 40 * turns);
		shell("echo %d >/sys/class/graphics/fbcon/rotate", turns);
		shell("head -n 100 /tmp/folded >/dev/tty0; servgactl sync");
		percent = 100 * console_cost_of_lines("/tmp/prose", &text);
		percent /= text;
		TH_LOG("40 scrolled lines at rotation %d: %ld%% of their text", turns, percent);
		upright = upright ?: percent;
		EXPECT_LE(percent, 2 * upright);
		EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	}
	shell("echo 0 >/sys/class/graphics/fbcon/rotate");
}

TEST_F(cost, a_screen_from_cold)
{
	long bytes;

	shell("fold -s -w 44 LICENSE | sed -n 31,60p | head -c -1 >/tmp/prose");
	bytes = drawing_bytes();
	shell("cat /tmp/prose >/dev/tty0");
	bytes = drawing_bytes() - bytes;
	TH_LOG("a screen from cold: %ld bytes", bytes);
	EXPECT_LE(bytes, 1400);
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
}

TEST_F(cost, a_keystroke)
{
	static const char keys[] = "grep -n 'quick brown' /etc/*.c";
	long bytes;

	/* A cursor that does not blink, so that every byte is a key's */
	shell("echo 0 >/sys/class/graphics/fbcon/cursor_blink");
	console_printf("\033[?25h%s\n", keys);
	bytes = drawing_bytes();
	for (const char *key = keys; *key; key++) {
		console_printf("%c", *key);
		shell("servgactl sync");
	}
	bytes = drawing_bytes() - bytes;
	shell("echo 1 >/sys/class/graphics/fbcon/cursor_blink");
	TH_LOG("%zu keystrokes: %ld bytes", strlen(keys), bytes);
	EXPECT_LE(bytes, 16 * (long)strlen(keys));
}

static long bytes_in_six_seconds(void)
{
	long bytes;

	shell("servgactl sync");
	bytes = counter("bytes_sent");
	sleep(6);
	return counter("bytes_sent") - bytes;
}

TEST_F(cost, idle)
{
	long still = bytes_in_six_seconds(), blinking;

	console_printf("$ \033[?25h");
	blinking = bytes_in_six_seconds();
	TH_LOG("six idle seconds: %ld bytes, or %ld with a blinking cursor", still, blinking);
	EXPECT_LE(still, 6 * 10);
	EXPECT_LE(blinking, 6 * 64);
	EXPECT_GT(blinking, still);
}

TEST_F(cost, a_photograph)
{
	static struct canvas photo;
	int fd = must_open("/dev/fb0");
	long bytes = drawing_bytes();

	data_photo(&photo, "chelsea");
	for (size_t at = 0; at < CANVAS_BYTES; at += 43200)
		must_write(fd, (char *)photo.pixel + at, 43200);
	bytes = drawing_bytes() - bytes;
	TH_LOG("a photograph in 16 writes: %ld bytes", bytes);
	EXPECT_LE(bytes, 8200);
}

TEST_HARNESS_MAIN
