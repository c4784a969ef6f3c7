/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "workload.h"

enum peer {
	PEER_ZRLE,
	PEER_TIGHT,
	PEER_LZ4,
	PEERS,
};

struct vnc;

void peers_measure(const struct workload *workload, struct bench *bench, u64 bytes[PEERS]);
struct vnc *vnc_open(enum peer encoding, bool copy_rect, bool bands);
u64 vnc_update(struct vnc *vnc, const struct canvas *canvas, const struct move *move);
void vnc_close(struct vnc *vnc);

#endif
