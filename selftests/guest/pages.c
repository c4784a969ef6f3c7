// SPDX-License-Identifier: GPL-2.0-only
/* Double buffering on the fbdev, which has been given two pages as the manual says */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "harness.h"
#include "rig/scenes.h"

static struct canvas canvas, shown;

FIXTURE(pages) {
	int fd;
	char *map;
	struct fb_var_screeninfo var;
};

FIXTURE_VARIANT(pages) {
	bool mapped;
};

FIXTURE_VARIANT_ADD(pages, write) { false };
FIXTURE_VARIANT_ADD(pages, mmap) { true };

static void draw(struct _test_data_pages *self, int page)
{
	if (self->map) {
		memcpy(self->map + page * CANVAS_BYTES, canvas.pixel, CANVAS_BYTES);
	} else {
		lseek(self->fd, page * CANVAS_BYTES, SEEK_SET);
		must_write(self->fd, canvas.pixel, CANVAS_BYTES);
	}
}

static int pan(struct _test_data_pages *self, int page)
{
	self->var.yoffset = page * self->var.yres;
	return ioctl(self->fd, FBIOPAN_DISPLAY, &self->var);
}

static int put(struct _test_data_pages *self, int page)
{
	self->var.yoffset = page * self->var.yres;
	return ioctl(self->fd, FBIOPUT_VSCREENINFO, &self->var);
}

/* Leaves the first page's picture in "shown", and the second's in "canvas". */
static void draw_both(struct _test_data_pages *self)
{
	scene_colour_bars(&canvas);
	draw(self, 0);
	shown = canvas;
	scene_checkerboard(&canvas);
	draw(self, 1);
}

FIXTURE_SETUP(pages)
{
	console_reset();
	console_graphics(true);
	self->fd = framebuffer_open();
	ASSERT_EQ(0, ioctl(self->fd, FBIOGET_VSCREENINFO, &self->var));
	self->var.yres_virtual = 2 * self->var.yres;
	ASSERT_EQ(0, ioctl(self->fd, FBIOPUT_VSCREENINFO, &self->var));
	if (variant->mapped) {
		self->map = mmap(NULL, 2 * CANVAS_BYTES, PROT_WRITE, MAP_SHARED, self->fd, 0);
		ASSERT_NE(MAP_FAILED, self->map);
	}
}

FIXTURE_TEARDOWN(pages)
{
	EXPECT_EQ(0, pan(self, 0));
	console_graphics(false);
}

TEST_F(pages, each_is_shown_when_it_is_panned_to_and_no_sooner)
{
	for (int frame = 1; frame <= 4; frame++) {
		scene_colour_bars(&canvas);
		canvas_fill(&canvas, BOX(32 * frame, 32, 32, 64), 0xffffff);
		draw(self, frame % 2);
		if (frame > 2)
			ASSERT_EQ(0, monitor_mismatches(&shown));
		ASSERT_EQ(0, pan(self, frame % 2));
		ASSERT_EQ(0, monitor_mismatches(&canvas));
		shown = canvas;
	}
}

TEST_F(pages, drawing_on_the_second_while_it_is_shown)
{
	if (variant->mapped && !shell_status("uname -r | grep '^6\\.1\\.'"))
		SKIP(return, "this kernel reports no damage there, and the driver cannot find out");

	ASSERT_EQ(0, pan(self, 1));
	monitor_synced();
	scene_checkerboard(&canvas);
	draw(self, 1);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
	EXPECT_EQ(0, shell_status("servgactl list | grep ' %dx%d '", CANVAS_WIDTH, CANVAS_HEIGHT));
}

TEST_F(pages, setting_the_screen_info_pans_too)
{
	draw_both(self);
	ASSERT_EQ(0, put(self, 1));
	EXPECT_EQ(0, monitor_mismatches(&canvas));
	ASSERT_EQ(0, pan(self, 0));
	EXPECT_EQ(0, monitor_mismatches(&shown));
	ASSERT_EQ(0, pan(self, 1));
	ASSERT_EQ(0, put(self, 0));
	EXPECT_EQ(0, monitor_mismatches(&shown));

	ASSERT_EQ(0, put(self, 1));
	console_reset();
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

/* A lower resolution does not change the mode, so it makes no room for a greater offset. */
TEST_F(pages, an_offset_that_cannot_be_shown_is_refused)
{
	struct fb_var_screeninfo var = self->var;

	draw_both(self);
	var.yres /= 2;
	var.yoffset = var.yres_virtual - var.yres;
	EXPECT_EQ(-1, ioctl(self->fd, FBIOPUT_VSCREENINFO, &var));
	EXPECT_EQ(0, monitor_mismatches(&shown));
	ASSERT_EQ(0, put(self, 0));
}

TEST_F(pages, the_page_stays_when_the_display_is_plugged_in_again)
{
	draw_both(self);
	ASSERT_EQ(0, pan(self, 1));
	emulator("off");
	ASSERT_TRUE(eventually("grep -x disconnected /sys/class/drm/card0-VGA-1/status"));
	emulator("on");
	ASSERT_TRUE(eventually("grep -x connected /sys/class/drm/card0-VGA-1/status"));
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_HARNESS_MAIN
