// SPDX-License-Identifier: GPL-2.0-only
/* Real serial drivers under the line discipline: their buffers, their latency and their rates */

#include "harness.h"
#include "port.h"
#include "rig/scenes.h"

/* The guest's plain 16550s stop at 115200 baud. This one is the kernel's console. */
#define COM	"/dev/ttyS0"
#define BUSY_LOOPS	8

static struct canvas canvas;

FIXTURE(line) {
};

FIXTURE_VARIANT(line) {
	const char *latency;
};

FIXTURE_VARIANT_ADD(line, prompt) { "latency 1" };
FIXTURE_VARIANT_ADD(line, slow) { "latency 16" };

FIXTURE_SETUP(line)
{
	port_detach();
	emulator("on");
	emulator(variant->latency);
	port_attach();
}

FIXTURE_TEARDOWN(line)
{
	emulator("latency 0");
}

TEST_F(line, nothing_is_lost_or_sent_twice)
{
	long before;

	console_reset();
	console_page();
	ASSERT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(0, counter("blind"));

	before = counter("bytes_sent");
	console_graphics(true);
	scene_gradients(&canvas);
	framebuffer_write(&canvas);
	monitor_synced();
	scene_grid_and_circles(&canvas);
	framebuffer_write(&canvas);
	EXPECT_EQ(0, monitor_mismatches(&canvas));

	EXPECT_GT(counter("bytes_sent") - before, 4 * 512);
	EXPECT_EQ(1, counter("connects"));
	EXPECT_EQ(0, counter("packets_resent"));
	EXPECT_TRUE(link_is_clean());
}

/* Takes a share of the CPU from the driver's worker until it is killed. */
static pid_t start_busy_loop(void)
{
	pid_t pid = fork();

	while (!pid)
		;
	return pid;
}

/* A display ends its session after 2 s of silence, and a busy host takes longer to fit a frame. */
TEST(a_busy_host_keeps_its_connection)
{
	pid_t loops[BUSY_LOOPS];
	long before;

	console_graphics(true);
	scene_grid_and_circles(&canvas);
	framebuffer_write(&canvas);
	monitor_synced();
	before = counter("connects");

	scene_gradients(&canvas);
	for (int i = 0; i < BUSY_LOOPS; i++)
		ASSERT_GT(loops[i] = start_busy_loop(), 0);
	framebuffer_write(&canvas);
	monitor_synced();
	for (int i = 0; i < BUSY_LOOPS; i++)
		kill(loops[i], SIGKILL);
	EXPECT_EQ(before, counter("connects"));
}

FIXTURE(com) {
};

FIXTURE_SETUP(com)
{
	port_detach();
	shell("stty -F " COM " 115200");
}

FIXTURE_TEARDOWN(com)
{
	port_detach();
	shell("stty -F " COM " 115200");
	port_attach();
}

TEST_F(com, a_rate_that_the_port_cannot_make_is_reported)
{
	static const char cause[] = "ttyS0 runs at 115200 baud and cannot make the 1152000 that";

	EXPECT_EQ(0, shell_status("servgactl attach --display agon " COM " 2>&1 | grep '%s'", cause));
	EXPECT_EQ(115200, counter("baud"));
	EXPECT_TRUE(eventually("dmesg | grep '%s'", cause));
}

TEST_F(com, a_rate_that_it_can_make_is_not)
{
	EXPECT_EQ(1, shell_status("servgactl attach --display avr " COM " 2>&1 | grep ."));
	EXPECT_EQ(115200, counter("baud"));
	EXPECT_EQ(0, logged("cannot make the 115200 "));
}

/* Two cards with parents of the same name would be listed by libdrm as one. */
TEST_F(com, each_port_names_its_card)
{
	port_attach();
	shell("servgactl attach " COM);
	EXPECT_EQ(2, shell_number("cat /sys/class/drm/card?/device/modalias | sort -u | wc -l"));
}

TEST_HARNESS_MAIN
