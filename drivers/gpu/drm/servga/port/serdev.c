// SPDX-License-Identifier: GPL-2.0-only
/* The serdev driver, for a display on a UART that device tree or ACPI describes */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "servga_drv.h"

/**
 * struct servga_serdev - A serdev device as a port
 * @port: the port
 * @serdev: the serdev device
 */
struct servga_serdev {
	struct servga_port port;
	struct serdev_device *serdev;
};

static struct serdev_device *to_serdev(struct servga_port *port)
{
	return container_of(port, struct servga_serdev, port)->serdev;
}

static unsigned int servga_serdev_write(struct servga_port *port, const u8 *data, unsigned int size)
{
	int ret = serdev_device_write_buf(to_serdev(port), data, size);

	return max(ret, 0);
}

static void servga_serdev_discard(struct servga_port *port)
{
	serdev_device_write_flush(to_serdev(port));
}

static void servga_serdev_drain(struct servga_port *port)
{
	serdev_device_wait_until_sent(to_serdev(port), msecs_to_jiffies(SERVGA_DRAIN_MS));
}

/* serdev's tty controller returns the requested rate, even if the UART does not support it. */
static unsigned int servga_serdev_set_baud(struct servga_port *port, unsigned int baud)
{
	return serdev_device_set_baudrate(to_serdev(port), baud) ?: baud;
}

static void servga_serdev_wakeup(struct serdev_device *serdev)
{
	servga_worker_writable(serdev_device_get_drvdata(serdev));
}

static SERVGA_RECEIVE_T servga_serdev_receive(struct serdev_device *serdev, const u8 *data,
					      size_t size)
{
	servga_worker_receive(serdev_device_get_drvdata(serdev), data, size);
	return size;
}

static const struct serdev_device_ops servga_serdev_ops = {
	.receive_buf = servga_serdev_receive,
	.write_wakeup = servga_serdev_wakeup,
};

static int servga_serdev_probe(struct serdev_device *serdev)
{
	const struct servga_display *display = device_get_match_data(&serdev->dev);
	struct device *dev = &serdev->dev;
	struct servga_device *sdev;
	struct servga_serdev *port;
	const char *name;
	int ret;

	if (!display)
		return -ENODEV;

	/* The port has no /dev/tty name, so include the firmware node's path. */
	name = devm_kasprintf(dev, GFP_KERNEL, "%s (%pfw)", dev_name(dev->parent), dev_fwnode(dev));
	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!name || !port)
		return -ENOMEM;
	port->serdev = serdev;
	port->port.write = servga_serdev_write;
	port->port.discard = servga_serdev_discard;
	port->port.drain = servga_serdev_drain;
	port->port.set_baud = servga_serdev_set_baud;

	sdev = servga_create(dev, display, name, dev_name(dev));
	if (IS_ERR(sdev))
		return PTR_ERR(sdev);

	serdev_device_set_client_ops(serdev, &servga_serdev_ops);
	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot open %s\n", name);
	/* serdev opens with RTS/CTS on, which no display needs. */
	serdev_device_set_flow_control(serdev, false);

	return servga_register(sdev, &port->port);
}

static void servga_serdev_remove(struct serdev_device *serdev)
{
	servga_unregister(serdev_device_get_drvdata(serdev));
}

static struct serdev_device_driver servga_serdev_driver = {
	.driver = {
		.name = "servga",
		.of_match_table = servga_displays,
		.groups = servga_driver_groups,
		.dev_groups = servga_groups,
		.pm = pm_sleep_ptr(&servga_pm_ops),
	},
	.probe = servga_serdev_probe,
	.remove = servga_serdev_remove,
};

int servga_serdev_register(void)
{
	return serdev_device_driver_register(&servga_serdev_driver);
}

void servga_serdev_unregister(void)
{
	serdev_device_driver_unregister(&servga_serdev_driver);
}
