// SPDX-License-Identifier: GPL-2.0-only
/*
 * A CDC ACM serial port, on TinyUSB
 *
 * The vendor and product IDs are those that Raspberry Pi gives to any serial port built on its SDK,
 * so only the string descriptors tell this display from another Pico.
 *
 * The whole stack runs in the USB interrupt, which the main loop masks while it reads or writes.
 */

#include <hardware/irq.h>
#include <hardware/structs/usb.h>
#include <tusb.h>

#include "firmware.h"

#define VENDOR		0x2e8a
#define PRODUCT		0x000a
#define ENGLISH		0x0409
#define CURRENT_MA	250

enum { STRING_LANGUAGES, STRING_MANUFACTURER, STRING_PRODUCT };
enum { ENDPOINT_NOTIFY = 0x81, ENDPOINT_OUT = 0x02, ENDPOINT_IN = 0x82 };

const uint8_t *tud_descriptor_device_cb(void)
{
	static const tusb_desc_device_t device = {
		.bLength = sizeof(device),
		.bDescriptorType = TUSB_DESC_DEVICE,
		.bcdUSB = 0x0200,
		.bDeviceClass = TUSB_CLASS_MISC,
		.bDeviceSubClass = MISC_SUBCLASS_COMMON,
		.bDeviceProtocol = MISC_PROTOCOL_IAD,
		.bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
		.idVendor = VENDOR,
		.idProduct = PRODUCT,
		.bcdDevice = SERVGA_VERSION << 8,
		.iManufacturer = STRING_MANUFACTURER,
		.iProduct = STRING_PRODUCT,
		.bNumConfigurations = 1,
	};

	return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(__unused uint8_t index)
{
	static const uint8_t configuration[] = {
		TUD_CONFIG_DESCRIPTOR(1, 2, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0, CURRENT_MA),
		TUD_CDC_DESCRIPTOR(0, 0, ENDPOINT_NOTIFY, 8, ENDPOINT_OUT, ENDPOINT_IN, 64),
	};

	return configuration;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, __unused uint16_t language)
{
	static const char * const strings[] = {
		[STRING_LANGUAGES] = "",
		[STRING_MANUFACTURER] = "servga",
		[STRING_PRODUCT] = "servga display",
	};
	static uint16_t descriptor[16];
	unsigned int length = 1;

	if (index >= TU_ARRAY_SIZE(strings))
		return NULL;
	if (index == STRING_LANGUAGES)
		descriptor[length++] = ENGLISH;
	for (const char *next = strings[index]; *next; next++)
		descriptor[length++] = *next;
	descriptor[0] = TUSB_DESC_STRING << 8 | 2 * length;
	return descriptor;
}

/*
 * TinyUSB's own handler queues events for tud_task(), but at a bus reset it also clears the
 * endpoints at once. If tud_task() is then starting a transfer, or has yet to see an earlier event,
 * it follows a null pointer and halts the chip. So this runs the whole stack in the interrupt, and
 * hides a reset from it until it has dealt with everything that came before.
 */
static void usb_interrupt(void)
{
	bool reset = usb_hw->ints & USB_INTS_BUS_RESET_BITS;

	hw_clear_bits(&usb_hw->inte, USB_INTE_BUS_RESET_BITS);
	tud_int_handler(0);
	tud_task();
	hw_set_bits(&usb_hw->inte, USB_INTE_BUS_RESET_BITS);
	if (reset) {
		/* TinyUSB leaves endpoint 0 armed, so old data would answer the next request. */
		usb_dpram->ep_buf_ctrl[0].in = 0;
		usb_dpram->ep_buf_ctrl[0].out = 0;
		tud_int_handler(0);
		tud_task();
	}
}

/*
 * Replaces TinyUSB's handler. It cannot run first: a host waits 100 ms before using a new device.
 */
void usb_start(void)
{
	tud_init(0);
	irq_remove_handler(USBCTRL_IRQ, irq_get_exclusive_handler(USBCTRL_IRQ));
	irq_set_exclusive_handler(USBCTRL_IRQ, usb_interrupt);
	irq_set_enabled(USBCTRL_IRQ, true);
}

/* Returns the number of bytes read. While TinyUSB's FIFO is full, the host's writes get NAKs. */
unsigned int usb_receive(uint8_t *bytes, unsigned int room)
{
	unsigned int size;

	if (!tud_cdc_available())
		return 0;
	irq_set_enabled(USBCTRL_IRQ, false);
	size = tud_cdc_read(bytes, room);
	irq_set_enabled(USBCTRL_IRQ, true);
	return size;
}

/* Never blocks: if the host is not reading, bytes that do not fit are dropped, as on a UART. */
void usb_send(const uint8_t *bytes, unsigned int size)
{
	irq_set_enabled(USBCTRL_IRQ, false);
	tud_cdc_write(bytes, size);
	tud_cdc_write_flush();
	irq_set_enabled(USBCTRL_IRQ, true);
}
