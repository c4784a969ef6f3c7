// SPDX-License-Identifier: GPL-2.0-only
/* Weston and mpv, unchanged, in a system that has them; and the manual's rule against desktops */

#include "harness.h"
#include "rig/scenes.h"

#define RULES	"/run/udev/rules.d/72-servga-seat.rules"
#define WESTON	"env XDG_RUNTIME_DIR=/tmp weston --tty=7 --use-pixman --config=/tmp/weston.ini " \
		"--log=/tmp/weston.log"
#define MPV	"mpv --no-config --vo=drm --keepaspect=no --osc=no --osd-level=0 --really-quiet"

static struct canvas canvas;

FIXTURE(desktop) {
};

FIXTURE_SETUP(desktop)
{
	console_reset();
	console_page();
	scene_grid_and_circles(&canvas);
	write_ppm("/tmp/picture.ppm", &canvas);
	shell("printf '%%s\\n' [core] require-input=false [shell] panel-position=none %s",
	      "startup-animation=none background-color=0xff0000aa >/tmp/weston.ini");
}

FIXTURE_TEARDOWN(desktop)
{
	shell_status("killall weston mpv");
	ASSERT_TRUE(eventually("! pidof weston mpv"));
	EXPECT_TRUE(monitor_eventually_shows(console_text()));
	EXPECT_TRUE(link_is_clean());
}

TEST_F(desktop, weston_takes_the_display)
{
	shell(WESTON " &");
	canvas_fill(&canvas, WHOLE_SCREEN, 0x0000aa);
	EXPECT_TRUE(monitor_eventually_shows(&canvas));
}

TEST_F(desktop, mpv_shows_a_picture)
{
	shell("openvt -f -c 1 -- " MPV " --image-display-duration=inf /tmp/picture.ppm");
	EXPECT_TRUE(monitor_eventually_shows(&canvas));
}

TEST_F(desktop, mpv_plays_a_video_to_its_end)
{
	long before = counter("bytes_sent");

	EXPECT_EQ(0, shell_status(MPV " av://lavfi:testsrc=duration=2:rate=10"));
	EXPECT_GT(counter("bytes_sent") - before, 2000);
}

TEST_F(desktop, the_rule_keeps_weston_off_unless_it_is_given_the_card)
{
	shell("mkdir -p $(dirname " RULES ") && grep ID_SEAT Documentation/desktops.rst >" RULES);
	shell("udevadm control --reload && udevadm trigger --settle -s drm -s graphics");
	EXPECT_EQ(1, shell_status("udevadm info /dev/dri/card0 | grep 'CURRENT_TAGS.*master'"));

	EXPECT_EQ(1, shell_status("timeout 60 " WESTON));
	EXPECT_EQ(0, shell_status("grep 'no drm device found' /tmp/weston.log"));

	shell(WESTON " --drm-device=card0 &");
	canvas_fill(&canvas, WHOLE_SCREEN, 0x0000aa);
	EXPECT_TRUE(monitor_eventually_shows(&canvas));
	shell("rm " RULES " && udevadm control --reload && udevadm trigger --settle -s drm -s graphics");
}

TEST_HARNESS_MAIN
