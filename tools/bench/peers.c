// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the same frames cost in other encodings
 *
 * The peers get every advantage: only the pixels that really changed, the fewest bits that hold
 * them, and for VNC the best of four ways of serving the workload.
 */

#include <lz4.h>

#include "peers.h"

#define VNC_WAYS	4

/**
 * struct peers - The peers of one workload
 * @vnc: each way of each of the two encodings
 * @vnc_bytes: what each has sent
 * @lz4_bytes: what LZ4 has
 * @before: the previous frame
 */
struct peers {
	struct vnc *vnc[PEER_LZ4][VNC_WAYS];
	u64 vnc_bytes[PEER_LZ4][VNC_WAYS];
	u64 lz4_bytes;
	uint32_t before[CANVAS_MAX];
};

/* Returns a colour's place in a palette of up to 17, adding it if it is new and there is room. */
static unsigned int palette_index(uint32_t *palette, unsigned int *count, uint32_t rgb)
{
	unsigned int index = 0;

	while (index < *count && palette[index] != rgb)
		index++;
	if (index == *count && *count < 17)
		palette[(*count)++] = rgb;
	return index;
}

/* As gud: the damaged rectangle at 1, 2 or 4 bits a pixel, or as RGB332; LZ4 if that is less. */
static u64 lz4_cost(const uint32_t *pixel, struct box box)
{
	static char packed[CANVAS_MAX], out[LZ4_COMPRESSBOUND(CANVAS_MAX)];
	unsigned int count = 0, bits, pitch;
	uint32_t palette[17];

	pixel += box.y * CANVAS_WIDTH + box.x;
	for (int y = 0; y < box.h; y++)
		for (int x = 0; x < box.w; x++)
			palette_index(palette, &count, pixel[y * CANVAS_WIDTH + x]);
	bits = count <= 2 ? 1 : count <= 4 ? 2 : count <= 16 ? 4 : 8;
	pitch = DIV_ROUND_UP(box.w * bits, 8);

	memset(packed, 0, pitch * box.h);
	for (int y = 0; y < box.h; y++) {
		for (int x = 0; x < box.w; x++) {
			uint32_t rgb = pixel[y * CANVAS_WIDTH + x];
			unsigned int value = bits < 8 ? palette_index(palette, &count, rgb) :
							(rgb >> 16 & 0xe0) | (rgb >> 11 & 0x1c) |
								(rgb >> 6 & 3);

			packed[y * pitch + x * bits / 8] |= value << (8 - bits - x * bits % 8);
		}
	}
	return min_t(u64, pitch * box.h,
		     LZ4_compress_default(packed, out, pitch * box.h, sizeof(out)));
}

static void watch(struct bench *bench, const struct move *move)
{
	const struct canvas *canvas = &bench->rig->canvas;
	struct peers *peers = bench->context;

	for (int peer = 0; peer < PEER_LZ4; peer++)
		for (int way = 0; way < VNC_WAYS; way++)
			peers->vnc_bytes[peer][way] += bench->counting *
				vnc_update(peers->vnc[peer][way], canvas, move);

	if (bench->counting)
		peers->lz4_bytes +=
			lz4_cost(canvas->pixel,
				 changed_box(peers->before, canvas->pixel, WHOLE_SCREEN));
	memcpy(peers->before, canvas->pixel, sizeof(peers->before));
}

/* Plays a workload on an open bench, and gives what its frames cost each peer. */
void peers_measure(const struct workload *workload, struct bench *bench, u64 bytes[PEERS])
{
	static struct peers peers;

	memset(&peers, 0, sizeof(peers));
	for (int peer = 0; peer < PEER_LZ4; peer++)
		for (int way = 0; way < VNC_WAYS; way++)
			peers.vnc[peer][way] = vnc_open(peer, way & 1, way & 2);

	bench->watch = watch;
	bench->context = &peers;
	workload->play(bench, workload);

	bytes[PEER_LZ4] = peers.lz4_bytes;
	for (int peer = 0; peer < PEER_LZ4; peer++) {
		bytes[peer] = U64_MAX;
		for (int way = 0; way < VNC_WAYS; way++) {
			bytes[peer] = min(bytes[peer], peers.vnc_bytes[peer][way]);
			vnc_close(peers.vnc[peer][way]);
		}
	}
}
