// SPDX-License-Identifier: GPL-2.0-only
/* Sleep states. No share survives one, so this runs from a copy in the guest's own memory. */

#include <linux/tty.h>
#include <sys/ioctl.h>

#include "harness.h"
#include "power.h"

static bool console_returns(void)
{
	return monitor_catches_up() && !monitor_mismatches(console_text());
}

FIXTURE(uart) {
};

FIXTURE_SETUP(uart)
{
	console_reset();
}

FIXTURE_TEARDOWN(uart)
{
	EXPECT_EQ(top_baud(), counter("baud"));
}

TEST_F(uart, suspended_twice_with_the_display_reset_meanwhile)
{
	for (int round = 1; round <= 2; round++) {
		console_page();
		ASSERT_EQ(0, monitor_mismatches(console_text()));

		emulator("on-after 3");
		shell(SUSPEND);
		ASSERT_EQ(round, shell_number("cat /sys/power/suspend_stats/success"));
		EXPECT_TRUE(console_returns());
		EXPECT_EQ(top_baud(), counter("baud"));
	}
}

TEST_F(uart, frozen_for_hibernation_and_then_unloaded)
{
	console_page();
	shell(FREEZE);
	EXPECT_TRUE(console_returns());

	shell(FREEZE " && rmmod servga && modprobe servga");
	console_page();
	EXPECT_TRUE(console_returns());
}

/* The adapter's driver cannot resume, so USB unbinds it while workqueues are still frozen. */
FIXTURE(adapter) {
};

FIXTURE_SETUP(adapter)
{
	console_reset();
	console_page();
}

FIXTURE_TEARDOWN(adapter)
{
	ASSERT_TRUE(eventually("[ ! -e /dev/fb0 ] && ! pidof servgactl"));
	shell("rmmod servga");
	ASSERT_TRUE(eventually("servgactl attach --display %s /dev/ttyUSB*", view->display));
	console_reset();
	console_page();
	EXPECT_TRUE(console_returns());
}

TEST_F(adapter, suspended_in_the_middle_of_a_frame)
{
	shell("head -c 200000 /dev/urandom >/dev/fb0 && " SUSPEND);
	EXPECT_EQ(0, shell_number("cat /sys/power/suspend_stats/fail"));
}

TEST_F(adapter, suspended_before_the_settings_arrive)
{
	int tty;

	shell("killall servgactl");
	ASSERT_TRUE(eventually("! pidof servgactl"));
	tty = open(shell_line("ls /dev/ttyUSB*"), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	ASSERT_EQ(0, ioctl(tty, TIOCSETD, &(int){ N_DEVELOPMENT }));
	shell(SUSPEND);
	EXPECT_EQ(0, shell_number("cat /sys/power/suspend_stats/fail"));
	close(tty);
}

TEST_F(adapter, frozen_for_hibernation_and_then_pulled)
{
	EXPECT_EQ(0, shell_status(FREEZE));
	adapter_pull();
	adapter_plug();
}

TEST_HARNESS_MAIN
