// SPDX-License-Identifier: GPL-2.0-only
/*
 * The platform device that user space sees as the parent of /dev/dri/cardN
 *
 * libdrm lists only cards on buses that it knows, which excludes serdev, and it treats platform
 * devices with the same name as one. So the card's parent is an extra platform device, named after
 * the port. It has the same sysfs attributes as the device that the driver is bound to, and
 * symlinks make drm/ and graphics/ appear under both.
 */

#include <linux/platform_device.h>

#include <drm/drm_file.h>

#include "servga_drv.h"

static void servga_card_destroy(void *card)
{
	platform_device_unregister(card);
}

/* Makes the platform device, which lasts until the driver is unbound. @name must be unique. */
int servga_card_init(struct servga_device *sdev, const char *name)
{
	struct platform_device_info info = {
		.parent = sdev->drm.dev,
		.name = devm_kasprintf(sdev->drm.dev, GFP_KERNEL, "servga-%s", name),
		.id = PLATFORM_DEVID_NONE,
	};
	struct platform_device *card;

	if (!info.name)
		return -ENOMEM;
	card = platform_device_register_full(&info);
	if (IS_ERR(card))
		return PTR_ERR(card);

	sdev->card = &card->dev;
	dev_set_drvdata(sdev->card, sdev);
	sdev->drm.primary->kdev->parent = sdev->card;
	return devm_add_action_or_reset(sdev->drm.dev, servga_card_destroy, card);
}

/* Adds the drm and graphics symlinks. The DRM device and any fbdev must be registered. */
void servga_card_link(struct servga_device *sdev)
{
	struct kobject *port = &sdev->drm.dev->kobj, *card = &sdev->card->kobj;
	int ret;

	ret = compat_only_sysfs_link_entry_to_kobj(port, card, "drm", NULL) ?:
	      compat_only_sysfs_link_entry_to_kobj(card, port, "graphics", NULL);
	if (ret && ret != -ENOENT)
		dev_warn(sdev->card, "cannot add the links in sysfs: %pe\n", ERR_PTR(ret));
}

void servga_card_unlink(struct servga_device *sdev)
{
	sysfs_remove_link(&sdev->drm.dev->kobj, "drm");
	sysfs_remove_link(&sdev->card->kobj, "graphics");
}
