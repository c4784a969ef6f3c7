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
#define ERROR_MIN	(4 * 4 * 4 * 4 * 2 * SERVGA_COVER_FULL * 2 * SERVGA_COVER_FULL / 4096)

static void servga_member_try(struct servga_member *member, const struct servga_cluster *cluster,
			      unsigned int centre)
{
	u32 distance = servga_look_distance(&member->look, &cluster->centre[centre].look,
					    member->distance);

	if (distance < member->distance) {
		member->distance = distance;
		member->centre = centre;
	}
}

/* Moves every member to its nearest centre. */
void servga_cluster_assign(struct servga_cluster *cluster)
{
	for (unsigned int m = 0; m < cluster->members; m++) {
		struct servga_member *member = &cluster->member[m];

		/* The old centre is a close bound, which dismisses most others by their mean. */
		member->distance = U32_MAX;
		servga_member_try(member, cluster, member->centre < cluster->centres ?
						   member->centre : 0);
		for (unsigned int c = 0; c < cluster->centres; c++)
			servga_member_try(member, cluster, c);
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
static const struct servga_member *servga_cluster_worst(const struct servga_cluster *cluster)
{
	const struct servga_member *member = cluster->member;
	unsigned int worst = 0;
	u64 error = 0;

	for (unsigned int c = 1; c < cluster->centres; c++)
		if (cluster->centre[c].error > cluster->centre[worst].error)
			worst = c;
	if (cluster->centre[worst].error < ERROR_MIN)
		return NULL;

	for (;; member++) {
		if (member->centre != worst)
			continue;
		error += servga_member_error(member);
		if (2 * error >= cluster->centre[worst].error)
			return member;
	}
}

static void servga_cluster_seed(struct servga_cluster *cluster, const struct servga_member *seed)
{
	unsigned int new = cluster->centres++;
	struct servga_centre *centre = &cluster->centre[new];

	centre->look = seed->look;
	centre->error = 0;
	memcpy(centre->cover, seed->mix->cover, sizeof(centre->cover));

	for (unsigned int m = 0; m < cluster->members; m++) {
		struct servga_member *member = &cluster->member[m];
		u32 distance = servga_look_distance(&member->look, &centre->look, member->distance);

		if (distance >= member->distance)
			continue;
		cluster->centre[member->centre].error -= servga_member_error(member);
		member->distance = distance;
		member->centre = new;
		centre->error += servga_member_error(member);
	}
}

/* Moves the centres from @first on to the middle of their members. */
static void servga_cluster_recentre(struct servga_cluster *cluster, unsigned int first)
{
	struct servga_centre *centre;

	for (unsigned int c = 0; c < cluster->centres; c++) {
		memset(cluster->centre[c].sum, 0, sizeof(cluster->centre[c].sum));
		cluster->centre[c].weight = 0;
	}

	for (unsigned int m = 0; m < cluster->members; m++) {
		const struct servga_mix *mix = cluster->member[m].mix;

		centre = &cluster->centre[cluster->member[m].centre];
		centre->weight += mix->weight;
		for (unsigned int s = 0; s < SERVGA_SPOTS; s++)
			centre->sum[s] += (u32)mix->weight * mix->cover[s];
	}

	for (unsigned int c = first; c < cluster->centres; c++) {
		centre = &cluster->centre[c];
		for (unsigned int s = 0; centre->weight && s < SERVGA_SPOTS; s++)
			centre->cover[s] = (centre->sum[s] + centre->weight / 2) / centre->weight;
		servga_look_of_cover(&centre->look, centre->cover);
	}
}

/**
 * servga_cluster_grow() - Add centres where they remove the most visible error
 * @cluster: members that have been assigned; the centres that it has do not move
 * @budget: the most centres to add
 */
void servga_cluster_grow(struct servga_cluster *cluster, unsigned int budget)
{
	unsigned int first = cluster->centres;
	const struct servga_member *seed;

	for (unsigned int c = 0; c < first; c++)
		cluster->centre[c].error = 0;
	for (unsigned int m = 0; m < cluster->members; m++)
		cluster->centre[cluster->member[m].centre].error +=
			servga_member_error(&cluster->member[m]);

	while (budget-- && (seed = servga_cluster_worst(cluster))) {
		servga_cluster_seed(cluster, seed);
		cond_resched();
	}

	for (unsigned int round = 0; round < ROUNDS && cluster->centres > first; round++) {
		if (round)
			servga_cluster_assign(cluster);
		servga_cluster_recentre(cluster, first);
	}
}
