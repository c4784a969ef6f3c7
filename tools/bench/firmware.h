/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_FIRMWARE_H
#define BENCH_FIRMWARE_H

#include "workload.h"

/**
 * struct throughput - The driver and the firmware under a backlog
 * @share: the part of the wire's capacity that was used
 * @faults: bytes that the firmware lost, and packets that were retransmitted
 */
struct throughput {
	double share;
	unsigned long faults;
};

struct throughput firmware_throughput(unsigned int baud, bool photos);

#endif
