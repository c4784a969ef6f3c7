// SPDX-License-Identifier: GPL-2.0-only
/* Loading, unloading, and displays that come and go */

#include "harness.h"
#include "port.h"

#define SILENCE	"no display answers on serial0 (.*COM2.*) at 28800 baud"
#define TRACING	"/sys/kernel/tracing"

TEST(loading_without_a_display)
{
	long before = logged(SILENCE);

	emulator("off");
	module_reload("");
	console_reset();
	console_printf("\033[33mwritten in the dark");
	EXPECT_EQ(4, shell_status("servgactl --timeout 8 sync"));
	EXPECT_EQ(0, counter("connected"));
	EXPECT_EQ(before + 1, logged(SILENCE));

	emulator("on");
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	EXPECT_EQ(1, counter("connected"));
	EXPECT_EQ(before + 1, logged(SILENCE));
}

TEST(a_display_that_appears_late_lists_modes_larger_than_the_fbdev)
{
	emulator("off");
	module_reload(CANVAS_WIDTH == 640 ? "mode=320x240" : "mode=360x240");
	emulator("on");
	/* Reading frame_drawn waits for the hotplug event to be handled. */
	shell("servgactl sync && cat /sys/class/graphics/fb0/device/frame_drawn >/dev/null");
	EXPECT_EQ(1, shell_number("cat /sys/class/drm/*-VGA-1/modes | grep -c x480"));
	module_reload("");
}

TEST(a_reset_display_is_repainted_without_damage)
{
	console_reset();
	console_printf("\033[42m\033[2Jgreen");
	ASSERT_EQ(0, monitor_mismatches(framebuffer()));

	emulator("on");
	ASSERT_NE(colour_on_board(0x00aa00), monitor()[CANVAS_PIXELS - 1]);
	EXPECT_TRUE(monitor_catches_up());
}

TEST(unloading_leaves_the_screen_and_reloading_takes_it_over)
{
	static struct canvas last;
	uint32_t *map;
	int fd;

	console_reset();
	console_printf("\033[45m\033[2Jbefore");
	/* A framebuffer that has ever been mapped is freed by another path. */
	fd = must_open("/dev/fb0");
	map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, map);
	map[CANVAS_PIXELS / 2] = 0xffffff;
	munmap(map, CANVAS_BYTES);
	close(fd);
	last = *framebuffer();
	ASSERT_EQ(0, monitor_mismatches(&last));

	shell("rmmod servga");
	EXPECT_EQ(3, shell_status("servgactl sync"));
	EXPECT_EQ(0, canvas_mismatches(&last, monitor(), WHOLE_SCREEN));

	shell("modprobe servga");
	console_reset();
	console_printf("after");
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	EXPECT_EQ(top_baud(), shell_number("servgactl -d /dev/fb0 stats | sed -n 's/^baud: //p'"));
}

TEST(the_debug_log_tells_of_greetings_modes_and_retransmissions)
{
	long resent;

	EXPECT_EQ(0, logged("link up"));
	shell("echo 0x2 >/sys/module/drm/parameters/debug");
	emulator("off");
	module_reload("");
	EXPECT_EQ(4, shell_status("servgactl --timeout 2 sync"));
	EXPECT_LE(1, logged("greeting unanswered at 28800 baud; 0 bytes received"));

	emulator("on");
	console_reset();
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	EXPECT_LE(1, logged(view_is_pico(view) ? "answered with IDENT 03" : "answered with IDENT 02"));
	EXPECT_LE(1, logged("link up to the .* display at [0-9]* baud, with packets"));
	EXPECT_EQ(1, logged("mode [0-9]*x480"));

	resent = counter("packets_resent");
	emulator("noise 0.005");
	while (counter("packets_resent") == resent)
		console_page();
	emulator("noise 0");
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	EXPECT_LE(1, logged("lost or damaged"));
	EXPECT_LE(1, logged("retransmitting [1-9]"));
	shell("echo 0 >/sys/module/drm/parameters/debug");
	module_reload("");
}

TEST(tracepoints_follow_a_frame_to_the_display)
{
	static const char * const events[] = {
		"frame_analysed: card=[0-9] frame=[0-9]* cells=[1-9]",
		"packet_sent: card=[0-9] seq=[0-9]* size=[1-9]",
		"reply_received: card=[0-9] type=ACK",
	};

	if (shell_status("mount -t tracefs trace " TRACING))
		SKIP(return, "this kernel has no tracing");
	console_reset();
	shell("echo 1 >" TRACING "/events/servga/enable");
	console_printf("traced");
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	shell("echo 0 >" TRACING "/events/servga/enable");

	for (size_t i = 0; i < ARRAY_SIZE(events); i++)
		EXPECT_EQ(0, shell_status("grep -q 'servga_%s' " TRACING "/trace", events[i]));
	EXPECT_EQ(0, shell_status("grep -q 'frame_shown: card=[0-9] frame=%ld$' " TRACING "/trace",
				  shell_number("cat /sys/class/graphics/fb0/device/frame_shown")));
	shell("umount " TRACING);
}

TEST_HARNESS_MAIN
