/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface that each display model implements, and the table of models
 *
 * A model is the emulator's implementation of one kind of display. It decodes the bytes that the
 * driver sends, and shares nothing with the driver but <video/servga.h>.
 */
#ifndef EMU_MODEL_H
#define EMU_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define EMU_WIDTH_MAX	800
#define EMU_HEIGHT_MAX	600
#define EMU_SECOND_NS	1000000000ULL
/* One video frame: 525 lines of 455 cycles at 14.31818 MHz, in nanoseconds */
#define EMU_FRAME_NS	16683333ULL
/* The time step for a display that replies immediately */
#define EMU_STEP_NS	250000
/* In the place of a baud rate: the display is on USB, where the rate means nothing. */
#define EMU_USB		0

/**
 * struct emu_screenshot - An image of the screen
 * @width: in pixels
 * @height: in pixels
 * @pixel: 0xRRGGBB, @width to a line
 */
struct emu_screenshot {
	unsigned int width;
	unsigned int height;
	uint32_t pixel[EMU_WIDTH_MAX * EMU_HEIGHT_MAX];
};

/**
 * struct emu_display - Base of a display instance; the first member of each model's state
 * @model: its model
 * @now: the time in nanoseconds up to which it has run
 * @baud: the rate of its UART, or %EMU_USB
 * @usb_speed: on USB, the bytes that it takes in a second; 0 if the model times the bus itself
 * @button: whether its button is being held
 * @overflows: received bytes that it lost because its buffer was full
 * @faults: operations that were malformed, are not modelled, or would go wrong on the real one
 * @send: called with each byte that it starts to transmit, at @now
 * @context: for @send
 */
struct emu_display {
	const struct emu_model *model;
	uint64_t now;
	unsigned int baud;
	unsigned int usb_speed;
	bool button;
	unsigned long overflows;
	unsigned long faults;
	void (*send)(void *context, uint8_t byte);
	void *context;
};

/**
 * struct emu_model - One kind of display
 * @name: its name on the command line
 * @size: the size of its state
 * @baud: its rate when it is switched on
 * @immediate: whether it executes bytes on arrival, rather than in vertical blanking
 * @samples_bits: whether it must be given just what a UART makes of a byte at another rate
 * @create: sets up the factory state; all beyond &struct emu_display is zero on entry
 * @release: optional; frees what it holds besides its state
 * @power_on: resets it, keeping only non-volatile state
 * @receive: gives it a byte that has just arrived on the wire
 * @key: optional; presses and releases the key with an ASCII code on its own keyboard
 * @bus_reset: optional; resets its USB bus, if it is on one, which loses the bytes in flight
 * @run: lets it run up to a time
 * @next: returns the earliest time at which it may send a reply
 * @room: returns how many bytes it could be sent now without an overflow or a warning
 * @busy: returns whether more time would change anything without further bytes
 * @render: takes a screenshot that reflects every command executed so far
 * @render_fast: optional; a cheaper @render, which may lag by up to two video frames
 * @has_signal: optional; returns whether it makes the syncs, which otherwise it always does
 * @dump: prints its mode and video memory
 */
struct emu_model {
	const char *name;
	size_t size;
	unsigned int baud;
	bool immediate;
	bool samples_bits;
	void (*create)(struct emu_display *display);
	void (*release)(struct emu_display *display);
	void (*power_on)(struct emu_display *display);
	void (*receive)(struct emu_display *display, uint8_t byte);
	void (*key)(struct emu_display *display, uint8_t ascii);
	void (*bus_reset)(struct emu_display *display);
	void (*run)(struct emu_display *display, uint64_t until);
	uint64_t (*next)(const struct emu_display *display);
	unsigned int (*room)(const struct emu_display *display);
	bool (*busy)(const struct emu_display *display);
	void (*render)(const struct emu_display *display, struct emu_screenshot *shot);
	void (*render_fast)(const struct emu_display *display, struct emu_screenshot *shot);
	bool (*has_signal)(const struct emu_display *display);
	void (*dump)(const struct emu_display *display, FILE *out);
};

/*
 * The table of models. A new model needs a folder under models/, and a row here. @prefix is empty
 * to declare the models, and & to list their addresses.
 */
#define EMU_MODELS(prefix)	\
	prefix emu_pic18,	\
	prefix emu_hex,		\
	prefix emu_stock,	\
	prefix emu_agon,	\
	prefix emu_avr,		\
	prefix emu_pico,	\
	prefix emu_uf2,		\
	prefix emu_pico2,	\
	prefix emu_pico2_uf2

extern const struct emu_model EMU_MODELS(/* no prefix */);

/* The HEX file that the next servga-hex display is programmed with; its .sym lies beside it. */
extern const char *hex_firmware;

const struct emu_model *emu_model_find(const char *name);
struct emu_display *emu_display_new(const struct emu_model *model,
				    void (*send)(void *context, uint8_t byte), void *context);
unsigned int emu_nominal_baud(unsigned int baud);
void emu_display_frame(struct emu_display *display);
void emu_display_free(struct emu_display *display);

#endif
