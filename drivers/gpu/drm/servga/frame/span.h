/* SPDX-License-Identifier: GPL-2.0-only */
/* Kadane's algorithm for the maximum subarray, with which motion searches trim a copy */
#ifndef SERVGA_FRAME_SPAN_H
#define SERVGA_FRAME_SPAN_H

/**
 * servga_best_span() - Narrow a range of an array to the part that has the highest sum
 * @gain: the array
 * @first: the index at which the range starts
 * @count: the length of the range
 *
 * For example, { 1, -3, 4, -1, 2, -5 } is narrowed to { 4, -1, 2 }. Zeros at either end are kept.
 *
 * Return: the sum. If every entry is negative, it is 0 and the range is left as it is.
 */
static inline int servga_best_span(const int *gain, int *first, int *count)
{
	int best = 0, sum = 0, start = *first, end = *first + *count;

	for (int n = start; n < end; n++) {
		sum += gain[n];
		if (sum < 0) {
			sum = 0;
			start = n + 1;
		} else if (sum >= best) {
			best = sum;
			*first = start;
			*count = n + 1 - start;
		}
	}
	return best;
}

#endif
