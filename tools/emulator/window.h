/* SPDX-License-Identifier: GPL-2.0-only */
/* The desktop window that shows the emulated screen */
#ifndef EMU_WINDOW_H
#define EMU_WINDOW_H

#include "emulator/models/model.h"

struct window;

struct window *window_open(int keys);
bool window_show(struct window *window, const struct emu_screenshot *shot);
void window_close(struct window *window);

#endif
