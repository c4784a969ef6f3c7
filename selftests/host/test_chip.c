// SPDX-License-Identifier: GPL-2.0-only
/* The chip simulator, checked from outside against gpsim, and its refusal of what it lacks */

#include <unistd.h>

#include "emulator/pic18-sim/chip.h"
#include "test.h"

#define ITEMS		600
#define SUBROUTINES	0x0004
#define START		0x0020
#define TABLE		0x3000
#define LOG		0x400
#define COMPARED	(LOG + 2 * ITEMS)

#define DC		0x02
#define OV		0x08

#define MOVLW(k)	(0x0e00 | ((k) & 0xff))
#define MOVWF(f)	(0x6e00 | ((f) & 0xff))

static struct chip chip;

/**
 * struct program - Random instructions, for this chip or for gpsim's PIC18F4620
 * @word: the program memory
 * @at: the next free word
 * @item: the word at which each item starts
 * @seed: the random numbers
 * @k42: which chip; only LFSR is encoded differently
 * @table_reads: how many there are
 */
struct program {
	uint16_t word[0x2000];
	unsigned int at;
	unsigned int item[ITEMS];
	uint64_t seed;
	bool k42;
	int table_reads;
};

static unsigned int pick(struct program *p, unsigned int limit)
{
	return random_below(&p->seed, limit);
}

static void emit(struct program *p, unsigned int word)
{
	p->word[p->at++] = word;
}

static void emit_lfsr(struct program *p, unsigned int fsr, unsigned int address)
{
	int low_bits = p->k42 ? 10 : 8;

	emit(p, 0xee00 | fsr << 4 | address >> low_bits);
	emit(p, 0xf000 | address % (1 << low_bits));
}

/* Returns a file register with its access bit: plain, banked, indirect or one of the core's. */
static unsigned int random_file(struct program *p)
{
	static const uint16_t special[] = {
		INDF0, POSTINC0, POSTDEC0, PREINC0, PLUSW0, INDF1, POSTINC1, POSTDEC1, PREINC1,
		PLUSW1, WREG, PRODL, PRODH, TABLAT,
	};

	if (pick(p, 2))
		return special[pick(p, ARRAY_SIZE(special))] & 0xff;
	return pick(p, 2) ? pick(p, 8) : 0x100 | pick(p, 8) * 32;
}

/* Emits one instruction that goes straight on to the next. */
static void emit_plain(struct program *p)
{
	static const uint16_t with_destination[] = {
		0x0400, 0x1000, 0x1400, 0x1800, 0x1c00, 0x2000, 0x2400, 0x2800, 0x3000, 0x3400,
		0x3800, 0x4000, 0x4400, 0x5000, 0x5400, 0x5800, 0x5c00,
	};
	static const uint16_t without[] = { 0x0200, 0x6800, 0x6a00, 0x6c00, 0x6e00, 0x6e00 };
	static const uint16_t literal[] = {
		0x0800, 0x0900, 0x0a00, 0x0b00, 0x0d00, 0x0e00, 0x0f00
	};
	unsigned int file = random_file(p), choice = pick(p, 1 << 16), opcode;
	/* In ADDWF, BSF and BCF, gpsim reads an indirect register from where it last pointed. */
	unsigned int direct = file & 0x107;

	switch (pick(p, 12)) {
	case 0 ... 4:
		opcode = with_destination[choice / 2 % ARRAY_SIZE(with_destination)];
		emit(p, opcode | (choice & 1) << 9 | (opcode == 0x2400 ? direct : file));
		break;
	case 5 ... 6:
		emit(p, without[choice % ARRAY_SIZE(without)] | file);
		break;
	case 7 ... 8:
		emit(p, literal[(choice >> 8) % ARRAY_SIZE(literal)] | (choice & 0xff));
		break;
	case 9: /* BTG, BSF, BCF */
		emit(p, (0x7000 + choice % 24 * 0x200) | (choice % 24 < 8 ? file : direct));
		break;
	case 10: /* MOVFF */
		emit(p, 0xc000 | choice % 8);
		emit(p, 0xf100 | choice >> 8);
		break;
	default:
		if (choice & 2)
			emit(p, 0x0101 + choice % 2); /* MOVLB */
		else
			emit_lfsr(p, choice % 2, 0x180 + (choice >> 8));
	}
}

/* Emits an instruction that may skip, branch or call, with whatever it needs. */
static void emit_flow(struct program *p)
{
	static const uint16_t skips[] = {
		0x2c00, 0x2e00, 0x3c00, 0x3e00, 0x4800, 0x4a00, 0x4c00, 0x4e00, 0x6000, 0x6200,
		0x6400, 0x6600, 0xa000, 0xa600, 0xae00, 0xb000, 0xb800, 0xbe00,
	};
	unsigned int at = p->at, choice = pick(p, 1 << 16), routine = SUBROUTINES / 2 + choice % 2;

	switch (pick(p, 8)) {
	case 0 ... 2:
		emit(p, skips[choice % ARRAY_SIZE(skips)] | random_file(p));
		emit_plain(p);
		break;
	case 3 ... 4: /* the eight conditional branches, and BRA */
		emit(p, choice % 9 == 8 ? 0xd000 : 0xe000 | choice % 9 << 8);
		emit_plain(p);
		p->word[at] |= p->at - at - 1;
		break;
	case 5: /* RCALL while it reaches, then CALL */
		if (at < 1000) {
			emit(p, 0xd800 | ((routine - at - 1) & 0x7ff));
		} else {
			emit(p, 0xec00 | routine);
			emit(p, 0xf000);
		}
		break;
	case 6: /* a jump through PCL, over an instruction */
		emit(p, MOVLW((at + 5) * 2 >> 8));
		emit(p, MOVWF(PCLATH));
		emit(p, MOVLW((at + 5) * 2));
		emit(p, MOVWF(PCL));
		emit(p, MOVLW(choice));
		break;
	default:
		emit(p, 0x0008 + choice % 4);
		p->table_reads++;
	}
}

/*
 * Returns the flags that gpsim gets wrong after an instruction. It sets OV whenever an addition
 * changes the sign, and inverts DECF's DC. Another test checks these flags by arithmetic.
 */
static unsigned int gpsim_wrong_flags(unsigned int word)
{
	if (word >> 8 == 0x0f || (word >= 0x2000 && word < 0x2c00))
		return OV;
	return word >> 10 == 0x0400 >> 10 ? DC | OV : 0;
}

/* After each item the program logs W and STATUS, so that every step is compared. */
static void generate(struct program *p)
{
	static const uint8_t edges[] = { 0x00, 0x01, 0x0f, 0x10, 0x7f, 0x80, 0xff };

	emit(p, 0xef00 | START / 2);
	emit(p, 0xf000);
	emit(p, 0x0012); /* RETURN */
	emit(p, 0x0c5a); /* RETLW */
	for (p->at = TABLE / 2 - 128; p->at < TABLE / 2 + 128;)
		emit(p, pick(p, 1 << 16));

	p->at = START / 2;
	emit_lfsr(p, 0, 0x180);
	emit_lfsr(p, 1, 0x280);
	emit_lfsr(p, 2, LOG);
	emit(p, 0x0101);
	emit(p, MOVLW(TABLE >> 8));
	emit(p, MOVWF(TBLPTRH));
	emit(p, 0x0d00 | 1); /* MULLW, to give PROD a value */
	emit(p, MOVWF(TABLAT));
	emit(p, 0x0840); /* SUBLW, to give STATUS one */
	for (int item = 0; item < ITEMS; item++) {
		p->item[item] = p->at;
		emit(p, MOVLW(pick(p, 2) ? pick(p, 256) : edges[pick(p, ARRAY_SIZE(edges))]));
		if (pick(p, 3))
			emit_plain(p);
		else
			emit_flow(p);
		for (unsigned int bit = 0, flags = gpsim_wrong_flags(p->word[p->at - 1]); bit < 5;
		     bit++)
			if (flags >> bit & 1)
				emit(p, 0x9000 | bit << 9 | (STATUS & 0xff)); /* BCF */
		emit(p, MOVWF(POSTINC2));
		emit(p, 0x3800 | (STATUS & 0xff)); /* SWAPF */
		emit(p, MOVWF(POSTINC2));
	}
	p->word[p->at] = 0xd7ff;
	assert_true(p->at < TABLE / 2 - 128);
}

static void write_hex(const struct program *p, const char *path)
{
	FILE *file = fopen(path, "w");

	assert_non_null(file);
	for (unsigned int at = 0; at < ARRAY_SIZE(p->word); at++) {
		unsigned int address = 2 * at, low = p->word[at] & 0xff, high = p->word[at] >> 8;

		fprintf(file, ":02%04X00%02X%02X%02X\n", address, low, high,
			-(2 + (address >> 8) + address + low + high) & 0xff);
	}
	fputs(":00000001FF\n", file);
	fclose(file);
}

/* Returns the cycles that gpsim takes, and its RAM afterwards. */
static long run_gpsim(const struct program *p, uint8_t ram[COMPARED])
{
	char hex[] = "/tmp/servga-XXXXXX.hex", script[] = "/tmp/servga-XXXXXX.stc", line[256];
	unsigned int address, rows = 0;
	long cycles = -1, number;
	FILE *out;

	close(mkstemps(hex, 4));
	write_hex(p, hex);
	out = fdopen(mkstemps(script, 4), "w");
	fprintf(out, "processor p18f4620\nload %s\nbreak e %u\nrun\ncycles\ndump r\nquit\n", hex,
		2 * p->at);
	fclose(out);

	snprintf(line, sizeof(line), "timeout 60 gpsim -i -c %s </dev/null", script);
	out = popen(line, "r");
	while (fgets(line, sizeof(line), out)) {
		if (sscanf(line, "**gpsim> %ld = 0x%x", &number, &address) == 2)
			cycles = number;
		address = strtoul(line, NULL, 16);
		if (strspn(line, "0123456789abcdef") != 4 || line[4] != ':' || address >= COMPARED)
			continue;
		for (int i = 0; i < 16; i++)
			ram[address + i] = strtoul(line + 7 + 3 * i, NULL, 16);
		rows++;
	}
	assert_int_equal(pclose(out), 0);
	assert_int_equal(rows, COMPARED / 16);
	unlink(hex);
	unlink(script);
	return cycles;
}

static void start(const uint16_t *words, size_t count)
{
	memset(&chip.flash, 0xff, sizeof(chip.flash));
	memcpy(chip.flash.config, "\xaa\xff\xf5\xfc\x9f", 5);
	memcpy(chip.flash.byte, words, 2 * count);
	chip_power_on(&chip);
}

/* A table read takes a cycle more than a NOP. gpsim 0.31 leaves that out, and 0.32 does not. */
static long gpsim_table_read_shortfall(void)
{
	static const struct program nop = { .at = 2 }, read = { .word = { 0, 0x0008 }, .at = 2 };
	uint8_t ram[COMPARED];

	return run_gpsim(&nop, ram) + 1 - run_gpsim(&read, ram);
}

CASE(random_programs_run_as_on_gpsim)
{
	long shortfall = gpsim_table_read_shortfall();

	assert_in_range(shortfall, 0, 1);
	for (int seed = 0; seed < 12 * atoi(getenv("SEEDS") ?: "2"); seed++) {
		static struct program ours, theirs;
		uint8_t ram[COMPARED];
		long cycles;

		ours = (struct program){ .seed = seed, .k42 = true };
		theirs = (struct program){ .seed = seed };
		generate(&ours);
		generate(&theirs);
		cycles = run_gpsim(&theirs, ram);

		start(ours.word, ARRAY_SIZE(ours.word));
		memset(chip.data, 0, CHIP_RAM);
		chip.data[NVMCON1] = 0x80;
		while (chip.core.pc != 2 * ours.at || chip.core.wait) {
			chip_run(&chip, chip.cycle + 1);
			assert_string_equal(chip.error, "");
		}

		for (int i = 0; i < 2 * ITEMS; i++) {
			const uint16_t *word = &ours.word[ours.item[i / 2]];

			if (chip.data[LOG + i] != ram[LOG + i])
				fail_msg("seed %d: after %04x %04x %04x, %s is %02x and not %02x",
					 seed, word[0], word[1], word[2], i % 2 ? "STATUS" : "W",
					 chip.data[LOG + i], ram[LOG + i]);
		}
		assert_memory_equal(chip.data, ram, COMPARED);
		assert_int_equal(chip.cycle, cycles + shortfall * ours.table_reads);
	}
}

static void run_on(unsigned int word, uint8_t w, uint8_t f, bool carry)
{
	chip.flash.byte[0] = word;
	chip.flash.byte[1] = word >> 8;
	chip.data[WREG] = w;
	chip.data[0] = f;
	chip.data[STATUS] = carry;
	chip.core.pc = 0;
	chip_run(&chip, chip.cycle + 1);
}

CASE(the_flags_that_gpsim_misses_follow_the_arithmetic)
{
	start((uint16_t []){ 0 }, 1);
	for (int n = 0; n < 2 * 256 * 256; n++) {
		int sum = (int8_t)n + (int8_t)(n >> 8) + (n >> 16);

		run_on(0x2000, n, n >> 8, n >> 16); /* ADDWFC */
		assert_int_equal(!!(chip.data[STATUS] & OV), sum != (int8_t)chip.data[WREG]);
		run_on(0x0400, 0, n, false); /* DECF */
		assert_int_equal(!!(chip.data[STATUS] & DC), n % 16 != 0);
	}
}

/* gpsim has neither, so the expected values are worked out from the encodings. */
CASE(movffl_and_lfsr_reach_all_of_the_memory)
{
	static const uint16_t words[] = {
		0xee17, 0xf345, MOVLW(0x5a), MOVWF(INDF1), 0x0067, 0xfd17, 0xfff3,
	};

	start(words, ARRAY_SIZE(words));
	chip_run(&chip, 7);
	assert_int_equal(chip.data[0x1f45], 0x5a);
	assert_int_equal(chip.data[PRODL], 0x5a);
	assert_int_equal(chip.core.pc, sizeof(words));
	assert_int_equal(chip.core.wait, 0);
}

CASE(what_is_not_modelled_stops_the_simulator)
{
	static const struct {
		uint16_t words[5];
		const char *error;
	} programs[] = {
		{ { 0x0003 }, "instruction 0x0003" },
		{ { MOVWF(0xb6) }, "register at 0x3fb6" },
		{ { 0xee08, 0xf000, 0x5000 | (INDF0 & 0xff) }, "register at 0x2000" },
		{ { MOVLW(0x0c), MOVWF(CCP1CON) }, "CCP1CON = 0x0c" },
		{ { MOVLW(0x80), MOVWF(T2CON) }, "is a mode that is not modelled" },
		{ { 0x0008 }, "not to the program flash" },
		{ { 0x0139, MOVLW(0x86), 0x6fe5 }, "unlock sequence" },
		{ { 0x0012 }, "underflows" },
		{ { 0xdfff }, "overflows" },
		{ { 0x0000 }, "erased flash" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
		start(programs[i].words, ARRAY_SIZE(programs[i].words));
		chip_run(&chip, 1000);
		if (!strstr(chip.error, programs[i].error))
			fail_msg("'%s' does not say '%s'", chip.error, programs[i].error);
	}

	chip.flash.config[4] = 0xff;
	chip_power_on(&chip);
	assert_non_null(strstr(chip.error, "watchdog"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_programs_run_as_on_gpsim),
		cmocka_unit_test(the_flags_that_gpsim_misses_follow_the_arithmetic),
		cmocka_unit_test(movffl_and_lfsr_reach_all_of_the_memory),
		cmocka_unit_test(what_is_not_modelled_stops_the_simulator),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
