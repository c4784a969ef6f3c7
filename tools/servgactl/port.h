/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_PORT_H
#define SERVGACTL_PORT_H

/**
 * struct port_latency - A USB adapter's latency timer, while it is lowered
 * @file: its file in sysfs, or -1 if nothing was changed
 * @old_ms: what it was
 */
struct port_latency {
	int file;
	unsigned int old_ms;
};

struct port_latency port_lower_latency(int tty);
void port_restore_latency(struct port_latency latency);
int port_open_directory(int tty);
const char *port_usb_serial(int tty);
unsigned int port_baud(int tty);

#endif
