// SPDX-License-Identifier: GPL-2.0-only
/* Workarounds for bugs in the DRM fbdev helper; kms/fbdev.c calls them from its fb_ops */

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>

#include "kms/fbdev_quirks.h"
#include "servga_compat.h"

/* Adds whole lines to the helper's damage, which has no exported function for that. */
static void servga_quirk_damage(struct fb_info *info, u32 first, u32 end)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;
	unsigned long flags;

	spin_lock_irqsave(&helper->damage_lock, flags);
	clip->x1 = 0;
	clip->x2 = info->var.xres_virtual;
	clip->y1 = min_t(u32, clip->y1, first);
	clip->y2 = max_t(u32, clip->y2, min(end, info->var.yres_virtual));
	spin_unlock_irqrestore(&helper->damage_lock, flags);
	schedule_work(&helper->damage_work);
}

/* The helper drops the damage from bytes beyond the first screenful, even if those are shown. */
void servga_quirk_beyond_first_page(struct fb_info *info, u32 start, u32 end)
{
	u32 pitch = info->fix.line_length, lines = DIV_ROUND_UP(end, pitch);

	if (info->var.yres_virtual > info->var.yres && lines > info->var.yres)
		servga_quirk_damage(info, start / pitch, lines);
}

/*
 * If a write lies within one line and reaches the end of it, the helper computes a right edge of 0
 * and loses the damage, so a frame written line by line never appears.
 */
void servga_quirk_written(struct fb_info *info, u32 start, u32 end)
{
	u32 pitch = info->fix.line_length;

	if (SERVGA_FBDEV_LOSES_LINE_ENDS && end - start <= pitch && !(end % pitch))
		servga_quirk_damage(info, start / pitch, end / pitch);
	else
		servga_quirk_beyond_first_page(info, start, end);
}

/*
 * The generic helper draws in a shadow buffer, and copies from it only what it has damage for. It
 * would pan to a page before that has been copied, and show an old picture.
 */
void servga_quirk_before_pan(struct fb_info *info, const struct fb_var_screeninfo *var)
{
	struct drm_fb_helper *helper = info->par;

	if (SERVGA_HAS_FBDEV_SHMEM || var->yoffset == info->var.yoffset || oops_in_progress)
		return;
	servga_quirk_damage(info, var->yoffset, var->yoffset + info->var.yres);
	flush_work(&helper->damage_work);
}

/*
 * Deferred I/O overwrites page->mapping of each mapped page, and leaves it NULL on cleanup. If the
 * pages belong to shmem, freeing the buffer then waits for ever for their mapping to match. Hold
 * the buffer until the helper's @destroy has released it, then restore the mappings.
 */
void servga_quirk_destroy(struct fb_info *info, void (*destroy)(struct fb_info *info))
{
#if SERVGA_FBDEV_TAKES_PAGES
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *gem = helper->buffer->gem;
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(gem);
	struct drm_device *drm = gem->dev;
	int ret;

	drm_dev_get(drm);
	drm_gem_object_get(gem);
	ret = drm_gem_shmem_pin(shmem);

	destroy(info);

	if (!ret) {
		for (size_t i = 0; i < gem->size >> PAGE_SHIFT; i++)
			page_folio(shmem->pages[i])->mapping = gem->filp->f_mapping;
		drm_gem_shmem_unpin(shmem);
	}
	drm_gem_object_put(gem);
	drm_dev_put(drm);
#else
	destroy(info);
#endif
}
