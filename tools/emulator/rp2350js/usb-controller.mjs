// SPDX-License-Identifier: GPL-2.0-only
// Either chip's USB controller in device mode, as a host sees it: one transaction at a time.
//
// It takes the place of rp2350js's own, which finishes a transfer as soon as the firmware offers a
// buffer, and has no frames, addresses, NAKs or data toggles. Section 4.1 of the RP2040's data
// sheet has the registers. An endpoint with two buffers must interrupt after each.
// @ts-check
import { BasePeripheral } from 'rp2350js';

const BASE = 0x50110;
const ADDR_ENDP = 0x00, MAIN_CTRL = 0x40, SOF_RD = 0x48, SIE_CTRL = 0x4c, SIE_STATUS = 0x50;
const BUFF_STATUS = 0x58, EP_ABORT = 0x60, EP_ABORT_DONE = 0x64, EP_STALL_ARM = 0x68;
const INTR = 0x8c, INTE = 0x90, INTS = 0x98;
const CONTROLLER_EN = 1, PULLUP_EN = 1 << 16, SETUP_REC = 1 << 17, BUS_RESET = 1 << 19;
const INT_BUFF_STATUS = 1 << 4, INT_BUS_RESET = 1 << 12, INT_SETUP = 1 << 16, INT_SOF = 1 << 17;
// In the dual-port RAM: each endpoint's control word, and its buffer's
const ENABLE = 1 << 31, DOUBLE_BUFFERED = 1 << 30, INTERRUPT_PER_BUFFER = 1 << 29;
const BUFFER_CONTROL = 0x80, EP0_BUFFER = 0x100, SECOND_BUFFER = 64;
const LENGTH = 0x3ff, AVAILABLE = 1 << 10, STALL = 1 << 11, FROM_FIRST = 1 << 12, DATA1 = 1 << 13;
const FULL = 1 << 15;

/** The bit of an endpoint's address that says that data goes to the host */
export const IN = 0x80;

/**
 * Returns an endpoint's place in the controller's tables and bit masks.
 * @param {number} endpoint
 */
function indexOf(endpoint) {
	return 2 * (endpoint & 15) + (endpoint & IN ? 0 : 1);
}

export class UsbController extends BasePeripheral {
	registers = new Uint32Array(0x400);
	frameStarted = false;
	/** Which buffer each endpoint uses next, if it has two */
	selectors = new Uint8Array(32);

	/**
	 * @param {any} chip
	 * @param {number} interrupt
	 * @param {() => void} onChange Called when the firmware writes to the dual-port RAM
	 */
	constructor(chip, interrupt, onChange) {
		super(chip, 'USB');
		this.chip = chip;
		this.interrupt = interrupt;
		chip.peripherals[BASE] = this;
		chip.usbCtrl.DPRAMUpdated = onChange;
	}

	/** @param {number} offset */
	get(offset) {
		return this.registers[offset >> 2 & 0x3ff];
	}

	/**
	 * @param {number} offset
	 * @param {number} value
	 */
	set(offset, value) {
		this.registers[offset >> 2] = value;
		this.chip.setInterrupt(this.interrupt, !!(this.causes & this.get(INTE)));
	}

	get causes() {
		return (this.get(BUFF_STATUS) ? INT_BUFF_STATUS : 0) |
		       (this.get(SIE_STATUS) & BUS_RESET ? INT_BUS_RESET : 0) |
		       (this.get(SIE_STATUS) & SETUP_REC ? INT_SETUP : 0) |
		       (this.frameStarted ? INT_SOF : 0);
	}

	/** @param {number} offset */
	readUint32(offset) {
		if (offset === SOF_RD) {
			this.frameStarted = false;
			this.set(SOF_RD, this.get(SOF_RD));
		}
		return offset === INTR ? this.causes :
		       offset === INTS ? this.causes & this.get(INTE) :
		       this.get(offset === EP_ABORT_DONE ? EP_ABORT : offset);
	}

	/**
	 * @param {number} offset
	 * @param {number} value
	 */
	writeUint32(offset, value) {
		const clears = offset === SIE_STATUS || offset === BUFF_STATUS;

		this.set(offset, clears ? this.get(offset) & ~this.rawWriteValue : value);
	}

	/** Whether the host can see a device */
	get attached() {
		return !!(this.get(MAIN_CTRL) & CONTROLLER_EN && this.get(SIE_CTRL) & PULLUP_EN);
	}

	/** Only the firmware forgets the address and closes the endpoints. */
	busReset() {
		this.set(SIE_STATUS, this.get(SIE_STATUS) | BUS_RESET);
	}

	/** @param {number} number */
	startFrame(number) {
		this.frameStarted = true;
		this.set(SOF_RD, number & 0x7ff);
	}

	/** @param {number} address */
	hasAddress(address) {
		return this.attached && (this.get(ADDR_ENDP) & 0x7f) === address;
	}

	/** @param {number[]} bytes */
	setup(bytes) {
		this.chip.usbDPRAM.set(bytes);
		this.set(EP_STALL_ARM, 0);
		this.set(SIE_STATUS, this.get(SIE_STATUS) | SETUP_REC);
	}

	/** @param {number} offset */
	word(offset) {
		return this.chip.usbDPRAMView.getUint32(offset, true);
	}

	/**
	 * Returns the endpoint's control word, and its next buffer's number and 16 bits of control.
	 * @param {number} index
	 */
	next(index) {
		const control = index < 2 ? ENABLE : this.word(4 * index);
		const both = this.word(BUFFER_CONTROL + 4 * index);
		const number = control & DOUBLE_BUFFERED && !(both & FROM_FIRST) ? this.selectors[index] : 0;

		return { control, number, buffer: both >>> 16 * number & 0xffff };
	}

	/**
	 * Returns how the controller would answer a token now.
	 * @param {number} address
	 * @param {number} endpoint
	 * @returns {'ready' | 'nak' | 'stall' | 'silence'}
	 */
	answer(address, endpoint) {
		const index = indexOf(endpoint), { control, buffer } = this.next(index);

		if (!this.hasAddress(address) || !(control & ENABLE))
			return 'silence';
		if (control & DOUBLE_BUFFERED && !(control & INTERRUPT_PER_BUFFER))
			throw new Error('a USB interrupt for every second buffer is not modelled');
		if (buffer & STALL && (index >= 2 || this.get(EP_STALL_ARM) >> index & 1))
			return 'stall';
		return buffer & AVAILABLE && !(this.get(EP_ABORT) >> index & 1) ? 'ready' : 'nak';
	}

	/**
	 * Returns the buffer that a ready endpoint offers, and its data toggle.
	 * @param {number} endpoint
	 * @returns {{ bytes: Uint8Array, toggle: boolean }}
	 */
	buffer(endpoint) {
		const index = indexOf(endpoint), { control, number, buffer } = this.next(index);
		const start = index < 2 ? EP0_BUFFER : (control & 0xffc0) + number * SECOND_BUFFER;

		return {
			bytes: this.chip.usbDPRAM.subarray(start, start + (buffer & LENGTH)),
			toggle: !!(buffer & DATA1),
		};
	}

	/**
	 * Gives that buffer back to the firmware.
	 * @param {number} endpoint
	 * @param {number} length
	 */
	complete(endpoint, length) {
		const index = indexOf(endpoint), { number, buffer } = this.next(index);

		this.chip.usbDPRAMView.setUint16(BUFFER_CONTROL + 4 * index + 2 * number,
						 buffer & ~(AVAILABLE | FROM_FIRST | FULL | LENGTH) |
						 (endpoint & IN ? 0 : FULL) | length, true);
		this.selectors[index] = 1 - number;
		this.set(BUFF_STATUS, this.get(BUFF_STATUS) | 1 << index);
	}
}
