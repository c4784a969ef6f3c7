// SPDX-License-Identifier: GPL-2.0-only
/*
 * Module and device lifetime, common to both ports
 *
 * A port (port/) creates and registers a device. Pixels then go from the KMS plane (kms/) through
 * the worker and its pipeline to that port.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/vmalloc.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "servga_drv.h"

/*
 * How long probing waits for the display to answer. This must cover three greetings: the PIC18
 * board's original firmware is recognised only once it has rejected that many.
 */
#define DETECT_MS	1000

DEFINE_DRM_GEM_FOPS(servga_fops);

static void servga_postclose(struct drm_device *drm, struct drm_file *file)
{
	servga_fbdev_restore(to_servga(drm));
}

static const struct drm_driver servga_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &servga_fops,
	.postclose = servga_postclose,
	DRM_GEM_SHMEM_DRIVER_OPS,
	SERVGA_DRIVER_IMPORT
	SERVGA_DRIVER_FBDEV
	SERVGA_DRIVER_DATE
	.name = "servga",
	.desc = "VGA display on a serial line",
	.major = 1,
};

static void servga_vfree(struct drm_device *drm, void *memory)
{
	vfree(memory);
}

static void *servga_vzalloc(struct drm_device *drm, size_t size)
{
	void *memory = vzalloc(size);

	if (!memory || drmm_add_action_or_reset(drm, servga_vfree, memory))
		return NULL;
	return memory;
}

/**
 * servga_create() - Allocate a device, ready for servga_worker_receive()
 * @dev: the parent, which provides the properties and owns the allocation
 * @display: the kind of display
 * @port_name: the port's name in log messages
 * @short_name: a word that tells the port from all others
 *
 * Return: the device or an error pointer.
 */
struct servga_device *servga_create(struct device *dev, const struct servga_display *display,
				    const char *port_name, const char *short_name)
{
	struct servga_device *sdev;
	int ret;

	sdev = devm_drm_dev_alloc(dev, &servga_driver, struct servga_device, drm);
	if (IS_ERR(sdev))
		return sdev;

	ret = servga_settings_read(&sdev->settings, dev, dev_fwnode(dev), display);
	if (ret)
		return ERR_PTR(ret);

	sdev->expected = display;
	sdev->port_name = port_name;
	sdev->frame_pixels = servga_display_max_pixels(display);
	sdev->frame.width = display->modes->width;
	sdev->frame.lines = display->modes->lines;
	sdev->frame.undithered = !sdev->settings.dither;
	sdev->frame.pixel = servga_vzalloc(&sdev->drm, sdev->frame_pixels * sizeof(u32));
	sdev->frame_copy.pixel = servga_vzalloc(&sdev->drm, sdev->frame_pixels * sizeof(u32));
	sdev->pipeline = servga_vzalloc(&sdev->drm, sizeof(*sdev->pipeline));
	sdev->encoder_state = servga_vzalloc(&sdev->drm, servga_display_state_size(display));
	if (!sdev->frame.pixel || !sdev->frame_copy.pixel || !sdev->pipeline ||
	    !sdev->encoder_state)
		return ERR_PTR(-ENOMEM);

	ret = servga_card_init(sdev, short_name) ?: servga_worker_init(sdev);
	if (ret)
		return ERR_PTR(ret);

	servga_console_init(sdev);
	servga_rescan_init(sdev);
	ret = servga_kms_init(sdev);
	if (ret)
		return ERR_PTR(ret);

	dev_set_drvdata(dev, sdev);
	return sdev;
}

/**
 * servga_register() - Start detecting the display, and register the DRM device
 * @sdev: the device
 * @port: the device's port, already open
 *
 * The framebuffer works without a display. But the PIC18 board's two firmwares have different
 * modes, so wait briefly for that board to say which it has.
 *
 * Return: 0 or a negative error code.
 */
int servga_register(struct servga_device *sdev, struct servga_port *port)
{
	int ret;

	servga_pipeline_init(sdev->pipeline, sdev->expected, port, sdev->settings.baud,
			     sdev->encoder_state, &sdev->frame_copy);
	sdev->pipeline->link.card = sdev->drm.primary->index;
	servga_worker_start(sdev);
	/* A display that is found before there are any clients must not cause a hotplug event. */
	if (sdev->expected->fallback &&
	    wait_for_completion_timeout(&sdev->detected, msecs_to_jiffies(DETECT_MS)))
		flush_work(&sdev->hotplug);

	ret = device_add_groups(sdev->card, servga_groups);
	if (ret)
		goto stop;
	ret = drm_dev_register(&sdev->drm, 0);
	if (ret)
		goto remove_groups;

	WRITE_ONCE(sdev->registered, true);
	servga_fbdev_init(sdev);
	servga_card_link(sdev);
	return 0;

remove_groups:
	/* The core leaves this set on failure, and would warn as it frees each object. */
	sdev->drm.registered = false;
	device_remove_groups(sdev->card, servga_groups);
stop:
	servga_worker_stop(sdev);
	return ret;
}

/* Undoes servga_register(). The display keeps its contents, and the port may then be closed. */
void servga_unregister(struct servga_device *sdev)
{
	servga_card_unlink(sdev);
	device_remove_groups(sdev->card, servga_groups);
	servga_worker_stop(sdev);
	/* A device that goes while it is suspended still holds the state that it was to resume. */
	if (sdev->drm.mode_config.suspend_state)
		drm_mode_config_helper_resume(&sdev->drm);
	drm_dev_unplug(&sdev->drm);
	servga_console_stop(sdev);
	servga_rescan_stop(sdev);
	drm_atomic_helper_shutdown(&sdev->drm);
}

/* The worker's queue is already frozen, so disabling the CRTC leaves the picture on the screen. */
static int servga_suspend(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&sdev->drm);
	if (!ret)
		servga_link_close(&sdev->pipeline->link);
	return ret;
}

/* The display may have lost power. The link was closed, so the worker reconnects and repaints. */
static int servga_resume(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&sdev->drm);
}

DEFINE_SIMPLE_DEV_PM_OPS(servga_pm_ops, servga_suspend, servga_resume);

static int __init servga_init(void)
{
	int ret = servga_settings_check() ?: servga_ldisc_register();

	if (ret)
		return ret;
	ret = servga_serdev_register();
	if (ret)
		servga_ldisc_unregister();
	return ret;
}
module_init(servga_init);

static void __exit servga_exit(void)
{
	servga_serdev_unregister();
	servga_ldisc_unregister();
}
module_exit(servga_exit);

MODULE_DESCRIPTION("DRM driver for microcontroller VGA displays on a serial line");
MODULE_LICENSE("GPL");
