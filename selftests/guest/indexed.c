// SPDX-License-Identifier: GPL-2.0-only
/* A DRM client's gamma table, and what is shown once its plane, or the client, has gone */

#include "client.h"
#include "harness.h"
#include "port.h"
#include "rig/scenes.h"

#define GREEN	0x00aa00

static struct canvas canvas;
static uint32_t gamma_table[CLIENT_COLOURS];

static int disable_plane(const struct client *client)
{
	return drmModeSetPlane(client->fd, client->plane, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
}

TEST(a_disabled_plane_is_black_whatever_its_palette)
{
	static const struct canvas black;
	struct client client;

	console_reset();
	client_open(&client, DRM_FORMAT_C8);
	gamma_table[0] = GREEN;
	ASSERT_EQ(0, client_set_gamma(&client, gamma_table));
	canvas_fill(&canvas, WHOLE_SCREEN, GREEN);

	for (int whole_crtc = 0; whole_crtc <= 1; whole_crtc++) {
		ASSERT_EQ(0, client_show(&client, client.fb));
		ASSERT_EQ(0, monitor_mismatches(&canvas));
		ASSERT_EQ(0, !whole_crtc ? disable_plane(&client) :
			     drmModeSetCrtc(client.fd, client.crtc, 0, 0, 0, NULL, 0, NULL));
		EXPECT_EQ(0, monitor_mismatches(&black));
	}
}

TEST(a_mode_is_set_without_a_plane)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	drmModeModeInfo *mode;
	struct client client;
	uint32_t blob;

	console_reset();
	client_connect(&client);
	mode = &client.connector->modes[1];
	ASSERT_EQ(0, disable_plane(&client));
	ASSERT_EQ(0, drmSetClientCap(client.fd, DRM_CLIENT_CAP_ATOMIC, 1));
	ASSERT_EQ(0, drmModeCreatePropertyBlob(client.fd, mode, sizeof(*mode), &blob));
	client_set_property(&client, request, client.crtc, "MODE_ID", blob);
	ASSERT_EQ(0, drmModeAtomicCommit(client.fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL));

	view = view_find(view->display, mode->hdisplay, mode->vdisplay);
	view_select(view);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

/* Draws bars in the console's colours, and returns them as the gamma table should show them. */
static const struct canvas *show_bars(struct client *client, const uint32_t *table)
{
	static struct canvas expected;

	scene_colour_bars(&canvas);
	for (int i = 0; i < CANVAS_PIXELS; i++) {
		uint32_t rgb = canvas.pixel[i];

		expected.pixel[i] = !table ? rgb : (table[rgb >> 16] & 0xff0000) |
				    (table[rgb >> 8 & 0xff] & 0xff00) | (table[rgb & 0xff] & 0xff);
	}
	client_store(client, &canvas);
	return client_show(client, client->fb) ? NULL : &expected;
}

/* A night light, in steps so wide that RGB565's rounding does not matter */
static void make_night_light(void)
{
	for (int i = 0; i < CLIENT_COLOURS; i++)
		gamma_table[i] = (i + 0x2a) / 0x55 * 0x4a3119;
}

TEST(a_gamma_table_applies_to_rgb_until_the_console_is_back)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	struct client client;

	console_reset();
	console_page();
	make_night_light();
	for (size_t i = 0; i < sizeof(formats) / sizeof(*formats); i++) {
		/* The second client must not inherit the first one's table. */
		client_open(&client, formats[i]);
		ASSERT_EQ(0, monitor_mismatches(show_bars(&client, NULL)));
		ASSERT_EQ(0, client_set_gamma(&client, gamma_table));
		ASSERT_EQ(0, monitor_mismatches(show_bars(&client, gamma_table)));
		client_close(&client);
		EXPECT_EQ(0, monitor_mismatches(console_text()));
	}
}

TEST(a_linear_gamma_table_sends_nothing)
{
	const struct canvas *bars;
	struct client client;
	long before;

	for (int i = 0; i < CLIENT_COLOURS; i++)
		gamma_table[i] = i * 0x010101;
	console_reset();
	client_open(&client, DRM_FORMAT_XRGB8888);
	bars = show_bars(&client, NULL);
	ASSERT_EQ(0, monitor_mismatches(bars));
	before = drawing_bytes();
	ASSERT_EQ(0, client_set_gamma(&client, gamma_table));
	EXPECT_EQ(0, monitor_mismatches(bars));
	EXPECT_EQ(before, drawing_bytes());
}

TEST(the_consoles_colour_map_is_no_gamma_table)
{
	struct client client;

	module_reload_at_depth(8);
	console_reset();
	client_open(&client, DRM_FORMAT_XRGB8888);
	EXPECT_EQ(0, monitor_mismatches(show_bars(&client, NULL)));
	client_close(&client);
	module_reload("");
}

TEST(the_console_keeps_its_colours_after_a_gamma_table)
{
	for (int i = 0; i < CLIENT_COLOURS; i++)
		gamma_table[i] = i * 0x010101;
	module_reload_at_depth(8);
	console_reset();
	console_page();

	for (int shows = 0; shows <= 1; shows++) {
		struct client client;

		client_open(&client, DRM_FORMAT_XRGB8888);
		if (shows)
			EXPECT_EQ(0, client_show(&client, client.fb));
		EXPECT_EQ(0, client_set_gamma(&client, gamma_table));
		client_close(&client);
		EXPECT_EQ(0, monitor_mismatches(console_text()));
	}
	console_reset();
	module_reload("");
}

TEST_HARNESS_MAIN
