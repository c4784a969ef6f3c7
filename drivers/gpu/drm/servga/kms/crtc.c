// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC, the encoder and the mode configuration
 *
 * The device has one plane, CRTC, encoder and connector. Pixels enter through the plane; the CRTC
 * validates modes, generates vblanks while it is active, and blanks the display while it is not.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "servga_drv.h"

/*
 * The display generates its own video timing, so a mode's timing sets only the rate of simulated
 * vblanks. These limits keep the timer from flooding the CPU, and commits from timing out.
 */
#define REFRESH_MIN	20
#define REFRESH_MAX	125
#define TOTAL_MAX	2048

static enum drm_mode_status servga_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	struct servga_device *sdev = to_servga(crtc->dev);
	unsigned int width = mode->hdisplay, lines = mode->vdisplay;
	u64 total_lines = (u64)mode->vtotal * max_t(u16, mode->vscan, 1) *
			  (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1);

	/* A stereo mode would make the plane's size differ from the mode's. */
	servga_rotate_size(sdev, &width, &lines);
	if (mode->flags & DRM_MODE_FLAG_3D_MASK ||
	    !servga_display_may_have_size(sdev->expected, width, lines) ||
	    width * lines > READ_ONCE(sdev->frame_pixels))
		return MODE_BAD;
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->htotal > TOTAL_MAX)
		return MODE_H_ILLEGAL;
	if (total_lines > TOTAL_MAX)
		return MODE_V_ILLEGAL;
	if ((u64)mode->clock * 1000 < REFRESH_MIN * mode->htotal * total_lines)
		return MODE_CLOCK_LOW;
	if ((u64)mode->clock * 1000 > REFRESH_MAX * mode->htotal * total_lines)
		return MODE_CLOCK_HIGH;
	return MODE_OK;
}

static int servga_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != SERVGA_LUT_SIZE)
		return -EINVAL;
	/* The plane update applies the gamma LUT. */
	return new->color_mgmt_changed ? drm_atomic_add_affected_planes(state, crtc) : 0;
}

static void servga_crtc_switch(struct drm_crtc *crtc, struct drm_atomic_state *state, bool enable)
{
	const struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct servga_device *sdev = to_servga(crtc->dev);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	mutex_lock(&sdev->frame_lock);
	WRITE_ONCE(sdev->frame.blanked, !new->active);
	servga_worker_damage(sdev, 0);
	/* A visible plane has already set the mode, along with its pixels. */
	if (enable)
		servga_plane_set_mode(sdev, &new->mode);
	if (servga_fbdev_is_on_plane(sdev))
		servga_fbdev_cover_changed(sdev);
	mutex_unlock(&sdev->frame_lock);

	drm_dev_exit(idx);
}

static void servga_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	servga_crtc_switch(crtc, state, true);
	servga_vblank_on(to_servga(crtc->dev));
}

static void servga_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	servga_vblank_off(to_servga(crtc->dev));
	servga_crtc_switch(crtc, state, false);
}

static const struct drm_crtc_helper_funcs servga_crtc_helper_funcs = {
	.mode_valid = servga_crtc_mode_valid,
	.atomic_check = servga_crtc_atomic_check,
	.atomic_enable = servga_crtc_atomic_enable,
	.atomic_disable = servga_crtc_atomic_disable,
};

static const struct drm_crtc_funcs servga_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = servga_vblank_enable,
	.disable_vblank = servga_vblank_disable,
	.get_vblank_timestamp = servga_vblank_timestamp,
};

static const struct drm_encoder_funcs servga_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

/*
 * Like drm_atomic_helper_commit_tail(), but waits for the flip instead of a vblank. The helper's
 * wait reads the new CRTC state, which a later commit may already have freed after a nonblocking
 * flip. It would also delay commits that only report damage.
 */
static void servga_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	servga_vblank_complete(to_servga(drm), state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs servga_mode_config_helper_funcs = {
	.atomic_commit_tail = servga_commit_tail,
};

static const struct drm_mode_config_funcs servga_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

int servga_kms_init(struct servga_device *sdev)
{
	struct drm_device *drm = &sdev->drm;
	int ret;

	ret = drmm_mode_config_init(drm) ?: servga_vblank_init(sdev);
	if (ret)
		return ret;

	drm->mode_config.min_width = SERVGA_CELL_WIDTH;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.min_height = SERVGA_HEIGHT_MIN;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &servga_mode_config_funcs;
	drm->mode_config.helper_private = &servga_mode_config_helper_funcs;

	ret = servga_plane_init(sdev);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &sdev->crtc, &sdev->plane, NULL, &servga_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&sdev->crtc, &servga_crtc_helper_funcs);

	ret = drm_mode_crtc_set_gamma_size(&sdev->crtc, SERVGA_LUT_SIZE);
	if (ret)
		return ret;
	drm_crtc_enable_color_mgmt(&sdev->crtc, 0, false, SERVGA_LUT_SIZE);

	ret = drm_encoder_init(drm, &sdev->encoder, &servga_encoder_funcs, DRM_MODE_ENCODER_DAC,
			       NULL);
	if (ret)
		return ret;
	sdev->encoder.possible_crtcs = drm_crtc_mask(&sdev->crtc);

	ret = servga_connector_init(sdev);
	if (ret)
		return ret;

	/* drm_mode_config_reset() does not report allocation failures. */
	drm_mode_config_reset(drm);
	return sdev->plane.state && sdev->crtc.state && sdev->connector.state ? 0 : -ENOMEM;
}
