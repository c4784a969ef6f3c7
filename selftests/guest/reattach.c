// SPDX-License-Identifier: GPL-2.0-only
/* The attach ioctl, on a USB adapter's tty that already has a display */

#include <linux/tty.h>
#include <sys/ioctl.h>

#include <uapi/video/servga_ldisc.h>

#include "harness.h"
#include "port.h"

static const struct servga_attach wrong[] = {
	{ .mode = "800x600" },
	{ .mode = "big" },
	{ .display = "avr", .mode = "640x480" },
	{ .display = "vga" },
	{ .max_speed = 300 },
	{ .rotation = 45, .flags = SERVGA_ATTACH_ROTATION },
};

FIXTURE(reattach) {
	int tty;
};

FIXTURE_SETUP(reattach)
{
	struct servga_attach settings = {};

	port_detach();
	self->tty = must_open(shell_line("ls /dev/tty* | grep -E 'USB|ACM'"));
	ASSERT_EQ(0, ioctl(self->tty, TIOCSETD, &(int){ N_DEVELOPMENT }));
	snprintf(settings.display, sizeof(settings.display), "%s", view->display);
	ASSERT_EQ(0, ioctl(self->tty, SERVGA_IOC_ATTACH, &settings));
}

FIXTURE_TEARDOWN(reattach)
{
	ioctl(self->tty, TIOCSETD, &(int){ N_TTY });
	close(self->tty);
	port_attach();
}

/* An open fbdev belongs to one device, so it would fail if that had been replaced by another. */
TEST_F(reattach, wrong_settings_are_refused_and_change_nothing)
{
	int fb = framebuffer_open();
	uint32_t pixel;

	console_reset();
	console_page();
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_EQ(-1, ioctl(self->tty, SERVGA_IOC_ATTACH, &wrong[i]));
		EXPECT_EQ(EINVAL, errno);
		ASSERT_EQ((ssize_t)sizeof(pixel), read(fb, &pixel, sizeof(pixel)));
	}
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_EQ(1, counter("connects"));
}

TEST_F(reattach, right_settings_replace_the_display)
{
	struct servga_attach settings = {};
	const struct view *other = view + 1;

	snprintf(settings.display, sizeof(settings.display), "%s", view->display);
	snprintf(settings.mode, sizeof(settings.mode), "%dx%d", other->width, other->height);
	ASSERT_EQ(0, ioctl(self->tty, SERVGA_IOC_ATTACH, &settings));
	display_choose(0, false);
	ASSERT_EQ(other, view);
	console_reset();
	console_page();
	EXPECT_EQ(0, monitor_mismatches(console_text()));
}

TEST_HARNESS_MAIN
