// SPDX-License-Identifier: GPL-2.0-only
/*
 * fbdev emulation
 *
 * The DRM fbdev helper commits what fbcon and /dev/fbN draw to the plane, like any other client.
 * This file wraps the helper's fb_ops to keep the 8-bit colour map, to work around the helper's
 * bugs, and to notice a program that draws while the fbdev is hidden, which sysfs reports. It also
 * sets the mode when fbcon is not there to do so.
 */

#include <linux/console.h>
#include <linux/fb.h>

#include <drm/drm_client.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>

#include <uapi/video/servga_fb.h>

#include "kms/fbdev_quirks.h"
#include "servga_drv.h"

/* The helper's fb_ops, and a copy with the functions below. Both are shared by all devices. */
static const struct fb_ops *servga_helper_ops;
static struct fb_ops servga_fb_ops;

static struct servga_device *fbdev_to_servga(struct fb_info *info)
{
	return to_servga(((struct drm_fb_helper *)info->par)->dev);
}

static ssize_t servga_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
				  loff_t *ppos)
{
	ssize_t ret = servga_helper_ops->fb_write(info, buf, count, ppos);

	if (ret > 0) {
		servga_quirk_written(info, *ppos - ret, *ppos);
		WRITE_ONCE(fbdev_to_servga(info)->fbdev.drawn, true);
	}
	return ret;
}

static int servga_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return servga_helper_ops->fb_check_var(var, info) ?: servga_quirk_check_offsets(info, var);
}

static int servga_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	servga_quirk_before_pan(info, var);
	return servga_helper_ops->fb_pan_display(var, info);
}

/* The fbdev core handles 32-bit programs' other ioctls, and this one has the same layout. */
static int servga_fbdev_compat_ioctl(struct fb_info *info, unsigned int command, unsigned long arg)
{
	if (command != SERVGA_IOC_SCREENSHOT)
		return -ENOIOCTLCMD;
	return servga_screenshot(fbdev_to_servga(info), (void __user *)arg);
}

static int servga_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long arg)
{
	int ret;

	if (command != SERVGA_IOC_SCREENSHOT)
		return servga_helper_ops->fb_ioctl(info, command, arg);

	/*
	 * The core holds the fbdev's lock here, and a screenshot waits for the worker. Drop it, or
	 * a pan or a blank would wait that long too, while holding console_lock.
	 */
	unlock_fb_info(info);
	ret = servga_screenshot(fbdev_to_servga(info), (void __user *)arg);
	lock_fb_info(info);
	return ret;
}

/* Records entries of the colour map, whose range the caller has checked. */
static void servga_fbdev_store_colours(struct servga_device *sdev, const struct fb_cmap *cmap)
{
	mutex_lock(&sdev->frame_lock);
	for (unsigned int i = 0; i < cmap->len; i++)
		sdev->fbdev.colours[cmap->start + i] =
			servga_rgb(cmap->red[i], cmap->green[i], cmap->blue[i]);
	mutex_unlock(&sdev->frame_lock);
}

static int servga_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	int ret, idx;

	if (cmap->start > SERVGA_LUT_SIZE || cmap->len > SERVGA_LUT_SIZE - cmap->start)
		return -EINVAL;

	ret = servga_helper_ops->fb_setcmap(cmap, info);
	if (!ret && info->fix.visual != FB_VISUAL_TRUECOLOR && drm_dev_enter(helper->dev, &idx)) {
		servga_fbdev_store_colours(fbdev_to_servga(info), cmap);
		/* The plane loads its palette whenever all of it is damaged. */
		ret = drm_atomic_helper_dirtyfb(helper->fb, NULL, 0, 0, NULL, 0);
		drm_dev_exit(idx);
	}
	servga_console_cmap_loaded(fbdev_to_servga(info));
	return ret;
}

static void servga_fbdev_destroy(struct fb_info *info)
{
	servga_quirk_destroy(info, servga_helper_ops->fb_destroy);
}

static void servga_fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct servga_fbdev *fbdev = &fbdev_to_servga(info)->fbdev;
	struct fb_deferred_io_pageref *page;

	drm_fb_helper_deferred_io(info, pages);
	list_for_each_entry(page, pages, list)
		servga_quirk_beyond_first_page(info, page->offset, page->offset + PAGE_SIZE);
	/* Pages dirtied before the fbdev was last hidden or uncovered do not count as drawing. */
	if (!xchg(&fbdev->stale_pages, false) && !list_empty(pages))
		WRITE_ONCE(fbdev->drawn, true);
}

/* Hooks fbdefio only if it is embedded in our helper. Linux 6.1 shares one among all drivers. */
static void servga_fbdev_hook_deferred_io(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	if ((void *)info->fbdefio > (void *)helper && (void *)info->fbdefio < (void *)(helper + 1))
		WRITE_ONCE(info->fbdefio->deferred_io, servga_fbdev_deferred_io);
}

/* Returns the device's fbdev, or NULL. It is valid until drm_dev_exit(). */
static struct fb_info *servga_fbdev(struct servga_device *sdev)
{
	return smp_load_acquire(&sdev->fbdev.info); /* pairs with servga_fbdev_init() */
}

/* Returns whether a framebuffer is the fbdev's. */
bool servga_fbdev_owns(struct servga_device *sdev, const struct drm_framebuffer *fb)
{
	bool owns = false;
	int idx;

	if (drm_dev_enter(&sdev->drm, &idx)) {
		struct fb_info *info = servga_fbdev(sdev);

		owns = info && fb == ((struct drm_fb_helper *)info->par)->fb;
		drm_dev_exit(idx);
	}
	return owns;
}

/* Called when the fbdev is hidden or uncovered. Forgets that anything was drawn on it before. */
void servga_fbdev_cover_changed(struct servga_device *sdev)
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	info = servga_fbdev(sdev);
	if (info)
		WRITE_ONCE(sdev->fbdev.stale_pages, !!work_busy(&info->deferred_work.work));
	WRITE_ONCE(sdev->fbdev.drawn, false);
	drm_dev_exit(idx);
}

/* If a program has drawn on the fbdev while it is hidden, returns what is shown instead. */
enum servga_cover servga_fbdev_hidden_by(struct servga_device *sdev)
{
	enum servga_cover cover = SERVGA_COVER_NONE;
	int idx;

	if (!READ_ONCE(sdev->fbdev.drawn) || !drm_dev_enter(&sdev->drm, &idx))
		return cover;
	if (!servga_fbdev_is_on_plane(sdev))
		cover = SERVGA_COVER_CLIENT;
	else if (servga_status(sdev).recalled)
		cover = SERVGA_COVER_FLASH;
	else if (READ_ONCE(sdev->frame.blanked))
		cover = SERVGA_COVER_BLANK;
	drm_dev_exit(idx);
	return cover;
}

/*
 * Shows the fbdev if the plane is empty and there is no DRM master. The helper leaves that to
 * fbcon, and to the last close of the card, which never comes while a session manager has it open.
 */
void servga_fbdev_restore(struct servga_device *sdev)
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	info = servga_fbdev(sdev);
	if (info && !READ_ONCE(sdev->fb))
		drm_client_modeset_commit(&((struct drm_fb_helper *)info->par)->client);
	drm_dev_exit(idx);
}

/* Restores a program's pan offset, which the helper resets to 0 on a hotplug event. */
void servga_fbdev_hotplugged(struct servga_device *sdev)
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	info = servga_fbdev(sdev);
	if (info) {
		console_lock();
		if (info->var.xoffset || info->var.yoffset)
			servga_fbdev_pan_display(&info->var, info);
		console_unlock();
	}
	drm_dev_exit(idx);
}

/* Recovers a colour map loaded before fb_setcmap was hooked, from the CRTC's gamma table. */
static void servga_fbdev_import_colours(struct servga_device *sdev)
{
	u16 *gamma = sdev->crtc.gamma_store;

	servga_fbdev_store_colours(sdev, &(struct fb_cmap){
		.len = SERVGA_LUT_SIZE,
		.red = gamma,
		.green = gamma + SERVGA_LUT_SIZE,
		.blue = gamma + 2 * SERVGA_LUT_SIZE,
	});
}

static void servga_fbdev_hook(struct fb_info *info)
{
	static DEFINE_MUTEX(ops_lock); /* protects servga_helper_ops and servga_fb_ops */

	mutex_lock(&ops_lock);
	if (!servga_helper_ops) {
		servga_helper_ops = info->fbops;
		servga_fb_ops = *info->fbops;
		servga_fb_ops.fb_write = servga_fbdev_write;
		servga_fb_ops.fb_check_var = servga_fbdev_check_var;
		servga_fb_ops.fb_pan_display = servga_fbdev_pan_display;
		servga_fb_ops.fb_ioctl = servga_fbdev_ioctl;
		servga_fb_ops.fb_compat_ioctl = servga_fbdev_compat_ioctl;
		servga_fb_ops.fb_setcmap = servga_fbdev_setcmap;
		if (SERVGA_FBDEV_TAKES_PAGES)
			servga_fb_ops.fb_destroy = servga_fbdev_destroy;
	}
	mutex_unlock(&ops_lock);

	servga_fbdev_hook_deferred_io(info);
	/* The fbdev is already in use, and must see fully initialised ops. */
	smp_store_release(&info->fbops, &servga_fb_ops);
}

void servga_fbdev_init(struct servga_device *sdev)
{
	struct drm_device *drm = &sdev->drm;
	struct fb_info *info = NULL;

	servga_fbdev_setup(drm, sdev->settings.depth);

	/* The lock keeps out a hotplug event, which would retry a setup that has failed. */
	mutex_lock(&drm->clientlist_mutex);
	if (drm->fb_helper)
		info = servga_fbdev_info(drm->fb_helper);
	mutex_unlock(&drm->clientlist_mutex);
	if (!info)
		return;

	/* These locks keep fbcon and programs from loading a colour map that would be missed. */
	console_lock();
	lock_fb_info(info);
	servga_fbdev_import_colours(sdev);
	smp_store_release(&sdev->fbdev.info, info); /* pairs with servga_fbdev() */
	servga_console_start(sdev);
	servga_fbdev_hook(info);
	unlock_fb_info(info);
	console_unlock();

	servga_fbdev_restore(sdev);
}

/* Commits the damage that the helper has deferred: dirty pages first, then its damage work. */
void servga_fbdev_flush(struct servga_device *sdev)
{
	struct fb_info *info;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	info = servga_fbdev(sdev);
	if (info) {
		flush_delayed_work(&info->deferred_work);
		flush_work(&((struct drm_fb_helper *)info->par)->damage_work);
	}
	drm_dev_exit(idx);
}
