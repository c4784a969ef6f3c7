// SPDX-License-Identifier: GPL-2.0-only
// What the host's end of the UART and of USB have in common. All times are in ticks.
// @ts-check

/** A tick is a cycle of the usual system clock. */
export const TICK_HZ = 126e6;

export class Port {
	/** When step() is next due */
	at = Infinity;
	/** When a byte last crossed the port, in either direction */
	activeAt = 0;
	/** How many bytes the chip has lost */
	overruns = 0;
	/** @type {{ byte: number, at: number }[]} The bytes that the chip has yet to take */
	queue = [];
	/** @type {number[]} The time, the value and the baud rate of each byte from the chip */
	sent = [];

	/**
	 * Queues a byte that the host writes at a time, which is not in the past.
	 * @param {number} byte
	 * @param {number} at
	 */
	write(byte, at) {
		this.queue.push({ byte, at });
	}
}
