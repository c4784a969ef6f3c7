/* SPDX-License-Identifier: GPL-2.0-only */
/* The ptys and Unix sockets to which the host, or a test, connects */
#ifndef EMU_ENDPOINT_H
#define EMU_ENDPOINT_H

#include <stdbool.h>
#include <stddef.h>

/**
 * struct endpoint - A pty or a listening socket at a path, with at most one peer
 * @path: the path, or NULL if there is no endpoint
 * @listener: the listening socket, or -1
 * @fd: the pty's master or the connection, or -1
 */
struct endpoint {
	const char *path;
	int listener;
	int fd;
};

void endpoint_pty(struct endpoint *endpoint, const char *link, unsigned int baud);
void endpoint_socket(struct endpoint *endpoint, const char *path);
void endpoint_close(struct endpoint *endpoint);
int endpoint_poll_fd(const struct endpoint *endpoint);
size_t endpoint_read(struct endpoint *endpoint, void *data, size_t size);
unsigned int endpoint_baud(const struct endpoint *endpoint);

#endif
