// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes for the worker's status, and for the link's rate and counters
 *
 * See Documentation/ABI/testing/sysfs-driver-servga.
 */

#include <linux/device.h>
#include <linux/gcd.h>
#include <linux/sysfs.h>

#include "servga_drv.h"

/**
 * struct servga_attribute - An attribute that shows one u64 member of &struct servga_status
 * @attr: the device attribute
 * @offset: the member's offset
 */
struct servga_attribute {
	struct device_attribute attr;
	size_t offset;
};

static ssize_t servga_status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	size_t offset = container_of(attr, struct servga_attribute, attr)->offset;
	struct servga_status status = servga_status(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%llu\n", *(u64 *)((void *)&status + offset));
}

static ssize_t display_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", servga_status(dev_get_drvdata(dev)).display->name);
}
static DEVICE_ATTR_RO(display);

static ssize_t port_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", sdev->port_name);
}
static DEVICE_ATTR_RO(port);

/* A mode with its borders fills a 4:3 monitor. */
static ssize_t aspect_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	struct servga_status status = servga_status(sdev);
	const struct servga_mode *mode = status.mode ?: status.display->modes;
	unsigned int horizontal = 4 * (mode->screen_lines ?: mode->lines);
	unsigned int vertical = 3 * mode->lines, common = gcd(horizontal, vertical);

	servga_rotate_size(sdev, &horizontal, &vertical);
	return sysfs_emit(buf, "%u:%u\n", horizontal / common, vertical / common);
}
static DEVICE_ATTR_RO(aspect);

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	unsigned int width, lines;

	mutex_lock(&sdev->frame_lock);
	width = sdev->frame.width;
	lines = sdev->frame.lines;
	mutex_unlock(&sdev->frame_lock);

	servga_rotate_size(sdev, &width, &lines);
	return sysfs_emit(buf, "%ux%u\n", width, lines);
}
static DEVICE_ATTR_RO(mode);

static ssize_t blanked_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(sdev->frame.blanked));
}
static DEVICE_ATTR_RO(blanked);

static ssize_t console_font_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	unsigned int width, height;

	mutex_lock(&sdev->frame_lock);
	width = sdev->frame.console.width;
	height = sdev->frame.console.height;
	mutex_unlock(&sdev->frame_lock);

	return width ? sysfs_emit(buf, "%ux%u\n", width, height) : sysfs_emit(buf, "none\n");
}
static DEVICE_ATTR_RO(console_font);

static ssize_t losses_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[SERVGA_LOSS_COLOURS] = "colours",
		[SERVGA_LOSS_SHAPES] = "shapes",
		[SERVGA_LOSS_FONT] = "font",
	};
	unsigned long losses = servga_status(dev_get_drvdata(dev)).losses;
	int size = 0, loss;

	for_each_set_bit(loss, &losses, ARRAY_SIZE(names))
		size += sysfs_emit_at(buf, size, "%s%s", size ? " " : "", names[loss]);
	return size + sysfs_emit_at(buf, size, size ? "\n" : "none\n");
}
static DEVICE_ATTR_RO(losses);

static ssize_t palette_bits_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct servga_mode *mode = servga_status(dev_get_drvdata(dev)).mode;

	return sysfs_emit(buf, "%u\n", mode ? mode->palette_bits : 0);
}
static DEVICE_ATTR_RO(palette_bits);

/* Flush deferred commits first, so that the serial number covers everything drawn so far. */
static ssize_t frame_drawn_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	u64 serial;

	flush_work(&sdev->hotplug);
	servga_fbdev_flush(sdev);
	servga_console_flush(sdev);
	servga_rescan(sdev);

	mutex_lock(&sdev->frame_lock);
	serial = sdev->frame.serial;
	mutex_unlock(&sdev->frame_lock);

	return sysfs_emit(buf, "%llu\n", serial);
}
static DEVICE_ATTR_RO(frame_drawn);

static ssize_t hidden_by_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[SERVGA_COVER_NONE] = "none",
		[SERVGA_COVER_CLIENT] = "client",
		[SERVGA_COVER_BLANK] = "blanking",
		[SERVGA_COVER_FLASH] = "flash",
	};
	struct servga_device *sdev = dev_get_drvdata(dev);

	servga_fbdev_flush(sdev);
	return sysfs_emit(buf, "%s\n", names[servga_fbdev_hidden_by(sdev)]);
}
static DEVICE_ATTR_RO(hidden_by);

static ssize_t max_speed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	unsigned int baud;

	mutex_lock(&sdev->status_lock);
	baud = sdev->max_speed ?: sdev->settings.baud;
	mutex_unlock(&sdev->status_lock);

	return sysfs_emit(buf, "%u\n", baud);
}

static ssize_t max_speed_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	unsigned int baud;
	ssize_t ret;

	ret = kstrtouint(buf, 10, &baud);
	if (ret)
		return ret;
	if (!sdev->expected->link.packets)
		return -EOPNOTSUPP;
	if (baud < SERVGA_BASE_BAUD || baud > sdev->settings.baud)
		return -ERANGE;

	mutex_lock(&sdev->status_lock);
	if (sdev->status.flash == SERVGA_FLASH_BUSY) {
		ret = -EBUSY;
	} else {
		sdev->max_speed = baud;
		sdev->renegotiate = true;
	}
	mutex_unlock(&sdev->status_lock);
	if (ret)
		return ret;

	servga_worker_request(sdev);
	return count;
}
static DEVICE_ATTR_RW(max_speed);

#define SERVGA_ATTR(_name, _member)						\
	struct servga_attribute servga_attr_##_name = {				\
		.attr = __ATTR(_name, 0444, servga_status_show, NULL),		\
		.offset = offsetof(struct servga_status, _member),		\
	}

static SERVGA_ATTR(frame_shown, shown);
static SERVGA_ATTR(connected, connected);
static SERVGA_ATTR(blind, blind);
static SERVGA_ATTR(baud, baud);
static SERVGA_ATTR(protocol_version, version);
static SERVGA_ATTR(features, features);
static SERVGA_ATTR(usb_speed, speed);
static SERVGA_ATTR(cell_height, cell_height);
static SERVGA_ATTR(bytes_sent, counters.bytes_sent);
static SERVGA_ATTR(bytes_received, counters.bytes_received);
static SERVGA_ATTR(bytes_refreshed, counters.bytes_refreshed);
static SERVGA_ATTR(packets_sent, counters.packets_sent);
static SERVGA_ATTR(packets_resent, counters.packets_resent);
static SERVGA_ATTR(polls_sent, counters.polls_sent);
static SERVGA_ATTR(resyncs, counters.resyncs);
static SERVGA_ATTR(connects, counters.connects);
static SERVGA_ATTR(audits_failed, counters.audits_failed);

static struct attribute *servga_attrs[] = {
	&dev_attr_aspect.attr,
	&dev_attr_blanked.attr,
	&dev_attr_console_font.attr,
	&dev_attr_display.attr,
	&dev_attr_hidden_by.attr,
	&dev_attr_losses.attr,
	&dev_attr_palette_bits.attr,
	&dev_attr_max_speed.attr,
	&dev_attr_mode.attr,
	&dev_attr_port.attr,
	&dev_attr_frame_drawn.attr,
	&servga_attr_frame_shown.attr.attr,
	NULL
};

static struct attribute *servga_stats_attrs[] = {
	&servga_attr_connected.attr.attr,
	&servga_attr_blind.attr.attr,
	&servga_attr_baud.attr.attr,
	&servga_attr_protocol_version.attr.attr,
	&servga_attr_features.attr.attr,
	&servga_attr_usb_speed.attr.attr,
	&servga_attr_cell_height.attr.attr,
	&servga_attr_bytes_sent.attr.attr,
	&servga_attr_bytes_received.attr.attr,
	&servga_attr_bytes_refreshed.attr.attr,
	&servga_attr_packets_sent.attr.attr,
	&servga_attr_packets_resent.attr.attr,
	&servga_attr_polls_sent.attr.attr,
	&servga_attr_resyncs.attr.attr,
	&servga_attr_connects.attr.attr,
	&servga_attr_audits_failed.attr.attr,
	NULL
};

static const struct attribute_group servga_group = {
	.attrs = servga_attrs,
};

static const struct attribute_group servga_stats_group = {
	.name = "stats",
	.attrs = servga_stats_attrs,
};

const struct attribute_group *servga_groups[] = {
	&servga_group,
	&servga_stats_group,
	&servga_firmware_group,
	&servga_flash_group,
	NULL
};
