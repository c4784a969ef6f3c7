/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_STRING_H
#define _TOOLS_LINUX_STRING_H

#include <string.h>

/* Fills the members of a structure that follow @member. */
#define memset_after(object, byte, member)					\
	memset((char *)(&(object)->member + 1), byte,				\
	       (char *)((object) + 1) - (char *)(&(object)->member + 1))

#endif
