/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts a screenshot to packed RGB, and writes it as a PNG file */
#ifndef EMU_SCREENSHOT_H
#define EMU_SCREENSHOT_H

#include "emulator/models/model.h"

const uint8_t *screenshot_rgb(const struct emu_screenshot *shot);
bool screenshot_save(const struct emu_screenshot *shot, const char *path);

#endif
