// SPDX-License-Identifier: GPL-2.0-only
/*
 * A line discipline, for a display on any tty, such as a USB serial adapter or the Pico's own USB
 *
 * The discipline creates a platform device below the tty, with the properties that a device tree
 * would provide, and the DRM device is bound to that. ldattach(8) sets the discipline but passes no
 * settings, so unless SERVGA_IOC_ATTACH follows promptly, the device is created with the defaults.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/property.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include <uapi/video/servga_ldisc.h>

#include "servga_drv.h"

/* The wait for SERVGA_IOC_ATTACH: more delays ldattach users, less risks probing twice. */
#define SETTINGS_MS	500

static int servga_ldisc_param = N_DEVELOPMENT;
module_param_named(ldisc, servga_ldisc_param, int, 0444);
MODULE_PARM_DESC(ldisc, "The number of the line discipline, or 0 for none (default: 29)");

#if defined(CONFIG_DRM_SERVGA_PIC18)
#define DEFAULT_DISPLAY	"servga"
#elif defined(CONFIG_DRM_SERVGA_PICO)
#define DEFAULT_DISPLAY	"pico"
#else
#define DEFAULT_DISPLAY	"agon"
#endif

static char *servga_display_param = DEFAULT_DISPLAY;
module_param_named(display, servga_display_param, charp, 0444);
MODULE_PARM_DESC(display,
		 "The display on a line discipline, by name (default: " DEFAULT_DISPLAY ")");

/**
 * struct servga_ldisc - A tty as a port
 * @port: the port
 * @tty: the tty
 * @defaults: creates the device with default settings if no ioctl arrives in time
 * @device_lock: protects @pdev, @display and @error
 * @pdev: the platform device, or NULL
 * @display: the kind of display that @pdev drives
 * @error: the result of probing @pdev
 * @receive_lock: protects @sdev
 * @sdev: the device that receives bytes, or NULL
 */
struct servga_ldisc {
	struct servga_port port;
	struct tty_struct *tty;
	struct delayed_work defaults;
	struct mutex device_lock; /* protects pdev, display and error */
	struct platform_device *pdev;
	const struct servga_display *display;
	int error;
	spinlock_t receive_lock; /* protects sdev */
	struct servga_device *sdev;
};

static struct tty_struct *to_tty(struct servga_port *port)
{
	return container_of(port, struct servga_ldisc, port)->tty;
}

static unsigned int servga_ldisc_port_write(struct servga_port *port, const u8 *data,
					    unsigned int size)
{
	struct tty_struct *tty = to_tty(port);
	unsigned int room = tty_write_room(tty);
	ssize_t ret = room ? tty->ops->write(tty, data, min(size, room)) : 0;

	return max_t(ssize_t, ret, 0);
}

static void servga_ldisc_port_discard(struct servga_port *port)
{
	tty_driver_flush_buffer(to_tty(port));
}

static void servga_ldisc_port_drain(struct servga_port *port)
{
	tty_wait_until_sent(to_tty(port), msecs_to_jiffies(SERVGA_DRAIN_MS));
}

/* Also sets raw 8N1 without flow control, whatever the tty's previous settings. */
static unsigned int servga_ldisc_port_set_baud(struct servga_port *port, unsigned int baud)
{
	struct tty_struct *tty = to_tty(port);
	struct ktermios termios;

	/* At the last close or a hangup, the UART is shut down before the discipline is closed. */
	if (tty_io_error(tty))
		return baud;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	termios.c_iflag = 0;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	/* A tty that has no settings, such as a USB gadget's, works at any rate. */
	if (!tty->ops->set_termios)
		return baud;
	down_read(&tty->termios_rwsem);
	baud = tty_get_baud_rate(tty);
	up_read(&tty->termios_rwsem);
	return baud;
}

static void servga_ldisc_set_receiver(struct servga_ldisc *ldisc, struct servga_device *sdev)
{
	spin_lock_irq(&ldisc->receive_lock);
	ldisc->sdev = sdev;
	spin_unlock_irq(&ldisc->receive_lock);
}

static void servga_ldisc_clear_receiver(void *ldisc)
{
	servga_ldisc_set_receiver(ldisc, NULL);
}

static int servga_ldisc_start(struct servga_ldisc *ldisc, struct device *dev)
{
	const char *name = tty_name(ldisc->tty);
	struct servga_device *sdev = servga_create(dev, ldisc->display, name, name);
	int ret;

	if (IS_ERR(sdev))
		return PTR_ERR(sdev);

	servga_ldisc_set_receiver(ldisc, sdev);
	ret = devm_add_action_or_reset(dev, servga_ldisc_clear_receiver, ldisc);
	return ret ?: servga_register(sdev, &ldisc->port);
}

static int servga_ldisc_probe(struct platform_device *pdev)
{
	struct servga_ldisc **ldisc = dev_get_platdata(&pdev->dev);

	/* driver_override can bind any platform device to this driver. */
	if (!ldisc || strcmp(pdev->name, SERVGA_LDISC_NAME))
		return -ENODEV;
	(*ldisc)->error = servga_ldisc_start(*ldisc, &pdev->dev);
	return (*ldisc)->error;
}

static SERVGA_REMOVE_T servga_ldisc_remove(struct platform_device *pdev)
{
	servga_unregister(platform_get_drvdata(pdev));
	return (SERVGA_REMOVE_T)0;
}

static struct platform_driver servga_ldisc_driver = {
	.driver = {
		.name = SERVGA_LDISC_NAME,
		.groups = servga_driver_groups,
		.dev_groups = servga_groups,
		.pm = pm_sleep_ptr(&servga_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = servga_ldisc_probe,
	.remove = servga_ldisc_remove,
};

/* Returns the display of that name, or NULL after logging the valid names. */
static const struct servga_display *servga_ldisc_display(const char *name)
{
	const struct of_device_id *id = servga_display_find(name);
	char names[128];
	int length = 0;

	if (id)
		return id->data;

	for (unsigned int i = 0; servga_display_at(i); i++)
		length += scnprintf(names + length, sizeof(names) - length, "%s%s",
				    !i ? "" : servga_display_at(i + 1) ? ", " : " and ",
				    servga_display_at(i)->name);
	pr_err("servga: the displays are %s, and not '%.16s'\n", names, name);
	return NULL;
}

static void servga_ldisc_detach(struct servga_ldisc *ldisc)
{
	platform_device_unregister(ldisc->pdev);
	ldisc->pdev = NULL;
}

/* Validates the properties as probing would, so that bad ones do not destroy a working device. */
static int servga_ldisc_check(struct servga_ldisc *ldisc, const struct servga_display *display,
			      const struct property_entry *properties)
{
	struct fwnode_handle *node = fwnode_create_software_node(properties, NULL);
	struct servga_settings settings;
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);
	ret = servga_settings_read(&settings, ldisc->tty->dev, node, display);
	fwnode_remove_software_node(node);
	return ret;
}

/* Creates the platform device, replacing any old one. Invalid settings leave the old one alone. */
static int servga_ldisc_attach(struct servga_ldisc *ldisc, const struct servga_attach *settings)
{
	const struct servga_display *display;
	struct property_entry properties[5] = {}, *next = properties;
	struct platform_device_info info = {
		.parent = ldisc->tty->dev,
		.name = SERVGA_LDISC_NAME,
		.id = PLATFORM_DEVID_AUTO,
		.data = &ldisc,
		.size_data = sizeof(ldisc),
		.properties = properties,
	};
	struct platform_device *pdev;
	int ret;

	lockdep_assert_held(&ldisc->device_lock);

	display = servga_ldisc_display(settings->display[0] ? settings->display :
							      servga_display_param);
	if (!display)
		return -EINVAL;
	if (settings->mode[0])
		*next++ = PROPERTY_ENTRY_STRING("servga,mode", settings->mode);
	if (settings->max_speed)
		*next++ = PROPERTY_ENTRY_U32("max-speed", settings->max_speed);
	if (settings->flags & SERVGA_ATTACH_ROTATION)
		*next++ = PROPERTY_ENTRY_U32("rotation", settings->rotation);
	if (settings->flags & SERVGA_ATTACH_NO_DITHER)
		*next++ = PROPERTY_ENTRY_BOOL("servga,no-dither");
	ret = servga_ldisc_check(ldisc, display, properties);
	if (ret)
		return ret;

	servga_ldisc_detach(ldisc);
	ldisc->display = display;
	ldisc->error = -ENODEV;
	pdev = platform_device_register_full(&info);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	ldisc->pdev = pdev;
	if (ldisc->error)
		servga_ldisc_detach(ldisc);
	return ldisc->error;
}

static void servga_ldisc_defaults(struct work_struct *work)
{
	struct servga_ldisc *ldisc = container_of(work, struct servga_ldisc, defaults.work);

	mutex_lock(&ldisc->device_lock);
	servga_ldisc_attach(ldisc, &(struct servga_attach){});
	mutex_unlock(&ldisc->device_lock);
}

static int servga_ldisc_open(struct tty_struct *tty)
{
	struct servga_ldisc *ldisc;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A virtual console would draw the bytes that it is sent, causing endless damage. */
	if (!tty->ops->write || tty->driver->type == TTY_DRIVER_TYPE_CONSOLE ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	ldisc = kzalloc(sizeof(*ldisc), GFP_KERNEL);
	if (!ldisc)
		return -ENOMEM;
	ldisc->port.write = servga_ldisc_port_write;
	ldisc->port.discard = servga_ldisc_port_discard;
	ldisc->port.drain = servga_ldisc_port_drain;
	ldisc->port.set_baud = servga_ldisc_port_set_baud;
	ldisc->tty = tty;
	mutex_init(&ldisc->device_lock);
	spin_lock_init(&ldisc->receive_lock);
	INIT_DELAYED_WORK(&ldisc->defaults, servga_ldisc_defaults);

	tty->disc_data = ldisc;
	tty->receive_room = 65536;
	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	queue_delayed_work(system_freezable_wq, &ldisc->defaults, msecs_to_jiffies(SETTINGS_MS));
	return 0;
}

/* Also called on hangup, such as when an adapter is unplugged. */
static void servga_ldisc_close(struct tty_struct *tty)
{
	struct servga_ldisc *ldisc = tty->disc_data;

	cancel_delayed_work_sync(&ldisc->defaults);
	servga_ldisc_detach(ldisc);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	mutex_destroy(&ldisc->device_lock);
	kfree(ldisc);
}

static int servga_ldisc_ioctl(struct tty_struct *tty, unsigned int command, unsigned long arg)
{
	struct servga_ldisc *ldisc = tty->disc_data;
	struct servga_attach settings;
	int ret;

	if (command != SERVGA_IOC_ATTACH)
		return command == TCGETS ? tty_mode_ioctl(tty, command, arg) : -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&settings, (void __user *)arg, sizeof(settings)))
		return -EFAULT;
	if (settings.flags & ~(SERVGA_ATTACH_ROTATION | SERVGA_ATTACH_NO_DITHER) ||
	    !memchr(settings.display, 0, sizeof(settings.display)) ||
	    !memchr(settings.mode, 0, sizeof(settings.mode)))
		return -EINVAL;

	cancel_delayed_work_sync(&ldisc->defaults);
	mutex_lock(&ldisc->device_lock);
	ret = servga_ldisc_attach(ldisc, &settings);
	mutex_unlock(&ldisc->device_lock);
	return ret;
}

/* There is nothing to read, but the process that holds the tty open can poll for a hangup. */
static __poll_t servga_ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);
	return tty_hung_up_p(file) ? EPOLLHUP : 0;
}

static void servga_ldisc_receive(struct tty_struct *tty, const u8 *data, const SERVGA_FLAG_T *flags,
				 SERVGA_COUNT_T size)
{
	struct servga_ldisc *ldisc = tty->disc_data;

	spin_lock_irq(&ldisc->receive_lock);
	if (ldisc->sdev)
		servga_worker_receive(ldisc->sdev, data, size);
	spin_unlock_irq(&ldisc->receive_lock);
}

static void servga_ldisc_wakeup(struct tty_struct *tty)
{
	struct servga_ldisc *ldisc = tty->disc_data;
	unsigned long flags;

	spin_lock_irqsave(&ldisc->receive_lock, flags);
	if (ldisc->sdev)
		servga_worker_writable(ldisc->sdev);
	spin_unlock_irqrestore(&ldisc->receive_lock, flags);
}

static struct tty_ldisc_ops servga_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = SERVGA_LDISC_NAME,
	.open = servga_ldisc_open,
	.close = servga_ldisc_close,
	.ioctl = servga_ldisc_ioctl,
	.poll = servga_ldisc_poll,
	.receive_buf = servga_ldisc_receive,
	.write_wakeup = servga_ldisc_wakeup,
};

int servga_ldisc_register(void)
{
	int ret;

	if (!servga_ldisc_param)
		return 0;
	if (servga_ldisc_param < 0 || servga_ldisc_param >= NR_LDISCS ||
	    servga_ldisc_param == N_NULL) {
		pr_err("servga: ldisc must be from 0 to %d, and not %d\n", NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	if (!servga_ldisc_display(servga_display_param))
		return -EINVAL;

	ret = platform_driver_register(&servga_ldisc_driver);
	if (ret)
		return ret;

	servga_ldisc_ops.num = servga_ldisc_param;
	ret = tty_register_ldisc(&servga_ldisc_ops);
	if (ret)
		platform_driver_unregister(&servga_ldisc_driver);
	return ret;
}

void servga_ldisc_unregister(void)
{
	if (!servga_ldisc_param)
		return;
	tty_unregister_ldisc(&servga_ldisc_ops);
	platform_driver_unregister(&servga_ldisc_driver);
}

MODULE_ALIAS_LDISC(N_DEVELOPMENT);
