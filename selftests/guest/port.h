/* SPDX-License-Identifier: GPL-2.0-only */
/* Making and removing the display, on whichever port the guest has. Any failure ends the test. */
#ifndef SELFTESTS_PORT_H
#define SELFTESTS_PORT_H

#include <stdbool.h>

/* Where tools/vm/run takes requests to pull the adapter out, plug it in, or wake the guest */
#define MACHINE_PORT	"/dev/virtio-ports/machine"

bool port_is_tty(void);
const char *port_driver(void);
const char *port_device(void);
void port_bind(void);
void port_unbind(void);
void port_attach(void);
void port_detach(void);
void adapter_pull(void);
void adapter_plug(void);
void module_load(void);
void module_unload(void);
void module_reload(const char *parameters);
void module_reload_at_depth(int depth);

#endif
