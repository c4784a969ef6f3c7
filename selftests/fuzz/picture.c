// SPDX-License-Identifier: GPL-2.0-only
/* Picture files, from their bytes to a screen */

#include <stdlib.h>

#include "fuzz.h"
#include "servgactl/picture/picture.h"

/* libnetpbm leaves a bad file by longjmp(), past buffers that no caller can reach to free. */
const char *__lsan_default_suppressions(void)
{
	return "leak:libnetpbm.so\n";
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint32_t screen[36 * 48] = {};
	struct picture picture;

	if (picture_decode(&picture, data, size))
		picture_fit(&picture, picture_ground(&picture), screen, 36, 48, 4.0 / 3);
	else
		assert(picture.fault[0] && !picture.pixel);
	free(picture.pixel);
	return 0;
}
