// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commits do not wait for the worker to fit a frame
 *
 * The test shares one processor with the worker, and has priority over it. So the worker runs only
 * while the test sleeps, and its kernel stack tells where it has got to, however fast the host is.
 */

#include <glob.h>
#include <sched.h>

#include "client.h"
#include "harness.h"
#include "rig/data.h"

#define LOOKS_MAX	2000

static struct canvas canvas;

static bool worker_is_fitting(void)
{
	bool found = false;
	glob_t stacks = {};

	glob("/proc/[0-9]*/stack", GLOB_NOSORT, NULL, &stacks);
	for (size_t i = 0; i < stacks.gl_pathc && !found; i++) {
		int fd = open(stacks.gl_pathv[i], O_RDONLY);
		char stack[4096] = "";

		found = fd >= 0 && read(fd, stack, sizeof(stack) - 1) > 0 &&
			strstr(stack, "servga_pipeline_analyse");
		close(fd);
	}
	globfree(&stacks);
	return found;
}

TEST(a_commit_completes_while_a_photograph_is_being_fitted)
{
	drmModeClip corner = { CLIENT_MARGIN, CLIENT_MARGIN, CLIENT_MARGIN + 8, CLIENT_MARGIN + 8 };
	drmModeClip all = { 0, 0, CLIENT_MARGIN + CANVAS_WIDTH, CLIENT_MARGIN + CANVAS_HEIGHT };
	struct client client;

	if (sysconf(_SC_NPROCESSORS_ONLN) > 1)
		SKIP(return, "the worker would run on another processor");
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK,
					&(struct sched_param){ 1 }));

	console_reset();
	client_open(&client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, client_show(&client, client.fb));
	ASSERT_EQ(0, drmModeDirtyFB(client.fd, client.fb, NULL, 0));
	ASSERT_EQ(0, monitor_mismatches(&canvas));

	data_photo(&canvas, "astronaut");
	client_store(&client, &canvas);
	ASSERT_EQ(0, drmModeDirtyFB(client.fd, client.fb, &all, 1));
	for (int looks = 0; !worker_is_fitting(); looks++) {
		ASSERT_LT(looks, LOOKS_MAX);
		usleep(1000);
	}

	ASSERT_EQ(0, drmModeDirtyFB(client.fd, client.fb, &corner, 1));
	EXPECT_TRUE(worker_is_fitting());
	EXPECT_GE(monitor_score(&canvas), view_min_score(view, false));
}

TEST_HARNESS_MAIN
