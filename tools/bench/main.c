// SPDX-License-Identifier: GPL-2.0-only
/* servga-bench: the tables of Documentation/performance.rst. Run it from the top of the tree. */

#include <err.h>
#include <getopt.h>

#include "page.h"
#include "report.h"

#define EXIT_USAGE	2

/**
 * struct report - One table
 * @part: the word that chooses it on the command line; a part's tables are listed together
 * @name: its marker's name in the page
 * @fill: measures it
 */
static const struct report {
	const char *part;
	const char *name;
	void (*fill)(struct table *table);
} reports[] = {
	{ "pico", "pico-bytes", report_pico_bytes },
	{ "pico", "pico-lines", report_pico_lines },
	{ "pico", "pico-photos", report_pico_photos },
	{ "chips", "pico-video", report_pico_video },
	{ "chips", "pico-slides", report_pico_slides },
	{ "colours", "status-pages", report_status_pages },
	{ "colours", "colours", report_colours },
	{ "displays", "displays", report_displays },
	{ "latency", "latency", report_latency },
	{ "panels", "panels-read", report_panels_read },
	{ "panels", "panels-bytes", report_panels_bytes },
	{ "fonts", "fonts-raster", report_fonts_raster },
	{ "fonts", "fonts-pic18", report_fonts_pic18 },
	{ "fonts", "fonts-original", report_fonts_original },
	{ "bytes", "pic18-bytes", report_pic18_bytes },
	{ "photos", "pic18-photos", report_pic18_photos },
	{ "delays", "pic18-delays", report_pic18_delays },
	{ "motion", "motion", report_motion },
	{ "video", "video", report_video },
	{ "speed", "speed", report_speed },
	{ "lock", "lock", report_lock },
	{ "firmware", "firmware-rates", report_firmware_rates },
	{ "firmware", "firmware-lines", report_firmware_lines },
};

static void print_usage(FILE *out)
{
	fputs("Usage: servga-bench [--write PAGE] [PART]...\n"
	      "Print the tables of those parts of the benchmark, or of all.\n\n"
	      "  --write PAGE  also put them between their markers in PAGE\n\n"
	      "Parts:", out);
	for (size_t i = 0; i < ARRAY_SIZE(reports); i++)
		if (!i || strcmp(reports[i].part, reports[i - 1].part))
			fprintf(out, " %s", reports[i].part);
	fputc('\n', out);
}

/* Returns the page to write, or NULL. */
static const char *parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "write", required_argument, NULL, 'w' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	const char *page = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) == 'w')
		page = optarg;
	if (option == -1)
		return page;
	print_usage(option == 'h' ? stdout : stderr);
	exit(option == 'h' ? EXIT_SUCCESS : EXIT_USAGE);
}

static void choose_part(const char *part, bool *chosen)
{
	bool found = false;

	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		if (!strcmp(reports[i].part, part)) {
			chosen[i] = true;
			found = true;
		}
	}
	if (!found)
		errx(EXIT_USAGE, "there is no part '%s'; --help lists them", part);
}

int main(int argc, char **argv)
{
	static struct page_region regions[ARRAY_SIZE(reports)];
	const char *page = parse_options(argc, argv);
	bool chosen[ARRAY_SIZE(reports)];

	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		regions[i].name = reports[i].name;
		chosen[i] = optind == argc;
	}
	for (int i = optind; i < argc; i++)
		choose_part(argv[i], chosen);
	/* The measurements take minutes, so a wrong marker is reported before them. */
	if (page && !page_check(page, regions, ARRAY_SIZE(regions)))
		return EXIT_FAILURE;

	setlinebuf(stdout);
	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		struct table table = {};

		if (!chosen[i])
			continue;
		reports[i].fill(&table);
		regions[i].text = table_finish(&table);
		puts(regions[i].text);
	}
	if (page && !page_write(page, regions, ARRAY_SIZE(regions)))
		return EXIT_FAILURE;
	return EXIT_SUCCESS;
}
