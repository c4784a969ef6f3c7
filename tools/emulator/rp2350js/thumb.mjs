// SPDX-License-Identifier: GPL-2.0-only
// Executes the common Thumb instructions on rp2350js's registers and memory, with the cycle counts
// that rp2350js gives them, but several times as fast. Of the Cortex-M33's longer ones, it has
// those in the firmware's scan-out.
//
// It stops before anything that the rest of the chip could notice: an access to a peripheral, a
// store to what DMA has yet to read, a return from an interrupt, a fault or a rare instruction.
// rp2350js executes that one.
// @ts-check

const FLASH = 0x10000000, FLASH_SIZE = 2 << 20, RAM = 0x20000000;
const SP = 13, LR = 14, PC = 15, SIGN = 1 << 31;
// The kinds of access, in the order of the encoding with a register offset
const STR = 0, STRH = 1, STRB = 2, LDRSB = 3, LDR = 4, LDRH = 5, LDRB = 6, LDRSH = 7;
// What else remains to be done once an instruction is decoded
const SET_FLAGS = 8, ADD = 9, SUBTRACT = 10, COMPARE = 11, NOTHING = 12;
/** For each kind of access, the bits of an address that must be clear */
const ALIGNMENT = Uint8Array.of(3, 1, 0, 0, 3, 1, 0, 1);
const BITS_SET = Uint8Array.from({ length: 256 }, (_, n) => n.toString(2).replaceAll('0', '').length);

/**
 * Returns the function below for a chip. V8 compiles a closure's arrays into it, unlike an object's.
 * @param {any} chip
 * @param {boolean} isM33
 */
export function makeThumb(chip, isM33) {
	const r = new Int32Array(16), RAM_SIZE = chip.sram.length | 0;
	const CALL_CYCLES = isM33 ? 4 : 3, BARRIER_CYCLES = isM33 ? 2 : 3;
	const ram8 = new Uint8Array(chip.sram.buffer), ram16 = new Uint16Array(chip.sram.buffer);
	const ram32 = new Int32Array(chip.sram.buffer);
	const flash16 = new Uint16Array(chip.flash.buffer), flash32 = new Int32Array(chip.flash.buffer);

	/**
	 * Starts instructions until `budget` cycles are used, and returns how many were; maybe none.
	 * @param {import('./core.mjs').Core} core
	 * @param {number} budget
	 * @param {boolean} fromFlash Whether code in flash may be run too
	 * @param {number} guardStart The offset in RAM of what must not be written
	 * @param {number} guardEnd
	 */
	function run({ registers, flags }, budget, fromFlash, guardStart, guardEnd) {
		const flashCode = fromFlash ? FLASH_SIZE : 0, limit = budget | 0;
		const low = guardStart | 0, high = guardEnd | 0;
		// N is the sign of `negative`, Z is set if `nonzero` is 0, and V is the sign of `overflow`.
		let negative = flags.N ? -1 : 0, nonzero = flags.Z ? 0 : 1;
		let carry = flags.C ? 1 : 0, overflow = flags.V ? -1 : 0;
		let pc = registers[PC] & ~1, used = 0;

		for (let n = 0; n < PC; n++)
			r[n] = registers[n];
		stop: while (used < limit) {
			let op = 0;

			if ((pc - RAM) >>> 0 < RAM_SIZE - 2)
				op = ram16[(pc - RAM) >> 1];
			else if ((pc - FLASH) >>> 0 < flashCode)
				op = flash16[(pc - FLASH) >> 1];
			else
				break;

			// The destination, the operands or the address, and what is to be done with them
			let d = op & 7, a = r[op >> 3 & 7], b = 0, action = SET_FLAGS;

			switch (op >> 11) {
			case 0: // LSLS
				if ((b = op >> 6 & 31))
					carry = a >>> (32 - b) & 1;
				r[d] = a <<= b;
				break;
			case 1: // LSRS
			case 2: // ASRS
				if (!(b = op >> 6 & 31))
					break stop;
				carry = a >>> (b - 1) & 1;
				r[d] = a = op & 0x800 ? a >>> b | 0 : a >> b;
				break;
			case 3: // ADDS and SUBS, with three operands
				b = op & 0x400 ? op >> 6 & 7 : r[op >> 6 & 7];
				action = op & 0x200 ? SUBTRACT : ADD;
				break;
			case 4: // MOVS of a byte
				r[op >> 8 & 7] = a = op & 0xff;
				break;
			case 5: // CMP, ADDS and SUBS of a byte
			case 6:
			case 7:
				a = r[d = op >> 8 & 7];
				b = op & 0xff;
				action = op < 0x3000 ? COMPARE : op < 0x3800 ? ADD : SUBTRACT;
				break;
			case 8:
				if (op & 0x400) {
					// Any register but the PC, and never a result in the SP
					d |= op >> 4 & 8;
					b = r[op >> 3 & 15];
					if ((op >> 3 & 15) === PC)
						break stop;
					if ((op & 0x300) === 0x300) { // BX and BLX
						if (b < 0)
							break stop;
						if (op & 0x80)
							r[LR] = pc + 3;
						pc = b & ~1;
						used += 2;
						continue;
					}
					if (d === SP || d === PC)
						break stop;
					a = r[d];
					action = op & 0x100 ? COMPARE : NOTHING;
					if (action === NOTHING) // MOV and ADD
						r[d] = op & 0x200 ? b : a + b;
					break;
				}
				b = a;
				a = r[d];
				switch (op >> 6 & 15) {
				case 0: r[d] = a &= b; break; // ANDS
				case 1: r[d] = a ^= b; break; // EORS
				case 2: // LSLS, LSRS and ASRS by a register
				case 3:
				case 4:
					if ((b - 1) >>> 0 >= 31)
						break stop;
					carry = a >>> ((op & 0x1c0) === 0x80 ? 32 - b : b - 1) & 1;
					r[d] = a = op & 0x100 ? a >> b : op & 0x40 ? a >>> b | 0 : a << b;
					break;
				case 8: a &= b; break; // TST
				case 9: a = 0; action = SUBTRACT; break; // NEGS
				case 10: action = COMPARE; break;
				case 12: r[d] = a |= b; break; // ORRS
				case 13: r[d] = a = Math.imul(a, b); break; // MULS
				case 14: r[d] = a &= ~b; break; // BICS
				case 15: r[d] = a = ~b; break; // MVNS
				default: break stop;
				}
				break;
			case 9: // LDR of a literal
				d = op >> 8 & 7;
				a = (pc + 4 & ~3) + 4 * (op & 0xff) | 0;
				action = LDR;
				break;
			case 10: // With a register offset
			case 11:
				a = a + r[op >> 6 & 7] | 0;
				action = op >> 9 & 7;
				break;
			case 12: a = a + (op >> 4 & 0x7c) | 0; action = STR; break;
			case 13: a = a + (op >> 4 & 0x7c) | 0; action = LDR; break;
			case 14: a = a + (op >> 6 & 31) | 0; action = STRB; break;
			case 15: a = a + (op >> 6 & 31) | 0; action = LDRB; break;
			case 16: a = a + (op >> 5 & 0x3e) | 0; action = STRH; break;
			case 17: a = a + (op >> 5 & 0x3e) | 0; action = LDRH; break;
			case 18: // On the stack
			case 19:
				d = op >> 8 & 7;
				a = r[SP] + 4 * (op & 0xff) | 0;
				action = op & 0x800 ? LDR : STR;
				break;
			case 21: // An address on the stack
				r[op >> 8 & 7] = r[SP] + 4 * (op & 0xff);
				action = NOTHING;
				break;
			case 22:
				action = NOTHING;
				if (op < 0xb100) { // ADD and SUB on the SP
					r[SP] += (op & 0x80 ? -4 : 4) * (op & 0x7f);
				} else if (op >> 8 === 0xb2) { // SXTH, SXTB, UXTH and UXTB
					b = op & 0x40 ? 24 : 16;
					r[d] = op & 0x80 ? a << b >>> b : a << b >> b;
				} else if (op >> 9 === 0x5a) { // PUSH
					b = r[SP] - RAM | 0;
					a = b - 4 * (BITS_SET[op & 0xff] + (op >> 8 & 1)) | 0;
					if (a < 0 || b > RAM_SIZE || (a < high && b > low))
						break stop;
					r[SP] = RAM + a;
					for (a >>= 2, b = op & 0xff; b; b &= b - 1, used++)
						ram32[a++] = r[31 - Math.clz32(b & -b)];
					if (op & 0x100)
						ram32[a] = r[LR];
				} else {
					break stop;
				}
				break;
			case 23:
				if (op >> 6 === 0x2e8) { // REV
					r[d] = a << 24 | a << 8 & 0xff0000 | a >> 8 & 0xff00 | a >>> 24;
					action = NOTHING;
					break;
				}
				// POP
				a = r[SP] - RAM | 0;
				b = a + 4 * BITS_SET[op & 0xff] | 0;
				if (op >> 9 !== 0x5e || a < 0 || b >= RAM_SIZE || (op & 0x100 && ram32[b >> 2] < 0))
					break stop;
				for (a >>= 2, b = op & 0xff; b; b &= b - 1, used++)
					r[31 - Math.clz32(b & -b)] = ram32[a++];
				if (op & 0x100) {
					pc = (ram32[a++] & ~1) - 2 | 0;
					used += 2;
				}
				r[SP] = RAM + 4 * a;
				action = NOTHING;
				break;
			case 24: // STMIA and LDMIA
			case 25:
				a = r[d = op >> 8 & 7] - RAM | 0;
				b = a + 4 * BITS_SET[op & 0xff] | 0;
				if (a < 0 || a & 3 || b < 0 || b > RAM_SIZE || (a < high && b > low))
					break stop;
				for (a >>= 2, b = op & 0xff; b; b &= b - 1, used++) {
					if (op & 0x800)
						r[31 - Math.clz32(b & -b)] = ram32[a++];
					else
						ram32[a++] = r[31 - Math.clz32(b & -b)];
				}
				if (!(op >> d & 1))
					r[d] = RAM + 4 * a;
				action = NOTHING;
				break;
			case 26: // A conditional branch
			case 27:
				switch (op >> 9 & 7) {
				case 0: b = nonzero ? 0 : 1; break;
				case 1: b = carry; break;
				case 2: b = negative >>> 31; break;
				case 3: b = overflow >>> 31; break;
				case 4: b = nonzero ? carry : 0; break;
				case 5: b = ~(negative ^ overflow) >>> 31; break;
				case 6: b = nonzero ? ~(negative ^ overflow) >>> 31 : 0; break;
				default: break stop;
				}
				if (b !== (op >> 8 & 1)) {
					pc = pc + 2 + (op << 24 >> 23) | 0;
					used++;
				}
				action = NOTHING;
				break;
			case 28: // B
				pc = pc + 4 + (op << 21 >> 20) | 0;
				used += 2;
				continue;
			default:
				b = pc >= RAM ? ram16[(pc - RAM + 2) >> 1] : flash16[(pc - FLASH + 2) >> 1];
				a = r[op & 15];
				d = b >> 8 & 15;
				if (op >> 11 === 30 && b >= 0xf800) { // BL, within 4 MB
					r[LR] = pc + 5;
					pc = pc + (op << 21 >> 9) + 2 * (b & 0x7ff) | 0;
					used += CALL_CYCLES;
				} else if (op === 0xf3bf && b === 0x8f5f) { // DMB
					used += BARRIER_CYCLES;
				} else if (!isM33 || (op & 15) >= SP) {
					break stop;
				} else if (op >> 4 === 0xf3c && b < 0x8000 && d < SP) { // UBFX
					r[d] = a >>> (b >> 10 & 28 | b >> 6 & 3) & -1 >>> 31 - (b & 31);
					used++;
				} else if (op >> 4 === 0xea4 && !(b & 0x30) && d < SP) { // ORR, shifting left
					r[d] = a | r[b & 15] << (b >> 10 & 28 | b >> 6 & 3);
					used++;
				} else if (op >> 4 === 0xf85 && !(b & 0xfc0) && b >> 12 < SP) { // LDR, likewise
					a = a + (r[b & 15] << (b >> 4 & 3)) - RAM | 0;
					if (a >>> 0 >= RAM_SIZE || a & 3)
						break stop;
					r[b >> 12] = ram32[a >> 2];
					used += 2;
				} else if (op >> 5 === 0x745 && b < 1 << SP) { // STMIA and LDMIA, writing back
					a = a - RAM | 0;
					d = a + 4 * (BITS_SET[b & 0xff] + BITS_SET[b >> 8]) | 0;
					if (a < 0 || a & 3 || d < 0 || d > RAM_SIZE || (a < high && d > low))
						break stop;
					for (a >>= 2, used++; b; b &= b - 1, used++) {
						if (op & 0x10)
							r[31 - Math.clz32(b & -b)] = ram32[a++];
						else
							ram32[a++] = r[31 - Math.clz32(b & -b)];
					}
					r[op & 15] = RAM + d;
				} else {
					break stop;
				}
				pc = pc + 4 | 0;
				continue;
			case 20: // ADR
				break stop;
			}

			if (action < SET_FLAGS) {
				const at = a - RAM | 0;

				if (a & ALIGNMENT[action])
					break;
				if (action < LDRSB) {
					if (at >>> 0 >= RAM_SIZE || (at >= low && at < high))
						break;
					if (action === STR)
						ram32[at >> 2] = r[d];
					else if (action === STRB)
						ram8[at] = r[d];
					else
						ram16[at >> 1] = r[d];
				} else {
					if (at >>> 0 < RAM_SIZE)
						b = ram32[at >> 2];
					else if ((a - FLASH) >>> 0 < FLASH_SIZE)
						b = flash32[(a - FLASH) >> 2];
					else
						break;
					b >>= 8 * (a & 3);
					r[d] = action === LDR ? b : action === LDRB ? b & 0xff :
					       action === LDRH ? b & 0xffff :
					       action === LDRSH ? b << 16 >> 16 : b << 24 >> 24;
				}
				used++;
			} else if (action === SET_FLAGS) {
				negative = nonzero = a;
			} else if (action === ADD) {
				r[d] = negative = nonzero = a + b | 0;
				carry = (nonzero ^ SIGN) < (a ^ SIGN) ? 1 : 0;
				overflow = (a ^ nonzero) & (b ^ nonzero);
			} else if (action !== NOTHING) {
				negative = nonzero = a - b | 0;
				carry = (a ^ SIGN) >= (b ^ SIGN) ? 1 : 0;
				overflow = (a ^ b) & (a ^ nonzero);
				if (action === SUBTRACT)
					r[d] = nonzero;
			}
			pc = pc + 2 | 0;
			used++;
		}

		for (let n = 0; n < PC; n++)
			registers[n] = r[n];
		registers[PC] = pc;
		flags.N = negative < 0;
		flags.Z = !nonzero;
		flags.C = carry === 1;
		flags.V = overflow < 0;
		return used;
	}

	return run;
}
