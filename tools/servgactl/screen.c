// SPDX-License-Identifier: GPL-2.0-only
/* The commands that work through the framebuffer: screenshot and show */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include <uapi/video/servga_fb.h>

#include "device.h"
#include "fb.h"
#include "picture/picture.h"
#include "preview.h"
#include "servgactl.h"

/* More than any display has */
#define PIXELS_MAX	(1024 * 1024)

void command_screenshot(const struct request *request)
{
	static uint32_t pixel[PIXELS_MAX];
	static uint8_t rgb[PIXELS_MAX][3];
	struct servga_screenshot shot = { .pixels = (uintptr_t)pixel, .room = PIXELS_MAX };
	const struct preview_format *format = preview_check(request->operand[0], "/");
	int device, fb;

	if (!strcmp(format->extension, "gif"))
		errx(EXIT_USAGE, "a screen can have more colours than a GIF; try .png");
	device = device_open(request->device);
	fb = fb_open_file(device, O_RDONLY);
	wait_until_shown(device, request->timeout);
	if (ioctl(fb, SERVGA_IOC_SCREENSHOT, &shot)) {
		if (errno == EBUSY)
			errx(EXIT_FAILURE, "a picture from flash is up; see 'recall none'");
		if (errno == EACCES)
			errx(EXIT_DENIED, "a DRM client has the screen, and a screenshot of that needs root");
		if (errno == ENOTTY)
			errx(EXIT_FAILURE, "the loaded module is too old for that; reboot");
		fail("cannot take a screenshot");
	}

	for (unsigned int i = 0; i < shot.width * shot.lines; i++)
		for (int c = 0; c < 3; c++)
			rgb[i][c] = servga_channel(pixel[i], c);
	preview_write(request->operand[0], format, &(struct preview){ shot.width, shot.lines, rgb });
}

void command_show(const struct request *request)
{
	int device = device_open(request->device);
	struct fb fb = fb_open(device);
	unsigned int across, down;
	uint32_t *pixel;

	if (sscanf(device_text(device, "aspect"), "%u:%u", &across, &down) != 2)
		errx(EXIT_FAILURE, "the display's aspect is '%s', which is no ratio",
		     device_text(device, "aspect"));

	pixel = picture_fitted(request->operand[0], request->ground, fb.var.xres, fb.var.yres,
			       (double)across / down);
	fb_write(&fb, pixel);
	free(pixel);
	flash_resume(device, request->timeout);
	wait_until_shown(device, request->timeout);
	require_visible(device);
}
