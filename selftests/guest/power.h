/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands that take the guest through a sleep state and back */
#ifndef SELFTESTS_POWER_H
#define SELFTESTS_POWER_H

#define SUSPEND	"echo +5 >/sys/class/rtc/rtc0/wakealarm && echo mem >/sys/power/state"
/* The kernel freezes every task and device, and thaws them again without writing an image. */
#define FREEZE	"cd /sys/power && echo devices >pm_test && echo disk >state && echo none >pm_test"

#endif
