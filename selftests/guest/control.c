// SPDX-License-Identifier: GPL-2.0-only
/* servgactl's pictures, on the screen and in the board's flash */

#include "harness.h"
#include "port.h"
#include "rig/data.h"

#define FLASH	"/sys/class/graphics/fb0/device/flash/"
#define NOBODY	65534

static struct canvas canvas;

/* Returns what "servgactl convert" says that the board will show. */
static const struct canvas *converted(const char *picture)
{
	uint8_t rgb[3];
	FILE *in;

	shell("servgactl convert %s /tmp/preview.png", picture);
	in = popen("pngtopam /tmp/preview.png | ppmtoppm | tail -c 518400", "r");
	for (int i = 0; i < CANVAS_PIXELS; i++)
		canvas.pixel[i] = fread(rgb, 3, 1, in) ? rgb[0] << 16 | rgb[1] << 8 | rgb[2] : -1;
	pclose(in);
	return &canvas;
}

FIXTURE(pictures) {
};

FIXTURE_SETUP(pictures)
{
	console_reset();
	console_page();
}

FIXTURE_TEARDOWN(pictures)
{
	EXPECT_TRUE(link_is_clean());
}

/* A square on the monitor is 270 of the board's wide pixels across, and all 480 lines down. */
TEST_F(pictures, show_fits_a_square)
{
	shell("ppmmake rgb:00/aa/00 100 100 | pnmtopng | servgactl show -");
	canvas_fill(&canvas, BOX(45, 0, 270, 480), 0x00aa00);
	EXPECT_EQ(0, monitor_mismatches_now(&canvas, WHOLE_SCREEN));
}

TEST_F(pictures, a_stored_picture_matches_its_preview_after_a_power_cycle)
{
	shell("pnmtojpeg build/data/chelsea.ppm >/tmp/cat.jpg");
	EXPECT_EQ(1, shell_status("servgactl recall 2"));
	EXPECT_EQ(0, shell_status("script -qec 'servgactl store 2 /tmp/cat.jpg' /dev/null"));
	shell("grep -qE '#\\] 100%%' /tmp/said && grep -qE '# +\\] +[1-9][0-9]%%' /tmp/said");
	EXPECT_EQ(0, monitor_mismatches(console_text()));

	emulator("on");
	ASSERT_TRUE(monitor_catches_up());
	EXPECT_STREQ("0: empty 1: empty 2: picture 3: empty",
		     shell_line("servgactl slots | xargs"));
	shell("servgactl recall 2");
	console_page();
	EXPECT_EQ(0, canvas_mismatches(converted("/tmp/cat.jpg"), monitor_synced(), WHOLE_SCREEN));

	shell("servgactl recall none");
	EXPECT_EQ(0, monitor_mismatches_now(console_text(), WHOLE_SCREEN));
}

TEST_F(pictures, the_flash_takes_only_whole_pictures_from_root)
{
	int command = open(FLASH "command", O_WRONLY);

	shell("head -c 100 /dev/zero >" FLASH "picture");
	EXPECT_EQ(-1, write(command, "store 0", 7));
	EXPECT_EQ(ENODATA, errno);
	EXPECT_EQ(-1, write(command, "store 4", 7));
	EXPECT_EQ(ERANGE, errno);
	EXPECT_EQ(-1, write(command, "erase", 5));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_NE(0, shell_status("head -c 30000 /dev/zero >" FLASH "picture"));

	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(-1, write(command, "store 0", 7));
	EXPECT_EQ(EPERM, errno);
	EXPECT_EQ(-1, open(FLASH "picture", O_WRONLY));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_STREQ("0: empty", shell_line("servgactl slots"));
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_F(pictures, info_names_the_firmware_and_the_link)
{
	shell("servgactl sync");
	EXPECT_STREQ("framebuffer: /dev/fb0", shell_line("servgactl info"));
	EXPECT_STREQ("firmware: servga's, protocol 2",
		     shell_line("servgactl info | grep firmware"));
	EXPECT_STREQ("link: up baud: 230400", shell_line("servgactl info | tail -n 2 | xargs"));
}

/* Writes the canvas as a picture of just the screen's size, and shows it. */
static int show_canvas(void)
{
	FILE *out = popen("servgactl show -", "w");

	fprintf(out, "P6 %d %d 255\n", CANVAS_WIDTH, CANVAS_HEIGHT);
	for (int i = 0; i < 3 * CANVAS_PIXELS; i++)
		fputc(canvas.pixel[i / 3] >> (16 - i % 3 * 8), out);
	return pclose(out);
}

static void load_at_depth(int depth)
{
	module_reload_at_depth(depth);
	console_reset();
	console_page();
}

FIXTURE(indexed) {
};

FIXTURE_SETUP(indexed)
{
	load_at_depth(8);
}

FIXTURE_TEARDOWN(indexed)
{
	module_reload("");
}

/* The Agon is given colours that its console lacks, which only a palette of their own can show. */
TEST_F(indexed, show_is_exact_in_colours_that_the_display_has)
{
	static const uint32_t own[] = { 0xffaa00, 0x0055aa, 0xaaff55, 0x550000, 0xffffff };
	static const uint32_t console[] = { 0xffff55, 0x0000aa, 0x55ff55, 0xaa0000, 0xffffff };
	const uint32_t *colours = strcmp(view->display, "agon") ? console : own;

	for (int i = 0; i < 5; i++)
		canvas_fill(&canvas, BOX(64 * i, 48, 64, 96), colours[i]);
	ASSERT_EQ(0, show_canvas());
	EXPECT_EQ(0, monitor_mismatches_now(&canvas, WHOLE_SCREEN));
}

/* It meets the display's usual mark, or is within half a point of what true colour scores. */
TEST_F(indexed, show_keeps_the_quality_of_a_photograph)
{
	double indexed, true_colour;

	data_photo(&canvas, "coffee");
	ASSERT_EQ(0, show_canvas());
	indexed = monitor_score(&canvas);
	load_at_depth(32);
	ASSERT_EQ(0, show_canvas());
	true_colour = monitor_score(&canvas);

	TH_LOG("scores: %.1f at depth 8, %.1f at depth 32", indexed, true_colour);
	EXPECT_TRUE(indexed >= view_min_score(view, false) || indexed >= true_colour - 0.5);
}

TEST_F(indexed, the_console_has_its_colours_again_once_it_is_switched_to)
{
	data_photo(&canvas, "chelsea");
	ASSERT_EQ(0, show_canvas());
	shell("chvt 2 && chvt 1");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_HARNESS_MAIN
