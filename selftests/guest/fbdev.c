// SPDX-License-Identifier: GPL-2.0-only
/* Programs that draw on /dev/fb0, by write() and by mmap() */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "harness.h"
#include "rig/data.h"
#include "rig/scenes.h"

#define PITCH	(CANVAS_WIDTH * 4)

static struct canvas canvas;

/* Colour bars, or where there are not the colours for them, a checkerboard */
static void test_card(void)
{
	if (view->gamut == VIEW_TWO_COLOURS)
		scene_checkerboard(&canvas);
	else
		scene_colour_bars(&canvas);
}

FIXTURE(fb) {
	int fd;
	char *map;
};

FIXTURE_VARIANT(fb) {
	bool mapped;
};

FIXTURE_VARIANT_ADD(fb, write) { false };
FIXTURE_VARIANT_ADD(fb, mmap) { true };

/* Puts the damaged lines of the canvas in the framebuffer. */
static void present(struct _test_data_fb *self)
{
	size_t offset = canvas.damage.y * PITCH, size = canvas.damage.h * PITCH;

	if (self->map) {
		memcpy(self->map + offset, (char *)canvas.pixel + offset, size);
	} else {
		lseek(self->fd, offset, SEEK_SET);
		must_write(self->fd, (char *)canvas.pixel + offset, size);
	}
	canvas.damage = BOX(0, 0, 0, 0);
}

FIXTURE_SETUP(fb)
{
	console_reset();
	self->fd = must_open("/dev/fb0");
	if (variant->mapped) {
		self->map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, self->fd, 0);
		ASSERT_NE(MAP_FAILED, self->map);
	}
}

FIXTURE_TEARDOWN(fb)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(fb, checkerboard)
{
	scene_checkerboard(&canvas);
	present(self);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(fb, grid_and_circles)
{
	scene_grid_and_circles(&canvas);
	present(self);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(fb, colour_bars)
{
	test_card();
	present(self);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(fb, gradients)
{
	scene_gradients(&canvas);
	present(self);
	EXPECT_GE((int)monitor_score(&canvas), view_min_score(view, true));
}

TEST_F(fb, photograph)
{
	data_photo(&canvas, "astronaut");
	present(self);
	EXPECT_GE((int)monitor_score(&canvas), view_min_score(view, false));
}

TEST_F(fb, text_and_copied_rectangles)
{
	struct font font;

	data_font(&font, view_font(view));
	canvas_fill(&canvas, WHOLE_SCREEN, 0x0000aa);
	canvas_text(&canvas, &font, 3, 5, "Hello, world", 0xffff55, NULL);
	canvas_circle(&canvas, 50, 50, 20, 0xffff55);
	for (int copy = 1; copy <= 4; copy++) {
		present(self);
		ASSERT_EQ(0, monitor_mismatches(&canvas));
		canvas_copy(&canvas, BOX(copy * 52, copy * CANVAS_HEIGHT * 11 / 60, 104, 72),
			    &canvas, 0, 0);
	}
}

/* Mapped pages reach the driver late. Each sync must still cover the last pixel written. */
TEST_F(fb, sync_covers_the_last_write)
{
	for (int n = 1; n < 16; n++) {
		canvas_dot(&canvas, n * (CANVAS_WIDTH - 15) / 15, n * (CANVAS_HEIGHT - 15) / 15,
			   console_colours[view->gamut == VIEW_TWO_COLOURS ? 7 : n]);
		present(self);
		ASSERT_EQ(0, monitor_mismatches(&canvas));
	}
}

TEST_F(fb, screen_info_goes_back_unchanged)
{
	struct fb_var_screeninfo var, again;
	struct fb_fix_screeninfo fix;

	ASSERT_EQ(0, ioctl(self->fd, FBIOGET_FSCREENINFO, &fix));
	ASSERT_EQ(0, ioctl(self->fd, FBIOGET_VSCREENINFO, &var));
	EXPECT_STREQ("servgadrmfb", fix.id);
	EXPECT_EQ(PITCH, fix.line_length);
	EXPECT_EQ(CANVAS_WIDTH, var.xres);
	EXPECT_EQ(CANVAS_HEIGHT, var.yres);
	EXPECT_EQ(32, var.bits_per_pixel);
	EXPECT_EQ(16, var.red.offset);

	again = var;
	ASSERT_EQ(0, ioctl(self->fd, FBIOPUT_VSCREENINFO, &again));
	ASSERT_EQ(0, ioctl(self->fd, FBIOGET_VSCREENINFO, &again));
	EXPECT_EQ(0, memcmp(&var, &again, sizeof(var)));
	test_card();
	present(self);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(fb, blanking)
{
	static const struct canvas black;

	/* In text mode, the console would redraw itself on waking. */
	console_graphics(true);
	test_card();
	present(self);
	ASSERT_EQ(0, monitor_mismatches(&canvas));
	ASSERT_EQ(0, ioctl(self->fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	EXPECT_EQ(0, monitor_mismatches(&black));
	ASSERT_EQ(0, ioctl(self->fd, FBIOBLANK, FB_BLANK_UNBLANK));
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_HARNESS_MAIN
