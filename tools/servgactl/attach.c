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

#include "servgactl.h"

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
	if (present != N_TTY || flock(tty, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILURE, "%s is in use; is it attached already?", path);
	return tty;
}

void command_attach(const struct request *request)
{
	const char *path = request->operand[0];
	int tty = tty_open(path), ldisc = ldisc_load(), plain = N_TTY;
	struct pollfd events[] = { { tty, 0, 0 }, { -1, POLLIN, 0 } };
	sigset_t stop;

	sigemptyset(&stop);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGHUP);
	sigprocmask(SIG_BLOCK, &stop, NULL);

	if (ioctl(tty, TIOCSETD, &ldisc)) {
		if (errno == EINVAL || errno == EOPNOTSUPP)
			errx(EXIT_USAGE, "%s is not a serial port", path);
		fail("cannot attach to %s", path);
	}
	if (ioctl(tty, SERVGA_IOC_ATTACH, &request->settings)) {
		int error = errno;

		ioctl(tty, TIOCSETD, &plain);
		if (error == EINVAL)
			errx(EXIT_USAGE,
			     "the driver refused the display, mode or speed; dmesg says why");
		errno = error;
		fail("cannot attach to %s", path);
	}

	if (!request->foreground && daemon(0, 0))
		fail("cannot go into the background");
	events[1].fd = signalfd(-1, &stop, SFD_CLOEXEC);
	while (poll(events, 2, -1) < 0 && errno == EINTR)
		;
	/* While the port is still open, the driver can close its session with the display. */
	ioctl(tty, TIOCSETD, &plain);
}
