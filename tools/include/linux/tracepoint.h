/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_TRACEPOINT_H
#define _TOOLS_LINUX_TRACEPOINT_H

/* On the host, a tracepoint is a function that does nothing. */
#define TP_PROTO(...)	__VA_ARGS__
#define TRACE_EVENT(name, parameters, ...)	static inline void trace_##name(parameters) { }

#endif
