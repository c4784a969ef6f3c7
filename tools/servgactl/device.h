/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_DEVICE_H
#define SERVGACTL_DEVICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

size_t device_list(int **devices);
_Noreturn void device_none(void);
bool device_is_card(const char *name);
int device_find(const char *name);
int device_open(const char *name);
int device_file(int device, const char *file, int flags);
uint64_t device_reread(int fd);
uint64_t device_number(int device, const char *file);
const char *device_text(int device, const char *file);
bool device_has(int device, const char *file);
const char *device_firmware(int device, const char *field);
uint64_t device_usb_speed(int device);
bool device_is_serdev(int device);
void device_tell_driver(int device, const char *action, const char *more);
const char *device_node(int device, const char *pattern);
const char *device_fb(int device);

#endif
