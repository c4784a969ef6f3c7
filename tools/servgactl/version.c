// SPDX-License-Identifier: GPL-2.0-only
/* The project's version, which the makefile takes from dkms.conf */

#include "servgactl.h"

const char servgactl_version[] = SERVGA_VERSION;
