// SPDX-License-Identifier: GPL-2.0-only
/* How programs find a display, and what they see on one without a console. There are two. */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "rig/scenes.h"

#define SYNC	"servgactl --device /dev/fb0 sync"

static struct canvas canvas;

static bool sync_fails_with(const char *word)
{
	return shell_status(SYNC) == 1 && !shell_status(SYNC " 2>&1 | grep -w '%s'", word);
}

TEST(libdrm_lists_each_card)
{
	drmDevicePtr devices[4];
	unsigned int cards = 0;

	ASSERT_EQ(2, drmGetDevices2(0, devices, ARRAY_SIZE(devices)));
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(1 << DRM_NODE_PRIMARY, devices[i]->available_nodes);
		cards |= 1 << atoi(devices[i]->nodes[DRM_NODE_PRIMARY] + strlen("/dev/dri/card"));
	}
	EXPECT_EQ(3, cards);
}

TEST(every_path_leads_to_the_same_files)
{
	static const char * const paths[] = {
		"class/drm/card1/device", "class/graphics/fb1/device",
		"bus/serial/drivers/servga/serial1-0",
	};

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++)
		EXPECT_EQ(0, shell_status("cd /sys/%s && grep agon display && grep 1152000 stats/baud && ls %s",
					  paths[i], "drm/card1/dev graphics/fb1/dev flash/picture"));
	EXPECT_EQ(3, shell_number("servgactl list | wc -l"));
	EXPECT_EQ(0, shell_status("servgactl --device /dev/dri/card1 info | grep /dev/fb1"));
}

TEST(a_framebuffer_without_a_console_shows_what_is_written)
{
	display_choose(1, true);
	scene_colour_bars(&canvas);
	framebuffer_write(&canvas);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

/* A session manager holds the card open, so that the client's close is not the last. */
TEST(the_framebuffer_returns_when_a_client_ends)
{
	int manager = must_open("/dev/dri/card0");
	struct client client;

	ASSERT_EQ(0, drmDropMaster(manager));
	console_reset();
	console_graphics(true);
	client_open(&client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, client_show(&client, client.fb));
	client_close(&client);

	scene_colour_bars(&canvas);
	framebuffer_write(&canvas);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

FIXTURE(hidden) {
	int fd;
	char *map;
};

FIXTURE_VARIANT(hidden) {
	bool mapped;
};

FIXTURE_VARIANT_ADD(hidden, write) { false };
FIXTURE_VARIANT_ADD(hidden, mmap) { true };

static void draw(struct _test_data_hidden *self)
{
	if (self->map)
		memcpy(self->map, canvas.pixel, CANVAS_BYTES);
	else
		framebuffer_write(&canvas);
}

FIXTURE_SETUP(hidden)
{
	console_reset();
	console_graphics(true);
	scene_checkerboard(&canvas);
	self->fd = framebuffer_open();
	if (variant->mapped) {
		self->map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, self->fd, 0);
		ASSERT_NE(MAP_FAILED, self->map);
	}
	draw(self);
}

FIXTURE_TEARDOWN(hidden)
{
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(hidden, by_a_client)
{
	struct client client;

	client_open(&client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, client_show(&client, client.fb));
	EXPECT_EQ(0, shell_status(SYNC));
	draw(self);
	EXPECT_TRUE(sync_fails_with("client"));
	EXPECT_EQ(0, shell_status("servgactl --device /dev/dri/card0 sync"));
	client_close(&client);
}

TEST_F(hidden, by_blanking)
{
	ASSERT_EQ(0, ioctl(self->fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	EXPECT_EQ(0, shell_status(SYNC));
	draw(self);
	EXPECT_TRUE(sync_fails_with("blanked"));
	ASSERT_EQ(0, ioctl(self->fd, FBIOBLANK, FB_BLANK_UNBLANK));
}

TEST_F(hidden, by_a_picture_from_flash)
{
	if (strcmp(view->display, "servga"))
		SKIP(return, "only the PIC18 board stores pictures");

	shell("export D='servgactl --device /dev/fb0'; $D recall 0 2>/dev/null || { %s; }",
	      "$D store 0 Documentation/images/shapes.png && $D recall 0");
	EXPECT_EQ(0, shell_status(SYNC));
	draw(self);
	EXPECT_TRUE(sync_fails_with("flash"));
	shell("servgactl --device /dev/fb0 recall none");
}

TEST_HARNESS_MAIN
