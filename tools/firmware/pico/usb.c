// SPDX-License-Identifier: GPL-2.0-only
/*
 * A USB serial port, on TinyUSB
 *
 * The numbers are those that Raspberry Pi gives to any serial port built on its SDK. Only the
 * strings tell this display from another Pico.
 */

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

void usb_start(void)
{
	tud_init(0);
}

/* Runs the stack, and returns how many bytes it had. The host is held off from sending more. */
unsigned int usb_receive(uint8_t *bytes, unsigned int room)
{
	tud_task();
	return tud_cdc_read(bytes, room);
}

/* What a host does not collect is lost, as it would be on a wire. */
void usb_send(const uint8_t *bytes, unsigned int size)
{
	tud_cdc_write(bytes, size);
	tud_cdc_write_flush();
}
