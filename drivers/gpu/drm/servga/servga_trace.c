// SPDX-License-Identifier: GPL-2.0-only
/* The definitions of the tracepoints in servga_trace.h */

#ifndef __CHECKER__
#define CREATE_TRACE_POINTS
#include "servga_trace.h"
#endif
