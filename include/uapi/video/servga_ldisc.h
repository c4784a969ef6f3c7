/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* Attaching a display to a tty. Documentation/ABI/testing/servga-ldisc describes it. */
#ifndef _UAPI_VIDEO_SERVGA_LDISC_H
#define _UAPI_VIDEO_SERVGA_LDISC_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define SERVGA_LDISC_NAME	"servga"

#define SERVGA_ATTACH_ROTATION	0x01
#define SERVGA_ATTACH_NO_DITHER	0x02

/**
 * struct servga_attach - The settings of a display; each that is empty or 0 keeps its default
 * @display: "servga", "stock", "agon", "avr" or "pico"
 * @mode: WIDTHxHEIGHT[-DEPTH], like the device-tree property servga,mode
 * @max_speed: the highest baud rate
 * @rotation: 0, 90, 180 or 270 degrees anticlockwise; used only with %SERVGA_ATTACH_ROTATION
 * @flags: any of %SERVGA_ATTACH_ROTATION and %SERVGA_ATTACH_NO_DITHER
 */
struct servga_attach {
	char display[16];
	char mode[16];
	__u32 max_speed;
	__u32 rotation;
	__u32 flags;
};

#define SERVGA_IOC_ATTACH	_IOW('G', 0xf0, struct servga_attach)

#endif
