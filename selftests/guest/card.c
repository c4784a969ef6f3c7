// SPDX-License-Identifier: GPL-2.0-only
/* servgactl test: its card, its trial of each rate and its report; and max_speed, which that uses */

#include "harness.h"

#define MAX_SPEED	"/sys/class/graphics/fb0/device/max_speed"
#define TEST_COMMAND	"servgactl --timeout 90 test"

static const char *verdicts(void)
{
	return shell_line("sed -n 's/^at \\([0-9]*\\) baud: \\([A-Za-z]*\\).*/\\1 \\2/p' /tmp/said | xargs");
}

/* Returns how many different colours the monitor shows. */
static int colours_shown(void)
{
	const uint32_t *pixel = monitor();
	uint32_t seen[256];
	int count = 0;

	for (int i = 0; i < view->width * view->lines && count < 256; i++) {
		int n = 0;

		while (n < count && seen[n] != pixel[i])
			n++;
		seen[n] = pixel[i];
		count += n == count;
	}
	return count;
}

FIXTURE(card) {
};

FIXTURE_SETUP(card)
{
	console_reset();
	console_page();
}

FIXTURE_TEARDOWN(card)
{
	console_reset();
}

TEST_F(card, is_shown_with_its_edges_and_every_colour)
{
	static const int colours[] = {
		[VIEW_TWO_COLOURS] = 2, [VIEW_CELLS] = 16, [VIEW_16_COLOURS] = 16,
		[VIEW_64_COLOURS] = 64,
	};
	const struct canvas *card;

	ASSERT_EQ(0, shell_status(TEST_COMMAND))
		shell("sed 's/^/# /' /tmp/said");
	shell("grep -q '^servgactl: [0-9]' /tmp/said && grep -q \"^kernel: $(uname -r) \" /tmp/said");
	shell("grep -qx 'display: %s' /tmp/said && grep -q '^at [0-9]* baud: ok, [1-9]' /tmp/said",
	      view->display);

	card = framebuffer();
	for (int x = 0; x < CANVAS_WIDTH; x++)
		ASSERT_EQ(0xffffff, card->pixel[x] & card->pixel[CANVAS_PIXELS - 1 - x] & 0xffffff);
	for (int i = 0; i < CANVAS_PIXELS; i += CANVAS_WIDTH)
		ASSERT_EQ(0xffffff, card->pixel[i] & card->pixel[i + CANVAS_WIDTH - 1] & 0xffffff);

	/* The original firmware has only characters to draw it with. */
	if (view->gamut == VIEW_CHARACTERS) {
		EXPECT_GE(colours_shown(), 8);
		return;
	}
	EXPECT_EQ(colours[view->gamut], colours_shown());
	if (view->gamut != VIEW_TWO_COLOURS)
		EXPECT_EQ(0, monitor_mismatches_now(card, WHOLE_SCREEN));
}

FIXTURE(rates) {
};

FIXTURE_SETUP(rates)
{
	console_reset();
	console_page();
	shell("servgactl --timeout 90 sync");
}

FIXTURE_TEARDOWN(rates)
{
	emulator("bad-above 0");
	emulator("line ok");
	shell("echo 230400 >" MAX_SPEED " && servgactl --timeout 90 sync");
}

TEST_F(rates, each_is_tried_and_the_highest_is_restored)
{
	EXPECT_EQ(0, shell_status(TEST_COMMAND));
	EXPECT_STREQ("28800 ok 57600 ok 115200 ok 230400 ok", verdicts());
	EXPECT_EQ(230400, shell_number("cat " MAX_SPEED));
	EXPECT_EQ(230400, counter("baud"));
}

TEST_F(rates, one_that_the_cable_cannot_carry_is_named)
{
	emulator("bad-above 115200");
	EXPECT_EQ(1, shell_status(TEST_COMMAND));
	EXPECT_STREQ("28800 ok 57600 ok 115200 ok 230400 FAILED", verdicts());
}

TEST_F(rates, a_display_that_does_not_answer_is_reported)
{
	emulator("line unplugged");
	ASSERT_TRUE(eventually("servgactl list | grep -q down"));
	EXPECT_EQ(4, shell_status("servgactl --timeout 1 test"));
	shell("grep -qx 'link: down' /tmp/said && grep -q 'check its power and wiring' /tmp/said");
}

TEST_F(rates, an_interrupted_test_restores_the_highest)
{
	shell(TEST_COMMAND " >/dev/null & until grep -qx 28800 " MAX_SPEED
	      "; do sleep 0.1; done; kill $!; ! wait $!");
	EXPECT_EQ(230400, shell_number("cat " MAX_SPEED));
}

TEST_F(rates, max_speed_takes_only_what_the_device_was_bound_with)
{
	int fd = open(MAX_SPEED, O_WRONLY);

	EXPECT_EQ(-1, write(fd, "230401", 6));
	EXPECT_EQ(ERANGE, errno);
	EXPECT_EQ(-1, write(fd, "9600", 4));
	EXPECT_EQ(ERANGE, errno);
	EXPECT_EQ(-1, write(fd, "fast", 4));
	EXPECT_EQ(EINVAL, errno);

	EXPECT_EQ(7, write(fd, "100000\n", 7));
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(57600, counter("baud"));
}

TEST_HARNESS_MAIN
