// SPDX-License-Identifier: GPL-2.0-only
/* servgactl: the command line */

#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "choices.h"
#include "picture/picture.h"
#include "servgactl.h"
#include "settings.h"

#define TIMEOUT_MAX	86400

static const char usage[] =
	"Usage: servgactl [OPTION]... COMMAND [OPERAND]...\n"
	"\n"
	"  list                     list the displays\n"
	"  info                     describe a display and its link\n"
	"  stats                    print the link's counters as \"name: value\" lines\n"
	"  sync                     return once the display shows all that has been drawn\n"
	"  test                     try the link at each rate, show a test card, and report\n"
	"  attach TTY               drive a display on a serial port\n"
	"  detach                   stop driving a display, which keeps its picture\n"
	"  console [N|all]          put virtual console N, or the one in front, on a display\n"
	"  mode WxH[-DEPTH]         change the size of the framebuffer and its console\n"
	"  screenshot OUT           write what the monitor shows, as the name says; - is stdout\n"
	"  update [FILE.uf2]        give a Pico the packaged firmware, or that file\n"
	"  show PICTURE             show a PNG, JPEG, GIF, BMP, WebP or PNM file; - is stdin\n"
	"  convert PICTURE OUT      write how the board would show it from flash, as the name\n"
	"                           says: .png, .jpg, .gif, .bmp, .webp or .ppm; - is stdout\n"
	"  store SLOT PICTURE       store it in the board's flash, in slot 0 to 3\n"
	"  recall SLOT|none         show a slot in the place of the framebuffer, or stop that\n"
	"  slots                    list the slots\n"
	"\n"
	"  -d, --device DEV         its /dev/fbN, /dev/dri/cardN, port or serial number\n"
	"                           (default: the only one)\n"
	"  -t, --timeout SECONDS    how long to wait (default: 120; sync 15, test 30)\n"
	"      --no-dither          round colours, with attach, convert and store\n"
	"      --background COLOUR  behind and around a picture: black, white, RRGGBB or auto\n"
	"  -V, --version            print the version\n"
	"\n"
	"With attach:\n"
	"      --display NAME       servga (the PIC18 board), pico, agon or avr\n"
	"      --mode WxH[-DEPTH]   the framebuffer's size; depth 8 is indexed colour\n"
	"      --rotation DEGREES   turn the picture anticlockwise by 90, 180 or 270\n"
	"      --max-speed BAUD     the highest rate to use\n"
	"      --console N|all      put that console on it, leaving any desktop in front\n"
	"      --keep               attach again after a USB reset\n"
	"      --early              the same, in an initramfs; lasts until the power goes\n"
	"  -f, --foreground         stay in the foreground\n"
	"\n"
	"Exit status: 0 done, 1 failed, 2 bad usage, 3 no such display, 4 timed out,\n"
	"5 not a usable picture, 6 not permitted.\n";

static const struct option options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "timeout", required_argument, NULL, 't' },
	{ "no-dither", no_argument, NULL, 'n' },
	{ "background", required_argument, NULL, 'b' },
	{ "display", required_argument, NULL, 'D' },
	{ "mode", required_argument, NULL, 'm' },
	{ "rotation", required_argument, NULL, 'r' },
	{ "max-speed", required_argument, NULL, 's' },
	{ "console", required_argument, NULL, 'c' },
	{ "keep", no_argument, NULL, 'k' },
	{ "early", no_argument, NULL, 'e' },
	{ "foreground", no_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static const struct command {
	const char *name;
	const char *operands;
	void (*run)(const struct request *request);
	int least_operands;
	int most_operands;
	/* The letters of the options that it takes */
	const char *options;
} commands[] = {
	{ "list", "", command_list, 0, 0, "" },
	{ "info", "", command_info, 0, 0, "d" },
	{ "stats", "", command_stats, 0, 0, "dt" },
	{ "sync", "", command_sync, 0, 0, "dt" },
	{ "test", "", command_test, 0, 0, "dt" },
	{ "attach", " TTY", command_attach, 1, 1, "nDmrsckef" },
	{ "detach", "", command_detach, 0, 0, "dt" },
	{ "console", " [N|all]", command_console, 0, 1, "d" },
	{ "mode", " WxH[-DEPTH]", command_mode, 1, 1, "d" },
	{ "screenshot", " OUT", command_screenshot, 1, 1, "dt" },
	{ "update", " [FILE.uf2]", command_update, 0, 1, "dt" },
	{ "show", " PICTURE", command_show, 1, 1, "dtb" },
	{ "convert", " PICTURE OUT", command_convert, 2, 2, "nb" },
	{ "store", " SLOT PICTURE", command_store, 2, 2, "dtnb" },
	{ "recall", " SLOT|none", command_recall, 1, 1, "dt" },
	{ "slots", "", command_slots, 0, 0, "dt" },
	{ }
};

double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

/* Ends the program as err() does, with the status that errno calls for. */
void fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	verr(errno == EACCES || errno == EPERM ? EXIT_DENIED : EXIT_FAILURE, format, args);
}

unsigned int number(const char *what, const char *text, unsigned int lowest, unsigned int highest)
{
	char *end;
	long long value = strtoll(text, &end, 10);

	if (end == text || *end || value < lowest || value > highest)
		errx(EXIT_USAGE, "%s runs from %u to %u, not '%s'", what, lowest, highest, text);
	return value;
}

static void __attribute__((noreturn)) finish(void)
{
	if (fflush(stdout) || ferror(stdout))
		fail("cannot write to standard output");
	exit(EXIT_SUCCESS);
}

static uint32_t parse_ground(const char *text)
{
	const char *digits = text + (*text == '#');

	if (!strcasecmp(text, "auto"))
		return PICTURE_GROUND_AUTO;
	if (!strcasecmp(text, "black"))
		return 0x000000;
	if (!strcasecmp(text, "white"))
		return 0xffffff;
	if (strspn(digits, "0123456789abcdefABCDEF") != 6 || digits[6])
		errx(EXIT_USAGE, "--background is black, white, RRGGBB or auto, not '%s'", text);
	return strtoul(digits, NULL, 16);
}

static void parse(struct request *request, int letter)
{
	struct servga_attach *settings = &request->settings;
	char *end;

	switch (letter) {
	case 'd':
		request->device = optarg;
		break;
	case 't':
		request->timeout = strtod(optarg, &end);
		if (end == optarg || *end ||
		    !(request->timeout >= 0 && request->timeout <= TIMEOUT_MAX))
			errx(EXIT_USAGE, "--timeout takes 0 to %d seconds, not '%s'", TIMEOUT_MAX,
			     optarg);
		break;
	case 'n':
		settings->flags |= SERVGA_ATTACH_NO_DITHER;
		break;
	case 'b':
		request->ground = parse_ground(optarg);
		break;
	case 'D':
		settings_parse_display(settings, optarg);
		break;
	case 'm':
		settings_parse_mode(settings, optarg);
		break;
	case 'r':
		settings_parse_rotation(settings, optarg);
		break;
	case 's':
		settings_parse_speed(settings, optarg);
		break;
	case 'c':
		request->console = console_parse(optarg);
		break;
	case 'e':
		request->early = true;
		request->keep = true;
		break;
	case 'k':
		request->keep = true;
		break;
	case 'f':
		request->foreground = true;
		break;
	case 'h':
		fputs(usage, stdout);
		finish();
	case 'V':
		printf("servgactl %s\n", servgactl_version);
		finish();
	default:
		/* getopt_long() has named the option. */
		errx(EXIT_USAGE, "see --help");
	}
}

static const struct command *find_command(const char *name)
{
	struct choices names = {};

	for (const struct command *command = commands; command->name; command++) {
		if (name && !strcasecmp(command->name, name))
			return command;
		choices_add(&names, "%s", command->name);
	}
	if (!name)
		errx(EXIT_USAGE, "give one command: %s; see --help", choices_text(&names, "or"));
	errx(EXIT_USAGE, "there is no command '%s'; the commands are %s", name,
	     choices_text(&names, "and"));
}

int main(int argc, char **argv)
{
	struct request request = { .timeout = -1, .ground = PICTURE_GROUND_AUTO };
	const struct command *command;
	bool given[256] = {};
	int letter;

	while ((letter = getopt_long(argc, argv, "d:t:fhV", options, NULL)) != -1) {
		parse(&request, letter);
		given[letter] = true;
	}

	command = find_command(argv[optind]);
	if (argc - optind - 1 < command->least_operands ||
	    argc - optind - 1 > command->most_operands)
		errx(EXIT_USAGE, "wrong number of operands; usage: servgactl %s%s", command->name,
		     command->operands);
	for (const struct option *option = options; option->name; option++)
		if (given[option->val] && !strchr(command->options, option->val))
			errx(EXIT_USAGE, "%s takes no --%s", command->name, option->name);

	if (request.timeout < 0)
		request.timeout = command->run == command_sync ? 15 :
				  command->run == command_test ? 30 : 120;
	request.program = argv[0];
	request.operand = argv + optind + 1;
	command->run(&request);
	finish();
}
