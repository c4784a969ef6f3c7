// One of a chip's two processors, with the differences between a Cortex-M0+ and a Cortex-M33 hidden
// @ts-check

const FLASH = 0x10000000, RAM = 0x20000000, EXCEPTION_RETURN = 0xff;
/** What rp2350js takes to enter an exception on a Cortex-M33 */
const ENTRY_CYCLES = 12;

/** An access that the real chip answers with a HardFault */
export class Fault extends Error {}

export class Core {
	/** Whether it has stopped for good, as it does at a fault in the fault handler */
	locked = false;

	/**
	 * @param {any} chip
	 * @param {number} index
	 */
	constructor(chip, index) {
		this.chip = chip;
		this.index = index;
		this.cpu = chip.core[index];
		this.isM33 = 'regs' in this.cpu;
		/** Has the flags N, Z, C and V */
		this.flags = this.isM33 ? this.cpu.regs : this.cpu;
		this.registers = new Int32Array((this.isM33 ? this.cpu.regs.r : this.cpu.registers).buffer);
		this.cpu.onBreak = () => { throw new Fault(); };
	}

	/** @returns {number} The number of the exception that it is handling, or 0 */
	get exception() {
		return this.isM33 ? this.cpu.regs.ipsr : this.cpu.IPSR;
	}

	get awake() {
		return !this.locked && !this.cpu.waiting;
	}

	get inBootRom() {
		return this.cpu.PC < FLASH;
	}

	get inRam() {
		return this.cpu.PC >= RAM;
	}

	/** Whether thumb.mjs may run: no interrupt can be due, and no IT block is under way */
	get canHurry() {
		return !this.cpu.interruptsUpdated && !this.flags.itState;
	}

	/**
	 * Executes an instruction on a Cortex-M33, and returns its cycles. rp2350js reads a whole word
	 * for LDAB and LDAH, and does not return from an exception at an LDR of the PC.
	 * @returns {number}
	 */
	stepM33() {
		const { chip, cpu } = this;

		if (cpu.interruptsUpdated && cpu.checkForInterrupts())
			return ENTRY_CYCLES;
		const op = chip.readUint16(cpu.PC), second = chip.readUint16(cpu.PC + 2);

		if (op >> 4 === 0xe8d && (second & 0xfef) === 0xf8f) {
			const address = cpu.regs.r[op & 15];

			if (cpu.regs.itState)
				throw new Error('LDAB and LDAH are not modelled in an IT block');
			cpu.regs.r[second >> 12] = second & 0x10 ? chip.readUint16(address) :
								   chip.readUint8(address);
			cpu.PC += 4;
			return 2;
		}
		const cycles = cpu.executeInstruction();

		if (cpu.PC >>> 24 === EXCEPTION_RETURN)
			cpu.bxWritePC(cpu.PC | 1);
		return cycles;
	}

	/** Has rp2350js execute an instruction, and returns its cycles. */
	step() {
		this.chip.currentCore = this.index;
		try {
			return this.isM33 ? this.stepM33() : this.cpu.executeInstruction();
		} catch (error) {
			if (!(error instanceof Fault))
				throw error;
			// The SDK's HardFault handler is a breakpoint, which is a second fault.
			this.locked = true;
			return 1;
		}
	}
}
