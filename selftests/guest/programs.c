// SPDX-License-Identifier: GPL-2.0-only
/* Debian's own programs, in a system that has them. kms.c has modetest, and system.c a login. */

#include "harness.h"
#include "rig/scenes.h"

static struct canvas canvas;

FIXTURE(program) {
};

FIXTURE_SETUP(program)
{
	shell("systemctl stop getty@tty1");
	console_reset();
	console_page();
}

FIXTURE_TEARDOWN(program)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(program, setfont)
{
	for (int height = 8; height <= 16; height += 4) {
		shell("setfont -C /dev/tty1 build/data/8x%d.psf", height);
		shell("fold -w 44 LICENSE | head -n 70 >/dev/tty1");
		EXPECT_EQ(height, console_get_font()->height);
		EXPECT_EQ(0, monitor_mismatches(console_text()));
	}
}

TEST_F(program, fbset)
{
	shell("fbset | grep 'geometry 360 480 360 480 32' >/dev/null");
	shell("fbset -g 360 480 360 480 32 -rgba 8/16,8/8,8/0,0/0");
	EXPECT_NE(0, shell_status("fbset -xres 800 -yres 600"));
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(program, fbcat)
{
	write_ppm("/tmp/expected.ppm", console_text());
	shell("fbcat /dev/fb0 | tail -c %d >/tmp/got", 3 * CANVAS_PIXELS);
	EXPECT_EQ(0,
		  shell_status("tail -c %d /tmp/expected.ppm | cmp - /tmp/got", 3 * CANVAS_PIXELS));
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(program, fbi)
{
	scene_grid_and_circles(&canvas);
	write_ppm("/tmp/picture.ppm", &canvas);
	shell("openvt -f -c 1 -- fbi -d /dev/fb0 -noverbose /tmp/picture.ppm");
	EXPECT_TRUE(monitor_eventually_shows(&canvas));
	shell("killall -w fbi");
}

FIXTURE(xorg) {
};

FIXTURE_VARIANT(xorg) {
	const char *driver;
};

FIXTURE_VARIANT_ADD(xorg, fbdev) { "fbdev" };
FIXTURE_VARIANT_ADD(xorg, modesetting) { "modesetting" };

FIXTURE_SETUP(xorg)
{
	console_reset();
	console_page();
	shell("echo 'Section \"Device\"\nIdentifier \"a\"\nDriver \"%s\"\nEndSection' >/tmp/xorg.conf",
	      variant->driver);
	shell("Xorg -config /tmp/xorg.conf -logfile /tmp/xorg.log -noreset -nocursor vt7 2>/dev/null &");
}

FIXTURE_TEARDOWN(xorg)
{
	shell("killall -w Xorg");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(xorg, draws_on_the_root_window)
{
	ASSERT_TRUE(eventually("xsetroot -display :0 -solid '#0000aa'"));
	EXPECT_EQ(0, shell_status("grep -i '(II) %.7s(0)' /tmp/xorg.log", variant->driver));
	canvas_fill(&canvas, WHOLE_SCREEN, 0x0000aa);
	EXPECT_TRUE(monitor_eventually_shows(&canvas));

	shell("xsetroot -display :0 -mod 16 16 -fg '#ffff55' -bg '#0000aa'");
	for (int at = 0; at < CANVAS_HEIGHT; at += 16) {
		canvas_fill(&canvas, BOX(at, 0, 1, CANVAS_HEIGHT), 0xffff55);
		canvas_fill(&canvas, BOX(0, at, CANVAS_WIDTH, 1), 0xffff55);
	}
	EXPECT_TRUE(monitor_eventually_shows(&canvas));
}

TEST_HARNESS_MAIN
