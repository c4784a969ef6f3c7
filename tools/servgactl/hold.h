/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_HOLD_H
#define SERVGACTL_HOLD_H

#include "servgactl.h"

/**
 * enum hold_end - Why a tty is no longer held
 * @HOLD_DETACHED: another process has taken the line discipline off
 * @HOLD_HUNG_UP: the device has been pulled or reset
 * @HOLD_INTERRUPTED: SIGINT, with which the systemd units are stopped
 * @HOLD_TERMINATED: SIGTERM or SIGHUP, which systemd sends to all processes at the end of a shutdown
 */
enum hold_end { HOLD_DETACHED, HOLD_HUNG_UP, HOLD_INTERRUPTED, HOLD_TERMINATED };

int hold_catch_signals(void);
enum hold_end hold(const struct request *request, int tty, int signals);
void hold_before_detaching(const struct request *request);

#endif
