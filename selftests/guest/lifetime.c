// SPDX-License-Identifier: GPL-2.0-only
/* A device that goes away while it is in use, and memory that must come back or is not there */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "port.h"
#include "rig/scenes.h"

#define FAULTS		"/sys/kernel/debug/failslab"
#define FBDEV		"/sys/module/drm_kms_helper/parameters/fbdev_emulation"
#define ALARMS		"dmesg | grep -E 'WARNING:|BUG:|\\*ERROR\\*|UBSAN:|INFO: '"
/* What the DRM and tty cores log when it is their own allocation that fails */
#define CORE_MESSAGES	"drm_dev_init|drm_gem_init.*out of memory|ailed to register|release_tty"
#define CYCLES		200

static struct canvas canvas;

static bool console_shows(void)
{
	console_reset();
	console_page();
	return !monitor_mismatches(console_text());
}

TEST(unbinding_with_files_open_and_buffers_mapped)
{
	struct fb_var_screeninfo var;
	int fb = framebuffer_open();
	char *map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, fb, 0);
	int stats = open("/sys/class/graphics/fb0/device/frame_drawn", O_RDONLY);
	struct client client;
	char text[32];

	ASSERT_NE(MAP_FAILED, map);
	memset(map, 0x55, CANVAS_BYTES / 2);
	client_open(&client, DRM_FORMAT_XRGB8888);
	scene_colour_bars(&canvas);
	client_store(&client, &canvas);
	ASSERT_EQ(0, client_show(&client, client.fb));
	ASSERT_EQ(0, monitor_mismatches(&canvas));

	port_unbind();
	memset(map, 0xaa, CANVAS_BYTES);
	memset(client.map, 0xaa, client.dumb.size);
	EXPECT_EQ(-ENODEV, drmModeDirtyFB(client.fd, client.fb, NULL, 0));
	EXPECT_EQ(-1, ioctl(fb, FBIOGET_VSCREENINFO, &var));
	EXPECT_EQ(-1, write(fb, text, sizeof(text)));
	EXPECT_EQ(-1, read(stats, text, sizeof(text)));
	EXPECT_NE(0, shell_status("rmmod servga"));
	EXPECT_EQ(0, canvas_mismatches(&canvas, monitor(), WHOLE_SCREEN));

	/* The old device's users are still there, and must not reach the new one. */
	port_bind();
	ASSERT_TRUE(console_shows());
	memset(map, 0xff, CANVAS_BYTES);
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	munmap(map, CANVAS_BYTES);
	close(fb);
	client_close(&client);

	module_unload();
	module_load();
	EXPECT_TRUE(console_shows());
}

static void cycle(int times)
{
	while (times--) {
		module_unload();
		module_load();
		close(framebuffer_open());
		console_printf("%d to go\n", times);
	}
}

/* KASAN holds freed memory back; there, it is kmemleak that looks for leaks. */
TEST(two_hundred_loads_leak_nothing)
{
	long before;

	cycle(10);
	before = kernel_kilobytes();
	cycle(CYCLES);
	if (!on_debug_kernel())
		EXPECT_LT(kernel_kilobytes() - before, 2 * CYCLES);
	EXPECT_TRUE(console_shows());
}

/* Writes to a file with the nth allocation failing. Returns false if there were not so many. */
static bool write_failing(const char *path, const char *text, int nth)
{
	int fd = open(path, O_WRONLY), fault = must_open("/proc/thread-self/fail-nth");
	char left[16] = "";

	dprintf(fault, "%d", nth);
	if (write(fd, text, strlen(text)) < 0)
		errno = 0;
	if (pread(fault, left, sizeof(left) - 1, 0) < 0)
		left[0] = '\0';
	must_write(fault, "0", 1);
	close(fault);
	close(fd);
	return !strcmp(left, "0\n");
}

/* Excludes one of the kernel's functions from fault injection. */
static void exclude_from_faults(const char *function)
{
	shell("grep -A1 ' %s$' /proc/kallsyms | sed 's/ .*//; s/^/0x/' >/tmp/range", function);
	shell("cd " FAULTS
	      " && head -n 1 /tmp/range >reject-start && tail -n 1 /tmp/range >reject-end");
}

TEST(each_allocation_of_binding_may_fail)
{
	char bind[64], name[32], device[96];
	int nth = 1, refused = 0;

	if (access(FAULTS, F_OK))
		SKIP(return, "the kernel cannot inject faults");

	ASSERT_NE(0, shell_status(ALARMS));
	shell("cd " FAULTS " && echo N >ignore-gfp-wait && echo 0 >verbose");
	/* If this fails, the DRM core puts an error pointer, before any driver code runs. */
	exclude_from_faults("drm_sysfs_minor_alloc");
	/*
	 * Allocation failures in fbcon and the fbdev helper are outside the driver, and log
	 * warnings.
	 */
	port_unbind();
	shell("echo 0 >" FBDEV);
	snprintf(bind, sizeof(bind), "%s/bind", port_driver());
	snprintf(name, sizeof(name), "%s", port_device());
	snprintf(device, sizeof(device), "%s/%s", port_driver(), name);
	for (bool more = true; more; nth++) {
		if (!access(device, F_OK))
			port_unbind();
		more = write_failing(bind, name, nth);
		refused += !!access(device, F_OK);
	}
	TH_LOG("%d allocations, of which %d ended the binding", nth, refused);
	EXPECT_GT(refused, 10);
	ASSERT_NE(0, shell_status(ALARMS " | grep -vE '" CORE_MESSAGES "'"))
		shell("sed 's/^/# /' /tmp/said");
	shell("dmesg -c >/dev/null");
	module_unload();
	shell("echo 1 >" FBDEV);
	module_load();
	EXPECT_TRUE(console_shows());
}

TEST_HARNESS_MAIN
