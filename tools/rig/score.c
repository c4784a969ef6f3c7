// SPDX-License-Identifier: GPL-2.0-only
/* How alike two images look from a distance */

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
