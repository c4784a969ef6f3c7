// SPDX-License-Identifier: GPL-2.0-only
/* Operating a Pico from day to day: sleep, its description, screenshots, its mode, and detaching */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include <uapi/video/servga_fb.h>

#include "client.h"
#include "harness.h"
#include "port.h"
#include "rig/data.h"

#define SERIAL	"E6605838831A2B3C"
#define FB	"/sys/class/graphics/fb0/"
#define NOBODY	65534

static const char *described(const char *key)
{
	return shell_line("servgactl sync && servgactl info | grep ^%s: || true", key);
}

/* Returns whether servgactl's screenshot is the same as the emulator's. */
static bool screenshot_is_right(void)
{
	static struct canvas taken;
	uint8_t rgb[3];
	FILE *in;

	shell("servgactl screenshot /tmp/shot.png");
	in = popen("pngtopam /tmp/shot.png | ppmtoppm | { read; read; read; cat; }", "r");
	for (int i = 0; i < CANVAS_PIXELS; i++)
		taken.pixel[i] = fread(rgb, 3, 1, in) ? rgb[0] << 16 | rgb[1] << 8 | rgb[2] : -1;
	pclose(in);
	return !memcmp(taken.pixel, monitor_synced(), CANVAS_PIXELS * sizeof(*taken.pixel));
}

/* Returns the exit status. */
static int screenshot_as_nobody(void)
{
	shell("chmod 1777 /tmp");
	return shell_status("/usr/bin/setpriv --reuid %d --regid %d --clear-groups servgactl screenshot /tmp/theirs.png",
			    NOBODY, NOBODY);
}

FIXTURE(pico) {
};

FIXTURE_SETUP(pico)
{
	console_reset();
	console_page();
}

FIXTURE_TEARDOWN(pico)
{
}

TEST_F(pico, every_level_of_blanking_stops_the_syncs)
{
	for (int level = FB_BLANK_NORMAL; level <= FB_BLANK_POWERDOWN; level++) {
		shell("echo %d >" FB "blank", level);
		EXPECT_FALSE(monitor_has_signal());
		EXPECT_STREQ("screen: blanked", described("screen"));
		EXPECT_TRUE(screenshot_is_right());
		shell("echo 0 >" FB "blank");
		EXPECT_TRUE(monitor_has_signal());
		EXPECT_EQ(0, monitor_mismatches(console_text()));
	}
}

TEST_F(pico, setterm_stops_the_syncs)
{
	shell("TERM=linux setterm --powersave powerdown --blank force </dev/tty1 >/dev/tty1");
	EXPECT_FALSE(monitor_has_signal());
	shell("TERM=linux setterm --powersave off --blank poke </dev/tty1 >/dev/tty1");
	EXPECT_TRUE(monitor_has_signal());
}

TEST_F(pico, dpms_off_stops_the_syncs)
{
	int card = open("/dev/dri/card0", O_RDWR);
	drmModeRes *resources = drmModeGetResources(card);

	ASSERT_EQ(0, drmModeSetCrtc(card, resources->crtcs[0], 0, 0, 0, NULL, 0, NULL));
	EXPECT_FALSE(monitor_has_signal());
	close(card);
	EXPECT_TRUE(monitor_has_signal());
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(pico, info_describes_the_firmware_and_either_name_finds_it)
{
	EXPECT_EQ(0, shell_status("servgactl info | grep -x \"version: $(servgactl -V | cut -d' ' -f2)\""));
	EXPECT_STREQ("chip: RP2040", described("chip"));
	EXPECT_STREQ("wiring: vga-demo-base", described("wiring"));
	EXPECT_STREQ("serial: " SERIAL, described("serial"));
	EXPECT_EQ(0, shell_status("servgactl --device " SERIAL " sync"));
	EXPECT_EQ(0, shell_status("servgactl --device $(servgactl list | awk 'END { print $7 }') sync"));
	EXPECT_EQ(3, shell_status("servgactl --device E660 sync"));

	EXPECT_EQ(port_is_tty(), !shell_status("servgactl info | grep -x 'speed: .* on USB'"));
	if (port_is_tty())
		EXPECT_EQ(0, shell_status("servgactl test | grep -c -e baud -e '^on USB: ok' | grep -x 1"));
}

TEST_F(pico, fbset_does_not_change_the_mode_that_is_reported)
{
	struct fb_var_screeninfo var;
	int fb = framebuffer_open();

	ASSERT_EQ(0, ioctl(fb, FBIOGET_VSCREENINFO, &var));
	for (int scale = 1; scale <= 2; scale++) {
		var.xres = 320 * scale;
		var.yres = 240 * scale;
		ASSERT_EQ(0, ioctl(fb, FBIOPUT_VSCREENINFO, &var));
		EXPECT_STREQ("mode: 640x480", described("mode"));
	}
	close(fb);
}

TEST_F(pico, a_screenshot_has_the_dithering_and_needs_only_to_read_the_framebuffer)
{
	struct servga_screenshot small = { .room = 1 };
	static struct canvas photo;
	int fb = open("/dev/fb0", O_RDONLY);

	EXPECT_TRUE(screenshot_is_right());
	console_graphics(true);
	data_photo(&photo, "coffee");
	framebuffer_write(&photo);
	EXPECT_TRUE(screenshot_is_right());
	console_graphics(false);

	EXPECT_EQ(-1, ioctl(fb, SERVGA_IOC_SCREENSHOT, &small));
	EXPECT_EQ(ENOSPC, errno);
	EXPECT_EQ(640, (int)small.width);
	close(fb);

	shell("chmod 600 /dev/fb0");
	EXPECT_EQ(6, screenshot_as_nobody());
	shell("chmod 604 /dev/fb0");
	EXPECT_EQ(0, screenshot_as_nobody());
}

TEST_F(pico, a_screenshot_of_a_drm_client_needs_root)
{
	struct client client;

	shell("chmod 604 /dev/fb0");
	client_open(&client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, client_show(&client, client.fb));
	EXPECT_TRUE(screenshot_is_right());
	EXPECT_EQ(6, screenshot_as_nobody());
	client_close(&client);
	EXPECT_EQ(0, screenshot_as_nobody());
}

TEST_F(pico, one_command_changes_the_mode)
{
	EXPECT_EQ(2, shell_status("servgactl mode 800x600"));
	EXPECT_NE(0, shell_status("echo %s 1x1 >%s/rebind", port_device(), port_driver()));
	EXPECT_NE(0, shell_status("echo %s 800x600 >%s/rebind", port_device(), port_driver()));
	EXPECT_EQ(0, monitor_mismatches(console_text()));

	for (int small = 1; small >= 0; small--) {
		shell("servgactl mode %s && servgactl sync", small ? "320x240" : "640x480");
		EXPECT_STREQ(small ? "30 40" : "30 80", shell_line("stty -F /dev/tty1 size"));
		display_choose(0, false);
		EXPECT_EQ(0, monitor_mismatches(console_text()));
	}
}

TEST_F(pico, detaching_leaves_the_picture_unmarked)
{
	static struct canvas last;

	last = *console_text();
	shell("servgactl sync && servgactl detach");
	EXPECT_EQ(3, shell_status("servgactl list"));
	EXPECT_TRUE(eventually("! pidof servgactl"));
	sleep(5);
	EXPECT_EQ(0, monitor_mismatches_now(&last, WHOLE_SCREEN));
	module_reload("");
}

TEST_F(pico, attaching_as_the_default_display_names_the_better_one)
{
	if (!port_is_tty())
		SKIP(return, "a UART's display is named by its firmware node");
	shell("servgactl detach");
	EXPECT_EQ(0, shell_status("servgactl attach /dev/ttyACM0 2>&1 | grep -e '--display pico'"));
	shell("servgactl detach");
	port_attach();
}

/* A device that is reset without being unplugged is hung up in just this way. */
TEST_F(pico, a_kept_display_returns_after_a_hangup)
{
	int tty;

	if (!port_is_tty())
		SKIP(return, "only a tty is hung up");
	shell("servgactl detach && servgactl attach --display pico --keep --console 2 /dev/ttyACM0");
	EXPECT_STREQ("s", shell_line("head -c 1 /proc/$(pidof servgactl)/cmdline"));
	EXPECT_STREQ("tty2", shell_line("cat /sys/class/tty/tty0/active"));

	tty = open("/dev/ttyACM0", O_RDWR | O_NOCTTY | O_NONBLOCK);
	ASSERT_EQ(0, ioctl(tty, TIOCVHANGUP));
	close(tty);
	ASSERT_TRUE(eventually("servgactl sync"));
	shell("chvt 1");
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

/* The first process is as from the initramfs, and the others as a systemd unit's. */
TEST_F(pico, an_early_display_outlasts_a_shutdown_but_not_a_stop)
{
	if (!port_is_tty())
		SKIP(return, "only a tty is attached");
	shell("servgactl detach && servgactl attach --display pico --early /dev/ttyACM0");
	EXPECT_STREQ("@", shell_line("head -c 1 /proc/$(pidof servgactl)/cmdline"));

	for (int stop = 0; stop <= 1; stop++) {
		shell("servgactl attach --keep /dev/ttyACM0");
		shell("kill -%s $(grep -l ^servgactl /proc/[0-9]*/cmdline | cut -d/ -f 3)",
		      stop ? "INT" : "TERM");
		ASSERT_TRUE(eventually("! grep -qs ^servgactl /proc/[0-9]*/cmdline"));
		EXPECT_EQ(stop ? 3 : 0, shell_status("servgactl sync"));
	}
	port_attach();
}

TEST_F(pico, the_monitor_sleeps_if_the_process_is_ended_for_a_power_off)
{
	if (!port_is_tty())
		SKIP(return, "only a tty is attached");
	shell("printf 'systemd-shutdown\\0poweroff\\0' >/tmp/words && mount --bind /tmp/words /proc/1/cmdline");
	shell("killall servgactl");
	EXPECT_TRUE(eventually("! pidof servgactl"));
	shell("umount /proc/1/cmdline");
	EXPECT_FALSE(monitor_has_signal_now());
	port_attach();
}

TEST_F(pico, attaching_leaves_a_desktop_in_front_and_needs_no_framebuffer_file)
{
	if (!port_is_tty())
		SKIP(return, "only a tty is attached");
	console_graphics(true);
	shell("servgactl detach && servgactl attach --display pico --console 3 /dev/ttyACM0");
	EXPECT_STREQ("tty1", shell_line("cat /sys/class/tty/tty0/active"));
	console_graphics(false);

	shell("mv /dev/fb0 /dev/hidden");
	EXPECT_EQ(0, shell_status("servgactl console 3"));
	shell("mv /dev/hidden /dev/fb0");
	EXPECT_STREQ("tty3", shell_line("cat /sys/class/tty/tty0/active"));
	shell("chvt 1");
}

/* These need a second display, which is fb1. */
FIXTURE(consoles) {
};

FIXTURE_SETUP(consoles)
{
}

FIXTURE_TEARDOWN(consoles)
{
	shell("servgactl --device /dev/fb0 console all && chvt 1");
}

static int fb_of(unsigned int console)
{
	struct fb_con2fbmap map = { .console = console };
	int fb = framebuffer_open();

	ioctl(fb, FBIOGET_CON2FBMAP, &map);
	close(fb);
	return map.framebuffer;
}

TEST_F(consoles, all_can_be_moved_at_once)
{
	shell("servgactl --device /dev/fb1 console all");
	for (int console = 1; console <= 12; console++)
		EXPECT_EQ(1, fb_of(console));
}

/* An fbcon that has been unbound is in the state of one whose takeover is deferred. */
TEST_F(consoles, only_one_moves_even_if_fbcon_has_yet_to_start)
{
	shell("echo 0 >$(dirname $(grep -l frame /sys/class/vtconsole/*/name))/bind");
	shell("servgactl --device /dev/fb1 console 3");
	for (int console = 1; console <= 12; console++)
		EXPECT_EQ(console == 3, fb_of(console));
}

TEST_F(consoles, a_new_mode_keeps_the_consoles_where_they_were)
{
	shell("servgactl --device /dev/fb1 console 3 && servgactl --device /dev/fb1 mode 320x240");
	for (int console = 1; console <= 12; console++)
		EXPECT_EQ(console == 3, fb_of(console));
}

TEST_HARNESS_MAIN
