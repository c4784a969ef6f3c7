/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_BUG_H
#define _TOOLS_LINUX_BUG_H

#include <assert.h>

/* What the kernel would warn of and survive fails a test on the host. */
#define WARN_ON_ONCE(condition)	({ assert(!(condition)); false; })

#endif
