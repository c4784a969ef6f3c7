// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes in flash/, for storing pictures in the PIC18 board and showing them
 *
 * A program writes the bytes to "picture", then "store N" to "command", and polls "state" until it
 * is no longer "busy". "recall N" shows a slot in the place of the framebuffer, until "resume".
 * "list" updates "slots", a bit mask. Each command is queued for the worker, which passes it to
 * pic18/flash.c. See Documentation/ABI/testing/sysfs-driver-servga.
 */

#include <linux/capability.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include <drm/drm_managed.h>

#include "servga_drv.h"

static const char * const servga_jobs[] = {
	[SERVGA_FLASH_LIST] = "list",
	[SERVGA_FLASH_STORE] = "store",
	[SERVGA_FLASH_RECALL] = "recall",
	[SERVGA_FLASH_RESUME] = "resume",
};

static const char * const servga_states[] = {
	[SERVGA_FLASH_DONE] = "done",
	[SERVGA_FLASH_BUSY] = "busy",
	[SERVGA_FLASH_EMPTY] = "empty",	/* the slot holds no picture */
	[SERVGA_FLASH_LOST] = "lost",		/* the link went down */
	[SERVGA_FLASH_UNSUPPORTED] = "unsupported",
};

static ssize_t picture_write(struct file *file, struct kobject *kobj, SERVGA_BIN_WRITE_T *attr,
			     char *buf, loff_t offset, size_t count)
{
	struct servga_device *sdev = dev_get_drvdata(kobj_to_dev(kobj));
	struct servga_flash_request *request = &sdev->request;
	ssize_t ret = count;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	mutex_lock(&sdev->status_lock);
	if (!request->picture)
		request->picture = drmm_kzalloc(&sdev->drm, SERVGA_FLASH_BYTES, GFP_KERNEL);
	if (!request->picture) {
		ret = -ENOMEM;
	} else if (sdev->status.flash == SERVGA_FLASH_BUSY) {
		ret = -EBUSY;
	} else if (offset && offset != request->written) {
		ret = -ESPIPE;
	} else {
		/* sysfs has limited the write to the attribute's size. */
		memcpy(request->picture + offset, buf, count);
		request->written = offset + count;
	}
	mutex_unlock(&sdev->status_lock);
	return ret;
}
static SERVGA_BIN_ATTRIBUTE_T bin_attr_picture = __BIN_ATTR_WO(picture, SERVGA_FLASH_BYTES);

/* Parses "JOB" or "JOB SLOT". Returns the job, or a negative error code. */
static int servga_parse_command(const char *buf, u8 *slot)
{
	for (int job = 0; job < ARRAY_SIZE(servga_jobs); job++) {
		size_t length = str_has_prefix(buf, servga_jobs[job]);

		if (job != SERVGA_FLASH_STORE && job != SERVGA_FLASH_RECALL) {
			if (sysfs_streq(buf, servga_jobs[job]))
				return job;
		} else if (length && buf[length] == ' ' && !kstrtou8(buf + length + 1, 10, slot)) {
			return *slot < SERVGA_STORE_SLOTS ? job : -ERANGE;
		}
	}
	return -EINVAL;
}

static ssize_t command_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct servga_device *sdev = dev_get_drvdata(dev);
	struct servga_flash_request *request = &sdev->request;
	ssize_t ret = count;
	u8 slot = 0;
	int job;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	job = servga_parse_command(buf, &slot);
	if (job < 0)
		return job;

	mutex_lock(&sdev->status_lock);
	if (sdev->status.flash == SERVGA_FLASH_BUSY) {
		ret = -EBUSY;
	} else if (job == SERVGA_FLASH_STORE && request->written != SERVGA_FLASH_BYTES) {
		ret = -ENODATA;
	} else {
		request->pending = true;
		request->job = job;
		request->slot = slot;
		sdev->status.flash = SERVGA_FLASH_BUSY;
		sdev->status.stored = 0;
	}
	mutex_unlock(&sdev->status_lock);

	if (ret > 0)
		servga_worker_request(sdev);
	return ret;
}
static DEVICE_ATTR_WO(command);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", servga_states[servga_status(dev_get_drvdata(dev)).flash]);
}
static DEVICE_ATTR_RO(state);

static ssize_t progress_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", servga_status(dev_get_drvdata(dev)).stored);
}
static DEVICE_ATTR_RO(progress);

static ssize_t slots_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", servga_status(dev_get_drvdata(dev)).slots);
}
static DEVICE_ATTR_RO(slots);

static struct attribute *servga_flash_attrs[] = {
	&dev_attr_command.attr,
	&dev_attr_state.attr,
	&dev_attr_progress.attr,
	&dev_attr_slots.attr,
	NULL
};

static SERVGA_BIN_ATTRIBUTE_T *servga_flash_bin_attrs[] = {
	&bin_attr_picture,
	NULL
};

const struct attribute_group servga_flash_group = {
	.name = "flash",
	.attrs = servga_flash_attrs,
	.bin_attrs = servga_flash_bin_attrs,
};
