// SPDX-License-Identifier: GPL-2.0-only
/* A Debian system with servga installed, in which nothing has been loaded or attached by hand */

#include <sys/ioctl.h>

#include "harness.h"
#include "port.h"

static void type(const char *keys)
{
	int tty = must_open("/dev/tty0");

	for (; *keys; keys++)
		ioctl(tty, TIOCSTI, keys);
	close(tty);
}

static bool console_contains(const char *text)
{
	return eventually("grep -q '%s' /dev/vcs", text);
}

TEST(a_login_on_the_display)
{
	EXPECT_EQ(0, shell_status("modinfo -n servga | grep /$(uname -r)/updates/dkms/"));
	ASSERT_TRUE(console_contains("login:"));
	type("guest\n");
	ASSERT_TRUE(console_contains("Password:"));
	type("guest\n");
	ASSERT_TRUE(console_contains("guest@"));
	type("setterm --cursor off; ls --color /; echo $((6 * 7))nd\n");
	ASSERT_TRUE(console_contains("42nd.*guest@"));

	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_GT(monitor_pixels_of(0x5555ff), 500);
}

/* Afterwards the adapter is ttyUSB0, and udev has dealt with it. */
static bool replug(void)
{
	adapter_pull();
	if (!eventually("[ ! -e /dev/fb0 ] && ! pidof servgactl"))
		return false;
	if (!eventually("! systemctl is-active 'servga@*' dev-ttyUSB0.device"))
		return false;
	adapter_plug();
	return eventually("[ -e /dev/ttyUSB0 ] && udevadm settle");
}

TEST(the_options_in_modprobe_d_apply)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	EXPECT_EQ(28, shell_number("sed -n 's/^servga *//p' /proc/tty/ldiscs"));
}

/* Without the rule. The unit is then disabled, so that the later tests have only the rule. */
TEST(an_enabled_unit_attaches_its_port)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	shell("mv /etc/udev/rules.d/70-servga.rules /root && udevadm control --reload");
	EXPECT_TRUE(replug());
	EXPECT_TRUE(eventually("systemctl is-active servga@ttyUSB0 && [ -e /dev/fb0 ]"));
	shell("mv /root/70-servga.rules /etc/udev/rules.d && udevadm control --reload");
	shell("systemctl -q disable servga@ttyUSB0");
}

/* The unit is masked, since servgactl could lower the timer too. */
TEST(the_rule_lowers_the_latency_timer)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	shell("systemctl -q mask --runtime servga@ttyUSB0");
	EXPECT_TRUE(replug());
	EXPECT_EQ(1, shell_number("cat /sys/class/tty/ttyUSB0/device/latency_timer"));
	EXPECT_NE(0, access("/dev/fb0", F_OK));
	shell("systemctl -q unmask --runtime servga@ttyUSB0");
}

/* These are the settings of /etc/default/servga. */
static void expect_the_console(struct __test_metadata *_metadata)
{
	EXPECT_EQ(3, shell_number("fgconsole"));
	ASSERT_TRUE(console_contains("login:"));
	console_printf("\033[?25l");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(115200, counter("baud"));
}

TEST(a_marked_adapter_is_attached_whenever_it_appears)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	ASSERT_TRUE(replug());
	ASSERT_TRUE(eventually("systemctl is-active servga@ttyUSB0"));
	expect_the_console(_metadata);
}

/* USB binds the adapter's driver again while servgactl, still frozen, holds the old name. */
TEST(the_display_returns_after_a_resume_that_renumbers_the_adapter)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	for (int round = 1; round <= 2; round++) {
		int before = (round + 1) % 2, after = round % 2;

		ASSERT_EQ(0, shell_status("systemctl is-active servga@ttyUSB%d", before));
		shell("chvt 1");
		shell("echo +5 >/sys/class/rtc/rtc0/wakealarm && echo mem >/sys/power/state");
		ASSERT_EQ(round, shell_number("cat /sys/power/suspend_stats/success"));
		ASSERT_TRUE(eventually("systemctl is-active servga@ttyUSB%d", after));
		EXPECT_NE(0, shell_status("ls /dev/ttyUSB%d", before));
		EXPECT_EQ(1, shell_number("cat /sys/class/tty/ttyUSB*/device/latency_timer"));
		EXPECT_EQ(0, shell_status("! systemctl --failed | grep servga"));
		expect_the_console(_metadata);
	}
}

TEST_HARNESS_MAIN
