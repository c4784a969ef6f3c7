// SPDX-License-Identifier: GPL-2.0-only
/* The connector: reports the display that the worker has detected, and lists its modes */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_probe_helper.h>

#include "servga_drv.h"

/*
 * Clients need a timing, but the driver cannot set one and the displays do not report theirs. So
 * every mode gets the PIC18 board's timing for 360x480 at 59.94 Hz, scaled to its size.
 */
static void servga_mode_timing(struct drm_display_mode *mode, unsigned int width,
			       unsigned int lines)
{
	mode->hdisplay = width;
	mode->hsync_start = width * 371 / 360;
	mode->hsync_end = width * 426 / 360;
	mode->htotal = width * 455 / 360;
	mode->vdisplay = lines;
	mode->vsync_start = lines * 490 / 480;
	mode->vsync_end = mode->vsync_start + 2;
	mode->vtotal = lines * 525 / 480;
	mode->clock = mode->htotal * mode->vtotal * 60 / 1001;
	mode->flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC;
	drm_mode_set_name(mode);
}

static int servga_connector_get_modes(struct drm_connector *connector)
{
	struct servga_device *sdev = to_servga(connector->dev);
	const struct servga_display *display = servga_status(sdev).display;
	const struct servga_mode *preferred;
	int count = 0;

	preferred = servga_display_mode(display, sdev->settings.width, sdev->settings.lines, false);
	for (unsigned int i = 0; i < display->mode_count; i++) {
		const struct servga_mode *native = &display->modes[i];
		unsigned int width = native->width, lines = native->lines;
		struct drm_display_mode *mode;

		/* List each size once, even if it also has a mode with a palette. */
		if (native != servga_display_mode(display, width, lines, false))
			continue;
		mode = drm_mode_create(connector->dev);
		if (!mode)
			break;
		servga_rotate_size(sdev, &width, &lines);
		servga_mode_timing(mode, width, lines);
		mode->type = DRM_MODE_TYPE_DRIVER;
		if (native == (preferred ?: display->modes))
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		drm_mode_probed_add(connector, mode);
		count++;
	}
	return count;
}

static enum drm_connector_status servga_connector_detect(struct drm_connector *connector,
							 bool force)
{
	return servga_status(to_servga(connector->dev)).presence;
}

static const struct drm_connector_helper_funcs servga_connector_helper_funcs = {
	.get_modes = servga_connector_get_modes,
};

static const struct drm_connector_funcs servga_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.detect = servga_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Clients commit in response to a hotplug event, so it is sent outside the worker. */
static void servga_connector_hotplug(struct work_struct *work)
{
	struct servga_device *sdev = container_of(work, struct servga_device, hotplug);
	struct drm_mode_config *config = &sdev->drm.mode_config;

	mutex_lock(&config->mutex);
	sdev->connector.status = servga_status(sdev).presence;
	mutex_unlock(&config->mutex);

	if (!READ_ONCE(sdev->registered))
		return;
	drm_kms_helper_hotplug_event(&sdev->drm);
	servga_fbdev_hotplugged(sdev);

	/* The fbdev has just probed the modes, and dropped from the list all that are larger. */
	mutex_lock(&config->mutex);
	drm_helper_probe_single_connector_modes(&sdev->connector, config->max_width,
						config->max_height);
	mutex_unlock(&config->mutex);
}

int servga_connector_init(struct servga_device *sdev)
{
	int ret;

	INIT_WORK(&sdev->hotplug, servga_connector_hotplug);
	ret = drm_connector_init(&sdev->drm, &sdev->connector, &servga_connector_funcs,
				 DRM_MODE_CONNECTOR_VGA);
	if (ret)
		return ret;
	drm_connector_helper_add(&sdev->connector, &servga_connector_helper_funcs);
	sdev->connector.polled = DRM_CONNECTOR_POLL_HPD;
	return drm_connector_attach_encoder(&sdev->connector, &sdev->encoder);
}
