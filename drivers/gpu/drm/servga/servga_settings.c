// SPDX-License-Identifier: GPL-2.0-only
/*
 * A device's settings, read once at probe
 *
 * The module parameters are the defaults, and the device's properties override them; either can
 * turn dithering off. A mode is the display's size, before rotation, and without one its default is
 * used. A baud rate above what the display or the driver can do is lowered to that.
 *
 * An fbdev cannot change its size, so the driver's attribute "rebind" probes a device again, with a
 * mode that overrides both.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "servga_drv.h"

static char *servga_mode_param;
module_param_named(mode, servga_mode_param, charp, 0444);
MODULE_PARM_DESC(mode, "The framebuffer's size and depth, as WIDTHxHEIGHT[-8|-16|-32]");

static unsigned int servga_speed_param;
module_param_named(max_speed, servga_speed_param, uint, 0444);
MODULE_PARM_DESC(max_speed, "The highest baud rate (default: the display's)");

static unsigned int servga_rotation_param;
module_param_named(rotation, servga_rotation_param, uint, 0444);
MODULE_PARM_DESC(rotation, "Turn the picture anticlockwise by 0, 90, 180 or 270 degrees");

static bool servga_dither_param = true;
module_param_named(dither, servga_dither_param, bool, 0444);
MODULE_PARM_DESC(dither, "Mix the colours that a display lacks (default: yes)");

/*
 * A probe takes no arguments, so "rebind" leaves its mode here. The task is noted too, because
 * another device may be probed meanwhile.
 */
static DEFINE_MUTEX(servga_rebind_lock);
static struct task_struct *servga_rebinder;
static char servga_rebind_mode[16];

/* Parses @mode and makes the display-independent checks. Returns an error message or NULL. */
static const char *servga_settings_parse(struct servga_settings *settings, const char *mode)
{
	int size = 0, end = 0;

	settings->depth = 32;
	/* The two %n find the end of the text, with or without a depth, to reject trailing junk. */
	if (mode && (sscanf(mode, "%4ux%4u%n-%2u%n", &settings->width, &settings->lines, &size,
			    &settings->depth, &end) < 2 || mode[max(size, end)] ||
		     (settings->depth != 8 && settings->depth != 16 && settings->depth != 32)))
		return "the mode must be WIDTHxHEIGHT[-8|-16|-32]";
	if (settings->rotation % 90 || settings->rotation >= 360)
		return "the rotation must be 0, 90, 180 or 270";
	return NULL;
}

/* Checks the parameters that do not depend on the display. Logs the cause of any error. */
int servga_settings_check(void)
{
	struct servga_settings settings = { .rotation = servga_rotation_param };
	const char *error = servga_settings_parse(&settings, servga_mode_param);

	if (!error)
		return 0;
	pr_err("servga: %s\n", error);
	return -EINVAL;
}

/* Reads an optional property. Returns false if it is present but not a number. */
static bool servga_settings_read_u32(const struct fwnode_handle *node, const char *name, u32 *value)
{
	return !fwnode_property_present(node, name) || !fwnode_property_read_u32(node, name, value);
}

/* Reads the settings in @node. Returns 0, or logs the cause for @dev and returns an error code. */
int servga_settings_read(struct servga_settings *settings, struct device *dev,
			 const struct fwnode_handle *node, const struct servga_display *display)
{
	unsigned int min_baud = servga_display_min_baud(display);
	bool rebinding = READ_ONCE(servga_rebinder) == current;
	const char *mode = rebinding ? servga_rebind_mode : servga_mode_param, *error;

	*settings = (struct servga_settings){
		.baud = servga_speed_param ?: display->baud,
		.rotation = servga_rotation_param,
		.dither = servga_dither_param && !fwnode_property_present(node, "servga,no-dither"),
	};
	if (!servga_settings_read_u32(node, "max-speed", &settings->baud) ||
	    settings->baud < min_baud)
		return dev_err_probe(dev, -EINVAL, "max-speed must be a number of at least %u\n",
				     min_baud);
	settings->baud = min_t(u32, settings->baud,
			       display->fixed_baud ? display->baud : SERVGA_BAUD_MAX);

	if (!servga_settings_read_u32(node, "rotation", &settings->rotation))
		error = "the rotation must be a number";
	else if (!rebinding && fwnode_property_present(node, "servga,mode") &&
		 fwnode_property_read_string(node, "servga,mode", &mode))
		error = "the mode must be a string";
	else
		error = servga_settings_parse(settings, mode);
	if (error)
		return dev_err_probe(dev, -EINVAL, "%s\n", error);

	if (mode && !servga_display_may_have_size(display, settings->width, settings->lines))
		return dev_err_probe(dev, -EINVAL, "the %s display has no mode %ux%u\n",
				     display->name, settings->width, settings->lines);
	return 0;
}

/* Checks the mode of a "rebind" against the display that has answered, if one has. */
static int servga_settings_check_rebind(struct device *dev)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	struct servga_status status = servga_status(sdev);
	struct servga_settings settings;
	int ret;

	ret = servga_settings_read(&settings, dev, dev_fwnode(dev), sdev->expected);
	if (!ret && status.connected &&
	    !servga_display_has_size(status.display, settings.width, settings.lines))
		return -EINVAL;
	return ret;
}

/* Checks the mode first, so that a wrong one leaves the device alone. */
static int servga_settings_rebind(struct device *dev, const struct device_driver *driver)
{
	int ret;

	device_lock(dev);
	ret = dev->driver == driver ? servga_settings_check_rebind(dev) : -ENODEV;
	device_unlock(dev);

	ret = ret ?: device_reprobe(dev);
	if (ret)
		return ret;

	/* device_reprobe() succeeds even if the probe itself fails. */
	return READ_ONCE(dev->driver) == driver ? 0 : -ENXIO;
}

static ssize_t rebind_store(struct device_driver *driver, const char *buf, size_t count)
{
	struct device *dev = NULL;
	int ret = -EINVAL;
	char name[32];

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	mutex_lock(&servga_rebind_lock);
	if (sscanf(buf, "%31s %15s", name, servga_rebind_mode) == 2) {
		dev = driver_find_device_by_name(driver, name);
		WRITE_ONCE(servga_rebinder, current);
		ret = dev ? servga_settings_rebind(dev, driver) : -ENODEV;
		WRITE_ONCE(servga_rebinder, NULL);
	}
	mutex_unlock(&servga_rebind_lock);
	put_device(dev);
	return ret ?: count;
}
static DRIVER_ATTR_WO(rebind);

static struct attribute *servga_driver_attrs[] = {
	&driver_attr_rebind.attr,
	NULL
};

static const struct attribute_group servga_driver_group = {
	.attrs = servga_driver_attrs,
};

const struct attribute_group *servga_driver_groups[] = {
	&servga_driver_group,
	NULL
};
