// SPDX-License-Identifier: GPL-2.0-only
/* The module's parameters. The harness's suite has the same settings as properties. */

#include "harness.h"
#include "rig/scenes.h"

FIXTURE(module) {
};

FIXTURE_SETUP(module)
{
	console_reset();
	shell("rmmod servga");
}

FIXTURE_TEARDOWN(module)
{
	shell("rmmod servga 2>/dev/null; modprobe servga");
}

/* A marker in the frame's top left corner, wider than it is high, goes round anticlockwise. */
TEST_F(module, rotation)
{
	const struct box markers[] = {
		BOX(0, 0, 16, 3), BOX(0, 464, 3, 16), BOX(344, 477, 16, 3), BOX(357, 0, 3, 16),
	};
	static struct canvas expected;

	for (int turn = 0; turn < 4; turn++) {
		int width = turn % 2 ? 480 : 360, fb;
		uint32_t marker[16];

		shell("modprobe servga rotation=%d", 90 * turn);
		EXPECT_STREQ(turn % 2 ? "480,360" : "360,480",
			     shell_line("cat /sys/class/graphics/fb0/virtual_size"));
		EXPECT_STREQ(turn % 2 ? "3:4" : "4:3",
			     shell_line("cat /sys/class/graphics/fb0/device/aspect"));
		console_reset();
		fb = framebuffer_open();
		for (int x = 0; x < 16; x++)
			marker[x] = 0xffff55;
		for (int y = 0; y < 3; y++)
			ASSERT_EQ((ssize_t)sizeof(marker),
				  pwrite(fb, marker, sizeof(marker), y * width * 4));
		close(fb);

		canvas_fill(&expected, WHOLE_SCREEN, 0);
		canvas_fill(&expected, markers[turn], 0xffff55);
		EXPECT_EQ(0, monitor_mismatches(&expected));
		shell("rmmod servga");
	}
}

TEST_F(module, dithering)
{
	static struct canvas grey;

	canvas_fill(&grey, WHOLE_SCREEN, 0x909090);
	for (int dither = 0; dither < 2; dither++) {
		shell("modprobe servga dither=%d", dither);
		console_reset();
		framebuffer_write(&grey);
		monitor_synced();
		EXPECT_EQ(!dither, monitor_pixels_of(0xaaaaaa) == CANVAS_PIXELS);
		shell("rmmod servga");
	}
}

TEST_F(module, top_rate_and_depth)
{
	shell("modprobe servga max_speed=100000 mode=360x480-16");
	console_reset();
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(57600, counter("baud"));
	EXPECT_EQ(16, shell_number("cat /sys/class/graphics/fb0/bits_per_pixel"));
}

TEST_F(module, bad_values_are_refused_with_the_cause)
{
	static const char * const refusals[][2] = {
		{ "rotation=45", "rotation must be 0, 90" },
		{ "mode=big", "mode must be WIDTHxHEIGHT" },
		{ "mode=360x480-24", "mode must be WIDTHxHEIGHT" },
		{ "mode=360x480x", "mode must be WIDTHxHEIGHT" },
		{ "mode=800x600", "has no mode 800x600" },
		{ "max_speed=9600", "at least 28800" },
		{ "display=cga", "and not 'cga'" },
		{ "ldisc=99", "ldisc must be from" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		long before = logged(refusals[i][1]);

		EXPECT_NE(0, shell_status("insmod /lib/modules/*/servga.ko %s && [ -e /dev/fb0 ]",
					  refusals[i][0]));
		EXPECT_GT(logged(refusals[i][1]), before);
		shell_status("rmmod servga");
	}
}

TEST_HARNESS_MAIN
