// SPDX-License-Identifier: GPL-2.0-only
/* What sysfs has for an open serial port: its serial number, latency timer and real rate */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port.h"

#define LATENCY_MS	1
#define BAUD_POLLS	100
#define BAUD_POLL_US	20000

/* Opens a file below the tty's directory, whatever name the tty was opened by. Returns -1 if none. */
static int port_file(int tty, const char *pattern, int flags)
{
	struct stat node;
	char path[128];
	glob_t found;
	int file;

	if (fstat(tty, &node))
		return -1;
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/%s", major(node.st_rdev),
		 minor(node.st_rdev), pattern);
	if (glob(path, 0, NULL, &found))
		return -1;
	file = open(found.gl_pathv[0], flags | O_CLOEXEC);
	globfree(&found);
	return file;
}

/* Returns the tty's directory in sysfs, which empties when its device goes; or -1. */
int port_open_directory(int tty)
{
	return port_file(tty, ".", O_PATH);
}

/* Returns the serial number of a cdc-acm port's USB device, in a static buffer; or NULL. */
const char *port_usb_serial(int tty)
{
	int file = port_file(tty, "device/../serial", O_RDONLY);
	static char text[64];
	ssize_t size = read(file, text, sizeof(text));

	close(file);
	if (size < 2)
		return NULL;
	text[size - 1] = '\0';
	return text;
}

static unsigned int read_number(int file)
{
	char text[24] = "";

	return pread(file, text, sizeof(text) - 1, 0) > 0 ? strtoul(text, NULL, 10) : 0;
}

/*
 * An FTDI adapter holds a short reply back for 16 ms by default, while the line waits for it.
 *
 * ASYNC_LOW_LATENCY would do the same on that driver, but others give the flag other meanings.
 * If it is set, the file reads as 1 and is left alone.
 */
struct port_latency port_lower_latency(int tty)
{
	int file = port_file(tty, "device/latency_timer", O_RDWR);
	unsigned int old_ms;

	if (file < 0)
		return (struct port_latency){ .file = -1 };
	old_ms = read_number(file);
	if (old_ms <= LATENCY_MS) {
		close(file);
		return (struct port_latency){ .file = -1 };
	}
	/* The driver keeps the new value even if the adapter refuses it, so it is always put back. */
	dprintf(file, "%u\n", LATENCY_MS);
	return (struct port_latency){ file, old_ms };
}

/* The open file dies with its adapter, so this cannot reach another that has taken the name. */
void port_restore_latency(struct port_latency latency)
{
	if (latency.file < 0)
		return;
	dprintf(latency.file, "%u\n", latency.old_ms);
	close(latency.file);
}

/* Returns the rate of an attached port, or 0 if it has none to report, as a pty has not. */
unsigned int port_baud(int tty)
{
	int file = port_file(tty, "servga.*/stats/baud", O_RDONLY);
	unsigned int baud;

	if (file < 0)
		return 0;
	/* It is 0 until the driver's worker has first run. */
	baud = read_number(file);
	for (int polls = 0; !baud && polls < BAUD_POLLS; polls++) {
		usleep(BAUD_POLL_US);
		baud = read_number(file);
	}
	close(file);
	return baud;
}
