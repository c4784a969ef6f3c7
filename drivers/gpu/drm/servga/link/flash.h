/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_LINK_FLASH_H
#define SERVGA_LINK_FLASH_H

#include "link/link.h"

#define SERVGA_FLASH_BYTES	(SERVGA_STORE_PIECES * SERVGA_STORE_PIECE)

/**
 * enum servga_flash_job - What is to be done with the board's pictures in flash
 * @SERVGA_FLASH_LIST: find which slots hold one
 * @SERVGA_FLASH_STORE: store one
 * @SERVGA_FLASH_RECALL: show one in the place of the framebuffer
 * @SERVGA_FLASH_RESUME: show the framebuffer again
 */
enum servga_flash_job {
	SERVGA_FLASH_LIST,
	SERVGA_FLASH_STORE,
	SERVGA_FLASH_RECALL,
	SERVGA_FLASH_RESUME,
};

/**
 * enum servga_flash_state - How the last job stands
 * @SERVGA_FLASH_DONE: it succeeded, or there has been none
 * @SERVGA_FLASH_BUSY: it is going on
 * @SERVGA_FLASH_EMPTY: the slot holds no picture; after storing, it did not read back right
 * @SERVGA_FLASH_LOST: the link was down, or went down
 * @SERVGA_FLASH_UNSUPPORTED: the display has no flash for pictures
 */
enum servga_flash_state {
	SERVGA_FLASH_DONE,
	SERVGA_FLASH_BUSY,
	SERVGA_FLASH_EMPTY,
	SERVGA_FLASH_LOST,
	SERVGA_FLASH_UNSUPPORTED,
};

/**
 * struct servga_flash - Work on the board's pictures in flash; all zero when there has been none
 * @job: the last job
 * @slot: its slot
 * @picture: the picture to store, which must last while the job is busy
 * @state: how it stands
 * @step: the packets of it that have been sent
 * @stored: the bytes of the picture among them
 * @slots: a bit for each slot that held a picture when the board was last asked
 * @list_at: when to ask that again, in ms; 0 before the first time
 * @connects: the link's count of connections when the job began
 * @recalled: whether the board is to show a slot and not the framebuffer
 * @recalled_slot: which
 * @showing: the link's count of connections when it was last told so
 */
struct servga_flash {
	enum servga_flash_job job;
	u8 slot;
	const u8 *picture;
	enum servga_flash_state state;
	unsigned int step;
	unsigned int stored;
	u8 slots;
	u64 list_at;
	u64 connects;
	bool recalled;
	u8 recalled_slot;
	u64 showing;
};

/* Returns whether the screen is not the framebuffer's. */
static inline bool servga_flash_has_screen(const struct servga_flash *flash)
{
	return flash->recalled ||
	       (flash->state == SERVGA_FLASH_BUSY && flash->job == SERVGA_FLASH_STORE);
}

void servga_flash_begin(struct servga_flash *flash, const struct servga_link *link,
			enum servga_flash_job job, u8 slot, const u8 *picture);
u64 servga_flash_run(struct servga_flash *flash, struct servga_link *link,
		     struct servga_batch *batch, u64 now);

#endif
