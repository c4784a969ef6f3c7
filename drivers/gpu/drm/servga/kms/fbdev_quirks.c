// SPDX-License-Identifier: GPL-2.0-only
/* Workarounds for bugs in the DRM fbdev helper; kms/fbdev.c calls them from its fb_ops */

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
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

/* With double buffering, the helper drops damage below the first screenful, even if shown. */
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

/* Returns whether the CRTC's mode lies within the framebuffer, if it starts at @var's offsets. */
static bool servga_quirk_mode_fits(struct drm_fb_helper *helper,
				   const struct fb_var_screeninfo *var)
{
	const struct drm_display_mode *mode = helper->client.modesets->mode;

	lockdep_assert_held(&helper->client.modeset_mutex);

	return !mode || ((u64)var->xoffset + mode->hdisplay <= helper->fb->width &&
			 (u64)var->yoffset + mode->vdisplay <= helper->fb->height);
}

/*
 * The helper checks offsets against the resolution that a program asks for. That may be less than
 * the mode, which the helper never changes, so it would accept offsets that cannot be shown.
 */
int servga_quirk_check_offsets(struct fb_info *info, const struct fb_var_screeninfo *var)
{
	struct drm_fb_helper *helper = info->par;
	bool fits;

	if (oops_in_progress || !(var->xoffset || var->yoffset))
		return 0;
	mutex_lock(&helper->client.modeset_mutex);
	fits = servga_quirk_mode_fits(helper, var);
	mutex_unlock(&helper->client.modeset_mutex);
	return fits ? 0 : -EINVAL;
}

/*
 * Works around two bugs in panning.
 *
 * Newer helpers pan by the difference between @var and info->var. FBIOPUT_VSCREENINFO stores its
 * offsets in info->var before it pans, so nothing would move, and every later pan would be off by
 * as much. So first set the modeset's offsets to those in info->var.
 *
 * The generic helper draws in a shadow buffer, and copies damage from it later, in a work item. It
 * could pan to a page that has not been copied yet and show old pixels, so copy that page now.
 */
void servga_quirk_before_pan(struct fb_info *info, const struct fb_var_screeninfo *var)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_mode_set *modeset = helper->client.modesets;
	bool moves;

	if (oops_in_progress)
		return;

	mutex_lock(&helper->client.modeset_mutex);
	moves = modeset->y != var->yoffset;
	if (servga_quirk_mode_fits(helper, &info->var)) {
		modeset->x = info->var.xoffset;
		modeset->y = info->var.yoffset;
	}
	mutex_unlock(&helper->client.modeset_mutex);

	if (SERVGA_HAS_FBDEV_SHMEM || !moves)
		return;
	servga_quirk_damage(info, var->yoffset, info->var.yres_virtual);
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
