// SPDX-License-Identifier: GPL-2.0-only
// Makes an RP2040 or an RP2350 with an image in its flash, and adds what rp2350js lacks for the boot
// ROM and the firmware to run: the flash chip's answers, the clocks, and a few registers.
// @ts-check
import { BasePeripheral, RP2040, RP2350 } from 'rp2350js';

/** @typedef {typeof CHIPS.rp2040} Kind */

/**
 * Where each chip has its peripherals, in pages of 4 KB, and its interrupts. A DMA channel feeds the
 * PIO if the `dmaMode` bits of its control word are `dmaFeeding`: enabled, busy, and plain words
 * from rising addresses to one.
 */
export const CHIPS = {
	rp2040: {
		clocks: 0x40008, ioBank: 0x40014, pll: 0x40028, watchdog: 0x40058,
		dmaInterrupt: 11, usbInterrupt: 5, dmaMode: 0x014003fd, dmaFeeding: 0x01000019,
	},
	rp2350: {
		clocks: 0x40010, ioBank: 0x40028, pll: 0x40050, watchdog: 0x400d8,
		dmaInterrupt: 10, usbInterrupt: 14, dmaMode: 0x05000ffd, dmaFeeding: 0x04000019,
	},
};

const FLASH = 0x10000000, CRYSTAL_HZ = 12e6, USB_HZ = 48e6;
const SSI = 0x18000, IO_QSPI = 0x40018, VREG = 0x40064;
const PERIPHERAL_CLOCK = 0x48, FROM_USB_PLL = 2, CLEAR_PENDING = 0xe280;
/** The converter's reading of a third of 5 V, and the pin that a wireless Pico needs high for it */
const VSYS_CHANNEL = 3, VSYS = 2069, VSYS_GATE_PIN = 25;
const SSI_ENABLE = 0x08, SSI_RX_LEVEL = 0x24, SSI_STATUS = 0x28, SSI_DATA = 0x60;
const TX_NOT_FULL = 2, TX_EMPTY = 4, RX_NOT_EMPTY = 8;
const SELECT_CONTROL = 0x0c, FORCED_LOW = 2, PAD_INPUT_ENABLE = 0x40;
const READ_DATA = 0x03, READ_STATUS_2 = 0x35, READ_UNIQUE_ID = 0x4b, QUAD_ENABLED = 0x02;
const UNIQUE_ID = [0xe6, 0x60, 0x58, 0x38, 0x83, 0x1a, 0x2b, 0x3c];
const PLL_CS = 0, PLL_FBDIV = 8, PLL_PRIM = 12, PLL_LOCK = 1 << 31;

/** Registers that start at 0, and keep what is written */
class Registers extends BasePeripheral {
	words = new Uint32Array(0x400);

	/**
	 * @param {any} chip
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
		if (code === READ_UNIQUE_ID)
			return UNIQUE_ID[place - 5] ?? 0;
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
 * Gives the chip a system PLL, whose output is taken to clock the processors, and the UARTs unless
 * they are switched to USB's.
 * @param {any} chip
 * @param {Kind} kind
 * @param {(hz: number) => void} onChange
 */
function addClocks(chip, kind, onChange) {
	const clocks = chip.peripherals[kind.clocks], write = clocks.writeUint32.bind(clocks);
	const read = clocks.readUint32.bind(clocks);
	let peripheralClock = 0;
	const follow = () => {
		chip.clkPeri = (peripheralClock >> 5 & 7) === FROM_USB_PLL ? USB_HZ : chip.clkSys;
	};
	const pll = new Registers(chip, kind.pll, offset => {
		const prim = pll.readUint32(PLL_PRIM), reference = pll.readUint32(PLL_CS) & 0x3f;

		pll.words[PLL_CS] |= PLL_LOCK;
		if (offset !== PLL_PRIM)
			return;
		chip.clkSys = CRYSTAL_HZ / reference * pll.readUint32(PLL_FBDIV) / (prim >> 16 & 7) /
			      (prim >> 12 & 7);
		follow();
		onChange(chip.clkSys);
	});

	clocks.readUint32 = (/** @type {number} */ offset) =>
		offset === PERIPHERAL_CLOCK ? peripheralClock : read(offset);
	clocks.writeUint32 = (/** @type {number} */ offset, /** @type {number} */ value) => {
		if (offset === PERIPHERAL_CLOCK)
			peripheralClock = value;
		write(offset, value);
		follow();
	};
}

function makeRp2040() {
	const chip = new RP2040(), select = chip.qspi[1];

	new FlashPort(chip);
	// All ones here would tell the ROM that a debugger has asked it to halt.
	new Registers(chip, VREG);
	// The BOOTSEL button, which pulls the flash's chip select low, is not pressed.
	select.padValue |= PAD_INPUT_ENABLE;
	select.setInputValue(true);
	return chip;
}

function makeRp2350() {
	/** @type {any} */ const chip = new RP2350({ coreArch: 'arm' });
	const { ppb } = chip, write = ppb.writeUint32ViaCore.bind(ppb);
	const setInterrupt = chip.setInterrupt.bind(chip), raised = new Set();

	// An interrupt that is still raised cannot be cleared, as the SDK tries to when it enables one.
	chip.setInterrupt = (/** @type {number} */ irq, /** @type {boolean} */ level) => {
		raised[level ? 'add' : 'delete'](irq);
		setInterrupt(irq, level);
	};
	ppb.writeUint32ViaCore = (/** @type {number} */ offset, /** @type {number} */ value,
				  /** @type {number} */ core) => {
		write(offset, value, core);
		if ((offset & ~4) === CLEAR_PENDING)
			raised.forEach(irq => chip.setInterruptCore(irq, true, core));
	};
	// The chip's ID is the first two words of its OTP, of which rp2350js keeps only half of each.
	chip.otp.fuse = new Uint32Array(chip.otp.fuse);
	chip.otp.fuse.set([4, 0].map(at => Buffer.from(UNIQUE_ID).readUInt32BE(at)));
	// Only the RP2040's watchdog counts twice a tick.
	chip.watchdog.timer.frequency = 1e6;
	return chip;
}

/**
 * Returns a chip that is about to run its boot ROM.
 * @param {Kind} kind
 * @param {Buffer} uf2 A file that has been checked
 * @param {boolean} wireless Whether the board is a Pico W or a Pico 2 W
 * @param {(hz: number) => void} onClock Called when the system clock changes
 * @returns {any}
 */
export function makeChip(kind, uf2, wireless, onClock) {
	const chip = kind === CHIPS.rp2040 ? makeRp2040() : makeRp2350();

	for (let at = 0; at < uf2.length; at += 512)
		chip.flash.set(uf2.subarray(at + 32, at + 32 + uf2.readUInt32LE(at + 16)),
			       uf2.readUInt32LE(at + 12) - FLASH);
	addClocks(chip, kind, onClock);
	Object.defineProperty(chip.adc.channelValues, VSYS_CHANNEL, {
		get: () => wireless && !chip.gpio[VSYS_GATE_PIN].outputValue ? 0 : VSYS,
	});
	return chip;
}
