/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_MODULE_H
#define _TOOLS_LINUX_MODULE_H

#define MODULE_DEVICE_TABLE(bus, table)	extern const struct bus##_device_id table[]

#endif
