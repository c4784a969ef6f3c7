/* SPDX-License-Identifier: GPL-2.0-only */
/* TinyUSB's configuration: one serial port */
#ifndef PICO_TUSB_CONFIG_H
#define PICO_TUSB_CONFIG_H

#define CFG_TUSB_MCU		OPT_MCU_RP2040
#define CFG_TUSB_OS		OPT_OS_NONE
#define CFG_TUD_ENABLED		1
#define CFG_TUD_CDC		1
/* usb.c receives by itself, so this is the least that TinyUSB accepts. */
#define CFG_TUD_CDC_RX_BUFSIZE	64
#define CFG_TUD_CDC_TX_BUFSIZE	512

#endif
