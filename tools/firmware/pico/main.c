// SPDX-License-Identifier: GPL-2.0-only
/*
 * The main loop of the Pico's firmware
 *
 * Core 0 does nothing but render video memory to the VGA pins, a line at a time (scanout.c). On
 * core 1, interrupts queue the bytes from the UART (serial.c) and from USB (usb.c), and the main
 * loop runs the protocol decoder (decoder/) on them, which draws in video memory.
 */

#include <string.h>

#include <hardware/sync.h>
#include <hardware/watchdog.h>
#include <pico/bootrom.h>
#include <pico/multicore.h>
#include <pico/unique_id.h>

#include "firmware.h"

/* Several times the slowest operation, and well within the 1.5 s for which a driver waits */
#define WATCHDOG_MS	500

/* Defines a symbol for a member of the decoder, which the emulator looks up. It emits no code. */
#define NAME_MEMBER(name, member)						\
	asm(".global " #name "\n.set " #name ", decoder + %c0"			\
	    : : "i" (offsetof(struct decoder, member)))

struct decoder decoder;
static atomic_bool on_usb;

/* Returns how many bytes port_receive() can take. */
unsigned int __not_in_flash_func(port_room)(void)
{
	return DECODER_RING - decoder_waiting(&decoder);
}

/*
 * Queues bytes from USB or the UART, and directs replies to that port. Bytes from the other port
 * are dropped until the session has ended and the receive ring is empty. The two interrupts that
 * call this have the same priority, so neither interrupts the other.
 */
void __not_in_flash_func(port_receive)(const uint8_t *bytes, unsigned int size, bool from_usb)
{
	if (from_usb != on_usb && (decoder.in_session || decoder_waiting(&decoder)))
		return;
	on_usb = from_usb;
	decoder.speed = from_usb ? DECODER_USB_SPEED : 0;
	decoder_receive(&decoder, bytes, size);
}

static void port_send(__unused struct decoder *from, const uint8_t *bytes, unsigned int size)
{
	serial_set_rate(decoder.rate);
	(on_usb ? usb_send : serial_send)(bytes, size);
}

static _Noreturn void decode(void)
{
	uint32_t frames = 0;

	serial_start(decoder.wiring);
	decoder_start(&decoder);
	usb_start();

	for (;;) {
		bool busy = false;

		/* Finish the packet, but break off once a video frame for the rest of the loop. */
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
		if (decoder.wants_boot_rom)
			reset_usb_boot(0, 0);
		serial_set_rate(decoder.rate);
		if (on_usb || !decoder.in_session)
			serial_release();
		usb_resume();
		/* Wait for the packet's end, so that its palette changes appear together. */
		if (decoder.screen.changed && !decoder_executing(&decoder)) {
			decoder.screen.changed = false;
			scanout_update();
		}
		/* An interrupt or a new video frame ends this wait, even if it has already come. */
		if (!busy)
			__wfe();
	}
}

int main(void)
{
	pico_unique_board_id_t serial;

	NAME_MEMBER(decoder_size, screen.width);
	NAME_MEMBER(decoder_head, head);
	NAME_MEMBER(decoder_tail, tail);

	watchdog_enable(WATCHDOG_MS, true);
	board_start();
#ifdef PICO_RP2350
	decoder.chip = CHIP_RP2350;
#endif
	pico_get_unique_board_id(&serial);
	memcpy(decoder.serial, serial.id, sizeof(decoder.serial));
	decoder.wiring = wiring_find(wiring_name);
	decoder.send = port_send;
	scanout_init(&decoder.screen, decoder.wiring);
	multicore_launch_core1(decode);
	scanout_run();
}
