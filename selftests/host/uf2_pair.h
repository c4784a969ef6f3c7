/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests that run a UF2 file share */
#ifndef SELFTESTS_UF2_PAIR_H
#define SELFTESTS_UF2_PAIR_H

#include "pico.h"

#define RELEASED	"selftests/released/0.2/"
#define RELEASED_UF2	RELEASED "servga-pico-vga-demo-base.uf2"
#define MS		1000000ULL

/* Sends the bytes that are listed to both, alone or followed by @count random ones. */
#define BOTH(...)	send_both((uint8_t []){ __VA_ARGS__ }, sizeof((uint8_t []){ __VA_ARGS__ }))
#define NOISE(count, ...) \
	send_noise((uint8_t []){ __VA_ARGS__ }, sizeof((uint8_t []){ __VA_ARGS__ }), count)

/* The image, and the same decoder on the host */
extern struct talk image, model;

void send_both(const uint8_t *payload, size_t size);
void send_noise(const uint8_t *head, size_t head_size, size_t count);
void open_session(struct talk *talk);
void open_both(const struct emu_model *chip);
void end_both(void);
void paint_pixels(uint8_t size, uint8_t depth);
int wrong_pixels(void);
void assert_both_agree(void);
struct rig *rig_on_image(const struct emu_model *chip, const char *firmware, int width, int lines,
			 bool usb);
void assert_console_shown(struct rig *rig);

#endif
