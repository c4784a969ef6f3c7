// SPDX-License-Identifier: GPL-2.0-only
/* Loading, unloading, and displays that come and go */

#include "harness.h"
#include "port.h"

#define SILENCE	"no display answers on serial0 (.*COM2.*) at 28800 baud"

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

TEST_HARNESS_MAIN
