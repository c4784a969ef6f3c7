/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands that take the guest through a sleep state and back */
#ifndef SELFTESTS_POWER_H
#define SELFTESTS_POWER_H

#include "port.h"

#define SUSPEND	"echo wake >" MACHINE_PORT " && echo mem >/sys/power/state"
/* The kernel freezes every task and device, finds no swap for the image, and thaws them again. */
#define FREEZE	"echo disk 2>&1 >/sys/power/state | grep -q 'No such device'"

#endif
