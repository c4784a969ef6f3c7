// SPDX-License-Identifier: GPL-2.0-only
/*
 * How much of a screen's text Tesseract reads, and how even the ground behind it is
 *
 * Tesseract expects print, so each line is cut out, made grey, enlarged, softened, stretched to
 * the full contrast, and made dark on light.
 */

#include <ctype.h>
#include <err.h>
#include <linux/kernel.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "legibility.h"

#define ZOOM		3
#define PAPER_MARGIN	12
#define BLUR_PASSES	3
/* A pixel is ground if the source has one colour for this far around it. */
#define FLAT_RADIUS	2
#define PAIRS_MAX	4096

/**
 * struct grey - An image
 * @width: in pixels
 * @height: in pixels
 * @level: the pixels, row by row
 */
struct grey {
	int width;
	int height;
	uint8_t *level;
};

static struct grey grey_new(int width, int height)
{
	struct grey image = { width, height, calloc(width, height) };

	if (!image.level)
		err(EXIT_FAILURE, "legibility");
	return image;
}

static struct grey cut(const uint32_t *pixel, struct box box)
{
	struct grey image = grey_new(box.w, box.h);

	for (int n = 0; n < box.w * box.h; n++) {
		int x = clamp(box.x + n % box.w, 0, CANVAS_WIDTH - 1);
		int y = clamp(box.y + n / box.w, 0, CANVAS_HEIGHT - 1);
		uint32_t rgb = pixel[y * CANVAS_WIDTH + x];

		image.level[n] = (299 * (rgb >> 16 & 0xff) + 587 * (rgb >> 8 & 0xff) +
				  114 * (rgb & 0xff) + 500) / 1000;
	}
	return image;
}

/* The Catmull-Rom spline's weight for a sample at that distance */
static double cubic(double distance)
{
	double d = fabs(distance);

	if (d >= 2)
		return 0;
	return d < 1 ? 1 + d * d * (1.5 * d - 2.5) : 2 + d * (d * (2.5 - d / 2) - 4);
}

/* Enlarges each row and transposes the image, so that two calls enlarge it both ways. */
static void enlarge_rows(struct grey *image)
{
	struct grey out = grey_new(image->height, image->width * ZOOM);

	for (int n = 0; n < out.width * out.height; n++) {
		const uint8_t *row = image->level + n % out.width * image->width;
		int to = n / out.width, nearest = to / ZOOM;
		double sum = 0, total = 0;

		for (int x = max(nearest - 2, 0); x <= min(nearest + 2, image->width - 1); x++) {
			double weight = cubic(x + 0.5 - (to + 0.5) / ZOOM);

			sum += weight * row[x];
			total += weight;
		}
		out.level[n] = clamp(lround(sum / total), 0L, 255L);
	}
	free(image->level);
	*image = out;
}

/* Softens each row and transposes the image. The passes add up to a deviation of half a pixel. */
static void soften_rows(struct grey *image)
{
	static const int weight[] = { 1, 26, 26, 26, 1 }, total = 80;

	for (int pass = 1; pass <= BLUR_PASSES; pass++) {
		struct grey in = *image;
		bool last = pass == BLUR_PASSES;

		*image = last ? grey_new(in.height, in.width) : grey_new(in.width, in.height);
		for (int n = 0; n < in.width * in.height; n++) {
			int x = n % in.width, sum = total / 2;

			for (int i = 0; i < (int)ARRAY_SIZE(weight); i++)
				sum += weight[i] *
				       in.level[n - x + clamp(x + i - 2, 0, in.width - 1)];
			image->level[last ? x * in.height + n / in.width : n] = sum / total;
		}
		free(in.level);
	}
}

static void make_black_on_white(struct grey *image)
{
	int count = image->width * image->height, darkest = 255, lightest = 0, dark = 0;

	for (int n = 0; n < count; n++) {
		darkest = min_t(int, darkest, image->level[n]);
		lightest = max_t(int, lightest, image->level[n]);
	}
	for (int n = 0; n < count && darkest < lightest; n++) {
		image->level[n] = (image->level[n] - darkest) * 255 / (lightest - darkest);
		dark += image->level[n] < 128;
	}
	for (int n = 0; n < count && dark > count / 2; n++)
		image->level[n] ^= 0xff;
}

static void write_page(const uint32_t *pixel, struct box box, const char *path)
{
	struct grey image = cut(pixel, box);
	FILE *file = fopen(path, "wb");

	if (!file)
		err(EXIT_FAILURE, "cannot write %s", path);
	enlarge_rows(&image);
	enlarge_rows(&image);
	soften_rows(&image);
	soften_rows(&image);
	make_black_on_white(&image);

	fprintf(file, "P5 %d %d 255\n", image.width + 2 * PAPER_MARGIN,
		image.height + 2 * PAPER_MARGIN);
	for (int y = -PAPER_MARGIN; y < image.height + PAPER_MARGIN; y++)
		for (int x = -PAPER_MARGIN; x < image.width + PAPER_MARGIN; x++)
			putc(x < 0 || x >= image.width || y < 0 || y >= image.height ?
				     255 : image.level[y * image.width + x], file);
	if (fclose(file))
		err(EXIT_FAILURE, "cannot write %s", path);
	free(image.level);
}

/* Counts the longest run that two strings share, and likewise to its left and its right. */
static int matching(const char *a, int a_size, const char *b, int b_size)
{
	int best = 0, at_a = 0, at_b = 0;

	for (int i = 0; i < a_size; i++) {
		for (int j = 0; j < b_size; j++) {
			int run = 0;

			while (i + run < a_size && j + run < b_size && a[i + run] == b[j + run])
				run++;
			if (run > best) {
				best = run;
				at_a = i;
				at_b = j;
			}
		}
	}
	if (!best)
		return 0;
	return best + matching(a, at_a, b, at_b) +
	       matching(a + at_a + best, a_size - at_a - best, b + at_b + best,
			b_size - at_b - best);
}

/* Removes the spaces, and returns the length that is left. */
static int squeeze(char *text)
{
	int size = 0;

	for (const char *at = text; *at; at++)
		if (!isspace((unsigned char)*at))
			text[size++] = *at;
	return size;
}

/* Compares Tesseract's pages, between which it puts form feeds, with the lines. */
static double mark(FILE *pages, const struct panel_line *line, int lines)
{
	int right = 0, total = 0;
	size_t room = 0;
	char *seen = NULL;

	for (int i = 0; i < lines; i++) {
		struct panel_line wanted = line[i];
		int size = squeeze(wanted.text);

		if (getdelim(&seen, &room, '\f', pages) > 0)
			right += matching(wanted.text, size, seen, squeeze(seen));
		total += size;
	}
	free(seen);
	return 100.0 * right / total;
}

/* Returns the share of the lines' characters, spaces aside, that are read in order, in per cent. */
double legibility_score(const uint32_t *shown, const struct panel_line *line, int lines)
{
	char folder[] = "/tmp/servga-pages.XXXXXX", path[64], command[160];
	double score;
	FILE *pages;

	if (!mkdtemp(folder))
		err(EXIT_FAILURE, "cannot make %s", folder);
	for (int i = 0; i < lines; i++) {
		snprintf(path, sizeof(path), "%s/%03d.pgm", folder, i);
		write_page(shown, line[i].box, path);
	}

	/* One process reads them all, since it takes longer to start than to read a line. */
	snprintf(command, sizeof(command),
		 "ls %s/* | OMP_THREAD_LIMIT=1 tesseract - - --psm 7 2>/dev/null", folder);
	pages = popen(command, "r");
	if (!pages)
		err(EXIT_FAILURE, "cannot run tesseract");
	score = mark(pages, line, lines);

	for (int i = 0; i < lines; i++) {
		snprintf(path, sizeof(path), "%s/%03d.pgm", folder, i);
		unlink(path);
	}
	rmdir(folder);
	if (pclose(pages))
		errx(EXIT_FAILURE, "tesseract failed; is tesseract-ocr installed?");
	return score;
}

static bool is_ground(const uint32_t *source, int x, int y)
{
	for (int j = max(y - FLAT_RADIUS, 0); j <= min(y + FLAT_RADIUS, CANVAS_HEIGHT - 1); j++)
		for (int i = max(x - FLAT_RADIUS, 0); i <= min(x + FLAT_RADIUS, CANVAS_WIDTH - 1);
		     i++)
			if (source[j * CANVAS_WIDTH + i] != source[y * CANVAS_WIDTH + x])
				return false;
	return true;
}

/**
 * struct tally - How often each colour of the ground is shown in each colour
 * @count: the entries of @pair in use
 * @pair: a colour of the source, a colour of the screen, and their number of pixels
 */
struct tally {
	int count;
	struct pair {
		uint32_t source;
		uint32_t shown;
		int pixels;
	} pair[PAIRS_MAX];
};

static void tally_add(struct tally *tally, uint32_t source, uint32_t shown)
{
	struct pair *pair = tally->pair, *end = pair + tally->count;

	while (pair < end && (pair->source != source || pair->shown != shown))
		pair++;
	if (pair == tally->pair + PAIRS_MAX)
		errx(EXIT_FAILURE, "the ground has too many colours");
	if (pair == end)
		tally->pair[tally->count++] = (struct pair){ source, shown, 0 };
	pair->pixels++;
}

static uint32_t usual_colour(const struct tally *tally, uint32_t source)
{
	struct pair most = {};

	for (int i = 0; i < tally->count; i++)
		if (tally->pair[i].source == source && tally->pair[i].pixels > most.pixels)
			most = tally->pair[i];
	return most.shown;
}

static double share_usual(const struct tally *tally, const uint32_t *source, const uint32_t *shown,
			  struct box box)
{
	int usual = 0, total = 0;

	for (int y = max(box.y, 0); y < min(box.y + box.h, CANVAS_HEIGHT); y++) {
		for (int x = max(box.x, 0); x < min(box.x + box.w, CANVAS_WIDTH); x++) {
			int n = y * CANVAS_WIDTH + x;

			if (!is_ground(source, x, y))
				continue;
			usual += shown[n] == usual_colour(tally, source[n]);
			total++;
		}
	}
	return total ? 100.0 * usual / total : 100;
}

/* Dither lowers both figures, and a box of another colour behind a word the second. */
struct ground legibility_ground(const uint32_t *source, const uint32_t *shown,
				const struct panel_line *line, int lines)
{
	static struct tally tally;
	struct ground ground = { .behind_words = 100 };

	tally.count = 0;
	for (int n = 0; n < CANVAS_PIXELS; n++)
		if (is_ground(source, n % CANVAS_WIDTH, n / CANVAS_WIDTH))
			tally_add(&tally, source[n], shown[n]);

	ground.even = share_usual(&tally, source, shown, WHOLE_SCREEN);
	for (int i = 0; i < lines; i++)
		ground.behind_words = fmin(ground.behind_words,
					   share_usual(&tally, source, shown, line[i].box));
	return ground;
}
