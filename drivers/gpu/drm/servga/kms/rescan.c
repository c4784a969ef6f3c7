// SPDX-License-Identifier: GPL-2.0-only
/*
 * Polling a front buffer whose client does not report damage
 *
 * Most graphics cards scan their framebuffer out all the time, so a client may set a mode and then
 * just draw. Xorg does so when it rotates or scales an output: it reports damage in its screen, but
 * shows another buffer. Such a buffer is rescanned: compared with the driver's copy of the screen a
 * few times a second.
 *
 * Clients do not declare which kind they are. So each new framebuffer is rescanned until a commit
 * shows that its client reports changes itself, with damage clips, DIRTYFB or page flips.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "servga_drv.h"

/* Trades such a client's latency against the CPU time of comparing a whole screen. */
#define RESCAN_MS	200

static void servga_rescan_later(struct servga_rescan *rescan)
{
	queue_delayed_work(system_freezable_wq, &rescan->work, msecs_to_jiffies(RESCAN_MS));
}

/* The fbdev emulation reports all its damage. Call this inside drm_dev_enter(). */
static bool servga_rescan_is_needed(struct servga_device *sdev)
{
	lockdep_assert_held(&sdev->frame_lock);

	return sdev->rescan.lit && !sdev->rescan.announces && !servga_fbdev_is_on_plane(sdev);
}

/*
 * Returns whether a commit changes the configuration, and so does not show that the client reports
 * new pixels. A legacy SETCRTC is recognised by the connector state that it includes.
 */
static bool servga_rescan_is_setup(struct servga_device *sdev, struct drm_atomic_state *state)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &sdev->plane);
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &sdev->plane);
	const struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &sdev->crtc);

	return drm_atomic_crtc_needs_modeset(crtc_state) || crtc_state->color_mgmt_changed ||
	       drm_atomic_get_new_connector_state(state, &sdev->connector) ||
	       !old->visible || !drm_rect_equals(&old->src, &new->src);
}

/**
 * servga_rescan_plane_updated() - Decide from a commit whether its client needs rescanning
 * @sdev: the device, with &servga_device.frame_lock held
 * @state: the commit, which includes the plane
 */
void servga_rescan_plane_updated(struct servga_device *sdev, struct drm_atomic_state *state)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &sdev->plane);
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &sdev->plane);
	const struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &sdev->crtc);
	struct servga_rescan *rescan = &sdev->rescan;

	rescan->lit = new->visible && crtc_state->active;
	if (!new->visible) {
		rescan->announces &= new->fb == old->fb;
	} else if (drm_plane_get_damage_clips_count(new) || servga_vblank_is_awaited(crtc_state)) {
		rescan->announces = true;
	} else if (servga_rescan_is_setup(sdev, state)) {
		rescan->announces &= new->fb == old->fb;
		rescan->swapped = false;
	} else if (new->fb == old->fb) {
		/* DIRTYFB without rectangles */
		rescan->announces = true;
	} else {
		/*
		 * One change of framebuffer may be a new front buffer; a second means page flips.
		 */
		rescan->announces = rescan->swapped;
		rescan->swapped = true;
	}

	if (servga_rescan_is_needed(sdev))
		servga_rescan_later(rescan);
}

/* Returns a reference to the framebuffer that has to be rescanned, or NULL. */
static struct drm_framebuffer *servga_rescan_get_fb(struct servga_device *sdev)
{
	struct drm_framebuffer *fb = NULL;

	mutex_lock(&sdev->frame_lock);
	if (servga_rescan_is_needed(sdev)) {
		fb = sdev->fb;
		drm_framebuffer_get(fb);
	}
	mutex_unlock(&sdev->frame_lock);
	return fb;
}

/* Mapping a buffer can be slow, so it is done without the lock. A commit may come meanwhile. */
static void servga_rescan_fb(struct servga_device *sdev, struct drm_framebuffer *fb)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];

	if (drm_gem_fb_vmap(fb, map, data))
		return;
	if (!drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		mutex_lock(&sdev->frame_lock);
		if (fb == sdev->fb && servga_rescan_is_needed(sdev))
			servga_plane_copy_changes(sdev, data);
		mutex_unlock(&sdev->frame_lock);
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	}
	drm_gem_fb_vunmap(fb, map);
}

/* If the plane's framebuffer needs rescanning, brings the frame up to date with it now. */
void servga_rescan(struct servga_device *sdev)
{
	struct drm_framebuffer *fb;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	fb = servga_rescan_get_fb(sdev);
	if (fb) {
		servga_rescan_fb(sdev, fb);
		drm_framebuffer_put(fb);
		servga_rescan_later(&sdev->rescan);
	}
	drm_dev_exit(idx);
}

static void servga_rescan_work(struct work_struct *work)
{
	servga_rescan(container_of(work, struct servga_device, rescan.work.work));
}

void servga_rescan_init(struct servga_device *sdev)
{
	INIT_DELAYED_WORK(&sdev->rescan.work, servga_rescan_work);
}

/* The DRM device must be unplugged, so that nothing starts rescanning again. */
void servga_rescan_stop(struct servga_device *sdev)
{
	cancel_delayed_work_sync(&sdev->rescan.work);
}
