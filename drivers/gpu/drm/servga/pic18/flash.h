/* SPDX-License-Identifier: GPL-2.0-only */
/* Jobs on the pictures in the PIC18 board's flash, which use the link and bypass the encoder */
#ifndef SERVGA_PIC18_FLASH_H
#define SERVGA_PIC18_FLASH_H

#include <linux/kernel.h>

#include "link/link.h"

#define SERVGA_FLASH_BYTES	(SERVGA_STORE_PIECES * SERVGA_STORE_PIECE)

/**
 * enum servga_flash_job - An operation on the pictures in the PIC18 board's flash
 * @SERVGA_FLASH_LIST: find which slots hold a picture
 * @SERVGA_FLASH_STORE: store a picture in a slot
 * @SERVGA_FLASH_RECALL: show a slot instead of the framebuffer
 * @SERVGA_FLASH_RESUME: show the framebuffer again
 */
enum servga_flash_job {
	SERVGA_FLASH_LIST,
	SERVGA_FLASH_STORE,
	SERVGA_FLASH_RECALL,
	SERVGA_FLASH_RESUME,
};

/**
 * enum servga_flash_state - The state of the last job
 * @SERVGA_FLASH_DONE: the job succeeded, or there has been none
 * @SERVGA_FLASH_BUSY: the job is in progress
 * @SERVGA_FLASH_EMPTY: the slot holds no picture; after a store, verification failed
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
 * struct servga_flash - The state of flash jobs; all zero before the first
 * @job: the last job
 * @slot: the job's slot
 * @picture: the picture to store, which must stay valid while the job is busy
 * @state: the job's state
 * @step: the number of store commands sent
 * @stored: the number of bytes of @picture sent
 * @slots: a bit for each slot that held a picture at the last query
 * @list_at: when to repeat the query, in ms; 0 before the job's first query
 * @connects: the link's connection count when the job began
 * @recalled: whether the display should show a slot instead of the framebuffer
 * @recalled_slot: the slot to show
 * @shown_on_connect: the link's connection count when the show command was sent, or 0 if it is
 *                    still due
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
	u64 shown_on_connect;
};

/* Returns whether a recalled picture or a store in progress displaces the framebuffer. */
static inline bool servga_flash_has_screen(const struct servga_flash *flash)
{
	return flash->recalled ||
	       (flash->state == SERVGA_FLASH_BUSY && flash->job == SERVGA_FLASH_STORE);
}

#ifdef CONFIG_DRM_SERVGA_PIC18
void servga_flash_begin(struct servga_flash *flash, const struct servga_link *link,
			enum servga_flash_job job, u8 slot, const u8 *picture);
u64 servga_flash_run(struct servga_flash *flash, struct servga_link *link,
		     struct servga_batch *batch, u64 now);
#else
static inline void servga_flash_begin(struct servga_flash *flash, const struct servga_link *link,
				      enum servga_flash_job job, u8 slot, const u8 *picture)
{
	flash->state = job == SERVGA_FLASH_RESUME ? SERVGA_FLASH_DONE : SERVGA_FLASH_UNSUPPORTED;
}

static inline u64 servga_flash_run(struct servga_flash *flash, struct servga_link *link,
				   struct servga_batch *batch, u64 now)
{
	return U64_MAX;
}
#endif

#endif
