// SPDX-License-Identifier: GPL-2.0-only
/* DRM clients */

#include "client.h"
#include "harness.h"
#include "rig/scenes.h"

static struct canvas canvas;

FIXTURE(kms) {
	struct client client;
};

FIXTURE_VARIANT(kms) {
	uint32_t format;
};

FIXTURE_VARIANT_ADD(kms, xrgb8888) { DRM_FORMAT_XRGB8888 };
FIXTURE_VARIANT_ADD(kms, rgb565) { DRM_FORMAT_RGB565 };

FIXTURE_SETUP(kms)
{
	console_reset();
	client_open(&self->client, variant->format);
	scene_colour_bars(&canvas);
	client_store(&self->client, &canvas);
	ASSERT_EQ(0, client_show(&self->client, self->client.fb));
	ASSERT_EQ(0, monitor_mismatches(&canvas));
}

FIXTURE_TEARDOWN(kms)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(kms, only_the_damage_clips_are_read)
{
	int right = CLIENT_MARGIN + CANVAS_WIDTH, bottom = CLIENT_MARGIN + CANVAS_HEIGHT;
	drmModeClip clips[] = {
		{ CLIENT_MARGIN + 3, CLIENT_MARGIN + 5, CLIENT_MARGIN + 15, CLIENT_MARGIN + 21 },
		{ right - 16, bottom - 16, right + 20, bottom + 20 },
	};

	/* Until a client has reported damage, the driver looks for changes by itself. */
	ASSERT_EQ(0, drmModeDirtyFB(self->client.fd, self->client.fb, NULL, 0));
	canvas_fill(&canvas, WHOLE_SCREEN, 0xff55ff);
	client_store(&self->client, &canvas);
	ASSERT_EQ(0, drmModeDirtyFB(self->client.fd, self->client.fb, clips, 2));

	scene_colour_bars(&canvas);
	canvas_fill(&canvas, BOX(3, 5, 12, 16), 0xff55ff);
	canvas_fill(&canvas, BOX(CANVAS_WIDTH - 16, CANVAS_HEIGHT - 16, 16, 16), 0xff55ff);
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(kms, a_plane_that_is_larger_than_the_screen_is_clipped)
{
	drmModeClip corners[] = { { 0, 0, 8, 8 }, { 1000, 700, 1024, 768 } };
	struct client *client = &self->client;

	client_new_buffer(client, variant->format, 1024, 768);
	memset(client->map, 0xff, client->dumb.size);
	ASSERT_EQ(0, drmModeSetPlane(client->fd, client->plane, client->crtc, client->fb, 0, 0, 0,
				     1024, 768, 0, 0, 1024 << 16, 768 << 16));
	canvas_fill(&canvas, WHOLE_SCREEN, 0xffffff);
	ASSERT_EQ(0, monitor_mismatches(&canvas));

	/* Now it overhangs on all four sides, and has damage that is wholly out of sight. */
	scene_checkerboard(&canvas);
	client_store(client, &canvas);
	ASSERT_EQ(0, drmModeSetPlane(client->fd, client->plane, client->crtc, client->fb, 0,
				     -CLIENT_MARGIN, -CLIENT_MARGIN, 1024, 768,
				     0, 0, 1024 << 16, 768 << 16));
	ASSERT_EQ(0, drmModeDirtyFB(client->fd, client->fb, corners, 2));
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(kms, flips_complete_with_the_display_off)
{
	drmEventContext events = { .version = 2 };

	emulator("off");
	scene_checkerboard(&canvas);
	client_store(&self->client, &canvas);
	for (int flip = 0; flip < 20; flip++) {
		ASSERT_EQ(0, drmModePageFlip(self->client.fd, self->client.crtc, self->client.fb,
					     DRM_MODE_PAGE_FLIP_EVENT, NULL));
		ASSERT_EQ(0, drmHandleEvent(self->client.fd, &events));
	}
	emulator("on");
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(kms, other_formats_and_modes_are_refused)
{
	uint32_t fb;

	EXPECT_TRUE(client_add_fb(&self->client, DRM_FORMAT_BGR565, &fb) ||
		    client_show(&self->client, fb));
	self->client.mode.vdisplay = 464;
	EXPECT_NE(0, client_show(&self->client, self->client.fb));
	EXPECT_EQ(0, monitor_mismatches(&canvas));
}

TEST_F(kms, the_crtc_may_be_disabled_with_its_plane_attached)
{
	static const struct canvas black;
	const struct client *client = &self->client;
	uint32_t mode;

	ASSERT_EQ(0, drmSetClientCap(client->fd, DRM_CLIENT_CAP_ATOMIC, 1));
	ASSERT_EQ(0, drmModeCreatePropertyBlob(client->fd, &client->mode, sizeof(client->mode),
					       &mode));
	for (int on = 0; on <= 1; on++) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();

		client_set_property(client, request, client->crtc, "ACTIVE", on);
		client_set_property(client, request, client->crtc, "MODE_ID", on * mode);
		client_set_property(client, request, client->connector->connector_id, "CRTC_ID",
				    on * client->crtc);
		ASSERT_EQ(0, drmModeAtomicCommit(client->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET,
						 NULL));
		EXPECT_EQ(0, monitor_mismatches(on ? &canvas : &black));
	}
}

TEST_F(kms, the_console_comes_back)
{
	console_printf("still here");
	client_close(&self->client);
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
	EXPECT_NE(0, monitor_mismatches(&canvas));
}

/* The top two thirds of its pattern are seven bars at three quarters of full brightness. */
TEST(modetest_shows_its_pattern)
{
	static const uint32_t bars[] = {
		0xc0c0c0, 0xc0c000, 0x00c0c0, 0x00c000, 0xc000c0, 0xc00000, 0x0000c0,
	};
	const uint32_t *shown;
	char command[64];
	FILE *modetest;

	console_reset();
	monitor_synced();
	snprintf(command, sizeof(command), "modetest -M servga -s VGA-1:%dx%d >/dev/null",
		 CANVAS_WIDTH, CANVAS_HEIGHT);
	modetest = popen(command, "w");
	for (int tries = 0; !(shown = monitor_synced())[100 * CANVAS_WIDTH]; tries++) {
		/* This is two statements, so without braces it would not end the loop. */
		ASSERT_LT(tries, 100);
	}
	shown = monitor_synced();

	for (int bar = 0; bar < 7; bar++) {
		for (int shift = 0; shift < 24; shift += 8) {
			int sum = 0;

			for (int n = 0; n < 32 * 32; n++)
				sum += shown[(96 + n / 32) * CANVAS_WIDTH + bar * CANVAS_WIDTH / 7 +
					     10 + n % 32] >> shift & 0xff;
			EXPECT_LT(abs(sum / (32 * 32) - (int)(bars[bar] >> shift & 0xff)), 32);
		}
	}
	EXPECT_EQ(0, pclose(modetest));
}

TEST(only_a_pico_2_has_800x600)
{
	const struct view *usual = view;
	bool is_pico2 = !strcmp(view->display, "pico2");
	struct client client;

	EXPECT_EQ(is_pico2, !shell_status("grep -qx 800x600 /sys/class/drm/card0-*/modes"));
	if (!is_pico2)
		return;
	console_reset();
	view = view_find("pico2", 800, 600);
	view_select(view);
	client_open(&client, DRM_FORMAT_XRGB8888);
	scene_colour_bars(&canvas);
	client_store(&client, &canvas);
	ASSERT_EQ(0, client_show(&client, client.fb));
	EXPECT_EQ(0, monitor_mismatches(&canvas));

	client_close(&client);
	view = usual;
	view_select(view);
	EXPECT_EQ(0, monitor_mismatches(framebuffer()));
}

TEST_HARNESS_MAIN
