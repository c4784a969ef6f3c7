/* SPDX-License-Identifier: GPL-2.0-only */
/* Figures in simulated wire time. They are the same on every run, so the tests guard them. */
#ifndef BENCH_DELAYS_H
#define BENCH_DELAYS_H

#include "workload.h"

double idle_bytes_per_second(bool blinking);
double flood_tail_in_screens(void);
unsigned int preempt_ms(void);
double preview_score(const char *photo, unsigned int bytes, struct emu_screenshot *screenshot);

#endif
