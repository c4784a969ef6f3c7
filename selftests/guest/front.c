// SPDX-License-Identifier: GPL-2.0-only
/* Clients that draw on the buffer that is shown, with and without reporting damage */

#include "client.h"
#include "harness.h"
#include "rig/scenes.h"

#define FRAME_DRAWN	"cat /sys/class/drm/card0/device/frame_drawn"

static struct canvas canvas, other;

FIXTURE(front) {
	struct client client;
};

FIXTURE_SETUP(front)
{
	console_reset();
	client_open(&self->client, DRM_FORMAT_XRGB8888);
	scene_colour_bars(&canvas);
	client_store(&self->client, &canvas);
	ASSERT_EQ(0, client_show(&self->client, self->client.fb));
}

FIXTURE_TEARDOWN(front)
{
	EXPECT_TRUE(link_is_clean());
}

static void new_buffer(struct client *client)
{
	client_new_buffer(client, DRM_FORMAT_XRGB8888, client->dumb.width, client->dumb.height);
	client_store(client, &canvas);
}

/* Waits for the canvas without a call of sync, which would itself make the driver look. */
static bool appears_unaided(void)
{
	for (int tries = 0; tries < 300; tries++) {
		if (!monitor_mismatches_now(&canvas, WHOLE_SCREEN))
			return true;
		usleep(200000);
	}
	return false;
}

/* Draws without reporting it. Returns whether the driver leaves that unread, even for a sync. */
static bool is_left_alone(const struct client *client)
{
	scene_checkerboard(&other);
	client_store(client, &other);
	return !monitor_mismatches(&canvas);
}

/* To rotate or scale, Xorg shows a second buffer, but goes on reporting damage in the first. */
TEST_F(front, a_buffer_that_never_reports_damage_is_followed)
{
	struct client *client = &self->client;
	uint32_t screen = client->fb, gamma[CLIENT_COLOURS];

	ASSERT_EQ(0, drmModeDirtyFB(client->fd, screen, NULL, 0));
	new_buffer(client);
	ASSERT_EQ(0, client_show(client, client->fb));
	for (int i = 0; i < CLIENT_COLOURS; i++)
		gamma[i] = i * 0x010101;
	ASSERT_EQ(0, client_set_gamma(client, gamma));
	ASSERT_EQ(0, monitor_mismatches(&canvas));

	for (int round = 0; round < 4; round++) {
		canvas_fill(&canvas, round ? BOX(8, 16 * round, 64, 16) : WHOLE_SCREEN,
			    console_colours[9 + round]);
		client_store(client, &canvas);
		ASSERT_EQ(0, drmModeDirtyFB(client->fd, screen, NULL, 0));
		ASSERT_TRUE(round < 2 ? !monitor_mismatches(&canvas) : appears_unaided());
	}
}

/* Each reading of frame_drawn, and so each sync, makes the driver read the buffer again. */
TEST_F(front, an_unchanged_buffer_sends_nothing)
{
	long bytes = drawing_bytes(), frame = shell_number(FRAME_DRAWN);

	client_store(&self->client, &canvas);
	EXPECT_EQ(frame, shell_number(FRAME_DRAWN));
	EXPECT_EQ(bytes, drawing_bytes());
}

TEST_F(front, a_client_that_reports_damage_is_not_followed)
{
	struct client *client = &self->client;
	drmModeClip corner = { 0, 0, 8, 8 };

	ASSERT_EQ(0, drmModeDirtyFB(client->fd, client->fb, &corner, 1));
	ASSERT_EQ(0, client_show(client, client->fb));
	EXPECT_TRUE(is_left_alone(client));
}

TEST_F(front, a_client_that_flips_is_not_followed)
{
	drmEventContext events = { .version = 2 };
	struct client *client = &self->client;

	new_buffer(client);
	ASSERT_EQ(0, drmModePageFlip(client->fd, client->crtc, client->fb, DRM_MODE_PAGE_FLIP_EVENT,
				     NULL));
	ASSERT_EQ(0, drmHandleEvent(client->fd, &events));
	EXPECT_TRUE(is_left_alone(client));
}

TEST_F(front, a_client_that_flips_by_setting_the_plane_is_not_followed)
{
	struct client *client = &self->client;

	for (int flip = 0; flip < 2; flip++) {
		new_buffer(client);
		ASSERT_EQ(0, drmModeSetPlane(client->fd, client->plane, client->crtc, client->fb, 0,
					     0, 0, CANVAS_WIDTH, CANVAS_HEIGHT, CLIENT_MARGIN << 16,
					     CLIENT_MARGIN << 16, CANVAS_WIDTH << 16,
					     CANVAS_HEIGHT << 16));
	}
	EXPECT_TRUE(is_left_alone(client));
}

TEST_HARNESS_MAIN
