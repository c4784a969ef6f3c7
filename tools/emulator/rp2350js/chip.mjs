// SPDX-License-Identifier: GPL-2.0-only
// Makes an RP2040 with an image in its flash, and adds what rp2350js lacks for the boot ROM and the
// second stage to run: the flash chip's answers, and a few registers.
// @ts-check
import { BasePeripheral, RP2040 } from 'rp2350js';

const FLASH = 0x10000000, CRYSTAL_HZ = 12e6;
const SSI = 0x18000, IO_QSPI = 0x40018, PLL_SYS = 0x40028, VREG = 0x40064;
const SSI_ENABLE = 0x08, SSI_RX_LEVEL = 0x24, SSI_STATUS = 0x28, SSI_DATA = 0x60;
const TX_NOT_FULL = 2, TX_EMPTY = 4, RX_NOT_EMPTY = 8;
const SELECT_CONTROL = 0x0c, FORCED_LOW = 2, PAD_INPUT_ENABLE = 0x40;
const READ_DATA = 0x03, READ_STATUS_2 = 0x35, QUAD_ENABLED = 0x02;
const PLL_CS = 0, PLL_FBDIV = 8, PLL_PRIM = 12, PLL_LOCK = 1 << 31;

/** Registers that start at 0, and keep what is written */
class Registers extends BasePeripheral {
	words = new Uint32Array(0x400);

	/**
	 * @param {RP2040} chip
	 * @param {number} base
	 * @param {(offset: number) => void} onWrite
	 */
	constructor(chip, base, onWrite = () => {}) {
		super(chip, base.toString(16));
		this.onWrite = onWrite;
		chip.peripherals[base] = this;
	}

	/** @param {number} offset */
	readUint32(offset) {
		return this.words[offset >> 2 & 0x3ff];
	}

	/**
	 * @param {number} offset
	 * @param {number} value
	 */
	writeUint32(offset, value) {
		this.words[offset >> 2] = value;
		this.onWrite(offset);
	}
}

/** The serial interface to the flash, with a chip on it that is never busy */
class FlashPort extends Registers {
	/** @type {number[]} The bytes of the command so far */ command = [];
	/** @type {number[]} */ received = [];

	/** @param {RP2040} chip */
	constructor(chip) {
		super(chip, SSI);
		this.flash = chip.flash;
		this.pins = new Registers(chip, IO_QSPI, () => { this.command = []; });
	}

	/** Returns what the flash sends during the newest byte of the command. */
	answer() {
		const [code, high, middle, low] = this.command, place = this.command.length - 1;

		if (code === READ_DATA && place >= 4)
			return this.flash[(high << 16 | middle << 8 | low) + place - 4];
		return code === READ_STATUS_2 && place ? QUAD_ENABLED : 0;
	}

	/** @param {number} offset */
	readUint32(offset) {
		switch (offset) {
		case SSI_DATA:
			return this.received.shift() ?? 0;
		case SSI_RX_LEVEL:
			return this.received.length;
		case SSI_STATUS:
			// Unless the chip select is held low, a command ends when the FIFO is empty.
			if ((this.pins.readUint32(SELECT_CONTROL) >> 8 & 3) !== FORCED_LOW)
				this.command = [];
			return TX_NOT_FULL | TX_EMPTY | (this.received.length ? RX_NOT_EMPTY : 0);
		default:
			return super.readUint32(offset);
		}
	}

	/**
	 * @param {number} offset
	 * @param {number} value
	 */
	writeUint32(offset, value) {
		if (offset === SSI_DATA) {
			this.command.push(value & 0xff);
			this.received.push(this.answer());
			return;
		}
		if (offset === SSI_ENABLE)
			this.received = [];
		super.writeUint32(offset, value);
	}
}

/**
 * Gives the chip a system PLL, whose output is taken to clock the processor and the UARTs.
 * @param {RP2040} chip
 */
function addPll(chip) {
	const pll = new Registers(chip, PLL_SYS, offset => {
		const prim = pll.readUint32(PLL_PRIM), reference = pll.readUint32(PLL_CS) & 0x3f;

		pll.words[PLL_CS] |= PLL_LOCK;
		if (offset === PLL_PRIM)
			chip.clkSys = chip.clkPeri = CRYSTAL_HZ / reference * pll.readUint32(PLL_FBDIV) /
						     (prim >> 16 & 7) / (prim >> 12 & 7);
	});
}

/**
 * Returns a chip that is about to run its boot ROM.
 * @param {Buffer} uf2 A file that has been checked
 */
export function makeChip(uf2) {
	const chip = new RP2040(), select = chip.qspi[1];

	for (let at = 0; at < uf2.length; at += 512)
		chip.flash.set(uf2.subarray(at + 32, at + 32 + uf2.readUInt32LE(at + 16)),
			       uf2.readUInt32LE(at + 12) - FLASH);
	new FlashPort(chip);
	// All ones here would tell the ROM that a debugger has asked it to halt.
	new Registers(chip, VREG);
	addPll(chip);
	// The BOOTSEL button, which pulls the flash's chip select low, is not pressed.
	select.padValue |= PAD_INPUT_ENABLE;
	select.setInputValue(true);
	return chip;
}
