// SPDX-License-Identifier: GPL-2.0-only
/* The main loop of the Pico's firmware, and the choice between its two ports */

#include <hardware/sync.h>
#include <hardware/watchdog.h>

#include "firmware.h"

#define USB_CHUNK	256
/* Several times the slowest operation, and well within the 1.5 s for which a driver waits */
#define WATCHDOG_MS	500

/* Gives a member of the decoder a symbol, by which the emulator finds it. This makes no code. */
#define NAME_MEMBER(name, member)						\
	asm(".global " #name "\n.set " #name ", decoder + %c0"			\
	    : : "i" (offsetof(struct decoder, member)))

struct decoder decoder;
static atomic_bool on_usb;

/* Whichever port a host speaks on gets the replies, and keeps the display to the session's end. */
void port_receive(const uint8_t *bytes, unsigned int size, bool from_usb)
{
	if (from_usb != on_usb && (decoder.in_session || decoder_waiting(&decoder)))
		return;
	on_usb = from_usb;
	decoder.speed = from_usb ? DECODER_USB_SPEED : 0;
	decoder_receive(&decoder, bytes, size);
}

static void port_send(__unused struct decoder *from, const uint8_t *bytes, unsigned int size)
{
	(on_usb ? usb_send : serial_send)(bytes, size);
}

/* Returns whether there were any bytes. */
static bool poll_usb(void)
{
	uint8_t bytes[USB_CHUNK];
	unsigned int room = DECODER_RING - decoder_waiting(&decoder);
	unsigned int size = usb_receive(bytes, MIN(room, USB_CHUNK));

	if (!size)
		return false;
	serial_hold(true);
	port_receive(bytes, size, true);
	serial_hold(false);
	return true;
}

int main(void)
{
	uint32_t frames = 0;

	NAME_MEMBER(decoder_size, screen.width);
	NAME_MEMBER(decoder_head, head);
	NAME_MEMBER(decoder_tail, tail);

	watchdog_enable(WATCHDOG_MS, true);
	decoder.wiring = wiring_find(wiring_name);
	decoder.send = port_send;
	serial_start(decoder.wiring);
	decoder_start(&decoder);
	scanout_start(&decoder.screen, decoder.wiring);
	usb_start();

	for (;;) {
		bool busy = poll_usb();

		/* A slow packet is left once a video frame, for the rest of this loop. */
		do
			busy |= decoder_step(&decoder);
		while (decoder_executing(&decoder) && frames == scanout_frames);
		/* Video frames that pass during a long operation count as one. */
		if (frames != scanout_frames) {
			frames = scanout_frames;
			decoder_frame(&decoder);
			/* The chip restarts if either this loop or the scan-out stops. */
			watchdog_update();
		}
		serial_set_rate(on_usb ? 0 : decoder.rate);
		/* The monitor gets all of a packet's colours at once. */
		if (decoder.screen.changed && !decoder_executing(&decoder)) {
			decoder.screen.changed = false;
			scanout_update();
		}
		/* The next line's interrupt ends this, so no wakeup is missed for long. */
		if (!busy)
			__wfi();
	}
}
