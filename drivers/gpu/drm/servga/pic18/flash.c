// SPDX-License-Identifier: GPL-2.0-only
/*
 * Storing and recalling pictures in the PIC18 board's flash
 *
 * Jobs come from sysfs and send their commands over the link, ahead of the encoder's batches.
 * Nothing else in the driver writes flash.
 *
 * A store is BEGIN, DATA in pieces, and COMMIT with a CRC, which leaves the slot empty if it is
 * wrong. LIST then asks which slots hold a picture. A recall starts with that question, and then
 * sends SHOW, again after every reconnection, until a resume gives the screen back to the
 * framebuffer. Below, link->session.size is the number of bytes not yet acknowledged.
 */

#include <linux/bitops.h>
#include <linux/crc-ccitt.h>
#include <linux/kernel.h>

#include "pic18/flash.h"

/* When to repeat an unanswered query: sooner recovers faster, but may only add to a queue. */
#define LIST_RETRY_MS	500
/* STORE_BEGIN, a STORE_DATA for each piece, and STORE_COMMIT */
#define STORE_STEPS	(SERVGA_STORE_PIECES + 2)

/* Starts a job, or sets the state to why it cannot run. No other job may be busy. */
void servga_flash_begin(struct servga_flash *flash, const struct servga_link *link,
			enum servga_flash_job job, u8 slot, const u8 *picture)
{
	flash->job = job;
	flash->slot = slot;
	flash->picture = picture;
	flash->step = 0;
	flash->stored = 0;
	flash->list_at = 0;
	flash->connects = link->wire.counters.connects;

	if (job == SERVGA_FLASH_RESUME) {
		flash->recalled = false;
		flash->state = SERVGA_FLASH_DONE;
	} else if (!servga_link_is_up(link)) {
		flash->state = SERVGA_FLASH_LOST;
	} else if (servga_link_is_streaming(link) || !(link->features & SERVGA_FEATURE_STORE)) {
		flash->state = SERVGA_FLASH_UNSUPPORTED;
	} else {
		flash->state = SERVGA_FLASH_BUSY;
	}
}

/* Adds the next store command to a batch. Any batch with room has enough for BEGIN or COMMIT. */
static void servga_flash_store(struct servga_flash *flash, const struct servga_link *link,
			       struct servga_batch *batch)
{
	u16 crc;

	/* The PIC18 may not receive while it writes a row of flash, so wait for its ACK. */
	if (flash->stored % SERVGA_STORE_ROW == 0 && link->session.size)
		return;

	if (!flash->step) {
		/* The key guards against noise that happens to look like this command. */
		servga_batch_add(batch, SERVGA_OP_STORE_BEGIN, flash->slot, SERVGA_STORE_KEY & 0xff,
				 SERVGA_STORE_KEY >> 8);
		flash->shown_on_connect = 0;
	} else if (flash->stored == SERVGA_FLASH_BYTES) {
		crc = crc_ccitt(SERVGA_CRC_INIT, flash->picture, SERVGA_FLASH_BYTES);
		servga_batch_add(batch, SERVGA_OP_STORE_COMMIT, crc & 0xff, crc >> 8);
	} else if (servga_batch_room(batch) > SERVGA_STORE_PIECE) {
		servga_batch_put(batch, SERVGA_OP_STORE_DATA);
		servga_batch_write(batch, flash->picture + flash->stored, SERVGA_STORE_PIECE);
		flash->stored += SERVGA_STORE_PIECE;
	} else {
		/*
		 * Errors have made the link shorten its packets below the size of a piece. Each ACK
		 * lengthens them again, so send a harmless command: unblank the screen.
		 */
		if (!link->session.size)
			servga_batch_add(batch, SERVGA_OP_DARK, 0);
		return;
	}
	flash->step++;
}

/*
 * Asks which slots hold a picture, and ends the job with the answer. The PIC18 may not receive
 * while it writes or shows a picture, so then the question waits until all else has been
 * acknowledged.
 */
static void servga_flash_list(struct servga_flash *flash, struct servga_link *link,
			      struct servga_batch *batch, u64 now)
{
	if (flash->list_at && link->slots >= 0) {
		flash->slots = link->slots;
		flash->state = flash->job == SERVGA_FLASH_LIST || flash->slots & BIT(flash->slot) ?
			       SERVGA_FLASH_DONE : SERVGA_FLASH_EMPTY;
		if (flash->job == SERVGA_FLASH_RECALL && flash->state == SERVGA_FLASH_DONE) {
			flash->recalled = true;
			flash->recalled_slot = flash->slot;
			flash->shown_on_connect = 0;
		}
	} else if (now >= flash->list_at &&
		   (!link->session.size || !servga_flash_has_screen(flash))) {
		link->slots = -1;
		flash->list_at = now + LIST_RETRY_MS;
		servga_batch_put(batch, SERVGA_OP_STORE_LIST);
	}
}

/**
 * servga_flash_run() - Send what the job and the link allow now
 * @flash: the job's state
 * @link: the link
 * @batch: scratch space
 * @now: the time in ms
 *
 * Return: when to call again, unless bytes arrive first.
 */
u64 servga_flash_run(struct servga_flash *flash, struct servga_link *link,
		     struct servga_batch *batch, u64 now)
{
	u64 connects = link->wire.counters.connects;

	if (flash->state == SERVGA_FLASH_BUSY &&
	    (link->state != SERVGA_LINK_UP || connects != flash->connects))
		flash->state = SERVGA_FLASH_LOST;
	flash->recalled &= !servga_link_is_streaming(link);

	while (link->state == SERVGA_LINK_UP) {
		servga_link_start_batch(link, batch);
		if (!servga_batch_room(batch))
			break;

		if (flash->state == SERVGA_FLASH_BUSY && flash->job == SERVGA_FLASH_STORE &&
		    flash->step < STORE_STEPS)
			servga_flash_store(flash, link, batch);
		else if (flash->state == SERVGA_FLASH_BUSY)
			servga_flash_list(flash, link, batch, now);

		if (flash->state != SERVGA_FLASH_BUSY && flash->recalled &&
		    flash->shown_on_connect != connects) {
			servga_batch_add(batch, SERVGA_OP_DARK, 0, SERVGA_OP_STORE_SHOW,
					 flash->recalled_slot);
			flash->shown_on_connect = connects;
		}
		if (!batch->size)
			break;
		servga_link_send(link, batch, now);
	}
	return flash->state == SERVGA_FLASH_BUSY && flash->list_at > now ? flash->list_at : U64_MAX;
}
