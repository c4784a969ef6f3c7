/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_SETTINGS_H
#define SERVGACTL_SETTINGS_H

#include <uapi/video/servga_ldisc.h>

#include "servga_display.h"

void settings_parse_display(struct servga_attach *settings, const char *text);
void settings_parse_mode(struct servga_attach *settings, const char *text);
void settings_parse_rotation(struct servga_attach *settings, const char *text);
void settings_parse_speed(struct servga_attach *settings, const char *text);

const struct servga_display *settings_display(const struct servga_attach *settings);
unsigned int settings_baud(const struct servga_attach *settings,
			   const struct servga_display *display);
void settings_check_mode_of(const struct servga_attach *settings, const char *name);
void settings_check(const struct servga_attach *settings);

#endif
