// SPDX-License-Identifier: GPL-2.0-only
/* Many users at once, and more than one display. The first is a Pico, the second an Agon. */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "rig/data.h"
#include "rig/scenes.h"

#define WRITERS	3
#define ROUNDS	12

static struct canvas canvas;

/* Each writer has a band of the screen, and leaves it in a colour of its own. */
static void write_band(int writer)
{
	size_t size = CANVAS_BYTES / WRITERS;
	int fb = framebuffer_open();
	char *map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, fb, 0);

	for (int round = ROUNDS; round >= 0; round--) {
		canvas_fill(&canvas, WHOLE_SCREEN, console_colours[(1 + writer + round) % 16]);
		lseek(fb, writer * size, SEEK_SET);
		if (writer % 2)
			memcpy(map + writer * size, canvas.pixel, size);
		else
			must_write(fb, canvas.pixel, size);
		usleep(30000);
	}
}

static void change_modes(int unused)
{
	(void)unused;
	for (int round = 0; round < ROUNDS; round++) {
		struct client client;

		client_open(&client, round % 2 ? DRM_FORMAT_RGB565 : DRM_FORMAT_C8);
		client.mode = client.connector->modes[round % client.connector->count_modes];
		if (client_show(&client, client.fb))
			exit(EXIT_FAILURE);
		usleep(round * 10000);
		client_close(&client);
	}
}

static void switch_consoles(int unused)
{
	(void)unused;
	shell("for n in $(seq %d); do chvt 2; head LICENSE >/dev/tty1; chvt 1; done", ROUNDS);
}

static void start(void (*job)(int), int argument)
{
	if (!fork()) {
		job(argument);
		_exit(EXIT_SUCCESS);
	}
}

static bool all_succeed(void)
{
	int status, failed = 0;

	while (wait(&status) > 0)
		failed |= status;
	return !failed;
}

TEST(several_writers)
{
	console_reset();
	for (int writer = 0; writer < WRITERS; writer++)
		start(write_band, writer);
	ASSERT_TRUE(all_succeed());

	for (int writer = 0; writer < WRITERS; writer++)
		canvas_fill(&canvas, BOX(0, writer * CANVAS_HEIGHT / WRITERS, CANVAS_WIDTH,
					 CANVAS_HEIGHT), console_colours[1 + writer]);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST(writers_mode_changes_and_console_switches)
{
	console_reset();
	for (int writer = 0; writer < WRITERS; writer++)
		start(write_band, writer);
	start(change_modes, 0);
	start(switch_consoles, 0);
	ASSERT_TRUE(all_succeed());

	shell("chvt 2; chvt 1");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_TRUE(link_is_clean());
}

TEST(graphics_mode_silences_the_link)
{
	long packets;

	console_reset();
	console_printf("\033[?25h");
	console_graphics(true);
	scene_colour_bars(&canvas);
	framebuffer_write(&canvas);
	ASSERT_EQ(0, monitor_mismatches(&canvas));

	packets = counter("packets_sent");
	console_printf("unseen");
	sleep(2);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
	EXPECT_EQ(packets, counter("packets_sent"));
}

TEST(two_displays_show_their_own_frames)
{
	console_reset();
	console_page();
	display_choose(1, true);
	scene_colour_bars(&canvas);
	framebuffer_write(&canvas);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
	display_choose(0, false);
	EXPECT_EQ(0, monitor_mismatches(console_text()));

	EXPECT_EQ(2, shell_status("servgactl sync"));
	EXPECT_EQ(0, shell_status("servgactl list | grep -E '^fb0 +card0 +pico +640x480 +up'"));
	EXPECT_EQ(0, shell_status("servgactl list | grep -E '^fb1 +card1 +agon +640x480 +up'"));
	EXPECT_EQ(0, shell_status("servgactl -d /dev/dri/card1 info | grep -x 'display: agon'"));
}

TEST(a_stalled_display_does_not_block_another)
{
	console_reset();
	display_choose(1, true);
	emulator("line stalled");
	data_photo(&canvas, "rocket");
	framebuffer_write(&canvas);

	display_choose(0, false);
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	ASSERT_TRUE(eventually("grep -x disconnected /sys/class/drm/card1-*/status"));
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));

	display_choose(1, true);
	emulator("line ok");
	scene_checkerboard(&canvas);
	framebuffer_write(&canvas);
	EXPECT_TRUE(monitor_catches_up());
}

TEST(a_console_moves_to_the_other_display)
{
	console_reset();
	shell("servgactl --device /dev/fb1 console 3");
	display_choose(1, true);
	console_printf("\033c\033[?25l");
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST(beside_another_kind_of_framebuffer)
{
	int number;

	console_reset();
	shell("rmmod servga && modprobe vfb vfb_enable=1 && modprobe servga");
	EXPECT_EQ(3, shell_status("servgactl --device /dev/fb0 console"));

	number = shell_number("servgactl list | awk '$3 == \"pico\" { print substr($1, 3) }'");
	EXPECT_STREQ("servgadrmfb", shell_line("cat /sys/class/graphics/fb%d/name", number));
	shell("servgactl --device /dev/fb%d console", number);
	display_choose(number, false);
	console_reset();
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_HARNESS_MAIN
