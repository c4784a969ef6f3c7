// SPDX-License-Identifier: GPL-2.0-only
/* The command test: a trial of the link at each rate, the test card, and a report */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/kd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "card.h"
#include "device.h"
#include "fb.h"
#include "servgactl.h"

#define TRIAL_SECONDS	1
#define BLOCK_WIDTH	8
#define BLOCK_HEIGHT	48

/**
 * struct trial - What happened at one rate
 * @baud: the rate that was asked for
 * @got: the rate of the link at the end
 * @answered: whether the display showed every frame in time
 * @bytes: how many were sent
 * @seconds: in how long
 * @resent: how many packets were sent again
 * @errors: the resyncs, failed audits and reconnections
 */
struct trial {
	unsigned int baud;
	unsigned int got;
	bool answered;
	uint64_t bytes;
	double seconds;
	uint64_t resent;
	uint64_t errors;
};

/* The open max_speed and what it held, for however the program ends */
static int speed_fd = -1;
static char speed_before[16];

static void restore_speed(void)
{
	if (speed_fd >= 0 && pwrite(speed_fd, speed_before, strlen(speed_before), 0) >= 0)
		speed_fd = -1;
}

static void restore_and_die(int number)
{
	restore_speed();
	signal(number, SIG_DFL);
	raise(number);
}

/* Only servga's firmware, on a UART, has rates. Its version outlasts a change to the original. */
static bool negotiates(int device)
{
	return device_number(device, "stats/protocol_version") && !device_usb_speed(device) &&
	       strcmp(device_text(device, "display"), "stock");
}

/* Returns the highest rate to try, or 0 if the rate cannot be changed. */
static unsigned int open_speed(const struct fb *fb)
{
	if (!negotiates(fb->device))
		return 0;
	speed_fd = openat(fb->device, "max_speed", O_WRONLY);
	if (speed_fd < 0)
		return 0;
	snprintf(speed_before, sizeof(speed_before), "%.15s", device_text(fb->device, "max_speed"));
	atexit(restore_speed);
	signal(SIGINT, restore_and_die);
	signal(SIGTERM, restore_and_die);
	signal(SIGHUP, restore_and_die);
	return strtoul(speed_before, NULL, 10);
}

static void set_speed(unsigned int baud)
{
	char text[16];

	if (pwrite(speed_fd, text, snprintf(text, sizeof(text), "%u", baud), 0) >= 0)
		return;
	if (errno == EBUSY)
		errx(EXIT_FAILURE, "a picture is being stored; try again when that is done");
	fail("cannot set the link's rate");
}

static uint64_t errors(int device)
{
	return device_number(device, "stats/resyncs") + device_number(device, "stats/connects") +
	       device_number(device, "stats/audits_failed");
}

/* Draws blocks of random colours, which every display has to be sent afresh. */
static void draw_blocks(const struct fb *fb, uint32_t *pixel)
{
	unsigned int width = fb->var.xres;

	for (unsigned int i = 0; i < width * fb->var.yres; i++)
		pixel[i] = i / width % BLOCK_HEIGHT ? pixel[i - width] :
			   i % BLOCK_WIDTH ? pixel[i - 1] :
			   servga_console_colour(random() % SERVGA_COLOURS);
	fb_write(fb, pixel);
}

static struct trial run_trial(const struct fb *fb, uint32_t *pixel, unsigned int baud,
			      double timeout)
{
	int device = fb->device;
	struct trial trial = { .baud = baud, .answered = is_shown_within(device, timeout) };
	double end = seconds() + TRIAL_SECONDS;

	trial.bytes = device_number(device, "stats/bytes_sent");
	trial.resent = device_number(device, "stats/packets_resent");
	trial.errors = errors(device);
	while (trial.answered && seconds() < end) {
		draw_blocks(fb, pixel);
		trial.answered = is_shown_within(device, timeout);
	}
	trial.seconds = seconds() - end + TRIAL_SECONDS;
	trial.bytes = device_number(device, "stats/bytes_sent") - trial.bytes;
	trial.resent = device_number(device, "stats/packets_resent") - trial.resent;
	trial.errors = errors(device) - trial.errors;
	trial.got = device_number(device, "stats/baud");
	return trial;
}

/* Tries each rate from the lowest up, or else the present one. Returns how many. */
static unsigned int run_trials(const struct fb *fb, uint32_t *pixel, struct trial *trials,
			       double timeout)
{
	unsigned int highest = open_speed(fb), count = 0;

	if (!highest) {
		trials[0] = run_trial(fb, pixel, 0, timeout);
		trials[0].baud = trials[0].got;
		return 1;
	}
	for (unsigned int baud = SERVGA_BASE_BAUD; baud <= highest && count <= SERVGA_RATE_MAX;
	     baud *= 2) {
		set_speed(baud);
		trials[count++] = run_trial(fb, pixel, baud, timeout);
	}
	restore_speed();
	return count;
}

/* Prints a trial's line of the report. Returns whether it passed. */
static bool print_trial(const struct trial *trial, int device)
{
	bool blind = device_number(device, "stats/blind"), usb = device_usb_speed(device);
	/* A port reports the rate that it makes, which is near the one that it was asked for. */
	bool reached = 4 * trial->got > 3 * trial->baud;

	if (usb)
		printf("on USB: ");
	else
		printf("at %u baud: ", trial->baud);
	if (!trial->answered)
		puts("FAILED: the display does not answer");
	else if (!reached)
		printf("FAILED: the link fell back to %u baud\n", trial->got);
	else if (trial->errors || trial->resent)
		printf("FAILED: %" PRIu64 " errors and %" PRIu64 " packets resent in %" PRIu64
		       " bytes\n", trial->errors, trial->resent, trial->bytes);
	else if (usb)
		printf("ok, %.0f bytes a second\n", trial->bytes / trial->seconds);
	else
		printf("%s, %" PRIu64 " bytes\n", blind ? "not checked without a return line" : "ok",
		       trial->bytes);
	return trial->answered && reached && !trial->errors && !trial->resent;
}

static enum servga_gamut gamut(const struct fb *fb)
{
	const struct servga_display *display = fb_display(fb);
	const struct servga_mode *mode = NULL;

	/* At depth 8 a colour map may have no more than sixteen of them. */
	if (display && fb->var.bits_per_pixel > 8)
		mode = servga_display_mode(display, fb->var.xres, fb->var.yres, false) ?:
		       servga_display_mode(display, fb->var.yres, fb->var.xres, false);
	return mode ? mode->gamut : SERVGA_CONSOLE;
}

/* The report could be printed over the card, so a user at a virtual console sees that first. */
static void pause_on_console(void)
{
	int mode, key = 0;

	if (!isatty(STDIN_FILENO) || ioctl(STDOUT_FILENO, KDGETMODE, &mode))
		return;
	while (key != '\n' && key != EOF)
		key = getchar();
}

static void print_versions(void)
{
	struct utsname system;

	printf("servgactl: %s\n", servgactl_version);
	if (!uname(&system))
		printf("kernel: %s %s\n", system.release, system.machine);
}

void command_test(const struct request *request)
{
	int device = device_open(request->device);
	struct fb fb = fb_open(device);
	uint32_t *pixel = calloc(fb.var.xres * fb.var.yres, sizeof(*pixel));
	struct trial trials[SERVGA_RATE_MAX + 1] = {};
	bool answers = is_shown_within(device, request->timeout), passed = true;
	unsigned int count = 0;

	if (!pixel)
		fail("cannot draw the test card");
	if (answers) {
		flash_resume(device, request->timeout);
		draw_blocks(&fb, pixel);
		require_visible(device);
		if (isatty(STDERR_FILENO))
			warnx("the bars of random colours are part of the test");
		count = run_trials(&fb, pixel, trials, request->timeout);
	}
	card_draw(pixel, fb.var.xres, fb.var.yres, gamut(&fb));
	fb_write(&fb, pixel);
	free(pixel);
	answers = answers && is_shown_within(device, request->timeout);
	if (answers)
		pause_on_console();

	print_versions();
	print_info(device);
	for (unsigned int i = 0; i < count; i++)
		passed &= print_trial(&trials[i], device);
	if (count && negotiates(device) && !speed_before[0])
		puts("other rates: not tried; that needs root");
	fflush(stdout);

	if (!answers)
		timed_out(device, request->timeout);
	if (!passed)
		errx(EXIT_FAILURE, "the link is not sound at every rate; check the wiring, or set a lower max-speed");
}
