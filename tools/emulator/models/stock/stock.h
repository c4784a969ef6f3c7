/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the board with its original firmware, shared by the two files that make it up */
#ifndef EMU_STOCK_H
#define EMU_STOCK_H

#include "emulator/models/pic18/pic18.h"

#define STOCK_STACK	8

/**
 * struct stock - The board with its original firmware
 * @display: what every model has; its faults count the times that one of the firmware's showed
 * @video: the picture, in whose memory the cursor is drawn
 * @ring: received bytes
 * @seen: the ring's head at the last frame
 * @next_frame: when its next blank lines begin
 * @cycles: what is left of this frame's; negative when in debt
 * @unsent: the bytes in its transmit ring
 * @after_esc: whether the next byte is a command's letter
 * @letter: the command whose parameters are arriving, or 0
 * @count: how many have ended; this outlives a spoilt command
 * @number: the one that is arriving; so does this
 * @stack: those that have ended
 * @under: the character that it believes to be under the cursor
 * @shape: what it draws for the cursor
 * @turns: how often the rows have been turned round by a scroll
 * @frames: counts frames of text mode
 */
struct stock {
	struct emu_display display;
	struct video video;
	struct ring ring;
	uint16_t seen;
	uint64_t next_frame;
	long cycles;
	unsigned int unsent;
	bool after_esc;
	uint8_t letter;
	uint8_t count;
	uint16_t number;
	uint16_t stack[STOCK_STACK];
	uint8_t under;
	uint8_t shape;
	unsigned int turns;
	unsigned int frames;
};

const char *stock_byte(struct stock *stock, uint8_t byte);
void stock_blink(struct stock *stock);

#endif
