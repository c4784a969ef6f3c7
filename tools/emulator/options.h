/* SPDX-License-Identifier: GPL-2.0-only */
/* The parsed command line, and the two ways of running: replay and real time */
#ifndef EMU_OPTIONS_H
#define EMU_OPTIONS_H

#include "wire.h"

#define EXIT_USAGE	2

/**
 * struct options - The command line; see the usage text for each
 * @model: --display
 * @firmware: --firmware
 * @replay: --replay
 * @pty: --pty
 * @socket: --socket
 * @control: --control
 * @clock: --clock
 * @keys: --keys
 * @capture: --capture
 * @screenshot: --screenshot
 * @noise: --noise
 * @slip: --slip
 * @latency: --latency
 * @condition: --line
 * @baud: --baud
 * @seed: --seed
 * @readings: whether --readings was given
 * @dump: --dump
 * @off: --off
 * @no_window: --no-window
 */
struct options {
	const struct emu_model *model;
	const char *firmware;
	const char *replay;
	const char *pty;
	const char *socket;
	const char *control;
	const char *clock;
	const char *keys;
	const char *capture;
	const char *screenshot;
	double noise;
	double slip;
	double latency;
	enum wire_condition condition;
	unsigned int baud;
	unsigned int seed;
	bool readings;
	bool dump;
	bool off;
	bool no_window;
};

int replay_run(const struct options *options);
int live_run(const struct options *options);

#endif
