// SPDX-License-Identifier: GPL-2.0-only
/* A Debian system with servga installed, in which nothing has been loaded or attached by hand */

#include <sys/ioctl.h>

#include "harness.h"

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

TEST(a_marked_adapter_is_attached_whenever_it_appears)
{
	if (access("/dev/virtio-ports/adapter", F_OK))
		SKIP(return, "there is no adapter");

	shell("echo pull >/dev/virtio-ports/adapter");
	ASSERT_TRUE(eventually("[ ! -e /dev/fb0 ] && ! systemctl is-active servga@ttyUSB0"));
	shell("echo plug >/dev/virtio-ports/adapter");
	ASSERT_TRUE(eventually("systemctl is-active servga@ttyUSB0"));

	/* These are the settings of /etc/default/servga. */
	EXPECT_EQ(3, shell_number("fgconsole"));
	ASSERT_TRUE(console_contains("login:"));
	console_printf("\033[?25l");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(115200, counter("baud"));
}

TEST_HARNESS_MAIN
