// SPDX-License-Identifier: GPL-2.0-only
/*
 * A CDC ACM serial port, on TinyUSB
 *
 * The vendor and product IDs are those that Raspberry Pi gives to any serial port built on its SDK,
 * so only the string descriptors tell this display from another Pico.
 *
 * The whole stack runs in the USB interrupt, which the main loop masks while it writes.
 *
 * TinyUSB gives the host one buffer to fill, so every other packet would be refused while that is
 * emptied. Once TinyUSB has opened the OUT endpoint, this file therefore takes it over. It offers
 * the controller's two buffers by turns, and each packet goes straight to the decoder's ring.
 */

#include <hardware/irq.h>
#include <hardware/structs/usb.h>
#include <hardware/sync.h>
#include <pico/unique_id.h>
#include <portable/raspberrypi/rp2040/rp2040_usb.h>
#include <tusb.h>

#include "firmware.h"

#define VENDOR		0x2e8a
#ifdef PICO_RP2040
#define PRODUCT		0x000a
#else
#define PRODUCT		0x0009
#endif
#define ENGLISH		0x0409
#define CURRENT_MA	250
#define PACKET_SIZE	64
/* The controller has a slower clock, and must see a buffer's settings before it is available. */
#define SETTLE_CYCLES	12

enum { STRING_LANGUAGES, STRING_MANUFACTURER, STRING_PRODUCT, STRING_SERIAL };
enum { ENDPOINT_NOTIFY = 0x81, ENDPOINT_OUT = 0x02, ENDPOINT_IN = 0x82 };

/* The OUT buffer that the host fills next, and whether it is full and waits for room in the ring */
static unsigned int next_buffer;
static atomic_bool held_back;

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
		.iSerialNumber = STRING_SERIAL,
		.bNumConfigurations = 1,
	};

	return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(__unused uint8_t index)
{
	static const uint8_t configuration[] = {
		TUD_CONFIG_DESCRIPTOR(1, 2, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0, CURRENT_MA),
		TUD_CDC_DESCRIPTOR(0, 0, ENDPOINT_NOTIFY, 8, ENDPOINT_OUT, ENDPOINT_IN,
				   PACKET_SIZE),
	};

	return configuration;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, __unused uint16_t language)
{
	static char serial[2 * PICO_UNIQUE_BOARD_ID_SIZE_BYTES + 1];
	static const char * const strings[] = {
		[STRING_LANGUAGES] = "",
		[STRING_MANUFACTURER] = "servga",
		[STRING_PRODUCT] = "servga display",
		[STRING_SERIAL] = serial,
	};
	static uint16_t descriptor[sizeof(serial)];
	unsigned int length = 1;

	if (index >= TU_ARRAY_SIZE(strings))
		return NULL;
	pico_get_unique_board_id_string(serial, sizeof(serial));
	if (index == STRING_LANGUAGES)
		descriptor[length++] = ENGLISH;
	for (const char *next = strings[index]; *next; next++)
		descriptor[length++] = *next;
	descriptor[0] = TUSB_DESC_STRING << 8 | 2 * length;
	return descriptor;
}

/* Returns one buffer's half of the control word. The controller may be writing the other half. */
static __force_inline io_rw_16 *buffer_control(unsigned int buffer)
{
	return (io_rw_16 *)&usb_dpram->ep_buf_ctrl[ENDPOINT_OUT].out + buffer;
}

/* The data toggle alternates as the buffers do, so each buffer always has the same. */
static __force_inline void offer(unsigned int buffer, uint16_t flags)
{
	flags |= PACKET_SIZE | (buffer ? USB_BUF_CTRL_DATA1_PID : USB_BUF_CTRL_DATA0_PID);
	*buffer_control(buffer) = flags;
	busy_wait_at_least_cycles(SETTLE_CYCLES);
	*buffer_control(buffer) = flags | USB_BUF_CTRL_AVAIL;
}

/* Is called before the host learns that it has been configured, and so before it sends any data. */
void tud_mount_cb(void)
{
	usb_dpram->ep_buf_ctrl[ENDPOINT_OUT].out = 0;
	usb_dpram->ep_ctrl[ENDPOINT_OUT - 1].out |= EP_CTRL_DOUBLE_BUFFERED_BITS |
						    EP_CTRL_INTERRUPT_PER_BUFFER;
	next_buffer = 0;
	held_back = false;
	offer(1, 0);
	offer(0, USB_BUF_CTRL_SEL);
}

/* Empties the full buffers. While the ring has no room for one, the host's writes get NAKs. */
static void __not_in_flash_func(receive)(void)
{
	uint32_t endpoint = usb_dpram->ep_ctrl[ENDPOINT_OUT - 1].out;
	const uint8_t *buffers = (const uint8_t *)usb_dpram + (uint16_t)endpoint;
	uint16_t state;

	held_back = false;
	while (endpoint & EP_CTRL_DOUBLE_BUFFERED_BITS &&
	       (state = *buffer_control(next_buffer)) & USB_BUF_CTRL_FULL) {
		unsigned int size = state & USB_BUF_CTRL_LEN_MASK;

		if (size > port_room()) {
			held_back = true;
			return;
		}
		port_receive(buffers + next_buffer * PACKET_SIZE, size, true);
		offer(next_buffer, 0);
		next_buffer = !next_buffer;
	}
}

/* TinyUSB calls this for each finished buffer; the linker's --wrap puts it before TinyUSB's own. */
bool __real_hw_endpoint_xfer_continue(struct hw_endpoint *endpoint);

bool __not_in_flash_func(__wrap_hw_endpoint_xfer_continue)(struct hw_endpoint *endpoint)
{
	if (endpoint->ep_addr != ENDPOINT_OUT)
		return __real_hw_endpoint_xfer_continue(endpoint);
	receive();
	return false;
}

/*
 * TinyUSB's own handler queues events for tud_task(), but at a bus reset it also clears the
 * endpoints at once. If tud_task() is then starting a transfer, or has yet to see an earlier event,
 * it follows a null pointer and halts the chip. So this runs the whole stack in the interrupt, and
 * hides a reset from it until it has dealt with everything that came before.
 */
static void __not_in_flash_func(usb_interrupt)(void)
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

/* TinyUSB's own handler is installed for a moment, but no host uses a device in its first 100 ms. */
void usb_start(void)
{
	tud_init(0);
	irq_remove_handler(USBCTRL_IRQ, irq_get_exclusive_handler(USBCTRL_IRQ));
	irq_set_exclusive_handler(USBCTRL_IRQ, usb_interrupt);
	irq_set_enabled(USBCTRL_IRQ, true);
}

/* Takes any packet for which the ring had no room. */
void usb_resume(void)
{
	uint32_t interrupts;

	if (!held_back)
		return;
	interrupts = save_and_disable_interrupts();
	receive();
	restore_interrupts(interrupts);
}

/* Never blocks: if the host is not reading, bytes that do not fit are dropped, as on a UART. */
void usb_send(const uint8_t *bytes, unsigned int size)
{
	irq_set_enabled(USBCTRL_IRQ, false);
	tud_cdc_write(bytes, size);
	tud_cdc_write_flush();
	irq_set_enabled(USBCTRL_IRQ, true);
}
