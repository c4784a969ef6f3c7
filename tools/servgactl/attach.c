// SPDX-License-Identifier: GPL-2.0-only
/*
 * servgactl attach: a display lasts as long as its tty is held open with the line discipline
 *
 * With --early the process starts in the initramfs, and lasts until the power goes: systemd spares
 * a process whose argv[0] starts with '@', as its document "Root Storage Daemons" describes. No
 * process of the real system may do that. After an upgrade it would hold deleted libraries open,
 * and the root filesystem could then not be made read-only.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "hold.h"
#include "port.h"
#include "servgactl.h"
#include "settings.h"

/* How far apart the rates at the two ends of a line may be */
#define BAUD_TOLERANCE_PERCENT	3
/* Time enough for a Pico that has just got its power to answer on its UART */
#define GREETING_S		2
#define OPEN_FLAGS		(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

/* Returns the number that the module has given its line discipline, or -1. */
static int ldisc_number(void)
{
	FILE *list = fopen("/proc/tty/ldiscs", "r");
	int number, found = -1;
	char name[32];

	while (list && fscanf(list, "%31s %d", name, &number) == 2)
		if (!strcmp(name, SERVGA_LDISC_NAME))
			found = number;
	if (list)
		fclose(list);
	return found;
}

static int ldisc_load(void)
{
	if (ldisc_number() < 0 && !geteuid() &&
	    system("PATH=/usr/sbin:/sbin:/usr/bin:/bin modprobe servga"))
		errx(EXIT_FAILURE, "cannot load the servga module; is it built for this kernel?");
	if (ldisc_number() < 0 && geteuid())
		errx(EXIT_DENIED, "attaching needs root");
	if (ldisc_number() < 0)
		errx(EXIT_FAILURE, "the servga module was loaded with ldisc=0");
	return ldisc_number();
}

/* Opens a tty, and finds its line discipline. */
static int tty_open(const char *path, int *present)
{
	int tty = open(path, OPEN_FLAGS);

	if (tty < 0)
		fail("cannot open %s", path);
	if (ioctl(tty, TIOCGETD, present))
		errx(EXIT_USAGE, "%s is not a serial port", path);
	return tty;
}

static void tty_lock(int tty, const char *path, int present)
{
	if (present == ldisc_number())
		errx(EXIT_FAILURE, "%s is attached already; use 'servgactl detach' first", path);
	if (present != N_TTY)
		errx(EXIT_FAILURE, "%s is in use, with line discipline %d", path, present);
	if (flock(tty, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILURE, "%s is in use: another program has locked it", path);
}

static void tty_release(int tty)
{
	int plain = N_TTY, error = errno;

	ioctl(tty, TIOCSETD, &plain);
	errno = error;
}

static void tty_attach(int tty, const char *path, int ldisc, const struct servga_attach *settings)
{
	if (ioctl(tty, TIOCSETD, &ldisc)) {
		if (errno == EINVAL || errno == EOPNOTSUPP)
			errx(EXIT_USAGE, "%s is not a serial port", path);
		if (errno == EPERM)
			errx(EXIT_DENIED, "attaching needs root");
		fail("cannot attach to %s", path);
	}
	if (!ioctl(tty, SERVGA_IOC_ATTACH, settings))
		return;

	tty_release(tty);
	if (errno == EINVAL)
		errx(EXIT_USAGE,
		     "the loaded module lacks a display or mode that servgactl %s knows; load the module of that version",
		     servgactl_version);
	fail("cannot attach to %s", path);
}

/* A display with packets agrees on a rate. Any other shows nothing unless the port makes its own. */
static void check_baud(int tty, const char *path, const struct servga_attach *settings)
{
	const struct servga_display *display = settings_display(settings);
	long long needed, real;

	if (!display || display->link.packets)
		return;
	needed = settings_baud(settings, display);
	real = port_baud(tty);
	if (real && 100 * llabs(real - needed) > BAUD_TOLERANCE_PERCENT * needed)
		warnx("%s runs at %lld baud and cannot make the %lld that the %s display needs; use a port that can, such as a USB adapter",
		      path, real, needed, display->name);
}

/* The default display is the PIC18 board, which a Pico can imitate. */
static void check_kind(const char *path)
{
	int device = device_find(path);

	/* A pty has no device in sysfs to lead to its display. */
	if (device < 0)
		return;
	if (!strcmp(device_text(device, "display"), "servga") && device_has(device, "stats/features") &&
	    device_number(device, "stats/features") & SERVGA_FEATURE_PIXELS)
		warnx("%s is a Pico, driven as the PIC18 board; for its own modes add --display pico",
		      path);
	close(device);
}

/* A Pico that is driven on its UART may take its power from USB, and is then a tty too. */
static void check_not_driven(int tty, const struct request *request)
{
	const char *serial = port_usb_serial(tty);
	int *devices = NULL;
	size_t count = serial ? device_list(&devices) : 0;

	for (size_t i = 0; i < count; i++) {
		if (device_is_serdev(devices[i]) && is_shown_within(devices[i], GREETING_S) &&
		    device_number(devices[i], "stats/connected") &&
		    !strcmp(device_firmware(devices[i], "serial") ?: "", serial))
			errx(request->keep ? EXIT_SUCCESS : EXIT_FAILURE,
			     "%s is the Pico that is driven on %s", request->operand[0],
			     device_text(devices[i], "port"));
		close(devices[i]);
	}
	free(devices);
}

/* The display is of use even if its console cannot be moved, so that is only reported. */
static void move_console(const struct request *request)
{
	int device;

	if (!request->console)
		return;
	device = device_find(request->operand[0]);
	if (device < 0) {
		warnx("cannot find the display on %s, to move a console to it", request->operand[0]);
		return;
	}
	console_move(device, request->console, false);
	close(device);
}

/* Changes root to that of PID 1. An initramfs has no /dev or /sys once the system has left it. */
static bool join_system(int proc)
{
	int root = openat(proc, "1/root", O_PATH | O_CLOEXEC);
	bool joined = !fchdir(root) && !chroot(".");

	close(root);
	return joined;
}

static bool go_into_background(const struct request *request)
{
	if (request->early)
		request->program[0] = '@';
	if (request->foreground || !daemon(0, 0))
		return true;
	warn("cannot go into the background");
	return false;
}

/*
 * Holds a tty beside the process that attached it. So a systemd unit stands for a display from the
 * initramfs, and can stop it; but the display outlasts the unit's process at shutdown.
 */
static void hold_too(const struct request *request, int tty)
{
	int signals = hold_catch_signals();

	move_console(request);
	if (!go_into_background(request))
		exit(EXIT_FAILURE);
	if (hold(request, tty, signals) != HOLD_INTERRUPTED)
		return;
	tty_release(tty);
	/* The port can be attached again once the other process has ended. */
	flock(tty, LOCK_EX);
}

void command_attach(const struct request *request)
{
	const char *path = request->operand[0];
	int tty, ldisc, signals, proc, port;
	struct port_latency latency;

	/* A mistake is named before anything needs root, and again once the defaults are known. */
	settings_check(&request->settings);
	tty = tty_open(path, &ldisc);
	if (request->keep && ldisc == ldisc_number()) {
		hold_too(request, tty);
		return;
	}
	tty_lock(tty, path, ldisc);
	ldisc = ldisc_load();
	settings_check(&request->settings);
	check_not_driven(tty, request);

	signals = hold_catch_signals();
	tty_attach(tty, path, ldisc, &request->settings);
	check_baud(tty, path, &request->settings);
	check_kind(path);
	move_console(request);
	latency = port_lower_latency(tty);
	if (!go_into_background(request)) {
		port_restore_latency(latency);
		exit(EXIT_FAILURE);
	}
	proc = open("/proc", O_PATH | O_CLOEXEC);
	port = port_open_directory(tty);

	/* cdc-acm hangs up when its device is reset on resume, and udev hears nothing of that. */
	while (hold(request, tty, signals) == HOLD_HUNG_UP && request->keep &&
	       (!request->early || join_system(proc))) {
		close(tty);
		tty = open(path, OPEN_FLAGS);
		/* Another device may have taken the name of one that was pulled. */
		if (tty < 0 || !device_has(port, "dev") || flock(tty, LOCK_EX | LOCK_NB))
			return;
		tty_attach(tty, path, ldisc, &request->settings);
		move_console(request);
	}
	hold_before_detaching(request);
	/* While the port is still open, the driver can close its session with the display. */
	tty_release(tty);
	port_restore_latency(latency);
}
