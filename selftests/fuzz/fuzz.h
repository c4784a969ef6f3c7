/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_FUZZ_H
#define SELFTESTS_FUZZ_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

/* The bytes of an input that have not been used */
struct input {
	const uint8_t *next;
	size_t left;
};

/* Returns the next byte, or 0 once there are no more. */
static inline unsigned int input_byte(struct input *input)
{
	if (!input->left)
		return 0;
	input->left--;
	return *input->next++;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
