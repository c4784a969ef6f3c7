// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "port.h"
#include "rig/canvas.h"
#include "shell.h"

/* The options that tools/vm/run has for "servgactl attach" */
#define OPTIONS	"/run/job/attach"
#define TTY	"ls /dev/tty* | grep -E 'USB|ACM'"

bool port_is_tty(void)
{
	return !access(OPTIONS, F_OK);
}

/* Returns the driver's folder in sysfs. */
const char *port_driver(void)
{
	return port_is_tty() ? "/sys/bus/platform/drivers/servga" : "/sys/bus/serial/drivers/servga";
}

/* Returns the name of the device to which the driver is bound. */
const char *port_device(void)
{
	static char name[32];

	if (!port_is_tty())
		return "serial0-0";
	/* All platform devices share the automatic numbers. */
	snprintf(name, sizeof(name), "%s", shell_line("basename /sys/class/tty/*/servga.*.auto"));
	return name;
}

void port_bind(void)
{
	shell("echo %s >%s/bind", port_device(), port_driver());
}

void port_unbind(void)
{
	shell("echo %s >%s/unbind", port_device(), port_driver());
}

/* Attaches the display to the adapter's tty, once there is one. serdev needs no such step. */
void port_attach(void)
{
	if (port_is_tty())
		shell("until " TTY " >/tmp/tty; do sleep 0.1; done; %s",
		      "xargs servgactl attach $(cat /tmp/tty) <" OPTIONS);
}

void port_detach(void)
{
	if (!port_is_tty())
		return;
	shell_status("killall servgactl");
	if (!eventually("! pidof servgactl"))
		errx(EXIT_FAILURE, "servgactl does not end");
}

/* Returns once QEMU has carried out @word. */
static void adapter_do(const char *word)
{
	shell("exec 3<>" MACHINE_PORT " && printf '%s\\nsync\\n' >&3 && read -r _ <&3", word);
}

/*
 * Returns once the guest has lost the adapter. The lack of a tty alone does not show that: after a
 * resume there is none until USB has bound the adapter's driver again.
 */
void adapter_pull(void)
{
	adapter_do("pull");
	if (!eventually("! ls /sys/bus/usb/devices/*-[1-9] && ! ls /dev/ttyUSB*"))
		errx(EXIT_FAILURE, "the adapter does not go");
}

void adapter_plug(void)
{
	adapter_do("plug");
}

void module_load(void)
{
	shell("insmod /lib/modules/*/servga.ko");
	port_attach();
}

void module_unload(void)
{
	port_detach();
	shell("rmmod servga");
}

void module_reload(const char *parameters)
{
	module_unload();
	shell("modprobe servga %s", parameters);
	port_attach();
}

/* Reloads the module in the present mode, at a depth in bits. */
void module_reload_at_depth(int depth)
{
	char mode[32];

	snprintf(mode, sizeof(mode), "mode=%dx%d-%d", CANVAS_WIDTH, CANVAS_HEIGHT, depth);
	module_reload(mode);
}
