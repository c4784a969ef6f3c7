// SPDX-License-Identifier: GPL-2.0-only
/* The chart and the images of Documentation/performance.rst */

#include <err.h>
#include <math.h>

#include "delays.h"
#include "emulator/screenshot.h"
#include "report.h"
#include "rig/data.h"

#define LEFT	110
#define TOP	50
#define ROW	22
#define DECADE	130
#define DECADES	4

static const struct {
	const char *name;
	const char *colour;
} series[] = {
	[PEER_ZRLE] = { "ZRLE", "#e69f00" },
	[PEER_TIGHT] = { "Tight", "#009e73" },
	[PEER_LZ4] = { "LZ4", "#cc79a7" },
	[PEERS] = { "text", "#999999" },
	[PEERS + 1] = { "servga", "#0072b2" },
};

static void dot(FILE *svg, double x, int y, unsigned int which)
{
	fprintf(svg, "<circle cx='%.1f' cy='%d' r='%d' fill='%s'/>\n", x, y,
		which > PEERS ? 4 : 6, series[which].colour);
}

static void label(FILE *svg, int x, int y, const char *anchor, const char *text)
{
	fprintf(svg, "<text x='%d' y='%d' text-anchor='%s'>%s</text>\n", x, y + 4, anchor, text);
}

/* Plots the bytes a frame of each workload that is shown exactly, on a logarithmic axis. */
void write_chart(const struct result *results, const char *path)
{
	FILE *svg = fopen(path, "w");
	int y = TOP, bottom = TOP;

	if (!svg)
		err(EXIT_FAILURE, "cannot write %s", path);
	for (const struct result *result = results; result->workload; result++)
		bottom += result->stats.inexact ? 0 : ROW;

	fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' %s>\n",
		LEFT + DECADE * DECADES + 30, bottom + 40,
		"font-family='sans-serif' font-size='12'");
	fputs("<rect width='100%' height='100%' fill='white'/>\n", svg);
	for (unsigned int i = 0; i < ARRAY_SIZE(series); i++) {
		dot(svg, LEFT + 80 * i, 16, i);
		label(svg, LEFT + 80 * i + 10, 16, "start", series[i].name);
	}
	for (int decade = 0, bytes = 1; decade <= DECADES; decade++, bytes *= 10) {
		char text[16];

		fprintf(svg, "<path d='M%d %dV%d' stroke='#ddd'/>\n", LEFT + DECADE * decade,
			TOP - ROW / 2, bottom - ROW / 2);
		snprintf(text, sizeof(text), "%d", bytes);
		label(svg, LEFT + DECADE * decade, bottom, "middle", text);
	}
	label(svg, LEFT + DECADE * DECADES / 2, bottom + 22, "middle", "bytes a frame");

	for (const struct result *result = results; result->workload; result++) {
		const struct workload_stats *stats = &result->stats;

		if (stats->inexact)
			continue;
		label(svg, LEFT - 12, y, "end", result->workload->name);
		for (unsigned int i = 0; i < ARRAY_SIZE(series); i++) {
			double bytes = i < PEERS ? result->peer[i] :
				       i == PEERS ? stats->text : stats->bytes;

			if (bytes)
				dot(svg, LEFT + DECADE * log10(bytes / stats->frames), y, i);
		}
		y += ROW;
	}
	fputs("</svg>\n", svg);
	if (fclose(svg))
		err(EXIT_FAILURE, "cannot write %s", path);
}

/* Writes a photograph as it is shown after so many bytes' wire time; after 0, its source. */
void write_photo(const char *photo, unsigned int bytes, const char *suffix)
{
	static struct emu_screenshot screenshot = { SERVGA_COLUMNS * 8, SERVGA_LINES, {} };
	static struct canvas source;
	char path[128];

	if (bytes) {
		preview_score(photo, bytes, &screenshot);
	} else {
		data_photo(&source, photo);
		memcpy(screenshot.pixel, source.pixel, sizeof(source.pixel));
	}
	snprintf(path, sizeof(path), OUTPUT "%s-%s.png", photo, suffix);
	if (!screenshot_save(&screenshot, path))
		exit(EXIT_FAILURE);
}
