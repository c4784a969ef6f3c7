/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_DEVICE_H
#define SERVGACTL_DEVICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

size_t device_list(int **devices);
_Noreturn void device_none(void);
bool device_is_card(const char *name);
int device_open(const char *name);
int device_file(int device, const char *file, int flags);
uint64_t device_reread(int fd);
uint64_t device_number(int device, const char *file);
const char *device_text(int device, const char *file);
const char *device_node(int device, const char *pattern);
const char *device_fb(int device);

#endif
