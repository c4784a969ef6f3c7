/* SPDX-License-Identifier: GPL-2.0-only */
/* The receive ring buffer of a display model */
#ifndef EMU_RING_H
#define EMU_RING_H

#include <stdint.h>

#define RING_MAX	1536

/**
 * struct ring - Received bytes
 * @byte: the bytes
 * @size: the length of the ring, up to %RING_MAX
 * @head: where the next is written
 * @tail: the first byte not yet consumed
 */
struct ring {
	uint8_t byte[RING_MAX];
	uint16_t size;
	uint16_t head;
	uint16_t tail;
};

static inline unsigned int ring_count(const struct ring *ring)
{
	return (ring->head + ring->size - ring->tail) % ring->size;
}

static inline unsigned int ring_free(const struct ring *ring)
{
	return ring->size - 1 - ring_count(ring);
}

/* Writes whether or not there is room, as DMA does. A ring that was full then looks empty. */
static inline void ring_put(struct ring *ring, uint8_t byte)
{
	ring->byte[ring->head] = byte;
	ring->head = (ring->head + 1) % ring->size;
}

static inline uint8_t ring_peek(const struct ring *ring, unsigned int offset)
{
	return ring->byte[(ring->tail + offset) % ring->size];
}

static inline void ring_drop(struct ring *ring, unsigned int count)
{
	ring->tail = (ring->tail + count) % ring->size;
}

static inline uint8_t ring_take(struct ring *ring)
{
	uint8_t byte = ring_peek(ring, 0);

	ring_drop(ring, 1);
	return byte;
}

#endif
