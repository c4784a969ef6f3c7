// SPDX-License-Identifier: GPL-2.0-only
// A Pico: keeps the processor, the PIO, the chip's timers and the host's port in step, and restarts
// the chip when its watchdog expires. All times are in cycles since the power came on.
//
// When `stepped`, rp2350js executes every instruction and every cycle of the PIO by itself.
// Otherwise thumb.mjs and signal.mjs do the commonest work, many cycles at a time, but never past a
// moment at which one part of the chip could affect another. The results are the same to the cycle.
// @ts-check
import { makeChip } from './chip.mjs';
import { CLOCK_HZ } from './port.mjs';
import { Edges, Signal } from './signal.mjs';
import { makeThumb } from './thumb.mjs';

const RAM = 0x20000000, WATCHDOG = 0x40058, CYCLE_NS = 1e9 / CLOCK_HZ;
const LINE_INTERRUPT = 16 + 11, EXCEPTION_CYCLES = 32;
/** Keeps the arithmetic of one stretch within 31 bits */
const STRETCH_MAX = 1 << 20;

/** An access that the real chip answers with a HardFault */
class Fault extends Error {}

export class Board {
	cycle = 0;
	/** When the chip last left reset */
	startedAt = 0;
	/** @type {any} */ chip;
	/** @type {any} */ signal;
	/** @type {any} */ thumb;
	edges = new Edges();
	/** Whether the processor has stopped for good, as it does at a fault in the fault handler */
	locked = false;
	expired = false;
	lockups = 0;
	restarts = 0;
	/** The cycles of the line interrupt that is running, and the most that any has taken */
	lineWork = 0;
	worstLine = 0;
	/** How many instructions that interrupt has run from outside RAM */
	flashFetches = 0;
	/** How often the firmware has gone to sleep since it last had anything to do */
	naps = 0;
	nappedAt = 0;
	lastTail = 0;

	/**
	 * @param {Buffer} uf2
	 * @param {import('./serial.mjs').SerialPort | import('./usb-host.mjs').UsbHost} port
	 * @param {{ slowness: number, stepped: boolean, head: number, tail: number }} options
	 */
	constructor(uf2, port, options) {
		this.uf2 = uf2;
		this.port = port;
		this.options = options;
		this.reset();
	}

	/** Resets all but the RAM and the watchdog's notes. */
	reset() {
		const old = this.chip, chip = makeChip(this.uf2), ignore = () => {};
		/** @type {any} */ const watchdog = chip.peripherals[WATCHDOG];
		const fault = () => { throw new Fault(); };

		if (old) {
			chip.sram.set(old.sram);
			watchdog.scratchData.set(old.peripherals[WATCHDOG].scratchData);
			watchdog.reason = old.peripherals[WATCHDOG].reason;
		}
		watchdog.onWatchdogTrigger = () => { this.expired = true; };
		chip.logger = { debug: ignore, info: ignore, warn: ignore, error: fault };
		chip.core0.onBreak = fault;

		this.chip = chip;
		this.startedAt = this.cycle;
		this.locked = this.expired = false;
		this.naps = 0;
		this.signal = new Signal(chip, this.edges, this.cycle, this.options.stepped);
		this.thumb = makeThumb(chip);
		this.port.connect(chip, () => this.cycle);
	}

	/** @returns {number} The bytes in the firmware's ring, which means nothing while it boots */
	get waiting() {
		const { head, tail } = this.options;

		return this.signal.started ? this.chip.readUint32(head) - this.chip.readUint32(tail) >>> 0 : 0;
	}

	/** Bytes may arrive just before the firmware sleeps, so only a second sleep shows it idle. */
	get idle() {
		return this.naps >= 2 && this.nappedAt > this.port.activeAt && this.port.isQuiet(this.cycle);
	}

	noteSleep() {
		const tail = this.chip.readUint32(this.options.tail);

		if (tail !== this.lastTail)
			this.port.activeAt = this.cycle;
		if (this.waiting || this.port.activeAt >= this.nappedAt)
			this.naps = 0;
		this.naps++;
		this.nappedAt = this.cycle;
		this.lastTail = tail;
	}

	/**
	 * Writes a word as the processor would.
	 * @param {number} address
	 * @param {number} value
	 */
	write(address, value) {
		this.chip.writeUint32(address, value);
		this.naps = 0;
	}

	/**
	 * Sends the main loop to an address, once any interrupt has returned.
	 * @param {number} address
	 */
	jump(address) {
		while (this.chip.core0.IPSR && !this.locked)
			this.run(this.cycle + 1);
		this.chip.core0.PC = address;
		this.chip.core0.waiting = false;
		this.naps = 0;
	}

	/** Has rp2350js execute an instruction, and returns its cycles. */
	step() {
		const core = this.chip.core0;

		try {
			const cycles = core.executeInstruction();

			this.flashFetches += Number(core.IPSR === LINE_INTERRUPT && core.PC < RAM);
			if (core.waiting)
				this.noteSleep();
			return cycles;
		} catch (error) {
			if (!(error instanceof Fault))
				throw error;
			// The SDK's HardFault handler is a breakpoint, which is a second fault.
			this.locked = true;
			this.lockups++;
			this.naps = 0;
			return 1;
		}
	}

	/**
	 * Executes at least one instruction, and starts none at or after `limit`.
	 * @param {number} limit
	 */
	execute(limit) {
		const core = this.chip.core0, { signal } = this, { slowness, stepped } = this.options;
		let cycles = 0;

		if (!stepped && !core.interruptsUpdated)
			cycles = this.thumb(Math.ceil((Math.min(limit, signal.quietUntil) - this.cycle) /
							  slowness),
						core.IPSR !== LINE_INTERRUPT, signal.unreadStart, signal.unreadEnd);
		cycles = Math.round((cycles || this.step()) * slowness);

		if (core.IPSR === LINE_INTERRUPT) {
			this.lineWork += cycles;
			this.worstLine = Math.max(this.worstLine, this.lineWork + EXCEPTION_CYCLES);
		} else {
			this.lineWork = 0;
		}
		this.cycle = signal.advance(this.cycle + cycles, false);
	}

	/** @param {number} end */
	run(end) {
		const { port } = this;

		while (this.cycle < end) {
			const { clock, core0: core } = this.chip;
			const alarm = clock.nextAlarm ? Math.ceil(clock.nanosToNextAlarm / CYCLE_NS) : Infinity;
			const limit = Math.max(Math.min(end, port.at, this.cycle + Math.min(alarm, STRETCH_MAX)),
					       this.cycle + 1);

			if (this.locked || core.waiting)
				this.cycle = this.signal.advance(limit, !this.locked);
			else
				this.execute(limit);
			clock.tick((this.cycle - this.startedAt) * CYCLE_NS - clock.nanos);
			while (port.at <= this.cycle)
				port.step(this.cycle);
			if (this.expired) {
				this.restarts++;
				this.reset();
			}
		}
	}
}
