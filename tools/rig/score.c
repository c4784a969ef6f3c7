// SPDX-License-Identifier: GPL-2.0-only
/* How alike two images look from a distance */

#include <math.h>
#include <sys/param.h>

#include "score.h"

#define GAMMA	2.2
#define SIGMA	2.0
#define RADIUS	6

/* Blurs along one axis, repeating the edge. */
static void blur(float *out, const float *in, bool down)
{
	int length = down ? CANVAS_HEIGHT : CANVAS_WIDTH, stride = down ? CANVAS_WIDTH : 1;
	float kernel[2 * RADIUS + 1], total = 0;

	for (int k = -RADIUS; k <= RADIUS; k++) {
		kernel[k + RADIUS] = exp(-k * k / (2 * SIGMA * SIGMA));
		total += kernel[k + RADIUS];
	}

	for (int i = 0; i < CANVAS_PIXELS; i++) {
		int at = down ? i / CANVAS_WIDTH : i % CANVAS_WIDTH;
		float sum = 0;

		for (int k = -RADIUS; k <= RADIUS; k++)
			sum += kernel[k + RADIUS] *
			       in[i + (MIN(MAX(at + k, 0), length - 1) - at) * stride];
		out[i] = sum / total;
	}
}

static void blur_channel(float *blurred, const uint32_t *pixel, int shift)
{
	static float across[CANVAS_MAX];
	float linear[256];

	for (int value = 0; value < 256; value++)
		linear[value] = pow(value / 255.0, GAMMA);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		blurred[i] = linear[pixel[i] >> shift & 0xff];
	blur(across, blurred, false);
	blur(blurred, across, true);
	for (int i = 0; i < CANVAS_PIXELS; i++)
		blurred[i] = 255 * powf(blurred[i], 1 / GAMMA);
}

/* Returns the PSNR in dB after blurring both images in linear light. */
double image_score(const uint32_t *source, const uint32_t *shown)
{
	static float a[CANVAS_MAX], b[CANVAS_MAX];
	double error = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		blur_channel(a, source, shift);
		blur_channel(b, shown, shift);
		for (int i = 0; i < CANVAS_PIXELS; i++)
			error += (a[i] - b[i]) * (a[i] - b[i]);
	}
	return 10 * log10(255.0 * 255 / MAX(error / (3 * CANVAS_PIXELS), 1e-6));
}
