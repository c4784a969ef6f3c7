// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "display.h"

const struct view *view;

static int fb_number;
static bool on_second;

/* From now on, the display is the one at /dev/fbN, on the first or the second emulator. */
void display_choose(int number, bool second)
{
	struct fb_var_screeninfo var;
	int fb;

	fb_number = number;
	on_second = second;
	fb = framebuffer_open();
	if (ioctl(fb, FBIOGET_VSCREENINFO, &var))
		err(EXIT_FAILURE, "/dev/fb%d", number);
	close(fb);
	view = view_find(shell_line("cat /sys/class/graphics/fb%d/device/display", number), var.xres,
			 var.yres);
	view_select(view);
}

static __attribute__((constructor)) void display_choose_first(void)
{
	display_choose(0, false);
}

static void display_sync(void)
{
	shell("servgactl --device /dev/fb%d --timeout 90 sync", fb_number);
}

/* Sends a command to the emulator. Returns its first line, and leaves the rest in @rest. */
static const char *ask(const char *command, FILE **rest)
{
	static char line[128];
	static FILE *ports[2];
	FILE *port;

	if (!ports[on_second])
		ports[on_second] = fdopen(must_open(on_second ? "/dev/virtio-ports/emulator2" :
								"/dev/virtio-ports/emulator"), "r");
	port = ports[on_second];
	dprintf(fileno(port), "%s\n", command);
	if (!fgets(line, sizeof(line), port) || !strncmp(line, "error", 5))
		errx(EXIT_FAILURE, "the emulator did not obey '%s'", command);
	if (rest)
		*rest = port;
	return line;
}

void emulator(const char *command)
{
	ask(command, NULL);
}

bool monitor_has_signal_now(void)
{
	return strstr(ask("status", NULL), "signal on\n");
}

/* Returns whether the monitor gets syncs, once the display has caught up. */
bool monitor_has_signal(void)
{
	display_sync();
	return monitor_has_signal_now();
}

/* Returns the pixels on the monitor now. In another mode it has none that are right. */
const uint32_t *monitor(void)
{
	static uint32_t pixel[CANVAS_MAX];
	static uint8_t rgb[CANVAS_MAX][3];
	int width, height;
	FILE *port;

	if (sscanf(ask("screen", &port), "P6 %d %d", &width, &height) != 2 ||
	    width * height > CANVAS_MAX || fread(rgb, 3 * width * height, 1, port) != 1)
		errx(EXIT_FAILURE, "the emulator gave no picture");
	for (int i = 0; i < CANVAS_MAX; i++)
		pixel[i] = !view_is_shown(view, width, height) ? UINT32_MAX :
			   (uint32_t)(rgb[i][0] << 16 | rgb[i][1] << 8 | rgb[i][2]);
	return pixel;
}

/* Returns the pixels on the monitor once "servgactl sync" has returned. */
const uint32_t *monitor_synced(void)
{
	display_sync();
	return monitor();
}

int monitor_mismatches_now(const struct canvas *expected, struct box box)
{
	return view_mismatches(view, view->glyph_lines ? console_get_font() : NULL, expected,
			       monitor(), box);
}

/* Counts the pixels that are wrong once "servgactl sync" has returned. */
int monitor_mismatches(const struct canvas *expected)
{
	display_sync();
	return monitor_mismatches_now(expected, WHOLE_SCREEN);
}

/* Returns whether the monitor eventually shows what the framebuffer holds, with no call of sync. */
bool monitor_catches_up(void)
{
	for (int tries = 0; tries < 600; tries++) {
		if (!monitor_mismatches_now(framebuffer(), WHOLE_SCREEN))
			return true;
		usleep(300000);
	}
	return false;
}

/* Returns whether the monitor eventually shows what a program that is still starting will draw. */
bool monitor_eventually_shows(const struct canvas *expected)
{
	for (int tries = 0; tries < 200; tries++) {
		if (!monitor_mismatches(expected))
			return true;
		usleep(300000);
	}
	return false;
}

int monitor_pixels_of(uint32_t rgb)
{
	const uint32_t *pixel = monitor();
	int count = 0;

	for (int i = 0; i < view->width * view->lines; i++)
		count += pixel[i] == colour_on_board(rgb);
	return count;
}

double monitor_score(const struct canvas *source)
{
	return view_score(view, source, monitor_synced());
}

/* Returns the rate that a link with packets reaches on a good UART. */
long top_baud(void)
{
	return view_is_pico(view) ? 921600 : 230400;
}

long counter(const char *name)
{
	char path[128];
	FILE *file;
	long value;

	snprintf(path, sizeof(path), "/sys/class/graphics/fb%d/device/stats/%s", fb_number, name);
	file = fopen(path, "r");
	if (!file || fscanf(file, "%ld", &value) != 1)
		err(EXIT_FAILURE, "%s", path);
	fclose(file);
	return value;
}

/* Polls and refresh go by the clock, whatever is drawn. */
static long background_bytes(void)
{
	return (view->gamut == VIEW_CHARACTERS ? 2 : 4) * counter("polls_sent") +
	       counter("bytes_refreshed");
}

/* Returns the bytes that drawing has cost so far, once all of it is shown. */
long drawing_bytes(void)
{
	long background, bytes;

	shell("servgactl sync");
	do {
		background = background_bytes();
		bytes = counter("bytes_sent");
	} while (background != background_bytes());
	return bytes - background;
}

/* Returns whether the display has never lost a byte, refused an operation or failed an audit. */
bool link_is_clean(void)
{
	const char *status = ask("status", NULL);
	long audits = counter("audits_failed");

	if (strstr(status, "overflows 0 faults 0") && !audits)
		return true;
	printf("# %ld audits failed, %ld resyncs, %ld connects; the display says %s", audits,
	       counter("resyncs"), counter("connects"), status);
	return false;
}

int framebuffer_open(void)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/fb%d", fb_number);
	return must_open(path);
}

/* Returns what the framebuffer holds. */
const struct canvas *framebuffer(void)
{
	static struct canvas canvas;
	int fd = framebuffer_open();

	if (read(fd, canvas.pixel, CANVAS_BYTES) != (ssize_t)CANVAS_BYTES)
		err(EXIT_FAILURE, "cannot read /dev/fb%d", fb_number);
	close(fd);
	return &canvas;
}

void framebuffer_write(const struct canvas *canvas)
{
	int fd = framebuffer_open();

	must_write(fd, canvas->pixel, CANVAS_BYTES);
	close(fd);
}

void write_ppm(const char *path, const struct canvas *canvas)
{
	FILE *out = fopen(path, "w");

	if (!out)
		err(EXIT_FAILURE, "%s", path);
	fprintf(out, "P6\n%d %d\n255\n", CANVAS_WIDTH, CANVAS_HEIGHT);
	for (int i = 0; i < 3 * CANVAS_PIXELS; i++)
		fputc(canvas->pixel[i / 3] >> (16 - i % 3 * 8), out);
	fclose(out);
}
