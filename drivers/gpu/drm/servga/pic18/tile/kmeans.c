// SPDX-License-Identifier: GPL-2.0-only
/*
 * Weighted k-means clustering of dithered cells, to find the few tiles that best serve them all
 *
 * Centroids are added one at a time, each seeded from the cluster that has the most error, as in
 * bisecting k-means. Lloyd's algorithm then refines the new ones; those that are already tiles stay
 * as they are. A cell's weight is the contrast of its two colours: for example, a wrong pixel
 * matters more in black and white than in two greys. Distances are between the low spatial
 * frequencies of the cells' samples.
 */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "pic18/tile/codebook.h"

/* The rounds of Lloyd's algorithm. More give better tiles, for more CPU time. */
#define ROUNDS		2
/*
 * Squared distances below this count as none, because one pixel of an 8x8 cell already moves its
 * spectrum by 8. Less spends tiles on differences that dithering cannot show.
 */
#define DISTANCE_FLOOR	16
/*
 * The least error that justifies a new tile: that of one cell which is off by 4 values in 255. Less
 * gives smoother gradients, for more bytes.
 */
#define ERROR_MIN	(4 * 4 * 4 * 4 * 2 * SERVGA_COVERAGE_FULL * 2 * SERVGA_COVERAGE_FULL / 4096)

static void servga_member_try(struct servga_member *member, const struct servga_kmeans *kmeans,
			      unsigned int centroid)
{
	u32 distance = servga_spectrum_distance(&member->spectrum,
						&kmeans->centroid[centroid].spectrum,
						member->plain, member->distance);

	if (distance < member->distance) {
		member->distance = distance;
		member->centroid = centroid;
	}
}

/* Assigns every member to its nearest centroid. */
void servga_kmeans_assign(struct servga_kmeans *kmeans)
{
	for (unsigned int m = 0; m < kmeans->members; m++) {
		struct servga_member *member = &kmeans->member[m];

		/* The old centroid gives a tight bound, which rejects most others by their mean. */
		member->distance = U32_MAX;
		servga_member_try(member, kmeans, member->centroid < kmeans->centroids ?
						  member->centroid : 0);
		for (unsigned int c = 0; c < kmeans->centroids; c++)
			servga_member_try(member, kmeans, c);
		cond_resched();
	}
}

static u64 servga_member_error(const struct servga_kmeans *kmeans,
			       const struct servga_member *member)
{
	return (u64)kmeans->mix[member->cell].weight *
	       (max_t(u32, member->distance, DISTANCE_FLOOR) - DISTANCE_FLOOR);
}

/*
 * Returns the seed for a new centroid, from the cluster with the most error: the member at which
 * the running sum reaches half of that error. Returns NULL if every cluster is below ERROR_MIN.
 */
static const struct servga_member *servga_kmeans_seed(const struct servga_kmeans *kmeans)
{
	const struct servga_member *member = kmeans->member;
	unsigned int worst = 0;
	u64 error = 0;

	for (unsigned int c = 1; c < kmeans->centroids; c++)
		if (kmeans->centroid[c].error > kmeans->centroid[worst].error)
			worst = c;
	if (kmeans->centroid[worst].error < ERROR_MIN)
		return NULL;

	for (;; member++) {
		if (member->centroid != worst)
			continue;
		error += servga_member_error(kmeans, member);
		if (2 * error >= kmeans->centroid[worst].error)
			return member;
	}
}

static void servga_kmeans_add_centroid(struct servga_kmeans *kmeans,
				       const struct servga_member *seed)
{
	unsigned int new = kmeans->centroids++;
	struct servga_centroid *centroid = &kmeans->centroid[new];

	centroid->spectrum = seed->spectrum;
	centroid->error = 0;
	memcpy(centroid->coverage, kmeans->mix[seed->cell].coverage, sizeof(centroid->coverage));

	for (unsigned int m = 0; m < kmeans->members; m++) {
		struct servga_member *member = &kmeans->member[m];
		u32 distance = servga_spectrum_distance(&member->spectrum, &centroid->spectrum,
							member->plain, member->distance);

		if (distance >= member->distance)
			continue;
		kmeans->centroid[member->centroid].error -= servga_member_error(kmeans, member);
		member->distance = distance;
		member->centroid = new;
		centroid->error += servga_member_error(kmeans, member);
	}
}

/* Moves the centroids from @first on to the weighted mean of their members. */
static void servga_kmeans_recentre(struct servga_kmeans *kmeans, unsigned int first)
{
	struct servga_centroid *centroid;

	for (unsigned int c = 0; c < kmeans->centroids; c++) {
		memset(kmeans->centroid[c].sum, 0, sizeof(kmeans->centroid[c].sum));
		kmeans->centroid[c].weight = 0;
	}

	for (unsigned int m = 0; m < kmeans->members; m++) {
		const struct servga_mix *mix = &kmeans->mix[kmeans->member[m].cell];

		centroid = &kmeans->centroid[kmeans->member[m].centroid];
		centroid->weight += mix->weight;
		for (unsigned int s = 0; s < SERVGA_SAMPLES; s++)
			centroid->sum[s] += (u32)mix->weight * mix->coverage[s];
	}

	for (unsigned int c = first; c < kmeans->centroids; c++) {
		centroid = &kmeans->centroid[c];
		for (unsigned int s = 0; centroid->weight && s < SERVGA_SAMPLES; s++)
			centroid->coverage[s] = (centroid->sum[s] + centroid->weight / 2) /
						centroid->weight;
		servga_spectrum_of_coverage(&centroid->spectrum, centroid->coverage);
	}
}

/**
 * servga_kmeans_grow() - Add centroids where they remove the most visible error
 * @kmeans: the state, with its members assigned; existing centroids do not move
 * @budget: the maximum number of centroids to add
 */
void servga_kmeans_grow(struct servga_kmeans *kmeans, unsigned int budget)
{
	unsigned int first = kmeans->centroids;
	const struct servga_member *seed;

	for (unsigned int c = 0; c < first; c++)
		kmeans->centroid[c].error = 0;
	for (unsigned int m = 0; m < kmeans->members; m++)
		kmeans->centroid[kmeans->member[m].centroid].error +=
			servga_member_error(kmeans, &kmeans->member[m]);

	while (budget-- && (seed = servga_kmeans_seed(kmeans))) {
		servga_kmeans_add_centroid(kmeans, seed);
		cond_resched();
	}

	for (unsigned int round = 0; round < ROUNDS && kmeans->centroids > first; round++) {
		if (round)
			servga_kmeans_assign(kmeans);
		servga_kmeans_recentre(kmeans, first);
	}
}
