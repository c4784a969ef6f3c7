// SPDX-License-Identifier: GPL-2.0-only
/* The list of modes, and indexed colour through DRM and through fbdev */

#include <linux/fb.h>
#include <linux/kd.h>
#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "port.h"

#define ENTRIES		256
/* A palette, with the request for a reply that ends its batch */
#define PALETTE_BYTES	(3 + 16 * 6 + 4)

static struct canvas indices;
static uint16_t channel[3][ENTRIES];
static uint32_t palette[ENTRIES];

/* Blocks of the first sixteen indices, or of the first two, in whole cells */
static void draw_indices(void)
{
	for (int i = 0; i < CANVAS_PIXELS; i++) {
		int block = i % CANVAS_WIDTH / 24 + i / CANVAS_WIDTH / 16 * 3;

		indices.pixel[i] = view->gamut == VIEW_TWO_COLOURS ? block % 5 == 0 : block % 16;
	}
}

/* A border has the colour of entry 0, and is expected to be black. */
static void make_palette(int pass)
{
	for (int i = 0; i < ENTRIES; i++) {
		palette[i] = console_colours[!view->top ? (i + 5 * pass) % 16 :
					     i % 16 ? (i + 5 * pass) % 15 + 1 : 0];
		for (int c = 0; c < 3; c++)
			channel[c][i] = (palette[i] >> (16 - 8 * c) & 0xff) * 0x101;
	}
}

static int mismatches(void)
{
	static struct canvas expected;

	for (int i = 0; i < CANVAS_PIXELS; i++)
		expected.pixel[i] = palette[indices.pixel[i]];
	return monitor_mismatches(&expected);
}

static bool has_palette(void)
{
	return !strcmp(view->display, "agon") || view_is_pico(view);
}

TEST(the_connector_lists_every_mode)
{
	struct client client;
	int count = 0;

	/* The status is unknown until the display has answered. */
	shell("servgactl sync");
	client_open(&client, DRM_FORMAT_XRGB8888);
	for (const struct view *other = views(); other->display; other++)
		count += !strcmp(other->display, view->display);
	ASSERT_EQ(count, client.connector->count_modes);
	for (int i = 0; i < count; i++) {
		drmModeModeInfo *mode = &client.connector->modes[i];

		view_find(view->display, mode->hdisplay, mode->vdisplay);
		EXPECT_EQ(60, mode->vrefresh);
	}
	EXPECT_EQ(DRM_MODE_CONNECTED, client.connector->connection);
}

TEST(a_gamma_table_is_the_palette_in_every_mode)
{
	const char *display = view->display;

	console_reset();
	for (view = views(); view->display; view++) {
		struct client client;

		if (strcmp(view->display, display))
			continue;
		view_select(view);
		client_open(&client, DRM_FORMAT_C8);
		draw_indices();
		client_store(&client, &indices);
		for (int pass = 0; pass < 2; pass++) {
			long before = drawing_bytes();

			make_palette(pass);
			ASSERT_EQ(0, drmModeCrtcSetGamma(client.fd, client.crtc, ENTRIES,
							 channel[0], channel[1], channel[2]));
			if (!pass)
				ASSERT_EQ(0, client_show(&client, client.fb));
			ASSERT_EQ(0, mismatches());
			if (pass && has_palette())
				EXPECT_LE(drawing_bytes() - before, PALETTE_BYTES);
		}
		client_close(&client);
	}
	EXPECT_TRUE(link_is_clean());
}

TEST(a_pico_shows_all_256_entries_at_320x200)
{
	struct client client;

	if (!view_is_pico(view))
		SKIP(return, "only the Pico has a palette of 256");
	console_reset();
	view = view_find(view->display, 320, 200);
	view_select(view);
	client_open(&client, DRM_FORMAT_C8);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		indices.pixel[i] = (i % CANVAS_WIDTH + i / CANVAS_WIDTH * 3) % ENTRIES;
	client_store(&client, &indices);

	for (int pass = 0; pass < 2; pass++) {
		long before = drawing_bytes();

		for (int i = 0; i < ENTRIES; i++)
			palette[i] = (i + pass) * 0x3b1d07 & 0xffffff;
		ASSERT_EQ(0, client_set_gamma(&client, palette));
		if (!pass)
			ASSERT_EQ(0, client_show(&client, client.fb));
		ASSERT_EQ(0, mismatches());
		if (pass)
			EXPECT_LE(drawing_bytes() - before, 2 * ENTRIES + 24);
	}
	EXPECT_EQ(0, system("servgactl info | grep -qx 'screen: exact'"));
}

TEST(fbdev_at_depth_8_has_a_console_and_a_colour_map)
{
	struct fb_cmap map = { 0, ENTRIES, channel[0], channel[1], channel[2], NULL };
	static uint8_t bytes[CANVAS_MAX];
	int fd;

	module_reload_at_depth(8);
	console_reset();
	console_printf("\033[1;33;44mindexed\033[m console");
	ASSERT_EQ(0, monitor_mismatches(console_text()));

	ASSERT_EQ(0, ioctl(must_open("/dev/tty0"), KDSETMODE, KD_GRAPHICS));
	fd = must_open("/dev/fb0");
	draw_indices();
	for (int i = 0; i < CANVAS_PIXELS; i++)
		bytes[i] = indices.pixel[i];
	must_write(fd, bytes, CANVAS_PIXELS);
	for (int pass = 0; pass < 3; pass++) {
		long before = drawing_bytes();

		make_palette(pass);
		ASSERT_EQ(0, ioctl(fd, FBIOPUTCMAP, &map));
		ASSERT_EQ(0, mismatches());
		if (pass && has_palette())
			EXPECT_LE(drawing_bytes() - before, PALETTE_BYTES);
	}
	close(fd);
	console_reset();
	module_reload("");
}

TEST_HARNESS_MAIN
