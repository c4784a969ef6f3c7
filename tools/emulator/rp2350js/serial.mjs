// SPDX-License-Identifier: GPL-2.0-only
// The host's end of the UART. rp2350js does not pace received bytes, so this does.
// @ts-check
import { TICK_HZ, Port } from './port.mjs';

const FUNCTION_UART = 2, RX_FULL = 0x40, BITS_PER_BYTE = 10;

export class SerialPort extends Port {
	/** @type {any} */ chip;
	/** @type {any} */ uart;
	/** When the line can have carried another byte */
	freeAt = 0;

	/** @param {number} rxPin The chip transmits on the pin before it. */
	constructor(rxPin) {
		super();
		this.rxPin = rxPin;
	}

	/**
	 * Connects to a chip that has just been reset.
	 * @param {any} chip
	 * @param {import('./chip.mjs').Kind} _kind
	 * @param {() => number} now
	 */
	connect(chip, _kind, now) {
		this.chip = chip;
		this.uart = chip.uart[(this.rxPin + 4) >> 3 & 1];
		this.uart.onByte = (/** @type {number} */ byte) => {
			if (this.isUartPin(this.rxPin - 1))
				this.sent.push(this.activeAt = now(), byte, this.baud);
		};
	}

	/** @param {number} pin */
	isUartPin(pin) {
		return this.chip.gpio[pin].functionSelect === FUNCTION_UART;
	}

	/** @returns {number} The chip's rate, or 0 until it has set one */
	get baud() {
		return this.uart.baudDivider ? this.uart.baudRate : 0;
	}

	/** @param {number} _tick */
	isQuiet(_tick) {
		return !this.queue.length;
	}

	/**
	 * @param {number} byte
	 * @param {number} at
	 */
	write(byte, at) {
		super.write(byte, at);
		this.schedule();
	}

	schedule() {
		this.at = this.queue.length ? Math.ceil(Math.max(this.queue[0].at, this.freeAt)) : Infinity;
	}

	/**
	 * Gives the UART the next byte. One that comes before the firmware has set it up is lost.
	 * @param {number} tick
	 */
	step(tick) {
		const { byte, at } = this.queue[0];

		this.queue.shift();
		if (this.baud && this.isUartPin(this.rxPin)) {
			this.freeAt = Math.max(at, this.freeAt) + TICK_HZ * BITS_PER_BYTE / this.baud;
			if (this.uart.flags & RX_FULL)
				this.overruns++;
			else
				this.uart.feedByte(byte);
		}
		this.activeAt = tick;
		this.schedule();
	}
}
