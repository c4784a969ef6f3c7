// SPDX-License-Identifier: GPL-2.0-only
/* servgactl detach: taking the line discipline off a display's tty, or unbinding it from its UART */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "servgactl.h"

#define POLL_US		20000

void command_detach(const struct request *request)
{
	int device = device_open(request->device), plain = N_TTY, tty;
	double deadline = seconds() + request->timeout;
	const char *port;
	unsigned int pty;
	char path[64];

	if (device_is_serdev(device)) {
		device_tell_driver(device, "unbind", "");
		return;
	}

	/* The kernel's name for /dev/pts/N is ptsN. */
	port = device_text(device, "port");
	if (sscanf(port, "pts%u", &pty) == 1)
		snprintf(path, sizeof(path), "/dev/pts/%u", pty);
	else
		snprintf(path, sizeof(path), "/dev/%.32s", port);
	if (geteuid())
		errx(EXIT_DENIED, "detaching needs root");
	tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (tty < 0 || ioctl(tty, TIOCSETD, &plain))
		fail("cannot detach %s", path);

	/* The process that attached it notices, and ends. Until then it cannot be attached again. */
	while (flock(tty, LOCK_EX | LOCK_NB)) {
		if (seconds() > deadline)
			errx(EXIT_TIMEOUT, "%s is detached, but a program still has it locked", path);
		usleep(POLL_US);
	}
}
