// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each way in which a display can be interrupted, followed by each other, in the middle of a frame
 * and with its files in use. Like suspend.c, this runs from a copy in the guest's own memory.
 */

#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "port.h"
#include "power.h"

#define UART	"/sys/bus/pnp/drivers/serial"

static struct client client;
static char *map;
static int fb = -1;
static bool unplugged;

static void open_files(void)
{
	drmVBlank distant = { .request = { DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 100000, 0 } };

	fb = framebuffer_open();
	map = mmap(NULL, CANVAS_BYTES, PROT_WRITE, MAP_SHARED, fb, 0);
	memset(map, 0x55, CANVAS_BYTES);
	client_open(&client, DRM_FORMAT_XRGB8888);
	for (size_t i = 0; i < client.dumb.size; i++)
		client.map[i] = i * i >> 7;
	if (client_show(&client, client.fb) || drmWaitVBlank(client.fd, &distant))
		exit(EXIT_FAILURE);
}

static void close_files(void)
{
	if (fb < 0)
		return;
	memset(map, 0xaa, CANVAS_BYTES);
	drmModePageFlip(client.fd, client.crtc, client.fb, DRM_MODE_PAGE_FLIP_EVENT, NULL);
	munmap(map, CANVAS_BYTES);
	close(fb);
	client_close(&client);
	fb = -1;
}

static void suspend(void)
{
	shell(SUSPEND);
}

static void freeze(void)
{
	shell(FREEZE);
}

/* A serdev device cannot be unplugged, but it can lose its driver. */
static void unplug(void)
{
	if (port_is_tty())
		adapter_pull();
	else
		shell_status("echo %s >%s/unbind", port_device(), port_driver());
	unplugged = port_is_tty();
}

/* serdev has no hang-up. The nearest thing is a display that takes no more bytes. */
static void hang_up(void)
{
	char path[64] = "";
	int tty;

	if (!port_is_tty()) {
		emulator("line stalled");
		return;
	}
	snprintf(path, sizeof(path), "%.60s", shell_line("ls /dev/ttyUSB* 2>/dev/null || echo"));
	tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (tty >= 0 && ioctl(tty, TIOCVHANGUP))
		exit(EXIT_FAILURE);
	close(tty);
}

static void unload(void)
{
	close_files();
	module_unload();
}

static const struct {
	const char *name;
	void (*happen)(void);
} events[] = {
	{ "suspend", suspend }, { "freeze", freeze }, { "unplug", unplug }, { "hang-up", hang_up },
	{ "unload", unload },
};

static bool display_returns(void)
{
	close_files();
	if (unplugged)
		adapter_plug();
	unplugged = false;
	emulator("line ok");
	if (!access("/sys/module/servga", F_OK))
		module_unload();
	module_load();

	console_reset();
	console_page();
	return !monitor_mismatches(console_text());
}

FIXTURE(after) {
};

FIXTURE_VARIANT(after) {
	void (*first)(void);
};

FIXTURE_VARIANT_ADD(after, suspend) { suspend };
FIXTURE_VARIANT_ADD(after, freeze) { freeze };
FIXTURE_VARIANT_ADD(after, unplug) { unplug };
FIXTURE_VARIANT_ADD(after, hang_up) { hang_up };
FIXTURE_VARIANT_ADD(after, unload) { unload };

FIXTURE_SETUP(after)
{
}

FIXTURE_TEARDOWN(after)
{
}

TEST_F(after, each_other_event)
{
	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		if (events[i].happen == variant->first)
			continue;
		open_files();
		variant->first();
		events[i].happen();
		ASSERT_TRUE(display_returns())
			TH_LOG("the second event was %s", events[i].name);
	}
}

TEST(unplugged_while_asleep)
{
	if (!port_is_tty())
		SKIP(return, "there is no adapter");

	open_files();
	shell("echo pull-asleep >" MACHINE_PORT " && " SUSPEND);
	unplugged = true;
	ASSERT_TRUE(eventually("! ls /dev/ttyUSB* && [ ! -e /dev/fb0 ]"));
	EXPECT_TRUE(display_returns());
}

/* This comes last, since serdev never finds an ACPI device for a second time. */
FIXTURE(uart) {
};

FIXTURE_SETUP(uart)
{
}

FIXTURE_TEARDOWN(uart)
{
}

TEST_F(uart, loses_its_own_driver)
{
	if (port_is_tty())
		SKIP(return, "there is an adapter");

	open_files();
	shell("cd " UART " && find */ -name serial0-0 | cut -d/ -f1 >unbind");
	EXPECT_NE(0, access("/dev/fb0", F_OK));
	suspend();
	unload();
}

TEST_HARNESS_MAIN
