/* SPDX-License-Identifier: GPL-2.0-only */
/* The emulated display and the driver, as a test in the guest sees them */
#ifndef SELFTESTS_DISPLAY_H
#define SELFTESTS_DISPLAY_H

#include "rig/view.h"
#include "shell.h"

/* The chosen display and its mode: at first, those of /dev/fb0 */
extern const struct view *view;

void display_choose(int number, bool second);
void emulator(const char *command);
bool monitor_has_signal_now(void);
bool monitor_has_signal(void);
const uint32_t *monitor(void);
const uint32_t *monitor_synced(void);
int monitor_mismatches_now(const struct canvas *expected, struct box box);
int monitor_mismatches(const struct canvas *expected);
bool monitor_catches_up(void);
bool monitor_eventually_shows(const struct canvas *expected);
int monitor_pixels_of(uint32_t rgb);
double monitor_score(const struct canvas *source);
long top_baud(void);
long counter(const char *name);
long drawing_bytes(void);
bool link_is_clean(void);
int framebuffer_open(void);
const struct canvas *framebuffer(void);
void framebuffer_write(const struct canvas *canvas);
void write_ppm(const char *path, const struct canvas *canvas);

void console_printf(const char *format, ...) __attribute__((format(printf, 1, 2)));
long console_cost_of_lines(const char *path, long *text);
void console_page(void);
void console_graphics(bool on);
void console_reset(void);
void console_cold_reset(void);
void console_font(const struct font *font);
const struct font *console_get_font(void);
const struct canvas *console_text(void);

#endif
