// SPDX-License-Identifier: GPL-2.0-only
/*
 * fbdev emulation, with workarounds for two bugs in the DRM helper
 *
 * The helper commits what fbcon and /dev/fbN draw to the plane, like any other client.
 */

#include <linux/fb.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>

#include "servga_compat.h"
#include "servga_drv.h"

/* The helper's fb_ops, and a copy with the functions below. Both are shared by all devices. */
static const struct fb_ops *servga_helper_ops;
static struct fb_ops servga_fb_ops;

/*
 * If a write lies within one line and reaches the end of it, the helper computes a right edge of 0
 * and loses the damage, so a frame written line by line never appears. Split such a write in two,
 * last byte first. The damage from the other part then covers the last pixel too.
 */
static ssize_t servga_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
				  loff_t *ppos)
{
	u32 pitch = info->fix.line_length;
	loff_t last = *ppos + count - 1;
	ssize_t ret;

	if (count < 2 || count > pitch || last >= info->screen_size || (u32)(last + 1) % pitch)
		return servga_helper_ops->fb_write(info, buf, count, ppos);

	ret = servga_helper_ops->fb_write(info, buf + count - 1, 1, &last);
	if (ret < 0)
		return ret;

	ret = servga_helper_ops->fb_write(info, buf, count - 1, ppos);
	if (ret != count - 1)
		return ret;
	*ppos = last;
	return count;
}

/*
 * Deferred I/O overwrites page->mapping of each mapped page, and leaves it NULL on cleanup. If the
 * pages belong to shmem, freeing the buffer then waits for ever for their mapping to match. Hold
 * the buffer until the helper has released it, then restore the mappings.
 */
static void servga_fbdev_destroy(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *gem = helper->buffer->gem;
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(gem);
	struct drm_device *drm = gem->dev;
	int ret;

	drm_dev_get(drm);
	drm_gem_object_get(gem);
	ret = drm_gem_shmem_pin(shmem);

	servga_helper_ops->fb_destroy(info);

	if (!ret) {
		for (size_t i = 0; i < gem->size >> PAGE_SHIFT; i++)
			page_folio(shmem->pages[i])->mapping = gem->filp->f_mapping;
		drm_gem_shmem_unpin(shmem);
	}
	drm_gem_object_put(gem);
	drm_dev_put(drm);
}

static int servga_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	int ret = servga_helper_ops->fb_setcmap(cmap, info);

	servga_console_cmap_loaded(to_servga(helper->dev));
	return ret;
}

/* Returns the device's fbdev, or NULL. clientlist_mutex keeps out the helper's setup. */
static struct fb_info *servga_fbdev(struct drm_device *drm)
{
	lockdep_assert_held(&drm->clientlist_mutex);

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !drm->fb_helper)
		return NULL;
	return servga_fbdev_info(drm->fb_helper);
}

void servga_fbdev_init(struct servga_device *sdev)
{
	static DEFINE_MUTEX(ops_lock); /* protects servga_helper_ops and servga_fb_ops */
	struct drm_device *drm = &sdev->drm;
	struct fb_info *info;

	servga_fbdev_setup(drm, sdev->settings.depth);

	mutex_lock(&drm->clientlist_mutex);
	mutex_lock(&ops_lock);
	info = servga_fbdev(drm);
	if (info && !servga_helper_ops) {
		servga_helper_ops = info->fbops;
		servga_fb_ops = *info->fbops;
		servga_fb_ops.fb_write = servga_fbdev_write;
		servga_fb_ops.fb_setcmap = servga_fbdev_setcmap;
		if (SERVGA_FBDEV_TAKES_PAGES)
			servga_fb_ops.fb_destroy = servga_fbdev_destroy;
	}
	if (info) {
		servga_console_start(sdev, info);
		/* The fbdev is already in use, and must see fully initialised ops. */
		smp_store_release(&info->fbops, &servga_fb_ops);
	}
	mutex_unlock(&ops_lock);
	mutex_unlock(&drm->clientlist_mutex);
}

/* Commits the damage that the helper has deferred: dirty pages first, then its damage work. */
void servga_fbdev_flush(struct servga_device *sdev)
{
	struct drm_device *drm = &sdev->drm;
	struct fb_info *info;

	mutex_lock(&drm->clientlist_mutex);
	info = servga_fbdev(drm);
	if (info) {
#ifdef CONFIG_FB_DEFERRED_IO
		flush_delayed_work(&info->deferred_work);
#endif
		flush_work(&drm->fb_helper->damage_work);
	}
	mutex_unlock(&drm->clientlist_mutex);
}
