// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes in firmware/: what a Pico says about itself, and its restart for an update
 *
 * See Documentation/ABI/testing/sysfs-driver-servga.
 */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include "servga_drv.h"

enum servga_about_field { VERSION, CHIP, SERIAL, WIRING };

static ssize_t servga_about_show(struct device *dev, enum servga_about_field field, char *buf)
{
	struct servga_status status = servga_status(dev_get_drvdata(dev));
	const u8 *about = status.about, *version = about + SERVGA_ABOUT_VERSION;
	int length = 0;

	if (!about[SERVGA_ABOUT_WIRING])
		return sysfs_emit(buf, "unknown\n");

	switch (field) {
	case VERSION:
		if (version[2])
			return sysfs_emit(buf, "%u.%u.%u\n", version[0], version[1], version[2]);
		return sysfs_emit(buf, "%u.%u\n", version[0], version[1]);
	case CHIP:
		return sysfs_emit(buf, "%s\n",
				  about[SERVGA_ABOUT_CHIP] == SERVGA_CHIP_RP2040 ? "RP2040" :
				  about[SERVGA_ABOUT_CHIP] == SERVGA_CHIP_RP2350 ? "RP2350" :
										   "unknown");
	case SERIAL:
		about += SERVGA_ABOUT_SERIAL;
		for (int i = 0; i < SERVGA_SERIAL_SIZE; i++)
			length += sysfs_emit_at(buf, length, "%02X", about[i]);
		return length + sysfs_emit_at(buf, length, "\n");
	default:
		/* The name comes from the wire, and becomes part of a file's name. */
		about += SERVGA_ABOUT_WIRING;
		while (length < SERVGA_ABOUT_SIZE - SERVGA_ABOUT_WIRING && isascii(about[length]) &&
		       (isalnum(about[length]) || about[length] == '-'))
			length++;
		return sysfs_emit(buf, "%.*s\n", length, about);
	}
}

static ssize_t version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return servga_about_show(dev, VERSION, buf);
}
static DEVICE_ATTR_RO(version);

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return servga_about_show(dev, CHIP, buf);
}
static DEVICE_ATTR_RO(chip);

static ssize_t serial_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return servga_about_show(dev, SERIAL, buf);
}
static DEVICE_ATTR_RO(serial);

static ssize_t wiring_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return servga_about_show(dev, WIRING, buf);
}
static DEVICE_ATTR_RO(wiring);

static int servga_enter_boot_rom(struct servga_pipeline *pipeline, void *unused)
{
	return servga_link_enter_boot_rom(&pipeline->link) ? 0 : -EOPNOTSUPP;
}

static ssize_t bootsel_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;
	return servga_worker_call(dev_get_drvdata(dev), servga_enter_boot_rom, NULL) ?: count;
}
static DEVICE_ATTR_WO(bootsel);

static struct attribute *servga_firmware_attrs[] = {
	&dev_attr_version.attr,
	&dev_attr_chip.attr,
	&dev_attr_serial.attr,
	&dev_attr_wiring.attr,
	&dev_attr_bootsel.attr,
	NULL
};

const struct attribute_group servga_firmware_group = {
	.name = "firmware",
	.attrs = servga_firmware_attrs,
};
