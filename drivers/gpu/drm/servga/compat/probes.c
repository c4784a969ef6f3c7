// SPDX-License-Identifier: GPL-2.0-only
/*
 * Probes of the kernel's headers; not part of the module
 *
 * Kbuild compiles this file once for each PROBE_name, and defines SERVGA_HAS_name as 1 if that
 * succeeds and 0 if not. Each comment gives the mainline release that made the change, but vendors
 * and stable branches take some changes early.
 */

#include <linux/build_bug.h>
#include <linux/container_of.h>
#include <linux/stddef.h>

#define DECLARED(function)		sizeof(typeof(function) *)
#define MEMBER_IS(owner, member, type)	__same_type(typeof_member(struct owner, member), type)

/* 6.2 renamed drm_fb_helper.fbdev to info. */
#ifdef PROBE_FB_HELPER_INFO
#include <drm/drm_fb_helper.h>
static_assert(sizeof_field(struct drm_fb_helper, info));
#endif

/* drm_fbdev_generic.h exists from 6.2 to 6.10. */
#ifdef PROBE_FBDEV_GENERIC
#include <drm/drm_fbdev_generic.h>
#endif

/* 6.6 changed the types of a line discipline's receive_buf(). */
#ifdef PROBE_LDISC_SIZE_T
#include <linux/tty.h>
static_assert(MEMBER_IS(tty_ldisc_ops, receive_buf,
			void (*)(struct tty_struct *, const u8 *, const u8 *, size_t)));
#endif

/* 6.11 added fbdev emulation that draws straight into the shmem buffer. */
#ifdef PROBE_FBDEV_SHMEM
#include <drm/drm_fbdev_shmem.h>
#endif

/* 6.13 added hrtimer_setup(). */
#ifdef PROBE_HRTIMER_SETUP
#include <linux/hrtimer.h>
static_assert(DECLARED(hrtimer_setup));
#endif

/* 6.14 moved drm_client_setup.h to drm/clients/. */
#ifdef PROBE_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#endif

/* drm_driver.date exists until 6.13. */
#ifdef PROBE_DRIVER_DATE
#include <drm/drm_drv.h>
static_assert(sizeof_field(struct drm_driver, date));
#endif

/* 6.15 added this for deferred I/O, which then stopped changing page->mapping. */
#ifdef PROBE_WRPROTECT_RANGE
#include <linux/rmap.h>
static_assert(DECLARED(mapping_wrprotect_range));
#endif

/* By 6.17 the shmem helper imports a dma-buf without mapping it. */
#ifdef PROBE_IMPORT_NO_MAP
#include <drm/drm_gem_shmem_helper.h>
static_assert(DECLARED(drm_gem_shmem_prime_import_no_map));
#endif

/* By 6.17 write() takes a const attribute. From 6.13 until then, only write_new() does. */
#ifdef PROBE_CONST_BIN_WRITE
#include <linux/sysfs.h>
static_assert(MEMBER_IS(bin_attribute, write,
			ssize_t (*)(struct file *, struct kobject *, const struct bin_attribute *,
				    char *, loff_t, size_t)));
#endif

/* By 6.17 bin_attrs is const too, and replaces the transitional bin_attrs_new. */
#ifdef PROBE_CONST_BIN_ATTRS
#include <linux/sysfs.h>
static_assert(MEMBER_IS(attribute_group, bin_attrs, const struct bin_attribute *const *));
#endif

/* 7.2 renamed struct drm_atomic_state. */
#ifdef PROBE_ATOMIC_COMMIT
#include <drm/drm_atomic.h>
static_assert(sizeof(struct drm_atomic_commit));
#endif
