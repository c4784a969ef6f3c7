/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels. No other file tests a version. */
#ifndef SERVGA_COMPAT_H
#define SERVGA_COMPAT_H

#include <linux/version.h>

#include <drm/drm_fb_helper.h>

#define SERVGA_SINCE(major, minor)	(LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#if SERVGA_SINCE(6, 13)
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_fbdev_shmem.h>
#define servga_fbdev_setup		drm_client_setup_with_color_mode
#define SERVGA_DRIVER_COMPAT		DRM_FBDEV_SHMEM_DRIVER_OPS
#else
/* Linux 6.1 reads the date without checking that there is one. */
#define SERVGA_DRIVER_COMPAT		.date = "0"
#if SERVGA_SINCE(6, 11)
#include <drm/drm_fbdev_shmem.h>
#define servga_fbdev_setup		drm_fbdev_shmem_setup
#else
#if SERVGA_SINCE(6, 2)
#include <drm/drm_fbdev_generic.h>
#endif
#define servga_fbdev_setup		drm_fbdev_generic_setup
#endif
#endif

#if SERVGA_SINCE(6, 2)
#define servga_fbdev_info(helper)	((helper)->info)
#else
#define servga_fbdev_info(helper)	((helper)->fbdev)
#endif

/* Whether mmap() of /dev/fbN overwrites page->mapping of the GEM buffer's own pages */
#define SERVGA_FBDEV_TAKES_PAGES	(SERVGA_SINCE(6, 11) && !SERVGA_SINCE(6, 15))

#if SERVGA_SINCE(7, 2)
#define drm_atomic_state		drm_atomic_commit
#endif

/* The types of receive_buf(), in serdev and in a line discipline */
#if SERVGA_SINCE(6, 9)
#define SERVGA_RECEIVE_T		size_t
#else
#define SERVGA_RECEIVE_T		int
#endif

#if SERVGA_SINCE(6, 6)
#define SERVGA_FLAG_T			u8
#define SERVGA_COUNT_T			size_t
#else
#define SERVGA_FLAG_T			char
#define SERVGA_COUNT_T			int
#endif

/* A platform driver's remove() used to return a value. */
#if SERVGA_SINCE(6, 11)
#define SERVGA_REMOVE_T			void
#else
#define SERVGA_REMOVE_T			int
#endif

#if SERVGA_SINCE(6, 16)
#define SERVGA_BIN_ATTRIBUTE		const struct bin_attribute
#else
#define SERVGA_BIN_ATTRIBUTE		struct bin_attribute
#endif

#endif
