// SPDX-License-Identifier: GPL-2.0-only
/*
 * servgactl attach: a display lasts as long as its tty is held open with the line discipline
 *
 * With --keep the process may start in the initramfs, and last until the power goes. systemd spares
 * one whose name starts with '@', both when it switches to the real root and at shutdown.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "device.h"
#include "port.h"
#include "servgactl.h"
#include "settings.h"

/* How far apart the rates at the two ends of a line may be */
#define BAUD_TOLERANCE_PERCENT	3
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

/* Returns -1 if it is attached already and @may_be_attached. */
static int tty_open(const char *path, bool may_be_attached)
{
	int tty = open(path, OPEN_FLAGS), present;

	if (tty < 0)
		fail("cannot open %s", path);
	if (ioctl(tty, TIOCGETD, &present))
		errx(EXIT_USAGE, "%s is not a serial port", path);
	if (present == ldisc_number() && may_be_attached)
		return -1;
	if (present == ldisc_number())
		errx(EXIT_FAILURE, "%s is attached already; use 'servgactl detach' first", path);
	if (present != N_TTY)
		errx(EXIT_FAILURE, "%s is in use, with line discipline %d", path, present);
	if (flock(tty, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILURE, "%s is in use: another program has locked it", path);
	return tty;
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

/*
 * Waits for a signal, or for the tty to be detached or hung up. Returns whether it was hung up. The
 * line discipline is never writable, and the one that "detach" puts in its place is.
 */
static bool hold(int tty, int signals)
{
	struct pollfd events[] = { { tty, POLLOUT, 0 }, { signals, POLLIN, 0 } };

	while (poll(events, 2, -1) < 0 && errno == EINTR)
		;
	return events[0].revents & POLLHUP && !events[1].revents;
}

/* Changes root to that of PID 1. An initramfs has no /dev or /sys once the system has left it. */
static bool join_system(int proc)
{
	int root = openat(proc, "1/root", O_PATH | O_CLOEXEC);
	bool joined = !fchdir(root) && !chroot(".");

	close(root);
	return joined;
}

void command_attach(const struct request *request)
{
	const char *path = request->operand[0];
	int tty, ldisc, signals, proc, port;
	struct port_latency latency;
	sigset_t stop;

	/* A mistake is named before anything needs root, and again once the defaults are known. */
	settings_check(&request->settings);
	tty = tty_open(path, request->keep);
	if (tty < 0) {
		move_console(request);
		return;
	}
	ldisc = ldisc_load();
	settings_check(&request->settings);

	sigemptyset(&stop);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGHUP);
	sigprocmask(SIG_BLOCK, &stop, NULL);

	tty_attach(tty, path, ldisc, &request->settings);
	check_baud(tty, path, &request->settings);
	check_kind(path);
	move_console(request);
	latency = port_lower_latency(tty);

	if (request->keep)
		request->program[0] = '@';
	if (!request->foreground && daemon(0, 0)) {
		warn("cannot go into the background");
		port_restore_latency(latency);
		exit(EXIT_FAILURE);
	}
	signals = signalfd(-1, &stop, SFD_CLOEXEC);
	proc = open("/proc", O_PATH | O_CLOEXEC);
	port = port_open_directory(tty);

	/* cdc-acm hangs up when its device is reset, and udev hears nothing of that. */
	while (hold(tty, signals) && request->keep && join_system(proc)) {
		close(tty);
		tty = open(path, OPEN_FLAGS);
		/* Another device may have taken the name of one that was pulled. */
		if (tty < 0 || !device_has(port, "dev") || flock(tty, LOCK_EX | LOCK_NB))
			return;
		tty_attach(tty, path, ldisc, &request->settings);
		move_console(request);
	}
	/* While the port is still open, the driver can close its session with the display. */
	tty_release(tty);
	port_restore_latency(latency);
}
