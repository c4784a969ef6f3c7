// SPDX-License-Identifier: GPL-2.0-only
/* Finding the few covers that best stand for many cells: weighted k-means */

#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "fit/tile/kmeans.h"

#define ROUNDS		2
/* One dot in an 8x8 cell moves its look by 8. No tile can be relied on to come closer. */
#define DISTANCE_FLOOR	16
/* A tile is worth its bytes if it takes one cell from this far off: 4 values in 255. */
#define ERROR_MIN	(4 * 4 * 4 * 4 * 2 * SERVGA_COVERAGE_FULL * 2 * SERVGA_COVERAGE_FULL / 4096)

static void servga_member_try(struct servga_member *member, const struct servga_kmeans *kmeans,
			      unsigned int centroid)
{
	u32 distance = servga_spectrum_distance(&member->spectrum,
						&kmeans->centroid[centroid].spectrum,
						member->distance);

	if (distance < member->distance) {
		member->distance = distance;
		member->centroid = centroid;
	}
}

/* Moves every member to its nearest centre. */
void servga_kmeans_assign(struct servga_kmeans *kmeans)
{
	for (unsigned int m = 0; m < kmeans->members; m++) {
		struct servga_member *member = &kmeans->member[m];

		/* The old centre is a close bound, which dismisses most others by their mean. */
		member->distance = U32_MAX;
		servga_member_try(member, kmeans, member->centroid < kmeans->centroids ?
						   member->centroid : 0);
		for (unsigned int c = 0; c < kmeans->centroids; c++)
			servga_member_try(member, kmeans, c);
		cond_resched();
	}
}

static u64 servga_member_error(const struct servga_member *member)
{
	return (u64)member->mix->weight * (max_t(u32, member->distance, DISTANCE_FLOOR) -
					   DISTANCE_FLOOR);
}

/*
 * Returns a typical ill-served member of the centre with the most error: the one at which half
 * of that error has been counted. Returns NULL if no centre is bad enough.
 */
static const struct servga_member *servga_kmeans_worst(const struct servga_kmeans *kmeans)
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
		error += servga_member_error(member);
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
	memcpy(centroid->coverage, seed->mix->coverage, sizeof(centroid->coverage));

	for (unsigned int m = 0; m < kmeans->members; m++) {
		struct servga_member *member = &kmeans->member[m];
		u32 distance = servga_spectrum_distance(&member->spectrum, &centroid->spectrum,
							member->distance);

		if (distance >= member->distance)
			continue;
		kmeans->centroid[member->centroid].error -= servga_member_error(member);
		member->distance = distance;
		member->centroid = new;
		centroid->error += servga_member_error(member);
	}
}

/* Moves the centres from @first on to the middle of their members. */
static void servga_kmeans_recentre(struct servga_kmeans *kmeans, unsigned int first)
{
	struct servga_centroid *centroid;

	for (unsigned int c = 0; c < kmeans->centroids; c++) {
		memset(kmeans->centroid[c].sum, 0, sizeof(kmeans->centroid[c].sum));
		kmeans->centroid[c].weight = 0;
	}

	for (unsigned int m = 0; m < kmeans->members; m++) {
		const struct servga_mix *mix = kmeans->member[m].mix;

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
 * servga_kmeans_grow() - Add centres where they remove the most visible error
 * @kmeans: members that have been assigned; the centres that it has do not move
 * @budget: the most centres to add
 */
void servga_kmeans_grow(struct servga_kmeans *kmeans, unsigned int budget)
{
	unsigned int first = kmeans->centroids;
	const struct servga_member *seed;

	for (unsigned int c = 0; c < first; c++)
		kmeans->centroid[c].error = 0;
	for (unsigned int m = 0; m < kmeans->members; m++)
		kmeans->centroid[kmeans->member[m].centroid].error +=
			servga_member_error(&kmeans->member[m]);

	while (budget-- && (seed = servga_kmeans_worst(kmeans))) {
		servga_kmeans_add_centroid(kmeans, seed);
		cond_resched();
	}

	for (unsigned int round = 0; round < ROUNDS && kmeans->centroids > first; round++) {
		if (round)
			servga_kmeans_assign(kmeans);
		servga_kmeans_recentre(kmeans, first);
	}
}
