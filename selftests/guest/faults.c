// SPDX-License-Identifier: GPL-2.0-only
/* Faults of the wire, on any display. The kernel's messages must be going to the console. */

#include "harness.h"
#include "port.h"
#include "rig/data.h"

#define CONNECTOR	"grep -x %s /sys/class/drm/card0-VGA-1/status"
#define RESYNCS_MIN	4

static struct canvas canvas;

static bool has_packets(void)
{
	return !strcmp(view->display, "servga") || view_is_pico(view);
}

static bool must_reply(void)
{
	return strcmp(view->display, "avr");
}

static void load(void)
{
	module_load();
	console_printf("\033[?25l\n");
}

static void reload(void)
{
	module_unload();
	load();
}

/* Starts more drawing than the wire can take at once, whatever the framebuffer's size now is. */
static void flood(void)
{
	int fb = framebuffer_open();

	data_photo(&canvas, "astronaut");
	must_write(fb, canvas.pixel, CANVAS_BYTES * 3 / 4);
	close(fb);
}

static void restore_wire(void)
{
	emulator("line ok");
	emulator("noise 0");
	emulator("slip 0");
	emulator("bad-above 0");
}

/* Whatever has happened, the screen must be correct again once the wire is. */
static bool recovers(void)
{
	restore_wire();
	console_reset();
	console_page();
	return monitor_catches_up();
}

FIXTURE(line) {
};

FIXTURE_SETUP(line)
{
	ASSERT_EQ(0, shell_status("grep -w tty0 /sys/class/tty/console/active"));
	restore_wire();
	reload();
	console_reset();
	console_page();
	ASSERT_EQ(0, monitor_mismatches(framebuffer()));
}

FIXTURE_TEARDOWN(line)
{
	restore_wire();
}

TEST_F(line, one_byte_in_a_thousand_is_wrong)
{
	emulator("noise 0.0005");
	emulator("slip 0.0005");
	for (int page = 0; page < 8 || (has_packets() && !counter("resyncs")); page++) {
		console_page();
		shell("fold -w 39 LICENSE | tail -n +%d | head -n 15 >/dev/tty0", 1 + page * 15);
		ASSERT_TRUE(!monitor_mismatches(framebuffer()) || !has_packets());
	}
	restore_wire();
	EXPECT_TRUE(monitor_catches_up());
}

TEST_F(line, one_byte_in_a_hundred_is_wrong)
{
	if (!has_packets())
		SKIP(return, "there are no checksums");

	emulator("noise 0.005");
	emulator("slip 0.005");
	/* A page is about a hundred bytes, so one in three meets no error. */
	for (int page = 0; page < 2 || (page < 40 && counter("resyncs") < RESYNCS_MIN); page++) {
		console_page();
		ASSERT_TRUE(monitor_catches_up());
	}
	EXPECT_GE(counter("resyncs"), RESYNCS_MIN);
}

TEST_F(line, the_display_is_reset_in_the_middle_of_a_frame)
{
	flood();
	usleep(100000);
	emulator("on");
	EXPECT_TRUE(recovers());

	emulator("on");
	EXPECT_TRUE(monitor_catches_up());
}

TEST_F(line, a_pulled_cable_is_reported_and_blocks_nobody)
{
	if (!must_reply())
		SKIP(return, "this display need not answer");

	ASSERT_TRUE(eventually(CONNECTOR, "connected"));
	flood();
	emulator("line unplugged");
	EXPECT_TRUE(eventually(CONNECTOR, "disconnected"));
	EXPECT_LT(waited_ms("cat LICENSE >/dev/tty0; chvt 2; chvt 1"), 2000);
	EXPECT_EQ(4, shell_status("servgactl --timeout 0.1 sync"));

	EXPECT_TRUE(recovers());
	EXPECT_TRUE(eventually(CONNECTOR, "connected"));
}

TEST_F(line, a_stalled_display_does_not_block_unbinding_or_unloading)
{
	emulator("line stalled");
	for (int way = 0; way < 2; way++) {
		long before;

		flood();
		sleep(1);
		before = idle_ms();
		(way ? module_unload : port_unbind)();
		EXPECT_LT(idle_ms() - before, 2000);
		(way ? module_load : port_bind)();
	}
	restore_wire();
	reload();
	EXPECT_TRUE(recovers());
}

/* With the cable out, the display does not receive the driver's closing message. */
TEST_F(line, the_host_restarts_in_the_middle_of_a_packet)
{
	long baud = counter("baud");

	flood();
	usleep(100000);
	emulator("line unplugged");
	module_unload();
	restore_wire();
	module_load();
	EXPECT_TRUE(recovers());
	EXPECT_EQ(baud, counter("baud"));
}

TEST_F(line, a_failing_rate_steps_down_with_one_message)
{
	long before = logged("failed at a higher rate");

	if (!has_packets())
		SKIP(return, "there is one rate");

	emulator("bad-above 115200");
	while (counter("baud") != 115200) {
		console_page();
		monitor_synced();
	}
	console_page();
	EXPECT_TRUE(monitor_catches_up());
	EXPECT_EQ(115200, counter("baud"));
	EXPECT_EQ(before + 1, logged("failed at a higher rate"));
}

/* Each message is drawn on the very console that it is about. */
TEST_F(line, strangers_get_one_message_and_few_bytes)
{
	bool pixels = view->gamut >= VIEW_16_COLOURS;
	const char * const non_displays[][2] = {
		{ "line echo", "is no display" },
		{ "line getty", "is no display" },
		{ "line garbage", "is no display" },
		{ "line impostor", pixels ? "offers no pixel mode" : "offers no cell mode" },
	};

	if (!must_reply())
		SKIP(return, "this display need not answer");

	for (int i = 0; i < (has_packets() ? 4 : 3); i++) {
		long before = logged(non_displays[i][1]), all;

		/* A driver that was still loaded would report the change as well. */
		module_unload();
		emulator(non_displays[i][0]);
		load();
		all = logged("servga");
		EXPECT_TRUE(eventually("[ $(dmesg | grep -c '%s') = %ld ]", non_displays[i][1],
				       before + 1));
		sleep(2);
		EXPECT_LE(logged("servga"), all + 1);
		EXPECT_EQ(0, counter("packets_sent"));
		EXPECT_EQ(0, counter("connected"));
	}
	restore_wire();
	reload();
	EXPECT_TRUE(recovers());
}

TEST_F(line, a_message_about_noise_causes_no_more_messages)
{
	long before = logged("keeps losing bytes"), all, packets;

	if (!has_packets())
		SKIP(return, "losses are not counted");

	emulator("noise 0.005");
	while (logged("keeps losing bytes") == before) {
		console_page();
		monitor_synced();
	}
	ASSERT_EQ(0, shell_status("grep -q 'keeps losing' /dev/vcs"));
	emulator("noise 0.001");
	EXPECT_TRUE(monitor_catches_up());
	monitor_synced();

	all = logged("servga");
	packets = counter("packets_sent");
	sleep(3);
	EXPECT_EQ(all, logged("servga"));
	EXPECT_EQ(packets, counter("packets_sent"));
	EXPECT_EQ(before + 1, logged("keeps losing bytes"));
}

TEST_HARNESS_MAIN
