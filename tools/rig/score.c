// SPDX-License-Identifier: GPL-2.0-only
/* How alike two images look from a distance, and how true the colours of their marks are */

#include <math.h>
#include <sys/param.h>

#include "score.h"

#define GAMMA	2.2
#define SIGMA	2.0
#define RADIUS	6

/* Blurs each of @lines lines, repeating its ends, and writes it as a column. */
static void blur_and_transpose(float *out, const float *in, int length, int lines)
{
	float kernel[RADIUS + 1], padded[length + 2 * RADIUS], total = 0;

	for (int k = -RADIUS; k <= RADIUS; k++)
		total += exp(-k * k / (2 * SIGMA * SIGMA));
	for (int k = 0; k <= RADIUS; k++)
		kernel[k] = exp(-k * k / (2 * SIGMA * SIGMA)) / total;

	for (int line = 0; line < lines; line++, in += length) {
		for (int at = -RADIUS; at < length + RADIUS; at++)
			padded[at + RADIUS] = in[MIN(MAX(at, 0), length - 1)];
		for (int at = 0; at < length; at++) {
			const float *middle = &padded[at + RADIUS];
			float sum = kernel[0] * *middle;

			for (int k = 1; k <= RADIUS; k++)
				sum += kernel[k] * (middle[-k] + middle[k]);
			out[at * lines + line] = sum;
		}
	}
}

/* Blurs an image of the canvas's size in linear light. */
void image_blur(struct blurred *blurred, const uint32_t *pixel)
{
	static float transposed[CANVAS_MAX];
	int pixels = CANVAS_PIXELS;
	float linear[256];

	for (int value = 0; value < 256; value++)
		linear[value] = pow(value / 255.0, GAMMA);

	for (int c = 0; c < 3; c++) {
		float *value = blurred->value[c];

		for (int i = 0; i < pixels; i++)
			value[i] = linear[pixel[i] >> (16 - 8 * c) & 0xff];
		blur_and_transpose(transposed, value, CANVAS_WIDTH, CANVAS_HEIGHT);
		blur_and_transpose(value, transposed, CANVAS_HEIGHT, CANVAS_WIDTH);
		for (int i = 0; i < pixels; i++)
			value[i] = 255 * powf(value[i], 1 / GAMMA);
	}
}

/* Returns the PSNR in dB. */
double blurred_score(const struct blurred *source, const struct blurred *shown)
{
	int pixels = CANVAS_PIXELS;
	double error = 0;

	for (int i = 0; i < pixels; i++) {
		float red = source->value[0][i] - shown->value[0][i];
		float green = source->value[1][i] - shown->value[1][i];
		float blue = source->value[2][i] - shown->value[2][i];

		error += red * red + green * green + blue * blue;
	}
	return 10 * log10(255.0 * 255 / MAX(error / (3 * pixels), 1e-6));
}

/* Returns the PSNR in dB after blurring both images in linear light. */
double image_score(const uint32_t *source, const uint32_t *shown)
{
	static struct blurred a, b;

	image_blur(&a, source);
	image_blur(&b, shown);
	return blurred_score(&a, &b);
}

/* Returns that for a part of the images, as if it were all of them. */
double box_score(const uint32_t *source, const uint32_t *shown, struct box box)
{
	static uint32_t part[2][CANVAS_MAX];
	struct canvas_mode whole = canvas_mode;
	double score;

	for (int n = 0; n < box.w * box.h; n++) {
		int at = (box.y + n / box.w) * CANVAS_WIDTH + box.x + n % box.w;

		part[0][n] = source[at];
		part[1][n] = shown[at];
	}
	canvas_mode.width = box.w;
	canvas_mode.height = box.h;
	score = image_score(part[0], part[1]);
	canvas_mode = whole;
	return score;
}

/* Converts sRGB to CIE L*a*b*, with D65 as white. */
static void to_lab(uint32_t rgb, double lab[3])
{
	static const double to_xyz[3][3] = {
		{ 0.4124, 0.3576, 0.1805 }, { 0.2126, 0.7152, 0.0722 }, { 0.0193, 0.1192, 0.9505 },
	};
	double root[3];

	for (int axis = 0; axis < 3; axis++) {
		double sum = 0, white = 0;

		for (int c = 0; c < 3; c++) {
			double value = (rgb >> (16 - 8 * c) & 0xff) / 255.0;

			value = value > 0.04045 ? pow((value + 0.055) / 1.055, 2.4) : value / 12.92;
			sum += to_xyz[axis][c] * value;
			white += to_xyz[axis][c];
		}
		sum /= white;
		root[axis] = sum > 0.008856 ? cbrt(sum) : 7.787 * sum + 16.0 / 116;
	}
	lab[0] = 116 * root[1] - 16;
	lab[1] = 500 * (root[0] - root[1]);
	lab[2] = 200 * (root[1] - root[2]);
}

static double colour_difference(uint32_t a, uint32_t b)
{
	double from[3], to[3];

	to_lab(a, from);
	to_lab(b, to);
	return hypot(hypot(from[0] - to[0], from[1] - to[1]), from[2] - to[2]);
}

/**
 * colour_score() - Measure how far the worst of some marks is from its colour
 * @source: an image
 * @shown: the same as it is shown
 * @marks: their colours, ended by UINT32_MAX; a mark is all the pixels that have one exactly
 * @except: where pixels do not count, such as in a photograph
 *
 * Return: the mean CIE76 distance of that mark's pixels. About 2 is just noticeable.
 */
double colour_score(const uint32_t *source, const uint32_t *shown, const uint32_t *marks,
		    struct box except)
{
	double worst = 0;

	for (; *marks != UINT32_MAX; marks++) {
		double sum = 0, difference = 0;
		uint32_t last = *marks;
		int count = 0;

		for (int n = 0; n < CANVAS_PIXELS; n++) {
			if (source[n] != *marks ||
			    box_has(except, n % CANVAS_WIDTH, n / CANVAS_WIDTH))
				continue;
			if (shown[n] != last)
				difference = colour_difference(*marks, shown[n]);
			last = shown[n];
			sum += difference;
			count++;
		}
		worst = MAX(worst, sum / MAX(count, 1));
	}
	return worst;
}
