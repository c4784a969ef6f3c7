// SPDX-License-Identifier: GPL-2.0-only
/* Commands, files and the kernel's own accounts */

#include <ctype.h>
#include <err.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "shell.h"

#define COMMAND_MAX	1024

#define FORMAT(command, format) do {					\
	va_list args;							\
									\
	va_start(args, format);						\
	vsnprintf(command, sizeof(command), format, args);		\
	va_end(args);							\
} while (0)

int must_open(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		err(EXIT_FAILURE, "%s", path);
	return fd;
}

void must_write(int fd, const void *data, size_t size)
{
	if (write(fd, data, size) != (ssize_t)size)
		err(EXIT_FAILURE, "write");
}

void shell(const char *format, ...)
{
	char command[COMMAND_MAX];

	FORMAT(command, format);
	if (system(command))
		errx(EXIT_FAILURE, "'%s' failed", command);
}

/* Returns the first line that a command prints, in a buffer that the next call reuses. */
const char *shell_line(const char *format, ...)
{
	char command[COMMAND_MAX];
	static char line[256];
	FILE *out;

	FORMAT(command, format);
	out = popen(command, "r");
	if (!out || !fgets(line, sizeof(line), out))
		errx(EXIT_FAILURE, "'%s' printed nothing", command);
	pclose(out);
	line[strcspn(line, "\n")] = '\0';
	return line;
}

long shell_number(const char *format, ...)
{
	char command[COMMAND_MAX];
	const char *line;

	FORMAT(command, format);
	line = shell_line("%s", command);
	if (!isdigit(*line))
		errx(EXIT_FAILURE, "'%s' gave no number", command);
	return atol(line);
}

/* Returns a command's exit status. What it printed is left in /tmp/said. */
int shell_status(const char *format, ...)
{
	char command[COMMAND_MAX];

	FORMAT(command, format);
	return shell_number("(%s) >/tmp/said 2>&1; echo $?", command);
}

/* Returns whether a command eventually succeeds, given far longer than anything should take. */
bool eventually(const char *format, ...)
{
	char command[COMMAND_MAX];

	FORMAT(command, format);
	for (int tries = 0; tries < 300; tries++) {
		if (!shell_status("%s", command))
			return true;
		usleep(200000);
	}
	return false;
}

/* Returns how many lines of the kernel's log match. */
long logged(const char *pattern)
{
	return shell_number("dmesg | grep -c \"%s\"", pattern);
}

/* Returns for how long the machine has been idle, which a slow host does not add to. */
long idle_ms(void)
{
	return 10 * shell_number("cut -d ' ' -f 2 /proc/uptime | tr -d .");
}

/* Returns for how long the machine is idle during a command. */
long waited_ms(const char *command)
{
	long before = idle_ms();

	shell("%s", command);
	return idle_ms() - before;
}

/* Returns the memory that the kernel holds and could not give back. */
long kernel_kilobytes(void)
{
	shell("sleep 1; echo 3 >/proc/sys/vm/drop_caches; sleep 1");
	return shell_number("awk '/^(%s):/ { n += $2 } END { print n }' /proc/meminfo",
			    "SUnreclaim|VmallocUsed|Shmem");
}

bool on_debug_kernel(void)
{
	return !access("/sys/kernel/debug/kmemleak", F_OK);
}
