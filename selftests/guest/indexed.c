// SPDX-License-Identifier: GPL-2.0-only
/* What is shown once a DRM client's plane, or the client with its gamma table, has gone */

#include "client.h"
#include "harness.h"
#include "port.h"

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
