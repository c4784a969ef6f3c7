// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running a display in lock step with a QEMU guest
 *
 * Under -icount, a guest's clock goes by its instructions and jumps over idle time. The display has
 * to follow that clock, and to hold the guest back whenever it is the slower of the two. QEMU has
 * no interface for that, but three of its network filters make one (see tools/vm/machine.sh):
 *
 *   filter-redirector  takes a dummy packet from this file, through a FIFO
 *   filter-buffer      keeps the packet until the guest's next millisecond
 *   filter-dump        writes it to a second FIFO, with the guest's time
 *
 * That write blocks all of QEMU, and the packet is larger than the FIFO. So the guest stands still
 * from when the time is read here until the rest of the packet is.
 */

#include <arpa/inet.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "guest_clock.h"

#define PCAP_FILE_HEADER	24
/* The smallest FIFO that Linux makes */
#define FIFO_SIZE		4096

struct pcap_record_header {
	uint32_t seconds;
	uint32_t microseconds;
	uint32_t captured;
	uint32_t length;
};

/* With its header, one byte more than the FIFO holds */
#define PACKET_SIZE	(FIFO_SIZE + 1 - sizeof(struct pcap_record_header))

static int make_fifo(char name[PATH_MAX], const char *path, const char *suffix)
{
	char wanted[PATH_MAX];
	int fd;

	snprintf(wanted, PATH_MAX, "%s%s", path, suffix);
	if (mkfifo(wanted, 0600))
		err(EXIT_FAILURE, "cannot make the FIFO %s", wanted);
	snprintf(name, PATH_MAX, "%s", wanted);
	/* Open for both, so that neither end waits for the other to open it. */
	fd = open(name, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		err(EXIT_FAILURE, "cannot open %s", name);
	return fd;
}

static void send_packet(struct guest_clock *clock)
{
	static struct {
		uint32_t length;
		uint8_t data[PACKET_SIZE];
	} __attribute__((packed)) packet;

	packet.length = htonl(PACKET_SIZE);
	if (write(clock->packets, &packet, sizeof(packet)) < 0)
		err(EXIT_FAILURE, "cannot write %s", clock->packets_path);
}

/* Returns false if a signal came first. */
static bool read_dump(struct guest_clock *clock, void *data, size_t size)
{
	while (size) {
		ssize_t got = read(clock->dump, data, size);

		if (got <= 0)
			return false;
		data = (char *)data + got;
		size -= got;
	}
	return true;
}

/* Makes the FIFOs @path and @path.pcap. */
void guest_clock_open(struct guest_clock *clock, const char *path)
{
	clock->packets = make_fifo(clock->packets_path, path, "");
	clock->dump = make_fifo(clock->dump_path, path, ".pcap");
	if (fcntl(clock->dump, F_SETPIPE_SZ, FIFO_SIZE) != FIFO_SIZE)
		errx(EXIT_FAILURE, "cannot make %s as small as %d bytes", clock->dump_path, FIFO_SIZE);
	send_packet(clock);
}

/* Removes the FIFOs, if there are any. */
void guest_clock_close(struct guest_clock *clock)
{
	unlink(clock->packets_path);
	unlink(clock->dump_path);
}

/*
 * Reads the guest's time, which has an arbitrary origin. If that returns true, the guest stands
 * still until guest_clock_release().
 */
bool guest_clock_hold(struct guest_clock *clock, uint64_t *ns)
{
	uint8_t file_header[PCAP_FILE_HEADER];
	struct pcap_record_header record;

	if (!clock->started) {
		clock->started = read_dump(clock, file_header, sizeof(file_header));
		return false;
	}
	if (!read_dump(clock, &record, sizeof(record)))
		return false;
	*ns = (record.seconds * 1000000ULL + record.microseconds) * 1000;
	return true;
}

/* Lets the guest run for another millisecond. */
void guest_clock_release(struct guest_clock *clock)
{
	static uint8_t packet[PACKET_SIZE];

	send_packet(clock);
	read_dump(clock, packet, sizeof(packet));
}
