/* SPDX-License-Identifier: GPL-2.0-only */
/* The clock of a QEMU guest, read in such a way that the guest waits for the display */
#ifndef EMU_GUEST_CLOCK_H
#define EMU_GUEST_CLOCK_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

/**
 * struct guest_clock - The two FIFOs between the emulator and QEMU
 * @packets: takes the packets that QEMU is to stamp with its time
 * @dump: gives them back in pcap format; readable when guest_clock_hold() would not wait
 * @packets_path: the path of @packets, or "" if there are no FIFOs
 * @dump_path: the path of @dump
 * @started: whether the header of the pcap file has been read
 */
struct guest_clock {
	int packets;
	int dump;
	char packets_path[PATH_MAX];
	char dump_path[PATH_MAX];
	bool started;
};

void guest_clock_open(struct guest_clock *clock, const char *path);
void guest_clock_close(struct guest_clock *clock);
bool guest_clock_hold(struct guest_clock *clock, uint64_t *ns);
void guest_clock_release(struct guest_clock *clock);

#endif
