// SPDX-License-Identifier: GPL-2.0-only
/*
 * Module and device lifetime, common to both ports
 *
 * A port (port/) creates and registers a device. Pixels then go from the KMS plane (kms/) through
 * the worker and its pipeline to that port.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/reboot.h>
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

#ifdef __BIG_ENDIAN
#error "servga reads pixels as little-endian words"
#endif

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

static void servga_free(struct drm_device *drm, void *unused)
{
	struct servga_device *sdev = to_servga(drm);

	vfree(sdev->frame.pixel);
	vfree(sdev->frame_copy.pixel);
	vfree(sdev->link_memory);
	if (sdev->pipeline)
		vfree(sdev->pipeline->encoder);
	vfree(sdev->pipeline);
}

/**
 * servga_make_room() - Allocate the frames and the encoder's state for a display's largest mode
 * @sdev: the device
 * @display: the display, which must need no less than any that this was called for before
 *
 * A Pico 2 needs half as much again as a Pico, so the worker calls this when it finds one.
 *
 * Return: 0, or -ENOMEM with nothing changed.
 */
int servga_make_room(struct servga_device *sdev, const struct servga_display *display)
{
	unsigned int pixels = servga_display_max_pixels(display);
	u32 *frame = vcalloc(pixels, sizeof(u32)), *copy = vcalloc(pixels, sizeof(u32));
	void *state = vzalloc(servga_display_state_size(display));
	bool allocated = frame && copy && state;

	if (allocated) {
		mutex_lock(&sdev->frame_lock);
		if (sdev->frame_pixels)
			memcpy(frame, sdev->frame.pixel, sdev->frame_pixels * sizeof(u32));
		swap(frame, sdev->frame.pixel);
		WRITE_ONCE(sdev->frame_pixels, pixels);
		mutex_unlock(&sdev->frame_lock);

		swap(copy, sdev->frame_copy.pixel);
		state = servga_pipeline_set_state(sdev->pipeline, display, state);
	}
	vfree(frame);
	vfree(copy);
	vfree(state);
	return allocated ? 0 : -ENOMEM;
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
	sdev->frame.width = display->modes->width;
	sdev->frame.lines = display->modes->lines;
	sdev->frame.undithered = !sdev->settings.dither;
	sdev->pipeline = vzalloc(sizeof(*sdev->pipeline));
	/* A display without packets needs none, but vzalloc() refuses that size. */
	sdev->link_memory = vzalloc(servga_link_size(&display->link) ?: 1);
	if (drmm_add_action_or_reset(&sdev->drm, servga_free, NULL) || !sdev->pipeline ||
	    !sdev->link_memory)
		return ERR_PTR(-ENOMEM);

	/* An fbdev cannot grow. If only the successor has the chosen mode, allocate for that. */
	if (sdev->settings.width &&
	    !servga_display_has_size(display, sdev->settings.width, sdev->settings.lines))
		display = display->successor;
	ret = servga_card_init(sdev, short_name) ?: servga_worker_init(sdev, display) ?:
	      servga_make_room(sdev, display);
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

/* Closes the session at shutdown, or a Pico would show "host not responding". */
static int servga_reboot(struct notifier_block *block, unsigned long event, void *unused)
{
	struct servga_device *sdev = container_of(block, struct servga_device, reboot);

	servga_worker_stop(sdev);
	if (event == SYS_POWER_OFF)
		servga_link_sleep(&sdev->pipeline->link);
	else
		servga_link_release(&sdev->pipeline->link);
	return NOTIFY_DONE;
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
			     sdev->link_memory, &sdev->frame_copy);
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
	sdev->reboot.notifier_call = servga_reboot;
	register_reboot_notifier(&sdev->reboot);
	return 0;

remove_groups:
	/* The core leaves this set on failure, and would warn as it frees each object. */
	sdev->drm.registered = false;
	device_remove_groups(sdev->card, servga_groups);
stop:
	servga_worker_stop(sdev);
	servga_link_release(&sdev->pipeline->link);
	return ret;
}

/* Undoes servga_register(). The display keeps its contents, and the port may then be closed. */
void servga_unregister(struct servga_device *sdev)
{
	unregister_reboot_notifier(&sdev->reboot);
	servga_card_unlink(sdev);
	device_remove_groups(sdev->card, servga_groups);
	servga_worker_stop(sdev);
	servga_link_release(&sdev->pipeline->link);
	/* A device that goes while it is suspended still holds the state that it was to resume. */
	if (sdev->drm.mode_config.suspend_state)
		drm_mode_config_helper_resume(&sdev->drm);
	drm_dev_unplug(&sdev->drm);
	servga_console_stop(sdev);
	servga_rescan_stop(sdev);
	drm_atomic_helper_shutdown(&sdev->drm);
}

/*
 * Puts the monitor to sleep before any device suspends. Those may take so long that the display
 * ends its session, and then ignores the request. The worker's queue is already frozen. A display
 * that cannot sleep keeps its picture.
 */
static int servga_prepare(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	servga_link_sleep(&sdev->pipeline->link);
	return 0;
}

static int servga_suspend(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&sdev->drm);
}

/* The display may have lost power. The link was closed, so the worker reconnects and repaints. */
static int servga_resume(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&sdev->drm);
}

const struct dev_pm_ops servga_pm_ops = {
	.prepare = pm_sleep_ptr(servga_prepare),
	SYSTEM_SLEEP_PM_OPS(servga_suspend, servga_resume)
};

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
