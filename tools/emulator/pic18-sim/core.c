// SPDX-License-Identifier: GPL-2.0-only
/*
 * PIC18 simulator: the CPU, with the K42's encodings
 *
 * An instruction takes effect in its first cycle, and the CPU then idles for the others.
 */

#include "chip.h"

enum { C = 1, DC = 2, Z = 4, OV = 8, N = 16, ARITHMETIC = 31 };

#define W		(chip->data[WREG])
#define FLAGS		(chip->data[STATUS])
#define VECTOR		0x0008
#define ACCESS_END	0x60

static const uint16_t shadowed[] = {
	WREG, STATUS, BSR, FSR0L, FSR0H, FSR1L, FSR1H, FSR2L, FSR2H, PRODL, PRODH, PCLATH, PCLATU,
};

static inline unsigned int fetch(struct chip *chip)
{
	uint32_t pc = chip->core.pc % CHIP_FLASH;

	chip->core.pc += 2;
	return chip->flash.byte[pc] | chip->flash.byte[pc + 1] << 8;
}

/* Returns the low twelve bits of an instruction's second or third word, which takes a cycle. */
static unsigned int fetch_more(struct chip *chip)
{
	unsigned int word = fetch(chip);

	if (word >> 12 != 0xf)
		chip_stop(chip, "an instruction's further word is 0x%04x", word);
	chip->core.wait++;
	return word & 0xfff;
}

/* Resolves an indirect register to its target address, and updates its FSR. */
static inline unsigned int resolve(struct chip *chip, unsigned int address)
{
	unsigned int fsr, pointer, kind = address % 8;

	if (address < PLUSW2 || address > INDF0 || kind < PLUSW2 % 8)
		return address;

	fsr = address - kind + FSR0L % 8;
	pointer = chip_word(chip, fsr) % CHIP_DATA;
	if (kind == PLUSW0 % 8)
		return (pointer + (int8_t)W) % CHIP_DATA;
	if (kind != INDF0 % 8)
		chip_set_word(chip, fsr, (pointer + (kind == POSTDEC0 % 8 ? -1 : 1)) % CHIP_DATA);
	return kind == PREINC0 % 8 ? (pointer + 1) % CHIP_DATA : pointer;
}

static inline unsigned int operand(struct chip *chip, unsigned int word)
{
	unsigned int f = word & 0xff;

	chip->core.bus = 1;
	if (word & 0x100)
		return resolve(chip, chip->data[BSR] << 8 | f);
	return f < ACCESS_END ? f : resolve(chip, 0x3f00 | f);
}

static inline uint8_t load(struct chip *chip, unsigned int address)
{
	return address < CHIP_RAM ? chip->data[address] : chip_read_register(chip, address);
}

static inline void store(struct chip *chip, unsigned int address, uint8_t value)
{
	if (address < CHIP_RAM)
		chip->data[address] = value;
	else
		chip_write_register(chip, address, value);
}

static inline uint8_t logical(struct chip *chip, uint8_t result)
{
	FLAGS = (FLAGS & ~(Z | N)) | (result ? 0 : Z) | (result & 0x80 ? N : 0);
	return result;
}

/* Subtraction is the addition of the complement and a carry. */
static inline uint8_t add(struct chip *chip, uint8_t a, uint8_t b, unsigned int carry)
{
	unsigned int sum = a + b + carry;

	FLAGS = (FLAGS & ~ARITHMETIC) | (sum > 0xff ? C : 0) | ((a ^ b ^ sum) & 0x10 ? DC : 0) |
		(~(a ^ b) & (a ^ sum) & 0x80 ? OV : 0);
	return logical(chip, sum);
}

static inline uint8_t rotate(struct chip *chip, uint8_t result, unsigned int carry)
{
	FLAGS = (FLAGS & ~C) | carry;
	return logical(chip, result);
}

/* The skipped word runs as a NOP, and so do any further words of its instruction. */
static inline void skip_if(struct chip *chip, bool condition)
{
	if (condition) {
		chip->core.pc += 2;
		chip->core.wait++;
	}
}

static void jump(struct chip *chip, uint32_t address)
{
	chip->core.pc = address % 0x200000;
	chip->core.wait = 1;
}

static void push(struct chip *chip)
{
	if (chip->data[STKPTR] >= CHIP_STACK)
		chip_stop(chip, "the stack overflows");
	else
		chip->core.stack[chip->data[STKPTR]++] = chip->core.pc;
}

static void pop_to_pc(struct chip *chip)
{
	if (!chip->data[STKPTR] || chip->data[STKPTR] > CHIP_STACK)
		chip_stop(chip, "the stack underflows");
	else
		jump(chip, chip->core.stack[--chip->data[STKPTR]]);
}

static void unknown(struct chip *chip, unsigned int word)
{
	chip_stop(chip, "instruction 0x%04x is not modelled", word);
}

/* The instructions with a file register and a choice of destination */
static inline void byte_operation(struct chip *chip, unsigned int word)
{
	unsigned int address = operand(chip, word), carry = FLAGS & C;
	uint8_t f = load(chip, address), w = W, result = 0;

	switch (word >> 10) {
	case 0x01: /* DECF */
		result = add(chip, f, 0xff, 0);
		break;
	case 0x04: /* IORWF */
		result = logical(chip, f | w);
		break;
	case 0x05: /* ANDWF */
		result = logical(chip, f & w);
		break;
	case 0x06: /* XORWF */
		result = logical(chip, f ^ w);
		break;
	case 0x07: /* COMF */
		result = logical(chip, ~f);
		break;
	case 0x08: /* ADDWFC */
		result = add(chip, f, w, carry);
		break;
	case 0x09: /* ADDWF */
		result = add(chip, f, w, 0);
		break;
	case 0x0a: /* INCF */
		result = add(chip, f, 1, 0);
		break;
	case 0x0b: /* DECFSZ */
	case 0x13: /* DCFSNZ */
		result = f - 1;
		skip_if(chip, !result == !(word & 0x4000));
		break;
	case 0x0c: /* RRCF */
		result = rotate(chip, f >> 1 | carry << 7, f & 1);
		break;
	case 0x0d: /* RLCF */
		result = rotate(chip, f << 1 | carry, f >> 7);
		break;
	case 0x0e: /* SWAPF */
		result = f << 4 | f >> 4;
		break;
	case 0x0f: /* INCFSZ */
	case 0x12: /* INFSNZ */
		result = f + 1;
		skip_if(chip, !result == !(word & 0x4000));
		break;
	case 0x10: /* RRNCF */
		result = logical(chip, f >> 1 | f << 7);
		break;
	case 0x11: /* RLNCF */
		result = logical(chip, f << 1 | f >> 7);
		break;
	case 0x14: /* MOVF */
		result = logical(chip, f);
		break;
	case 0x15: /* SUBFWB */
		result = add(chip, w, ~f, carry);
		break;
	case 0x16: /* SUBWFB */
		result = add(chip, f, ~w, carry);
		break;
	case 0x17: /* SUBWF */
		result = add(chip, f, ~w, 1);
		break;
	}

	if (!(word & 0x200))
		W = result;
	else if (address == STATUS || address == PCL)
		unknown(chip, word);
	else
		store(chip, address, result);
}

/* The instructions with a file register and no destination bit */
static inline void file_operation(struct chip *chip, unsigned int word)
{
	unsigned int address = operand(chip, word);

	switch (word >> 9 & 7) {
	case 0: /* CPFSLT */
		skip_if(chip, load(chip, address) < W);
		break;
	case 1: /* CPFSEQ */
		skip_if(chip, load(chip, address) == W);
		break;
	case 2: /* CPFSGT */
		skip_if(chip, load(chip, address) > W);
		break;
	case 3: /* TSTFSZ */
		skip_if(chip, !load(chip, address));
		break;
	case 4: /* SETF */
		store(chip, address, 0xff);
		break;
	case 5: /* CLRF */
		store(chip, address, 0);
		FLAGS |= Z;
		break;
	case 6: /* NEGF */
		store(chip, address, add(chip, 0, ~load(chip, address), 1));
		break;
	default: /* MOVWF */
		store(chip, address, W);
	}
}

static inline void bit_operation(struct chip *chip, unsigned int word)
{
	unsigned int address = operand(chip, word);
	uint8_t bit = 1 << (word >> 9 & 7), f = load(chip, address);

	if (word >> 12 >= 0xa) /* BTFSS, BTFSC */
		skip_if(chip, !(f & bit) == (word >> 12 == 0xb));
	else /* BTG, BSF, BCF */
		store(chip, address,
		      word >> 12 == 7 ? f ^ bit :
		      word >> 12 == 8 ? f | bit :
					f & ~bit);
}

static void literal_operation(struct chip *chip, unsigned int word)
{
	uint8_t k = word;

	switch (word >> 8) {
	case 0x08: /* SUBLW */
		W = add(chip, k, ~W, 1);
		break;
	case 0x09: /* IORLW */
		W = logical(chip, k | W);
		break;
	case 0x0a: /* XORLW */
		W = logical(chip, k ^ W);
		break;
	case 0x0b: /* ANDLW */
		W = logical(chip, k & W);
		break;
	case 0x0c: /* RETLW */
		W = k;
		pop_to_pc(chip);
		break;
	case 0x0d: /* MULLW */
		chip_set_word(chip, PRODL, k * W);
		break;
	case 0x0e: /* MOVLW */
		W = k;
		break;
	default: /* ADDLW */
		W = add(chip, k, W, 0);
	}
}

/* TBLRD and TBLWT; the low two bits choose *, *+, *- or +*. */
static void table_operation(struct chip *chip, unsigned int word)
{
	uint32_t pointer = chip_word(chip, TBLPTRL) | chip->data[TBLPTRU] << 16;
	uint32_t address = pointer + (word % 4 == 3);

	if (address >= CHIP_FLASH || chip->data[NVMCON1] >> 6 != 2)
		chip_stop(chip, "a table access at 0x%06x is not to the program flash", address);
	else if (word & 4)
		chip->nvm.latch[address % CHIP_ROW] = chip->data[TABLAT];
	else
		chip->data[TABLAT] = chip->flash.byte[address];

	pointer += word % 4 == 2 ? -1 : word % 4 != 0;
	chip_set_word(chip, TBLPTRL, pointer);
	chip->data[TBLPTRU] = pointer >> 16 & 0x3f;
	chip->core.wait = 1;
	chip->core.bus = 3;
}

static void move(struct chip *chip, unsigned int from, unsigned int to)
{
	uint8_t value = load(chip, resolve(chip, from));

	if (to == PCL)
		chip_stop(chip, "PCL cannot be the target of MOVFF");
	store(chip, resolve(chip, to), value);
	chip->core.bus = (2 << chip->core.wait) - 1;
}

static void control_operation(struct chip *chip, unsigned int word)
{
	unsigned int second, third;

	switch (word) {
	case 0x0000: /* NOP */
		break;
	case 0x0008 ... 0x000f:
		table_operation(chip, word);
		break;
	case 0x0011: /* RETFIE FAST */
		if (!chip->core.in_interrupt)
			unknown(chip, word);
		for (unsigned int i = 0; i < sizeof(chip->core.shadow); i++)
			chip->data[shadowed[i]] = chip->core.shadow[i];
		chip->core.in_interrupt = false;
		chip->core.just_returned = !chip->readings.chained_interrupts;
		pop_to_pc(chip);
		break;
	case 0x0012: /* RETURN */
		pop_to_pc(chip);
		break;
	case 0x0060 ... 0x006f: /* MOVFFL */
		second = fetch_more(chip);
		third = fetch_more(chip);
		move(chip, (word & 15) << 10 | second >> 2, (second & 3) << 12 | third);
		break;
	case 0x0100 ... 0x013f: /* MOVLB */
		chip->data[BSR] = word & 0x3f;
		break;
	case 0x0200 ... 0x03ff: /* MULWF */
		chip_set_word(chip, PRODL, load(chip, operand(chip, word)) * W);
		break;
	case 0x0400 ... 0x07ff:
		byte_operation(chip, word);
		break;
	case 0x0800 ... 0x0fff:
		literal_operation(chip, word);
		break;
	default:
		unknown(chip, word);
	}
}

/* The conditional branches, and the instructions with an address in a second word */
static void long_operation(struct chip *chip, unsigned int word)
{
	static const uint8_t tested[] = { Z, C, OV, N };
	static const uint16_t pointers[] = { FSR0L, FSR1L, FSR2L };
	unsigned int second;

	switch (word) {
	case 0xe000 ... 0xe7ff: /* BZ, BNZ, BC, BNC, BOV, BNOV, BN, BNN */
		if (!(FLAGS & tested[word >> 9 & 3]) == !!(word & 0x100))
			jump(chip, chip->core.pc + 2 * (int8_t)word);
		break;
	case 0xec00 ... 0xecff: /* CALL */
	case 0xef00 ... 0xefff: /* GOTO */
		second = fetch_more(chip);
		if (word < 0xef00)
			push(chip);
		jump(chip, 2 * (second << 8 | (word & 0xff)));
		break;
	case 0xee00 ... 0xee2f: /* LFSR */
		second = fetch_more(chip);
		if (second >> 10)
			unknown(chip, word);
		chip_set_word(chip, pointers[word >> 4 & 3], (word & 15) << 10 | second);
		chip->core.bus = 3;
		break;
	default:
		unknown(chip, word);
	}
}

static void interrupt(struct chip *chip)
{
	uint64_t waited = chip->cycle - chip->timers.flagged;

	for (unsigned int i = 0; i < sizeof(chip->core.shadow); i++)
		chip->core.shadow[i] = chip->data[shadowed[i]];
	push(chip);
	jump(chip, VECTOR);
	chip->core.in_interrupt = true;
	chip->core.entries |= waited < 32 ? 1U << waited : 0;
	/* The chip leaves the vector's number here. */
	W = chip->data[PIR4] & chip->data[PIE4] ? 35 : 73;
}

/* Starts the next instruction, or the interrupt. */
void chip_instruction(struct chip *chip)
{
	struct chip_core *core = &chip->core;
	unsigned int word;

	if (!core->in_interrupt) {
		if ((chip->data[PIR4] & chip->data[PIE4] || chip->data[PIR9] & chip->data[PIE9]) &&
		    chip->data[INTCON0] & GIE && !core->just_returned) {
			interrupt(chip);
			return;
		}
		core->just_returned = false;
		if (core->pc == chip->trap_at && chip->trap)
			chip->trap(chip->context);
	}

	word = fetch(chip);
	switch (word >> 12) {
	case 0x0:
		control_operation(chip, word);
		break;
	case 0x1 ... 0x5:
		byte_operation(chip, word);
		break;
	case 0x6:
		file_operation(chip, word);
		break;
	case 0x7 ... 0xb:
		bit_operation(chip, word);
		break;
	case 0xc: /* MOVFF, which reaches only the first 4 KB */
		if (chip->data[BSR] == 0x3f)
			chip_stop(chip, "MOVFF with BSR at 0x3f may corrupt data (erratum 10.1)");
		move(chip, word & 0xfff, fetch_more(chip));
		break;
	case 0xd: /* BRA, RCALL */
		if (word & 0x800)
			push(chip);
		jump(chip, core->pc + ((int16_t)(word << 5) >> 4));
		break;
	case 0xe:
		long_operation(chip, word);
		break;
	default:
		/* A second word on its own is a NOP, but a run of them is erased flash. */
		if (word == 0xffff && fetch(chip) == 0xffff)
			chip_stop(chip, "the program has run into erased flash");
		core->pc -= word == 0xffff ? 2 : 0;
	}

	/* The data sheet names only NOP, MOVLW and CALL as leaving the bus to DMA. */
	if (chip->readings.few_bubbles && word && word >> 8 != 0x0e && word >> 8 != 0xec)
		core->bus = (2 << core->wait) - 1;
}
