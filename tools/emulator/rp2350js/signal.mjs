// SPDX-License-Identifier: GPL-2.0-only
// Runs the PIO and the DMA that feeds it, and records each change of the pins that PIO 0 drives.
//
// Stepping rp2350js through every cycle would take most of the emulator's time. So while the first
// state machine runs alone, at full speed, this skips its delays, and executes two loops itself:
//
//	wait:	jmp x-- wait		pixel:	out pins, N
//						jmp x-- pixel
//
// It works on rp2350js's own state, and leaves everything else to that, each loop's last turn and
// each DMA transfer's last word included.
// @ts-check

const RAM = 0x20000000, TX_FIFO = 0x50200010, FUNCTION_PIO0 = 6;
const OPERATION = 0xe0ff, JMP_X_DEC = 0x0040, OUT_PINS = 0x6000, BIT_COUNT = 0x1f;
const FULL_SPEED = 256, AUTOPULL_RIGHT = 1 << 17 | 1 << 19;

/** The time and the new levels of each change of the pins */
export class Edges {
	words = new Int32Array(1 << 16);
	length = 0;
	levels = 0;

	/** @param {number} count */
	reserve(count) {
		while (this.length + 2 * count > this.words.length) {
			const old = this.words;

			this.words = new Int32Array(2 * old.length);
			this.words.set(old);
		}
	}

	/**
	 * @param {number} cycle
	 * @param {number} levels
	 */
	note(cycle, levels) {
		if (levels === this.levels)
			return;
		this.reserve(1);
		this.words[this.length++] = cycle;
		this.words[this.length++] = this.levels = levels;
	}
}

export class Signal {
	/** The pins whose function is PIO 0 */
	connected = 0;
	/** Whether the state machine has ever run */
	started = false;
	/** No interrupt can come from here, and no DMA channel can start, before this cycle. */
	quietUntil = 0;
	/** The offsets in RAM between which DMA has yet to read */
	unreadStart = 0;
	unreadEnd = 0;

	/**
	 * @param {any} chip
	 * @param {import('./chip.mjs').Kind} kind
	 * @param {Edges} edges
	 * @param {number} cycle
	 * @param {boolean} stepped
	 */
	constructor(chip, kind, edges, cycle, stepped) {
		const bank = chip.peripherals[kind.ioBank], write = bank.writeUint32.bind(bank);

		this.chip = chip;
		this.kind = kind;
		this.edges = edges;
		this.stepped = stepped;
		/** The cycle of the state machine's next step */
		this.at = cycle;
		this.pio = chip.pio[0];
		this.machine = this.pio.machines[0];
		this.feeder = chip.dma.channels[0];
		this.ram = new Int32Array(chip.sram.buffer);

		bank.writeUint32 = (/** @type {number} */ offset, /** @type {number} */ value) => {
			write(offset, value);
			this.connected = 0;
			for (const pin of chip.gpio)
				this.connected |= Number(pin.functionSelect === FUNCTION_PIO0) << pin.index;
		};
		edges.note(cycle, 0);
	}

	/** Whether DMA is keeping the FIFO full from RAM */
	get isFed() {
		const { feeder, machine, kind } = this, offset = feeder.readAddr - RAM;

		return (feeder.ctrl & kind.dmaMode) === kind.dmaFeeding && feeder.writeAddr === TX_FIFO &&
		       feeder.treq === machine.dreqTx && machine.txFIFO.full && !(offset & 3) &&
		       offset >= 0 && offset / 4 + feeder.transCount <= this.ram.length;
	}

	/**
	 * Returns the cycles that an instruction takes, with its delay.
	 * @param {number} instruction
	 */
	cyclesOf(instruction) {
		return 1 + (instruction >> 8 & 31 >> this.machine.sidesetCount);
	}

	/**
	 * Executes the turns of the waiting loop that start before `end`.
	 * @param {number} end
	 */
	wait(end) {
		const { machine } = this, cycles = this.cyclesOf(this.pio.instructions[machine.pc]);
		const turns = Math.min(machine.x, Math.ceil((end - this.at) / cycles));

		machine.x -= turns;
		this.at += turns * cycles;
	}

	/**
	 * Executes the turns of the pixel loop whose jumps start before `end`.
	 * @param {number} end
	 */
	shiftPixels(end) {
		const { machine, feeder, pio, edges, ram } = this, fifo = machine.txFIFO;
		const out = pio.instructions[machine.nextPC], jump = pio.instructions[machine.pc];
		const bits = out & BIT_COUNT, period = this.cyclesOf(out) + this.cyclesOf(jump);
		const sideSetDiffers = ((out ^ jump) & 0x1f00) >> (13 - machine.sidesetCount);

		if ((out & OPERATION & ~BIT_COUNT) !== OUT_PINS || !bits || 32 % bits ||
		    machine.outputShiftCount % bits || sideSetDiffers || machine.pullThreshold !== 32 ||
		    (machine.shiftCtrl & AUTOPULL_RIGHT) !== AUTOPULL_RIGHT || !this.isFed)
			return;
		const possible = Math.min(machine.x, (32 * feeder.transCount - machine.outputShiftCount) / bits);
		const turns = Math.min(possible, Math.ceil((end - this.at - this.cyclesOf(out)) / period)) | 0;

		this.quietUntil = this.at + possible * period + 1;
		if (turns <= 0)
			return;
		edges.reserve(turns);

		const base = machine.outBase, mask = (1 << bits) - 1, { words } = edges;
		const driven = pio.pinDirections & this.connected, slots = fifo.buffer, depth = slots.length;
		const outPins = ((1 << Math.min(machine.outCount, 30)) - 1) << base & driven;
		const others = pio.pinValues & driven & ~outPins, first = (feeder.readAddr - RAM) >> 2;
		let shifter = machine.outputShiftReg | 0, shifted = machine.outputShiftCount | 0;
		let cycle = this.at | 0, slot = fifo.start | 0, next = first, pixel = 0;
		let { length, levels } = edges;

		for (let turn = 0; turn < turns; turn++, cycle = cycle + period | 0) {
			if (shifted === 32) {
				shifter = slots[slot] | 0;
				slots[slot] = ram[next++];
				slot = slot + 1 === depth ? 0 : slot + 1;
				shifted = 0;
			}
			pixel = shifter & mask;
			shifter = shifter >>> bits | 0;
			shifted += bits;
			if ((others | pixel << base & outPins) !== levels) {
				words[length++] = cycle;
				words[length++] = levels = others | pixel << base & outPins;
			}
		}

		edges.length = length;
		edges.levels = levels;
		fifo.start = slot;
		feeder.readAddr += 4 * (next - first);
		feeder.transCount -= next - first;
		machine.outputShiftReg = shifter >>> 0;
		machine.outputShiftCount = shifted;
		machine.x -= turns;
		machine.setOutPins(pixel);
		this.at += turns * period;
	}

	/**
	 * Takes a shortcut, if the state machine has just jumped to the top of one of the two loops.
	 * @param {number} end
	 */
	hurry(end) {
		const { machine } = this;

		if ((this.pio.instructions[machine.pc] & OPERATION) !== (JMP_X_DEC | machine.nextPC))
			return;
		if (machine.nextPC === machine.pc)
			this.wait(end);
		else if (machine.nextPC === machine.pc - 1)
			this.shiftPixels(end);
	}

	/**
	 * Runs every cycle before `end`, or only until the processor wakes. Returns the cycle reached.
	 * @param {number} end
	 * @param {boolean} untilWoken
	 */
	advance(end, untilWoken) {
		const { chip, pio, machine, feeder } = this;
		const alone = !this.stepped && pio.machinesRunning === 1 && chip.pio[1].stopped &&
			      machine.clockDiv === FULL_SPEED;

		if (pio.stopped && chip.pio[1].stopped) {
			this.at = end;
			this.unreadEnd = 0;
			this.quietUntil = Infinity;
			return end;
		}
		if (this.quietUntil === Infinity)
			this.quietUntil = 0;
		this.started = true;
		while (this.at < end) {
			if (alone)
				this.hurry(end);
			if (this.at >= end)
				break;
			const cycle = this.at++;

			if (alone) {
				machine.step();
				this.at += machine.remainingDelay;
				machine.remainingDelay = 0;
			} else {
				pio.step();
				chip.pio[1].step();
			}
			// DMA takes no time.
			chip.clock.tick(0);
			this.edges.note(cycle, pio.pinValues & pio.pinDirections & this.connected);
			if (untilWoken && !chip.core0.waiting)
				end = cycle + 1;
		}

		// The state machine takes at most one word a cycle.
		if (alone && this.isFed) {
			this.quietUntil = Math.max(this.quietUntil, this.at + feeder.transCount);
			this.unreadStart = feeder.readAddr - RAM;
			this.unreadEnd = this.unreadStart + 4 * feeder.transCount;
		} else {
			this.quietUntil = this.unreadEnd = 0;
		}
		return end;
	}
}
