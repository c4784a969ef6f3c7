// SPDX-License-Identifier: GPL-2.0-only
/* The line discipline, on a USB serial adapter */

#include <sys/ioctl.h>

#include <uapi/video/servga_ldisc.h>

#include "client.h"
#include "harness.h"
#include "port.h"
#include "rig/data.h"

#define TTY	"/dev/ttyUSB0"
#define LATENCY	"/sys/class/tty/ttyUSB0/device/latency_timer"
#define NOBODY	65534

static const int ldisc = 29;
static struct canvas canvas;

static bool console_shows(void)
{
	console_reset();
	console_page();
	return !monitor_mismatches(console_text());
}

static bool detach(void)
{
	shell_status("killall servgactl ldattach");
	return eventually("[ ! -e /dev/fb0 ] && ! pidof servgactl ldattach");
}

FIXTURE(adapter) {
};

FIXTURE_SETUP(adapter)
{
	ASSERT_TRUE(detach());
}

FIXTURE_TEARDOWN(adapter)
{
	ASSERT_TRUE(detach());
	port_attach();
}

TEST_F(adapter, pulled_in_the_middle_of_a_frame)
{
	for (int round = 0; round < 2; round++) {
		struct client client;

		shell("servgactl attach --display %s --max-speed 28800 " TTY, view->display);
		ASSERT_TRUE(console_shows());
		client_open(&client, DRM_FORMAT_XRGB8888);
		data_photo(&canvas, "coffee");
		client_store(&client, &canvas);
		ASSERT_EQ(0, client_show(&client, client.fb));
		ASSERT_EQ(4, shell_status("servgactl --timeout 0.3 sync"));

		adapter_pull();
		ASSERT_TRUE(eventually("[ ! -e /dev/fb0 ] && ! pidof servgactl"));
		client_store(&client, &canvas);
		EXPECT_EQ(-ENODEV, drmModeDirtyFB(client.fd, client.fb, NULL, 0));
		client_close(&client);

		adapter_plug();
		ASSERT_TRUE(eventually("[ -e " TTY " ]"));
	}
	port_attach();
	EXPECT_TRUE(console_shows());
	EXPECT_EQ(top_baud(), counter("baud"));
}

TEST_F(adapter, the_settings)
{
	shell("servgactl attach --mode 360x120-16 --rotation 90 --max-speed 57600 " TTY);
	shell("servgactl sync");
	EXPECT_EQ(0,
		  shell_status("servgactl list | grep -E 'servga +120x360 +up +57600 +ttyUSB0$'"));
	EXPECT_EQ(16, shell_number("cat /sys/class/graphics/fb0/bits_per_pixel"));
}

TEST_F(adapter, words_in_either_case)
{
	shell("servgactl attach --display Servga --mode 360X240-16 " TTY " && servgactl sync");
	EXPECT_EQ(0, shell_status("servgactl list | grep -E 'servga +360x240 +up'"));
	EXPECT_EQ(0, shell_status("servgactl recall None"));

	ASSERT_TRUE(detach());
	shell("servgactl attach --display Agon --mode 320\u00d7200 " TTY);
	EXPECT_EQ(0, shell_status("servgactl list | grep -E 'agon +320x200 '"));
}

TEST_F(adapter, the_latency_timer_is_lowered_while_attached)
{
	shell("echo 23 >" LATENCY);
	EXPECT_EQ(2, shell_status("servgactl attach --mode 640x480 " TTY));
	EXPECT_EQ(23, shell_number("cat " LATENCY));

	shell("servgactl attach " TTY);
	EXPECT_EQ(1, shell_number("cat " LATENCY));
	EXPECT_EQ(1, shell_status("servgactl attach " TTY));
	EXPECT_EQ(1, shell_number("cat " LATENCY));
	ASSERT_TRUE(detach());
	EXPECT_EQ(23, shell_number("cat " LATENCY));

	/* A 16550 has none. */
	EXPECT_EQ(0, shell_status("servgactl attach --display avr /dev/ttyS0"));
	EXPECT_EQ(0, shell_number("wc -c </tmp/said"));
}

TEST_F(adapter, a_module_parameter_that_does_not_suit_is_named)
{
	shell("rmmod servga && modprobe servga display=avr mode=320x200 max_speed=19200");
	EXPECT_EQ(2, shell_status("servgactl attach --mode 360x480 " TTY));
	shell("grep -q 'avr display has no mode 360x480; it has 320x240 and 320x200' /tmp/said");
	EXPECT_EQ(2, shell_status("servgactl attach --display servga " TTY));
	shell("grep -q 'no mode 320x200 (the module.s parameter mode)' /tmp/said");
	EXPECT_EQ(2, shell_status("servgactl attach --display agon " TTY));
	shell("grep -q 'only at 1152000 baud, not 19200 (the module.s parameter max_' /tmp/said");
	EXPECT_EQ(3, shell_status("servgactl list"));
	shell("grep -q 'module is loaded, but' /tmp/said");

	shell("rmmod servga");
	EXPECT_EQ(3, shell_status("servgactl list"));
	shell("grep -q 'module is not loaded' /tmp/said");
	EXPECT_EQ(2, shell_status("servgactl attach --mode 640x480 " TTY));
	shell("grep -q 'servga display has no mode 640x480' /tmp/said");
}

TEST_F(adapter, ldattach_with_another_number)
{
	shell("rmmod servga && modprobe servga ldisc=28 && ldattach 28 " TTY);
	ASSERT_TRUE(eventually("[ -e /dev/fb0 ]"));
	EXPECT_TRUE(console_shows());
	EXPECT_NE(0, shell_status("rmmod servga"));

	ASSERT_TRUE(detach());
	shell("servgactl attach " TTY);
	EXPECT_TRUE(console_shows());
	ASSERT_TRUE(detach());
	shell("rmmod servga");
}

TEST_F(adapter, refusals_name_the_cause_and_leave_the_port_usable)
{
	static const struct {
		const char *arguments;
		int status;
		const char *message;
	} refusals[] = {
		{ "/dev/ttyUSB9", 1, "No such file" },
		{ "/dev/null", 2, "not a serial port" },
		{ "/dev/tty5", 2, "not a serial port" },
		{ "--display cga " TTY, 2, "the displays are servga, stock, agon, avr, pico and pico2" },
		{ "--mode 640x480 " TTY, 2, "has no mode 640x480; it has 360x480, 360x240" },
		{ "--max-speed 9600 " TTY, 2, "at least 28800 baud, not 9600" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		EXPECT_EQ(refusals[i].status,
			  shell_status("servgactl attach %s", refusals[i].arguments));
		shell("grep -q '%s' /tmp/said", refusals[i].message);
	}
	shell("servgactl attach " TTY);
	EXPECT_EQ(1, shell_status("servgactl attach " TTY));
	shell("grep -q 'ttyUSB0 is attached already' /tmp/said");
	EXPECT_EQ(3, shell_status("servgactl --device /dev/ttyS0 info"));
	shell("grep -q 'not a servga display; try /dev/fb0' /tmp/said");
	EXPECT_TRUE(console_shows());
}

TEST_F(adapter, attaching_needs_cap_sys_admin)
{
	struct servga_attach settings = {};
	int tty = must_open(TTY);

	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(-1, ioctl(tty, TIOCSETD, &ldisc));
	EXPECT_EQ(EPERM, errno);

	ASSERT_EQ(0, seteuid(0));
	ASSERT_EQ(0, ioctl(tty, TIOCSETD, &ldisc));
	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(-1, ioctl(tty, SERVGA_IOC_ATTACH, &settings));
	EXPECT_EQ(EPERM, errno);

	ASSERT_EQ(0, seteuid(0));
	memset(settings.mode, '1', sizeof(settings.mode));
	EXPECT_EQ(-1, ioctl(tty, SERVGA_IOC_ATTACH, &settings));
	EXPECT_EQ(EINVAL, errno);
	close(tty);
}

TEST_HARNESS_MAIN
