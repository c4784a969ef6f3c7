// SPDX-License-Identifier: GPL-2.0-only
/* servgactl attach: a display lasts as long as its tty is held open with the line discipline */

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

#include "port.h"
#include "servgactl.h"
#include "settings.h"

/* How far apart the rates at the two ends of a line may be */
#define BAUD_TOLERANCE_PERCENT	3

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

static int tty_open(const char *path)
{
	int tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), present;

	if (tty < 0)
		fail("cannot open %s", path);
	if (ioctl(tty, TIOCGETD, &present))
		errx(EXIT_USAGE, "%s is not a serial port", path);
	if (present == ldisc_number())
		errx(EXIT_FAILURE, "%s is attached already; end the program that holds it first",
		     path);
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

void command_attach(const struct request *request)
{
	const char *path = request->operand[0];
	struct port_latency latency;
	struct pollfd events[2];
	int tty, ldisc;
	sigset_t stop;

	/* A mistake is named before anything needs root, and again once the defaults are known. */
	settings_check(&request->settings);
	tty = tty_open(path);
	ldisc = ldisc_load();
	settings_check(&request->settings);

	sigemptyset(&stop);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGHUP);
	sigprocmask(SIG_BLOCK, &stop, NULL);

	tty_attach(tty, path, ldisc, &request->settings);
	check_baud(tty, path, &request->settings);
	latency = port_lower_latency(tty);

	if (!request->foreground && daemon(0, 0)) {
		warn("cannot go into the background");
		port_restore_latency(latency);
		exit(EXIT_FAILURE);
	}
	events[0] = (struct pollfd){ tty, 0, 0 };
	events[1] = (struct pollfd){ signalfd(-1, &stop, SFD_CLOEXEC), POLLIN, 0 };
	while (poll(events, 2, -1) < 0 && errno == EINTR)
		;
	/* While the port is still open, the driver can close its session with the display. */
	tty_release(tty);
	port_restore_latency(latency);
}
