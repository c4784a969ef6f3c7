// A Pico: keeps the two processors, the PIO, the chip's timers and the host's port in step, and
// restarts the chip when its watchdog expires.
//
// The chip counts cycles since the power came on. Its clock follows the video mode, so the port and
// the caller count ticks of a constant clock instead.
//
// When `stepped`, rp2350js executes every instruction and every cycle of the PIO by itself.
// Otherwise thumb.mjs and signal.mjs do the commonest work, many cycles at a time, but never past a
// moment at which one part of the chip could affect another. The results are the same to the cycle.
//
// Core 0 keeps exact time with the PIO. Core 1 runs a short slice ahead of them, in either case,
// but never past the port's next event.
// @ts-check
import { CHIPS, makeChip } from './chip.mjs';
import { Core, Fault } from './core.mjs';
import { TICK_HZ } from './port.mjs';
import { Edges, Signal } from './signal.mjs';
import { makeThumb } from './thumb.mjs';

const TICK_NS = 1e9 / TICK_HZ, FIRST_INTERRUPT = 16, EXCEPTION_CYCLES = 32;
/** Keeps the arithmetic of one stretch within 31 bits */
const STRETCH_MAX = 1 << 20;
/** How far core 1 may be ahead. A shorter slice is truer, and slower. */
const SLICE = 1000;

export class Board {
	/** The time of core 0 and the PIO */
	cycle = 0;
	/** That of core 1, and whether it is executing now */
	secondCycle = 0;
	inSlice = false;
	/** When the clock last changed, and how long its cycles are since */
	base = { cycle: 0, tick: 0, ticksPerCycle: 1 };
	/** The tick at which the chip last left reset */
	startedAt = 0;
	/** @type {any} */ chip;
	/** @type {any} */ signal;
	/** @type {any} */ thumb;
	/** @type {Core[]} */ cores = [];
	edges = new Edges();
	expired = false;
	lockups = 0;
	restarts = 0;
	/** The cycles of the line interrupt that is running, and the most that any has taken */
	lineWork = 0;
	worstLine = 0;
	/** How many instructions that interrupt has run from outside RAM */
	flashFetches = 0;
	lastTail = 0;

	/**
	 * @param {Buffer} uf2
	 * @param {import('./serial.mjs').SerialPort | import('./usb-host.mjs').UsbHost} port
	 * @param {{ chip: keyof CHIPS, wireless: boolean, slowness: number, stepped: boolean,
	 *           head: number, tail: number }} options
	 */
	constructor(uf2, port, options) {
		this.uf2 = uf2;
		this.port = port;
		this.options = options;
		this.kind = CHIPS[options.chip];
		this.lineInterrupt = FIRST_INTERRUPT + this.kind.dmaInterrupt;
		this.reset();
	}

	/** @param {number} cycle */
	tickAt(cycle) {
		return this.base.tick + (cycle - this.base.cycle) * this.base.ticksPerCycle;
	}

	/**
	 * Returns the first cycle that is not before a tick.
	 * @param {number} tick
	 */
	cycleAt(tick) {
		return this.base.cycle + Math.ceil((tick - this.base.tick) / this.base.ticksPerCycle);
	}

	/** The tick that the executing core has reached */
	get now() {
		return this.tickAt(this.inSlice ? this.secondCycle : this.cycle);
	}

	/** @param {number} hz */
	setClock(hz) {
		this.base = { cycle: this.cycle, tick: this.tickAt(this.cycle), ticksPerCycle: TICK_HZ / hz };
	}

	/** Resets all but the RAM and the watchdog's notes. */
	reset() {
		const old = this.chip, { kind } = this, ignore = () => {};
		const chip = makeChip(kind, this.uf2, this.options.wireless, hz => this.setClock(hz));
		const watchdog = chip.peripherals[kind.watchdog];

		if (old) {
			chip.sram.set(old.sram);
			watchdog.scratchData.set(old.peripherals[kind.watchdog].scratchData);
			watchdog.reason = old.peripherals[kind.watchdog].reason;
		}
		watchdog.onWatchdogTrigger = () => { this.expired = true; };
		chip.logger = { debug: ignore, info: ignore, warn: ignore, error: () => { throw new Fault(); } };

		this.chip = chip;
		this.cores = [new Core(chip, 0), new Core(chip, 1)];
		this.setClock(TICK_HZ);
		this.startedAt = this.now;
		this.expired = false;
		this.signal = new Signal(chip, kind, this.edges, this.cycle, this.options.stepped);
		this.thumb = makeThumb(chip, this.cores[0].isM33);
		this.port.connect(chip, kind, () => this.now);
	}

	/** The core with the main loop. Release 0.2's firmware leaves core 1 in the boot ROM. */
	get decoder() {
		return this.cores[Number(!this.cores[1].inBootRom)];
	}

	/** @returns {number} The bytes in the firmware's ring, which means nothing while it boots */
	get waiting() {
		const { head, tail } = this.options;

		return this.signal.started ? this.chip.readUint32(head) - this.chip.readUint32(tail) >>> 0 : 0;
	}

	get idle() {
		return this.signal.started && this.decoder.cpu.waiting && !this.waiting &&
		       this.port.isQuiet(this.now);
	}

	/** If the main loop has taken bytes since it last slept, its reply may still be on the way. */
	noteSleep() {
		const tail = this.chip.readUint32(this.options.tail);

		if (tail !== this.lastTail)
			this.port.activeAt = this.now;
		this.lastTail = tail;
	}

	/**
	 * Sends the main loop to an address, once any interrupt has returned.
	 * @param {number} address
	 */
	jump(address) {
		const core = this.decoder;

		while (core.exception && !core.locked)
			this.run(this.now + 1);
		core.cpu.PC = address;
		core.cpu.waiting = false;
	}

	/**
	 * Has rp2350js execute an instruction, and returns its cycles.
	 * @param {Core} core
	 */
	step(core) {
		const cycles = core.step();

		this.lockups += Number(core.locked);
		this.flashFetches += Number(core.exception === this.lineInterrupt && !core.inRam);
		if (core.cpu.waiting && core === this.decoder)
			this.noteSleep();
		return cycles;
	}

	/**
	 * Executes at least one instruction, and starts none once `budget` cycles have been used.
	 * Returns how many have.
	 * @param {Core} core
	 * @param {number} budget
	 */
	execute(core, budget) {
		const { signal } = this, { slowness, stepped } = this.options;
		let cycles = 0;

		if (!stepped && core.canHurry)
			cycles = this.thumb(core, Math.ceil(budget / slowness),
					    core.exception !== this.lineInterrupt, signal.unreadStart,
					    signal.unreadEnd);
		return Math.round((cycles || this.step(core)) * slowness);
	}

	/** @param {number} limit */
	runFirst(limit) {
		const { signal } = this, core = this.cores[0];

		if (!core.awake) {
			this.cycle = signal.advance(limit, !core.locked);
			return;
		}
		const cycles = this.execute(core, Math.min(limit, signal.quietUntil) - this.cycle);

		this.lineWork = core.exception === this.lineInterrupt ? this.lineWork + cycles : 0;
		if (this.lineWork)
			this.worstLine = Math.max(this.worstLine, this.lineWork + EXCEPTION_CYCLES);
		this.cycle = signal.advance(this.cycle + cycles, false);
	}

	/** @param {number} limit */
	runSecond(limit) {
		const core = this.cores[1];

		this.secondCycle = this.cycle;
		this.inSlice = true;
		do {
			const cycles = this.execute(core, limit - this.secondCycle);

			this.secondCycle += cycles;
			limit = Math.min(limit, this.cycleAt(this.port.at));
		} while (core.awake && this.secondCycle < limit);
		this.inSlice = false;
	}

	/** @param {number} end A tick */
	run(end) {
		const { port } = this;

		while (this.cycle < this.cycleAt(end)) {
			const { clock } = this.chip, next = this.cycle + 1, second = this.cores[1];
			const alarm = clock.nextAlarm ? this.now + clock.nanosToNextAlarm / TICK_NS : end;
			let limit = Math.min(this.cycleAt(Math.min(end, port.at, alarm)), next + STRETCH_MAX);

			if (second.awake && this.secondCycle <= this.cycle) {
				this.runSecond(Math.max(Math.min(this.cycleAt(Math.min(end, port.at)),
								 this.cycle + SLICE), next));
				limit = Math.min(limit, this.cycleAt(port.at));
			}
			this.runFirst(Math.max(second.awake ? Math.min(limit, this.secondCycle) : limit, next));

			clock.tick((this.now - this.startedAt) * TICK_NS - clock.nanos);
			while (this.cycleAt(port.at) <= this.cycle)
				port.step(this.now);
			if (this.expired) {
				this.restarts++;
				this.reset();
			}
		}
	}
}
