/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of the model of the PIC18 board's stock firmware, shared by stock.c and esc.c */
#ifndef EMU_STOCK_H
#define EMU_STOCK_H

#include "emulator/models/pic18/pic18.h"

#define STOCK_STACK	8

/**
 * struct stock - The board with its original firmware
 * @display: the base; its faults count how often a bug of the firmware was triggered
 * @video: the video memory, into which the cursor is drawn
 * @ring: received bytes
 * @seen: the ring's head at the last video frame
 * @next_frame: when the next vertical blanking begins
 * @cycles: what is left of this video frame's cycle budget; negative after an overrun
 * @tx_count: the bytes in its transmit ring
 * @after_esc: whether the next byte is a command's letter
 * @letter: the command whose parameters are being parsed, or 0
 * @count: how many parameters are complete; not reset by a malformed command
 * @number: the parameter being parsed; not reset by a malformed command either
 * @stack: the complete parameters
 * @under: the saved character under the cursor, which may be stale
 * @shape: the character drawn for the cursor
 * @scrolls: counts scrolls, each of which rotates the rows in the firmware's memory
 * @frames: counts video frames in text mode
 */
struct stock {
	struct emu_display display;
	struct video video;
	struct ring ring;
	uint16_t seen;
	uint64_t next_frame;
	long cycles;
	unsigned int tx_count;
	bool after_esc;
	uint8_t letter;
	uint8_t count;
	uint16_t number;
	uint16_t stack[STOCK_STACK];
	uint8_t under;
	uint8_t shape;
	unsigned int scrolls;
	unsigned int frames;
};

const char *stock_byte(struct stock *stock, uint8_t byte);
void stock_blink(struct stock *stock);

#endif
