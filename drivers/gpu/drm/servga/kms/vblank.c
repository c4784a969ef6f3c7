// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vertical blanking, simulated with a timer
 *
 * None of these displays reports its blanking, but clients pace themselves by vblanks. So a vblank
 * occurs at every multiple of the mode's frame period on CLOCK_MONOTONIC. The timer runs only while
 * something waits for one; DRM works out from the timestamps how many have passed meanwhile.
 */

#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_vblank.h>

#include "servga_drv.h"

static ktime_t servga_vblank_last(const struct servga_vblank *vblank)
{
	u32 period = READ_ONCE(vblank->period_ns), since;
	ktime_t now = ktime_get();

	div_u64_rem(now, period, &since);
	return now - since;
}

static void servga_vblank_arm(struct servga_vblank *vblank)
{
	hrtimer_start(&vblank->timer, servga_vblank_last(vblank) + READ_ONCE(vblank->period_ns),
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart servga_vblank_timer(struct hrtimer *timer)
{
	struct servga_device *sdev = container_of(timer, struct servga_device, vblank.timer);

	/* Not HRTIMER_RESTART: servga_vblank_enable() may start the timer at the same time. */
	if (drm_crtc_handle_vblank(&sdev->crtc))
		servga_vblank_arm(&sdev->vblank);
	return HRTIMER_NORESTART;
}

int servga_vblank_enable(struct drm_crtc *crtc)
{
	servga_vblank_arm(&to_servga(crtc->dev)->vblank);
	return 0;
}

/*
 * Must not wait for a running timer, which may be waiting for the caller's vblank_time_lock. That
 * timer is not restarted, because drm_crtc_handle_vblank() then returns false.
 */
void servga_vblank_disable(struct drm_crtc *crtc)
{
	hrtimer_try_to_cancel(&to_servga(crtc->dev)->vblank.timer);
}

bool servga_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = servga_vblank_last(&to_servga(crtc->dev)->vblank);
	return true;
}

/* Starts vblanks at the rate of the mode that has just been set. */
void servga_vblank_on(struct servga_device *sdev)
{
	WRITE_ONCE(sdev->vblank.period_ns, sdev->drm.vblank->framedur_ns);
	drm_crtc_vblank_on(&sdev->crtc);
}

void servga_vblank_off(struct servga_device *sdev)
{
	drm_crtc_vblank_off(&sdev->crtc);
	hrtimer_cancel(&sdev->vblank.timer);
}

/* Returns whether the client requested a completion event or an out-fence for the commit. */
bool servga_vblank_is_awaited(const struct drm_crtc_state *crtc_state)
{
	const struct drm_pending_vblank_event *event = crtc_state->event;

	return event && (event->base.file_priv || event->base.fence);
}

/* Returns whether a commit only reports damage in the framebuffer that is already shown. */
static bool servga_vblank_is_dirty_only(struct servga_device *sdev, struct drm_atomic_state *state)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &sdev->plane);
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &sdev->plane);

	return new && new->fb == old->fb && drm_plane_get_damage_clips_count(new);
}

/*
 * Completes a commit at the next vblank. A damage-only commit without an event or fence completes
 * at once, so that fbcon and DRM_IOCTL_MODE_DIRTYFB are not limited to one rectangle a frame.
 */
void servga_vblank_complete(struct servga_device *sdev, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &sdev->crtc);
	struct drm_pending_vblank_event *event = crtc_state ? crtc_state->event : NULL;
	bool paced;

	if (!event)
		return;
	paced = servga_vblank_is_awaited(crtc_state) || !servga_vblank_is_dirty_only(sdev, state);
	crtc_state->event = NULL;

	spin_lock_irq(&sdev->drm.event_lock);
	if (paced && !drm_crtc_vblank_get(&sdev->crtc))
		drm_crtc_arm_vblank_event(&sdev->crtc, event);
	else
		drm_crtc_send_vblank_event(&sdev->crtc, event);
	spin_unlock_irq(&sdev->drm.event_lock);
}

int servga_vblank_init(struct servga_device *sdev)
{
	sdev->vblank.period_ns = NSEC_PER_SEC / 60;
	hrtimer_setup(&sdev->vblank.timer, servga_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	sdev->drm.vblank_disable_immediate = true;
	return drm_vblank_init(&sdev->drm, 1);
}
