// SPDX-License-Identifier: GPL-2.0-only
/* The only file that is compiled for each UF2 image: its wiring's name, and picotool's metadata */

#include <pico/binary_info.h>

#include "firmware.h"

const char wiring_name[] = WIRING;

bi_decl(bi_program_name("servga"));
bi_decl(bi_program_version_string(FIRMWARE_VERSION));
bi_decl(bi_program_description("A serial VGA display, wired as " WIRING));
