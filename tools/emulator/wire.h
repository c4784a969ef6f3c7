/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated serial line between the host and a display model */
#ifndef EMU_WIRE_H
#define EMU_WIRE_H

#include "emulator/models/model.h"

#define WIRE_QUEUE	4096
/* The longest setting of an FTDI adapter's timer */
#define WIRE_LATENCY_MAX_MS	255

/* What the host's UART is connected to; chosen by --line */
enum wire_condition {
	WIRE_OK,
	WIRE_ONE_WAY,	/* the display, without its return wire */
	WIRE_UNPLUGGED,	/* nothing, though the display keeps its power */
	WIRE_STALLED,	/* a display that has hung, and takes no bytes */
	WIRE_ECHO,	/* a loopback */
	WIRE_GETTY,	/* a login prompt */
	WIRE_GARBAGE,	/* random bytes without end */
	WIRE_IMPOSTOR,	/* a board that identifies itself with impossible sizes */
	WIRE_CONDITIONS,
};

/**
 * struct wire_byte - A byte in flight
 * @due: when its stop bit arrives
 * @baud: the rate at which it was sent
 * @value: the byte
 */
struct wire_byte {
	uint64_t due;
	unsigned int baud;
	uint8_t value;
};

/**
 * struct wire_lane - One direction of the wire
 * @byte: the bytes in flight
 * @first: the index of the oldest
 * @count: how many there are
 * @free_at: when the sender's UART has sent them all
 */
struct wire_lane {
	struct wire_byte byte[WIRE_QUEUE];
	unsigned int first;
	unsigned int count;
	uint64_t free_at;
};

/**
 * struct wire - A display at the end of a wire, in simulated time
 * @display: the display
 * @down: bytes to the display
 * @up: bytes from the display
 * @now: the time in nanoseconds
 * @powered: whether the display is switched on
 * @noise: the probability that a byte is corrupted or lost
 * @slip: the probability that a byte is duplicated, or has a random one inserted before it
 * @bad_above: the rate above which one byte in twenty is corrupted, or 0
 * @latency: for how many nanoseconds the host's USB adapter holds received bytes back
 * @released: how many of the bytes in @up the adapter has passed on
 * @condition: what the host is connected to
 * @seed: the state of the random number generator
 */
struct wire {
	struct emu_display *display;
	struct wire_lane down;
	struct wire_lane up;
	uint64_t now;
	bool powered;
	double noise;
	double slip;
	unsigned int bad_above;
	uint64_t latency;
	unsigned int released;
	enum wire_condition condition;
	unsigned short seed[3];
};

void wire_init(struct wire *wire, const struct emu_model *model, double noise, unsigned int seed);
enum wire_condition wire_condition_find(const char *name);
void wire_release(struct wire *wire);
void wire_power(struct wire *wire, bool on);
void wire_write(struct wire *wire, uint8_t byte, unsigned int baud);
bool wire_read(struct wire *wire, uint8_t *byte, unsigned int baud);
uint64_t wire_next_event(const struct wire *wire);
void wire_advance(struct wire *wire, uint64_t now);
bool wire_has_signal(const struct wire *wire);
void wire_render(const struct wire *wire, struct emu_screenshot *shot);
void wire_render_fast(const struct wire *wire, struct emu_screenshot *shot);

#endif
