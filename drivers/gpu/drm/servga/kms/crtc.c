// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC, the encoder and the mode configuration
 *
 * The device has one plane, CRTC, encoder and connector. Pixels enter through the plane; the CRTC
 * only validates modes and marks the frame dark while it is inactive.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "servga_compat.h"
#include "servga_drv.h"

static enum drm_mode_status servga_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	struct servga_device *sdev = to_servga(crtc->dev);
	unsigned int width = mode->hdisplay, lines = mode->vdisplay;

	/* A stereo mode would make the plane's size differ from the mode's. */
	servga_rotate_size(sdev, &width, &lines);
	if (mode->flags & DRM_MODE_FLAG_3D_MASK ||
	    !servga_display_has_size(sdev->expected, width, lines))
		return MODE_BAD;
	return MODE_OK;
}

static int servga_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != SERVGA_LUT_SIZE)
		return -EINVAL;
	/* The gamma LUT is the C8 palette, which the plane update applies. */
	return new->color_mgmt_changed ? drm_atomic_add_affected_planes(state, crtc) : 0;
}

/* Implements both atomic_enable and atomic_disable. */
static void servga_crtc_atomic_switch(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct servga_device *sdev = to_servga(crtc->dev);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	mutex_lock(&sdev->frame_lock);
	sdev->frame.dark = !drm_atomic_get_new_crtc_state(state, crtc)->active;
	servga_worker_damage(sdev, 0);
	mutex_unlock(&sdev->frame_lock);

	drm_dev_exit(idx);
}

static const struct drm_crtc_helper_funcs servga_crtc_helper_funcs = {
	.mode_valid = servga_crtc_mode_valid,
	.atomic_check = servga_crtc_atomic_check,
	.atomic_enable = servga_crtc_atomic_switch,
	.atomic_disable = servga_crtc_atomic_switch,
};

static const struct drm_crtc_funcs servga_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs servga_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

/*
 * The default commit tail waits for vblank, which this device lacks. Its check for that reads the
 * new CRTC state, which a later commit may already have freed after a nonblocking flip.
 */
static void servga_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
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

	ret = drmm_mode_config_init(drm);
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
