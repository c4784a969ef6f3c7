/* SPDX-License-Identifier: GPL-2.0-only */
/* Every header of tracepoints ends by including this. On the host there are none to define. */
