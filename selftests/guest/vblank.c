// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks. A slow host can only make a loop slower, so no test needs one to be fast: the rate is
 * checked from the timestamps, and the pacing from how long a loop takes at least.
 */

#include <limits.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <time.h>

#include "client.h"
#include "harness.h"

#define ROUNDS	30
#define TIMERS	"grep -c servga_vblank /proc/timer_list"

struct flip {
	unsigned int sequence;
	long long us;
};

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static long long frames_us(const drmModeModeInfo *mode, unsigned int frames)
{
	return 1000LL * frames * mode->htotal * mode->vtotal / mode->clock;
}

static void flipped(int fd, unsigned int sequence, unsigned int s, unsigned int us, void *data)
{
	(void)fd;
	*(struct flip *)data = (struct flip){ sequence, s * 1000000LL + us };
}

static bool flip(const struct client *client, struct flip *result)
{
	drmEventContext events = { .version = 2, .page_flip_handler = flipped };

	return !drmModePageFlip(client->fd, client->crtc, client->fb, DRM_MODE_PAGE_FLIP_EVENT,
				result) && !drmHandleEvent(client->fd, &events);
}

FIXTURE(crtc) {
	struct client client;
};

FIXTURE_SETUP(crtc)
{
	console_reset();
	client_open(&self->client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, client_show(&self->client, self->client.fb));
}

FIXTURE_TEARDOWN(crtc)
{
	emulator("line ok");
}

TEST_F(crtc, flips_are_paced_at_the_rate_of_the_mode_even_with_the_cable_out)
{
	drmModeModeInfo *mode = &self->client.mode;

	EXPECT_EQ(60, mode->vrefresh);
	emulator("line unplugged");
	for (int slower = 0; slower < 2; slower++, mode->clock /= 2) {
		struct flip first, last, next;
		long long started = now_us();

		ASSERT_EQ(0, client_show(&self->client, self->client.fb));
		ASSERT_TRUE(flip(&self->client, &first));
		last = first;
		for (int round = 0; round < ROUNDS; round++, last = next) {
			ASSERT_TRUE(flip(&self->client, &next));
			ASSERT_GT(next.sequence, last.sequence);
			ASSERT_LE(next.us, now_us());
		}
		EXPECT_GE(now_us() - started, frames_us(mode, ROUNDS));
		EXPECT_LE(llabs(last.us - first.us - frames_us(mode, last.sequence - first.sequence)),
			  2);
	}
}

TEST_F(crtc, the_count_goes_on_with_no_timer_while_nobody_waits)
{
	drmVBlank before = { .request = { DRM_VBLANK_RELATIVE, 1, 0 } }, after = before;
	drmVBlank distant = { .request = { DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 100000, 0 } };
	long long us;

	ASSERT_EQ(0, drmWaitVBlank(self->client.fd, &before));
	sleep(1);
	EXPECT_EQ(0, shell_number(TIMERS));
	ASSERT_EQ(0, drmWaitVBlank(self->client.fd, &after));

	us = (after.reply.tval_sec - before.reply.tval_sec) * 1000000LL +
	     after.reply.tval_usec - before.reply.tval_usec;
	EXPECT_GE(after.reply.sequence - before.reply.sequence, 60);
	EXPECT_LE(llabs(us - frames_us(&self->client.mode,
				       after.reply.sequence - before.reply.sequence)), 2);

	ASSERT_EQ(0, drmWaitVBlank(self->client.fd, &distant));
	EXPECT_TRUE(eventually(TIMERS));
}

/* Were each to wait for a vblank, the machine would be idle for most of five seconds. */
TEST_F(crtc, damage_is_not_paced)
{
	drmModeClip clip = { CLIENT_MARGIN, CLIENT_MARGIN, CLIENT_MARGIN + 8, CLIENT_MARGIN + 8 };
	long before = idle_ms();

	for (int round = 0; round < 300; round++)
		ASSERT_EQ(0, drmModeDirtyFB(self->client.fd, self->client.fb, &clip, 1));
	EXPECT_LT(idle_ms() - before, 1000);
}

TEST_F(crtc, impossible_timings_are_refused)
{
	const drmModeModeInfo good = self->client.mode;
	drmModeModeInfo bad[] = { good, good, good, good, good, good, good };

	bad[0].clock = INT_MAX;
	bad[1].clock = 1;
	bad[2].htotal = 32768;
	bad[2].clock = 32768 * good.vtotal * 60 / 1000;
	bad[3].vtotal = 32768;
	bad[3].clock = 32768 * good.htotal * 60 / 1000;
	bad[4].vscan = UINT16_MAX;
	bad[5].flags |= DRM_MODE_FLAG_INTERLACE;
	bad[6].clock *= 4;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		self->client.mode = bad[i];
		EXPECT_NE(0, client_show(&self->client, self->client.fb))
			TH_LOG("mode %zu was accepted", i);
	}
}

TEST(a_loop_on_the_fbdev_is_paced)
{
	int fb = framebuffer_open();
	long long started = now_us();

	for (int round = 0; round <= ROUNDS; round++)
		ASSERT_EQ(0, ioctl(fb, FBIO_WAITFORVSYNC, &(uint32_t){ 0 }));
	EXPECT_GE(now_us() - started, ROUNDS * 1000000 / 60);
}

TEST_HARNESS_MAIN
