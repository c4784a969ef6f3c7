// SPDX-License-Identifier: GPL-2.0-only
/* servga-emu, the emulator of serial VGA displays: its command line */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "emulator/models/pic18/hex.h"
#include "emulator/models/pico/image.h"
#include "emulator/models/pico/pico.h"
#include "options.h"

static const char usage[] =
	"Usage: servga-emu [OPTION]... --replay FILE | --pty LINK | --socket PATH\n"
	"Simulate a serial VGA display.\n"
	"\n"
	"  --display NAME     servga (the default); servga-hex, its firmware on the chip\n"
	"                     simulator; stock, the original firmware; agon; avr; pico;\n"
	"                     pico2; or pico-uf2 or pico2-uf2, their firmware on rp2350js\n"
	"  --wiring NAME      a pico's board, as in its UF2 file's name\n"
	"  --usb              the host is on a pico's USB port, and not on its UART\n"
	"  --firmware F.hex   be servga-hex, and run this image; F.sym must lie beside it\n"
	"  --firmware F.uf2   be pico-uf2 or pico2-uf2, as the file says, and likewise\n"
	"  --readings LIST    be servga-hex, and read the chip's data sheet so: NAME,\n"
	"                     NAME=N or seed=N, with commas; \"list\" prints the choices\n"
	"  --screenshot F.png write the final picture\n"
	"\n"
	"  --replay FILE      obey recorded bytes, as fast as the display takes them\n"
	"  --dump             then print its replies, mode and video memory\n"
	"\n"
	"  --pty LINK         run in real time on a new pty, to which LINK will point\n"
	"  --socket PATH      run in real time on a new Unix socket\n"
	"  --capture FILE     record every byte sent to the display\n"
	"  --noise P          corrupt or lose each byte, either way, with probability P\n"
	"  --slip P           double each byte, or insert one before it, likewise\n"
	"  --line KIND        ok, one-way, unplugged, stalled, echo, getty, garbage or\n"
	"                     impostor\n"
	"  --latency MS       hold replies back for this long, as a USB adapter does\n"
	"  --baud N           the rate of an avr display (default: 115200)\n"
	"  --seed N           choose the noise (default: 1)\n"
	"  --off              start with the display switched off\n"
	"  --control PATH     take commands on a new Unix socket\n"
	"  --clock PATH       run in a QEMU guest's time, which new FIFOs at PATH and\n"
	"                     PATH.pcap bring; tools/vm/run sets QEMU up for that\n"
	"  --keys FILE        write what is typed in the window to FILE\n"
	"  --no-window        show no window, even where there is a desktop\n";

static const struct option long_options[] = {
	{ "display", required_argument, NULL, 'D' },
	{ "firmware", required_argument, NULL, 'F' },
	{ "readings", required_argument, NULL, 'R' },
	{ "wiring", required_argument, NULL, 'W' },
	{ "usb", no_argument, NULL, 'u' },
	{ "screenshot", required_argument, NULL, 'S' },
	{ "replay", required_argument, NULL, 'r' },
	{ "dump", no_argument, NULL, 'd' },
	{ "pty", required_argument, NULL, 'p' },
	{ "socket", required_argument, NULL, 's' },
	{ "capture", required_argument, NULL, 'c' },
	{ "noise", required_argument, NULL, 'n' },
	{ "slip", required_argument, NULL, 'i' },
	{ "line", required_argument, NULL, 'l' },
	{ "latency", required_argument, NULL, 'L' },
	{ "baud", required_argument, NULL, 'b' },
	{ "seed", required_argument, NULL, 'e' },
	{ "off", no_argument, NULL, 'o' },
	{ "control", required_argument, NULL, 'C' },
	{ "clock", required_argument, NULL, 'T' },
	{ "keys", required_argument, NULL, 'k' },
	{ "no-window", no_argument, NULL, 'w' },
	{ "help", no_argument, NULL, 'h' },
	{ }
};

static double parse_real(const char *option, const char *text, double most)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || !(value >= 0 && value <= most))
		errx(EXIT_USAGE, "%s takes a number from 0 to %.0f, not '%s'", option, most, text);
	return value;
}

static const struct wiring *parse_wiring(const char *name)
{
	if (wiring_find(name))
		return wiring_find(name);

	fprintf(stderr, "servga-emu: there is no wiring '%s'; the wirings are:", name);
	for (const struct wiring *wiring = wirings; wiring->name; wiring++)
		fprintf(stderr, " %s", wiring->name);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

/* Returns the model that runs a firmware file, which may be NULL. */
static const struct emu_model *model_for(const char *path)
{
	const char *dot = path ? strrchr(path, '.') : NULL;

	if (!dot || strcasecmp(dot, ".uf2"))
		return &emu_hex;
	return uf2_image_chip(path) == CHIP_RP2350 ? &emu_pico2_uf2 : &emu_uf2;
}

static void parse(struct options *options, int letter)
{
	switch (letter) {
	case 'D':
		options->model = emu_model_find(optarg);
		if (!options->model)
			exit(EXIT_USAGE);
		break;
	case 'F':
		options->firmware = optarg;
		break;
	case 'R':
		if (!strcmp(optarg, "list")) {
			chip_readings_list(stdout);
			exit(EXIT_SUCCESS);
		}
		if (!chip_readings_parse(&hex_readings, optarg))
			exit(EXIT_USAGE);
		options->readings = true;
		break;
	case 'W':
		pico_setup.wiring = parse_wiring(optarg);
		break;
	case 'u':
		pico_setup.usb = true;
		break;
	case 'S':
		options->screenshot = optarg;
		break;
	case 'r':
		options->replay = optarg;
		break;
	case 'd':
		options->dump = true;
		break;
	case 'p':
		options->pty = optarg;
		break;
	case 's':
		options->socket = optarg;
		break;
	case 'c':
		options->capture = optarg;
		break;
	case 'n':
		options->noise = parse_real("--noise", optarg, 1);
		break;
	case 'i':
		options->slip = parse_real("--slip", optarg, 1);
		break;
	case 'l':
		options->condition = wire_condition_find(optarg);
		if (options->condition == WIRE_CONDITIONS)
			errx(EXIT_USAGE, "there is no line '%s'; see --help", optarg);
		break;
	case 'L':
		options->latency = parse_real("--latency", optarg, WIRE_LATENCY_MAX_MS);
		break;
	case 'b':
		options->baud = parse_real("--baud", optarg, 4000000);
		break;
	case 'e':
		options->seed = parse_real("--seed", optarg, UINT_MAX);
		break;
	case 'o':
		options->off = true;
		break;
	case 'C':
		options->control = optarg;
		break;
	case 'T':
		options->clock = optarg;
		break;
	case 'k':
		options->keys = optarg;
		break;
	case 'w':
		options->no_window = true;
		break;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_SUCCESS);
	default:
		errx(EXIT_USAGE, "see --help");
	}
}

int main(int argc, char **argv)
{
	struct options options = { .seed = 1 };
	const struct emu_model *chip;
	int letter;

	while ((letter = getopt_long(argc, argv, "h", long_options, NULL)) != -1)
		parse(&options, letter);
	chip = model_for(options.firmware);
	if (!options.model)
		options.model = options.firmware || options.readings ? chip : &emu_pic18;

	if (optind < argc)
		errx(EXIT_USAGE, "unexpected argument '%s'; see --help", argv[optind]);
	if (!!options.replay + !!options.pty + !!options.socket != 1)
		errx(EXIT_USAGE, "give one of --replay, --pty and --socket; see --help");
	if (options.dump && !options.replay)
		errx(EXIT_USAGE, "--dump goes with --replay");
	if (options.replay && (options.capture || options.noise > 0 || options.off ||
			       options.control || options.keys || options.slip > 0 ||
			       options.condition || options.baud || options.latency > 0 ||
			       options.clock))
		errx(EXIT_USAGE, "--replay takes only --dump, --screenshot and a choice of display");
	if (options.baud && options.model != &emu_avr)
		errx(EXIT_USAGE, "--baud goes with --display avr");
	if (options.firmware && options.model != chip)
		errx(EXIT_USAGE, "this --firmware goes with --display %s", chip->name);
	if (options.readings && options.model != &emu_hex)
		errx(EXIT_USAGE, "--readings goes with --display servga-hex");
	if ((pico_setup.wiring || pico_setup.usb) && !pico_is_model(options.model))
		errx(EXIT_USAGE, "--wiring and --usb go with --display pico or pico2, or their images");

	hex_firmware = options.firmware ?: hex_firmware;
	pico_setup.firmware = options.firmware;
	return options.replay ? replay_run(&options) : live_run(&options);
}
