// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated serial line between the host and a display model
 *
 * Each byte takes ten bit times, may be corrupted, lost or duplicated, and arrives as garbage if
 * the two ends' baud rates differ.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <video/servga.h>

#include "emulator/models/crc.h"
#include "wire.h"

#define BITS_PER_BYTE	10
#define BAD_RATE_NOISE	0.05
#define GARBAGE_AHEAD	64
/* The data in a full USB packet from an FTDI adapter */
#define PACKET_BYTES	62

static bool chance(struct wire *wire, double probability)
{
	return probability > 0 && erand48(wire->seed) < probability;
}

static void lane_add(struct wire_lane *lane, uint8_t value, unsigned int baud)
{
	if (lane->count < WIRE_QUEUE)
		lane->byte[(lane->first + lane->count++) % WIRE_QUEUE] = (struct wire_byte){
			lane->free_at, baud, value
		};
}

static uint64_t byte_time(const struct wire *wire, unsigned int baud)
{
	if (baud != EMU_USB)
		return BITS_PER_BYTE * EMU_SECOND_NS / baud;
	return wire->display->usb_speed ? EMU_SECOND_NS / wire->display->usb_speed : 0;
}

static void lane_push(struct wire *wire, struct wire_lane *lane, uint8_t value, unsigned int baud,
		      uint64_t not_before)
{
	if (lane->count == WIRE_QUEUE)
		return;
	if (wire->display->baud == EMU_USB)
		baud = EMU_USB;
	lane->free_at = MAX(lane->free_at, not_before) + byte_time(wire, baud);

	if (chance(wire, wire->slip))
		lane_add(lane, chance(wire, 0.5) ? value : nrand48(wire->seed), baud);
	if (chance(wire,
		   wire->bad_above && baud > wire->bad_above ? BAD_RATE_NOISE : wire->noise)) {
		if (chance(wire, 0.5))
			return;
		value ^= 1 + nrand48(wire->seed) % 255;
	}
	lane_add(lane, value, baud);
}

/* Takes the oldest byte if it has arrived by @now, as a UART at @baud would receive it. */
static bool lane_pop(struct wire *wire, struct wire_lane *lane, uint64_t now, unsigned int baud,
		     uint8_t *value)
{
	const struct wire_byte *byte = &lane->byte[lane->first];

	if (!lane->count || byte->due > now)
		return false;
	*value = !baud || byte->baud == baud || byte->baud == EMU_USB ? byte->value :
									nrand48(wire->seed);
	lane->first = (lane->first + 1) % WIRE_QUEUE;
	lane->count--;
	return true;
}

/* Returns the line's level during a byte's start bit, 0, or any later one. */
static bool level_of(uint8_t value, unsigned int bit)
{
	return bit >= BITS_PER_BYTE - 1 || value << 1 >> bit & 1;
}

/*
 * Gives the display what its UART makes of a byte at another rate. It starts at each falling edge
 * for which it is free, samples in the middle of its own bits, and reports a framing error as 0.
 */
static void receive_sampled(struct emu_display *display, struct wire_byte byte)
{
	uint64_t baud = display->baud;

	for (unsigned int edge = 0; edge < BITS_PER_BYTE - 1; edge++) {
		unsigned int frame = 0, at = edge;

		if (level_of(byte.value, edge) || (edge && !level_of(byte.value, edge - 1)))
			continue;
		for (unsigned int bit = 0; bit < BITS_PER_BYTE; bit++) {
			at = edge + (2 * bit + 1) * byte.baud / (2 * baud);
			frame |= level_of(byte.value, at) << bit;
		}
		if (frame & 1)
			continue;
		display->model->receive(display, frame >> (BITS_PER_BYTE - 1) ? frame >> 1 : 0);
		edge = at;
	}
}

/* Gives the display the oldest byte, if that has arrived. */
static void deliver(struct wire *wire)
{
	struct emu_display *display = wire->display;
	struct wire_byte sent = wire->down.byte[wire->down.first];
	uint8_t byte;

	if (!lane_pop(wire, &wire->down, wire->now, display->baud, &byte) || !wire->powered)
		return;
	if (display->model->samples_bits && display->baud != EMU_USB && sent.baud != EMU_USB &&
	    sent.baud != display->baud)
		receive_sampled(display, sent);
	else
		display->model->receive(display, byte);
}

static void display_tx(void *context, uint8_t byte)
{
	struct wire *wire = context;

	if (wire->condition == WIRE_OK)
		lane_push(wire, &wire->up, byte, wire->display->baud, wire->display->now);
}

/* Returns the wire condition with that name, or %WIRE_CONDITIONS. */
enum wire_condition wire_condition_find(const char *name)
{
	static const char *const names[WIRE_CONDITIONS] = {
		"ok", "one-way", "unplugged", "stalled", "echo", "getty", "garbage", "impostor",
	};
	enum wire_condition condition = 0;

	while (condition < WIRE_CONDITIONS && strcmp(names[condition], name))
		condition++;
	return condition;
}

/* Starts at time 0, with the display switched off. */
void wire_init(struct wire *wire, const struct emu_model *model, double noise, unsigned int seed)
{
	memset(wire, 0, sizeof(*wire));
	wire->noise = noise;
	wire->seed[1] = seed;
	wire->seed[2] = seed >> 16;
	wire->display = emu_display_new(model, display_tx, wire);
}

void wire_release(struct wire *wire)
{
	emu_display_free(wire->display);
}

/* Switching on a display that is on resets it. */
void wire_power(struct wire *wire, bool on)
{
	wire->powered = on;
	wire->up.count = 0;
	wire->released = 0;
	wire->display->now = wire->now;
	if (on)
		wire->display->model->power_on(wire->display);
}

static void impersonate(struct wire *wire, unsigned int baud)
{
	uint8_t message[2 + SERVGA_ID_SIZE + SERVGA_CRC_SIZE] = { SERVGA_IDENT, SERVGA_ID_SIZE };
	uint16_t crc = SERVGA_CRC_INIT;

	memset(message + 2, 0xff, SERVGA_ID_SIZE);
	for (size_t i = 0; i < sizeof(message); i++) {
		if (i >= sizeof(message) - SERVGA_CRC_SIZE)
			message[i] = crc;
		crc = emu_crc(crc, message[i]);
		lane_push(wire, &wire->up, message[i], baud, wire->now);
	}
}

/* Gives a byte to the host's UART, which is set to @baud. */
void wire_write(struct wire *wire, uint8_t byte, unsigned int baud)
{
	if (wire->condition == WIRE_OK || wire->condition == WIRE_ONE_WAY)
		lane_push(wire, &wire->down, byte, baud, wire->now);
	if (wire->condition == WIRE_IMPOSTOR && byte == SERVGA_ESC_IDENTIFY)
		impersonate(wire, baud);
	if (wire->condition == WIRE_ECHO || wire->condition == WIRE_GETTY)
		lane_push(wire, &wire->up, byte, baud, wire->now);
	if (wire->condition == WIRE_GETTY && (byte == '\r' || byte == '\n' || chance(wire, 0.2)))
		for (const char *prompt = "\r\nlogin: "; *prompt; prompt++)
			lane_push(wire, &wire->up, *prompt, baud, wire->now);
}

/*
 * Returns when the host gets the oldest byte from the display. An adapter sends a packet once it is
 * full or its timer expires. This takes the worst case, in which the timer starts with that byte.
 */
static uint64_t release_time(const struct wire *wire)
{
	const struct wire_lane *up = &wire->up;
	uint64_t expiry = up->byte[up->first].due + (wire->released ? 0 : wire->latency);

	if (up->count < PACKET_BYTES)
		return expiry;
	return MIN(expiry, up->byte[(up->first + PACKET_BYTES - 1) % WIRE_QUEUE].due);
}

/* Takes a byte, if there is one, from the host's UART, which is set to @baud; 0 suits any. */
bool wire_read(struct wire *wire, uint8_t *byte, unsigned int baud)
{
	const struct wire_lane *up = &wire->up;

	if (!wire->released) {
		uint64_t sent = release_time(wire);

		while (sent <= wire->now && wire->released < up->count &&
		       up->byte[(up->first + wire->released) % WIRE_QUEUE].due <= sent)
			wire->released++;
	}
	if (!wire->released)
		return false;
	wire->released--;
	return lane_pop(wire, &wire->up, wire->now, baud, byte);
}

/* Returns when the host might next have something to read. */
uint64_t wire_next_event(const struct wire *wire)
{
	const struct wire_lane *up = &wire->up;
	uint64_t next = wire->powered ? wire->display->model->next(wire->display) :
					wire->now + EMU_FRAME_NS;

	if (wire->down.count && wire->display->model->immediate)
		next = MIN(next, wire->now + EMU_STEP_NS);
	return up->count ? MIN(release_time(wire), next) : next;
}

/* Runs the display up to @now. */
void wire_advance(struct wire *wire, uint64_t now)
{
	struct emu_display *display = wire->display;
	struct wire_lane *down = &wire->down;

	while (wire->condition == WIRE_GARBAGE && wire->up.count < GARBAGE_AHEAD)
		lane_push(wire, &wire->up, nrand48(wire->seed), display->baud, wire->now);

	while (wire->now < now) {
		uint64_t due = down->count ? down->byte[down->first].due : now;

		wire->now = due < now ? due : now;
		if (wire->powered)
			display->model->run(display, wire->now);
		deliver(wire);
	}
}

/* Returns whether the monitor is being sent syncs. */
bool wire_has_signal(const struct wire *wire)
{
	const struct emu_model *model = wire->display->model;

	return wire->powered && (!model->has_signal || model->has_signal(wire->display));
}

/* Takes a cheap screenshot, which may lag by two video frames. Without power it is black. */
void wire_render_fast(const struct wire *wire, struct emu_screenshot *shot)
{
	const struct emu_model *model = wire->display->model;

	(model->render_fast ?: model->render)(wire->display, shot);
	if (!wire->powered)
		memset(shot->pixel, 0, sizeof(shot->pixel));
}

/* Takes an up-to-date screenshot. Without power it is black. */
void wire_render(const struct wire *wire, struct emu_screenshot *shot)
{
	if (wire->powered)
		wire->display->model->render(wire->display, shot);
	else
		wire_render_fast(wire, shot);
}
