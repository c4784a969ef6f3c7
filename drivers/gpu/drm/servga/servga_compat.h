/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the supported kernels
 *
 * Vendors backport API changes, so version numbers are unreliable. Instead, a type is either taken
 * from its declaration with typeof, or chosen by a SERVGA_HAS_ macro from compat/probes.c.
 */
#ifndef SERVGA_COMPAT_H
#define SERVGA_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

#include <drm/drm_fb_helper.h>

#include "servga_probed.h"

#if SERVGA_HAS_FBDEV_SHMEM
#include <drm/drm_fbdev_shmem.h>
#endif

/* Stable 6.12 has a drm_client_setup() that creates no fbdev, so test for this macro instead. */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#if SERVGA_HAS_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define servga_fbdev_setup		drm_client_setup_with_color_mode
#define SERVGA_DRIVER_FBDEV		DRM_FBDEV_SHMEM_DRIVER_OPS,
#elif SERVGA_HAS_FBDEV_SHMEM
#define servga_fbdev_setup		drm_fbdev_shmem_setup
#define SERVGA_DRIVER_FBDEV
#else
#if SERVGA_HAS_FBDEV_GENERIC
#include <drm/drm_fbdev_generic.h>
#endif
#define servga_fbdev_setup		drm_fbdev_generic_setup
#define SERVGA_DRIVER_FBDEV
#endif

/* Linux 6.1 reads drm_driver.date without checking for NULL. */
#if SERVGA_HAS_DRIVER_DATE
#define SERVGA_DRIVER_DATE		.date = "0",
#else
#define SERVGA_DRIVER_DATE
#endif

#if SERVGA_HAS_FB_HELPER_INFO
#define servga_fbdev_info(helper)	((helper)->info)
#else
#define servga_fbdev_info(helper)	((helper)->fbdev)
#endif

/* Whether mmap() of /dev/fbN overwrites page->mapping of the GEM buffer's own pages */
#define SERVGA_FBDEV_TAKES_PAGES	(SERVGA_HAS_FBDEV_SHMEM && !SERVGA_HAS_WRPROTECT_RANGE)

/*
 * Whether the fbdev helper loses the damage of a write() that stops at the end of its scanline. The
 * fix, which 7.0 lacks and 7.1.3 has, changed no header, so it cannot be probed for. On a kernel
 * that has it earlier, the workaround is harmless.
 */
#define SERVGA_FBDEV_LOSES_LINE_ENDS	(LINUX_VERSION_CODE < KERNEL_VERSION(7, 1, 3))

#if SERVGA_HAS_IMPORT_NO_MAP
#define SERVGA_DRIVER_IMPORT
#else
struct dma_buf;
struct drm_gem_object *servga_prime_import(struct drm_device *drm, struct dma_buf *buffer);
#define SERVGA_DRIVER_IMPORT		.gem_prime_import = servga_prime_import,
#endif

#if SERVGA_HAS_ATOMIC_COMMIT
#define drm_atomic_state		drm_atomic_commit
#endif

#if !SERVGA_HAS_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* serdev's receive_buf() has returned int, ssize_t and size_t; a platform remove() int and void. */
#define SERVGA_RECEIVE_T	typeof(((struct serdev_device_ops *)0)->receive_buf(NULL, NULL, 0))
#define SERVGA_REMOVE_T		typeof(((struct platform_driver *)0)->remove(NULL))

#if SERVGA_HAS_LDISC_SIZE_T
#define SERVGA_FLAG_T			u8
#define SERVGA_COUNT_T			size_t
#else
#define SERVGA_FLAG_T			char
#define SERVGA_COUNT_T			int
#endif

/* The type of a sysfs binary attribute in its write() callback, and in its group's array */
#if SERVGA_HAS_CONST_BIN_WRITE
#define SERVGA_BIN_WRITE_T		const struct bin_attribute
#else
#define SERVGA_BIN_WRITE_T		struct bin_attribute
#endif

#if SERVGA_HAS_CONST_BIN_ATTRS
#define SERVGA_BIN_ATTRIBUTE_T		const struct bin_attribute
#else
#define SERVGA_BIN_ATTRIBUTE_T		struct bin_attribute
#endif

#endif
