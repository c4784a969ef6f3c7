// SPDX-License-Identifier: GPL-2.0-only
/* The ptys and Unix sockets to which the host, or a test, connects */

#include <asm/termbits.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "endpoint.h"

/* Creates a raw pty set to @baud, and the symbolic link @link to it. */
void endpoint_pty(struct endpoint *endpoint, const char *link, unsigned int baud)
{
	struct termios2 raw = {
		.c_cflag = CS8 | CREAD | CLOCAL | BOTHER,
		.c_cc[VMIN] = 1,
		.c_ispeed = baud,
		.c_ospeed = baud,
	};
	int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);

	/* The slave stays open here, or the master would hang up between users. */
	if (master < 0 || grantpt(master) || unlockpt(master) ||
	    open(ptsname(master), O_RDWR | O_NOCTTY) < 0 || ioctl(master, TCSETS2, &raw))
		err(EXIT_FAILURE, "cannot make a pty");
	if (symlink(ptsname(master), link))
		err(EXIT_FAILURE, "cannot make the link %s", link);
	*endpoint = (struct endpoint){ .path = link, .listener = -1, .fd = master };
}

/* Listens at @path. With NULL, creates an endpoint that never has a peer. */
void endpoint_socket(struct endpoint *endpoint, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	*endpoint = (struct endpoint){ .listener = -1, .fd = -1 };
	if (!path)
		return;
	if (strlen(path) >= sizeof(address.sun_path))
		errx(EXIT_FAILURE, "the path %s is too long for a socket", path);

	memcpy(address.sun_path, path, strlen(path));
	endpoint->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	if (endpoint->listener < 0 ||
	    bind(endpoint->listener, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(endpoint->listener, 1))
		err(EXIT_FAILURE, "cannot listen on %s", path);
	endpoint->path = path;
}

/* Removes the endpoint's path. */
void endpoint_close(struct endpoint *endpoint)
{
	if (endpoint->path)
		unlink(endpoint->path);
	endpoint->path = NULL;
}

/* Returns the descriptor that becomes readable when endpoint_read() has work. */
int endpoint_poll_fd(const struct endpoint *endpoint)
{
	return endpoint->fd >= 0 ? endpoint->fd : endpoint->listener;
}

/* Reads what has arrived, without blocking. Once a peer disconnects, the next is accepted. */
size_t endpoint_read(struct endpoint *endpoint, void *data, size_t size)
{
	ssize_t got;

	if (endpoint->fd < 0 && endpoint->listener >= 0)
		endpoint->fd = accept4(endpoint->listener, NULL, NULL, SOCK_NONBLOCK);
	if (endpoint->fd < 0 || !size)
		return 0;

	got = read(endpoint->fd, data, size);
	if (got > 0)
		return got;
	if (endpoint->listener >= 0 && (!got || errno != EAGAIN)) {
		close(endpoint->fd);
		endpoint->fd = -1;
	}
	return 0;
}

/* Returns the rate to which the peer has set a pty, or 0 for a socket, which has none. */
unsigned int endpoint_baud(const struct endpoint *endpoint)
{
	struct termios2 settings;

	if (endpoint->listener >= 0 || ioctl(endpoint->fd, TCGETS2, &settings))
		return 0;
	return settings.c_ospeed;
}
