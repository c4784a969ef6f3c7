/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_SHELL_H
#define SELFTESTS_SHELL_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE	__attribute__((format(printf, 1, 2)))

/* These end the test if the harness itself does not work. */
int must_open(const char *path);
void must_write(int fd, const void *data, size_t size);
void shell(const char *format, ...) PRINTF_LIKE;
const char *shell_line(const char *format, ...) PRINTF_LIKE;
long shell_number(const char *format, ...) PRINTF_LIKE;

int shell_status(const char *format, ...) PRINTF_LIKE;
bool eventually(const char *format, ...) PRINTF_LIKE;
long logged(const char *pattern);
long idle_ms(void);
long waited_ms(const char *command);
long kernel_kilobytes(void);
bool on_debug_kernel(void);

#endif
