// SPDX-License-Identifier: GPL-2.0-only
/*
 * The main loop of the Pico's firmware
 *
 * Everything runs on one core. The main loop feeds bytes from USB to the protocol decoder
 * (decoder/) and runs it, which draws in video memory. Interrupts receive from the UART (serial.c),
 * run the USB stack (usb.c), and render video memory to the VGA pins a line at a time (scanout.c).
 */

#include <hardware/sync.h>
#include <hardware/watchdog.h>

#include "firmware.h"

#define USB_CHUNK	256
/* Several times the slowest operation, and well within the 1.5 s for which a driver waits */
#define WATCHDOG_MS	500

/* Defines a symbol for a member of the decoder, which the emulator looks up. It emits no code. */
#define NAME_MEMBER(name, member)						\
	asm(".global " #name "\n.set " #name ", decoder + %c0"			\
	    : : "i" (offsetof(struct decoder, member)))

struct decoder decoder;
static atomic_bool on_usb;

/*
 * Queues bytes from USB or the UART, and directs replies to that port. Bytes from the other port
 * are dropped until the session has ended and the receive ring is empty.
 */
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

/* Moves bytes from USB to the receive ring. Returns whether there were any. */
static bool poll_usb(void)
{
	uint8_t bytes[USB_CHUNK];
	unsigned int room = DECODER_RING - decoder_waiting(&decoder);
	unsigned int size = usb_receive(bytes, MIN(room, USB_CHUNK));

	if (!size)
		return false;
	/* The UART's interrupt writes to the same ring. */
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

		/*
		 * Finish the packet, but break off once a video frame to run the rest of the loop.
		 */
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
		/* Wait for the packet's end, so that its palette changes appear together. */
		if (decoder.screen.changed && !decoder_executing(&decoder)) {
			decoder.screen.changed = false;
			scanout_update();
		}
		/* The scanline interrupt comes every 32 us, so a missed wakeup costs no more. */
		if (!busy)
			__wfi();
	}
}
