// SPDX-License-Identifier: GPL-2.0-only
/*
 * The same round of work, again and again: once, or $ROUNDS times. Memory must stay flat. The
 * processor time of a frame is printed beside that of the first round, and is not judged.
 */

#include "client.h"
#include "harness.h"
#include "rig/data.h"
#include "rig/scenes.h"

#define BUSY_TICKS	"awk '$1 == \"cpu\" { print $2 + $4 + $7 + $8 }' /proc/stat"
#define PAGES		40
#define FRAMES		(PAGES + 3)

static struct canvas canvas;

/* Returns how many pixels were wrong. */
static int work(void)
{
	struct client client;
	int mismatches;

	console_reset();
	for (int page = 0; page < PAGES; page++)
		shell("fold -w 44 LICENSE | tail -n +%d | head -n 7 >/dev/tty0; servgactl sync",
		      1 + page * 7);
	mismatches = monitor_mismatches(console_text());

	client_open(&client, DRM_FORMAT_XRGB8888);
	data_photo(&canvas, "coffee");
	client_store(&client, &canvas);
	client_show(&client, client.fb);
	monitor_synced();
	scene_grid_and_circles(&canvas);
	client_store(&client, &canvas);
	drmModeDirtyFB(client.fd, client.fb, NULL, 0);
	mismatches += monitor_mismatches(&canvas);
	client_close(&client);

	emulator("on");
	return mismatches + !monitor_catches_up();
}

TEST(memory_stays_flat)
{
	int rounds = atoi(getenv("ROUNDS") ?: "1");
	long memory, first = 0;

	ASSERT_EQ(0, work());
	memory = kernel_kilobytes();
	for (int round = 1; round <= rounds; round++) {
		long ticks = shell_number(BUSY_TICKS), growth;

		ASSERT_EQ(0, work());
		ticks = shell_number(BUSY_TICKS) - ticks;
		first = first ?: ticks;
		growth = kernel_kilobytes() - memory;
		printf("# round %d: %+ld KB, %ld ms a frame, %.2f of the first round\n", round,
		       growth, ticks * 10 / FRAMES, (double)ticks / first);
		if (!on_debug_kernel())
			EXPECT_LT(growth, 256);
	}
}

TEST_HARNESS_MAIN
