/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing a palette of sixteen colours to suit the frame: the state, and the files' interfaces */
#ifndef SERVGA_RASTER_ADAPT_H
#define SERVGA_RASTER_ADAPT_H

#include "raster/marks.h"

/* More bins give a palette that suits fine gradations better, but take longer. */
#define SERVGA_BINS_MAX		1024
/* The colours that can be tried at once: all those of RGB222 */
#define SERVGA_TRIALS_MAX	64
/* The dithered pixels that are simulated for each bin. With 8, palettes vary by 2 dB with luck. */
#define SERVGA_MIXED		16
/* More pixels notice smaller details. The sums of their errors must fit an int. */
#define SERVGA_SAMPLE_PIXELS	8000
/* Dither noise counts this many times less than a wrong mean. Less gives duller colours. */
#define SERVGA_GRAIN_DIVISOR	64
/*
 * New colours for the picture are computed once its area divided by the first of these is new, or
 * its error has grown by 1 dB. They are taken if they are better by as much. Values nearer to 100
 * make the result less dependent on history, but resend the picture more often.
 */
#define SERVGA_RECHECK_DIVISOR	4
#define SERVGA_BETTER_PERCENT	80
/* The same if most of it has to be sent anyway. At 100, the colours of a video would shimmer. */
#define SERVGA_REPLACED_PERCENT	95

struct servga_converter;

/**
 * struct servga_colours - Distinct colours, at most as many as the palette has
 * @count: how many there are
 * @rgb: the colours
 */
struct servga_colours {
	unsigned int count;
	u32 rgb[SERVGA_COLOURS];
};

/**
 * struct servga_trial - A colour that is tried on the sample, prepared for finding the nearest
 * @spread: its channels, spread over 64 bits
 * @norm: its squared length plus a constant, above a byte with its index
 * @rgb: the colour
 */
struct servga_trial {
	u64 spread;
	u32 norm;
	u32 rgb;
};

/* A trial that is never the nearest, to pad the list or to leave a colour out */
#define SERVGA_NO_TRIAL	((struct servga_trial){ .norm = U32_MAX })

/**
 * struct servga_mix - The result of dithering a flat area of one colour
 * @picked: the index of each pixel's colour
 * @missed: by how much their mean falls short, in each channel
 * @error: the squared error, with the noise
 */
struct servga_mix {
	u8 picked[SERVGA_MIXED];
	int missed[3];
	unsigned int error;
};

/**
 * struct servga_bin - The pixels of the sample that have about the same colour
 * @rgb: their mean; while they are being counted, the top bits that they share
 * @pixels: how many they are
 * @sum: while they are being counted, each channel summed over them
 * @error: afterwards, scratch space for the squared error with which they would be dithered
 * @gap: and for the squared distance from @rgb to the nearest colour
 * @nearest: and for the index of that colour
 * @rounded: or, until that is known, for @rgb as the display would round it
 */
struct servga_bin {
	u32 rgb;
	unsigned int pixels;
	union {
		unsigned int sum[3];
		struct {
			unsigned int error;
			unsigned int gap;
			union {
				unsigned int nearest;
				u32 rounded;
			};
		};
	};
};

/**
 * struct servga_sample - A histogram of pixels from all over the picture
 * @bin: its bins
 * @bins: how many there are
 * @slot: a hash table of the index of each plus one, or 0
 * @trial: the colours that are being tried, padded to an even number
 * @colours: how many those are
 */
struct servga_sample {
	struct servga_bin bin[SERVGA_BINS_MAX];
	unsigned int bins;
	u16 slot[2 * SERVGA_BINS_MAX];
	struct servga_trial trial[SERVGA_TRIALS_MAX];
	unsigned int colours;
};

/**
 * struct servga_edge_shades - The shades that one pair of marks has been given for its soft edges
 * @a: the source colour of the larger mark
 * @b: that of the other
 * @count: how many shades divide the way from the one to the other evenly
 */
struct servga_edge_shades {
	u32 a;
	u32 b;
	unsigned int count;
};

/**
 * struct servga_adapter - The state of a palette that follows the frame
 * @frames: counts the frames
 * @last_used: for each entry, @frames when it was last known to be on the screen
 * @shades: the entries that were last given to soft edges
 * @plan: how the entries for soft edges are shared out
 * @planned: the length of @plan
 * @new_pixels: how many pixels of the picture have changed since its colours were last considered
 * @error: the error of its sample then
 */
struct servga_adapter {
	u64 frames;
	u64 last_used[SERVGA_COLOURS];
	unsigned int shades;
	struct servga_edge_shades plan[SERVGA_EDGES_MAX];
	unsigned int planned;
	unsigned int new_pixels;
	u64 error;
};

/* Returns the index of a colour in a list, or the list's length if it is not there. */
static inline unsigned int servga_colours_find(const struct servga_colours *list, u32 rgb)
{
	unsigned int n = 0;

	while (n < list->count && list->rgb[n] != rgb)
		n++;
	return n;
}

/* Adds a colour to a list, unless it is there. Returns false if the list is full. */
static inline bool servga_colours_add(struct servga_colours *list, u32 rgb)
{
	unsigned int n = servga_colours_find(list, rgb);

	if (n == SERVGA_COLOURS)
		return false;
	if (n == list->count)
		list->rgb[list->count++] = rgb;
	return true;
}

/* Returns whether new colours are worth sending a picture again, most of which may be @replaced. */
static inline bool servga_adapt_is_better(u64 new_error, u64 error, bool replaced)
{
	return 100 * new_error <
	       (replaced ? SERVGA_REPLACED_PERCENT : SERVGA_BETTER_PERCENT) * error;
}

/* adapt.c */
bool servga_adapt_exactly(struct servga_converter *conv);
void servga_adapt(struct servga_converter *conv);

/* share.c */
void servga_share_marks(const struct servga_converter *conv, struct servga_colours *wanted);
bool servga_share_edges(struct servga_converter *conv, struct servga_colours *wanted);

/* sample.c */
void servga_sample_take(struct servga_converter *conv);
void servga_sample_try(struct servga_sample *sample, const u32 *colours, unsigned int count);
struct servga_mix servga_sample_mix(const struct servga_converter *conv, u32 rgb);
u64 servga_sample_error(struct servga_converter *conv, const struct servga_colours *colours);

/* quantise.c */
unsigned int servga_quantise_drop(struct servga_converter *conv, u32 *colours, unsigned int count,
				  unsigned int fixed, unsigned int total);
void servga_quantise(struct servga_converter *conv, struct servga_colours *colours,
		     unsigned int more);

#endif
