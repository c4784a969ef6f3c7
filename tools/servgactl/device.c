// SPDX-License-Identifier: GPL-2.0-only
/* Finding a display in sysfs and reading its files. Every failure ends the program. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "choices.h"
#include "device.h"
#include "servgactl.h"

#define PROBE_FILE	"frame_shown"

/* Opens the sysfs directory of every display, and returns how many there are. */
size_t device_list(int **devices)
{
	size_t count = 0;
	glob_t found;

	if (glob("/sys/bus/*/drivers/servga/*/" PROBE_FILE, 0, NULL, &found))
		return 0;
	*devices = calloc(found.gl_pathc, sizeof(**devices));
	for (size_t i = 0; *devices && i < found.gl_pathc; i++) {
		*strrchr(found.gl_pathv[i], '/') = '\0';
		(*devices)[count] = open(found.gl_pathv[i], O_RDONLY | O_DIRECTORY);
		count += (*devices)[count] >= 0;
	}
	globfree(&found);
	return count;
}

/* Returns the displays as --device takes them, or NULL if there is none. */
static const char *device_choices(void)
{
	static struct choices names;
	int *devices = NULL;
	size_t count = device_list(&devices);

	for (size_t i = 0; i < count; i++) {
		const char *fb = device_node(devices[i], "graphics/fb*");

		choices_add(&names, "/dev/%s%s", fb ? "" : "dri/",
			    fb ?: device_node(devices[i], "drm/card*") ?: "?");
		close(devices[i]);
	}
	free(devices);
	return count ? choices_text(&names, "or") : NULL;
}

static const char *why_none(void)
{
	return access(MODULE_SYSFS, F_OK) ?
	       "the module is not loaded, which \"servgactl attach TTY\" does" :
	       "the module is loaded, but no port is attached or has a display in the device tree";
}

/* Ends the program, saying why there is no display. */
void device_none(void)
{
	errx(EXIT_NO_DISPLAY, "there is no servga display: %s", why_none());
}

/* Returns the first display whose port, as "list" prints it, or serial number is @name; or -1. */
static int device_labelled(const char *name)
{
	int *devices = NULL, found = -1;
	size_t count = device_list(&devices), length = strlen(name);

	for (size_t i = 0; i < count; i++) {
		const char *port = device_text(devices[i], "port");
		bool named = !strncmp(port, name, length) && (!port[length] || port[length] == ' ');
		const char *serial = device_firmware(devices[i], "serial");

		if (found < 0 && (named || (serial && !strcasecmp(serial, name))))
			found = devices[i];
		else
			close(devices[i]);
	}
	free(devices);
	return found;
}

/* Returns the display with any name that --device takes, or -1. */
int device_find(const char *name)
{
	char *real = realpath(name, NULL), path[PATH_MAX];
	const char *base = basename(real ?: name);
	int device = -1;
	glob_t found;

	snprintf(path, sizeof(path),
		 "/sys/class/{{graphics,drm}/%s/device,tty/%s/servga.*}/" PROBE_FILE, base, base);
	if (!glob(path, GLOB_BRACE, NULL, &found)) {
		*strrchr(found.gl_pathv[0], '/') = '\0';
		device = open(found.gl_pathv[0], O_RDONLY | O_DIRECTORY);
		globfree(&found);
	}
	free(real);
	return device < 0 ? device_labelled(name) : device;
}

static int device_named(const char *name)
{
	int device = device_find(name);
	const char *choices;

	if (device >= 0)
		return device;
	choices = device_choices();
	errx(EXIT_NO_DISPLAY, "%s is not a servga display%s; %s%s", name,
	     access(name, F_OK) ? ": there is no such file" : "", choices ? "try " : "",
	     choices ?: why_none());
}

/* Returns whether a name for device_open() is that of a DRM card, or of a link to one. */
bool device_is_card(const char *name)
{
	char real[PATH_MAX];

	return !strncmp(basename(realpath(name, real) ?: name), "card", 4);
}

/* Returns the sysfs directory of the display with that name, or with NULL of the only one. */
int device_open(const char *name)
{
	int *devices, device;
	size_t count;

	if (name)
		return device_named(name);

	count = device_list(&devices);
	if (!count)
		device_none();
	if (count > 1)
		errx(EXIT_USAGE, "there are %zu displays; name one with --device: %s", count,
		     device_choices() ?: "");
	device = devices[0];
	free(devices);
	return device;
}

int device_file(int device, const char *file, int flags)
{
	int fd = openat(device, file, flags);

	if (fd < 0 && errno == EACCES)
		errx(EXIT_DENIED, "the display's %s needs root", file);
	if (fd < 0)
		err(EXIT_NO_DISPLAY, "cannot open the display's %s", file);
	return fd;
}

static const char *reread_text(int fd)
{
	static char text[256];
	ssize_t size = pread(fd, text, sizeof(text) - 1, 0);

	if (size <= 0)
		err(EXIT_NO_DISPLAY, "the display has gone");
	text[size - (text[size - 1] == '\n')] = '\0';
	return text;
}

/* Returns the number that an open file now holds. */
uint64_t device_reread(int fd)
{
	return strtoull(reread_text(fd), NULL, 10);
}

/* Returns a file's one line, in a buffer that the next call reuses. */
const char *device_text(int device, const char *file)
{
	int fd = device_file(device, file, O_RDONLY);
	const char *text = reread_text(fd);

	close(fd);
	return text;
}

/* Returns whether the display has a file, which a module from an earlier release may lack. */
bool device_has(int device, const char *file)
{
	return !faccessat(device, file, F_OK, 0);
}

/* Returns a file of firmware/, in a buffer that the next call reuses; or NULL if it is unknown. */
const char *device_firmware(int device, const char *field)
{
	const char *text;
	char file[32];

	snprintf(file, sizeof(file), "firmware/%s", field);
	text = device_has(device, file) ? device_text(device, file) : "unknown";
	return strcmp(text, "unknown") ? text : NULL;
}

/* Returns the bytes that a display on USB takes in a second, or 0 for one on a UART. */
uint64_t device_usb_speed(int device)
{
	return device_has(device, "stats/usb_speed") ? device_number(device, "stats/usb_speed") : 0;
}

/* Returns the name of the display's sysfs directory, in a buffer that the next call reuses. */
static const char *device_name(int device)
{
	static char real[PATH_MAX];
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", device);
	if (!realpath(path, real))
		err(EXIT_NO_DISPLAY, "the display has gone");
	return basename(real);
}

/* Returns whether the display is a UART's child in the device tree or ACPI, and so has no tty. */
bool device_is_serdev(int device)
{
	return strncmp(device_name(device), SERVGA_LDISC_NAME ".", strlen(SERVGA_LDISC_NAME "."));
}

/* Writes the display's name, and any @more, to a file of its driver. */
void device_tell_driver(int device, const char *action, const char *more)
{
	char file[32];
	int fd;

	snprintf(file, sizeof(file), "driver/%s", action);
	fd = device_file(device, file, O_WRONLY);
	if (dprintf(fd, "%s%s%s", device_name(device), *more ? " " : "", more) < 0)
		fail("cannot %s the display", action);
	close(fd);
}

uint64_t device_number(int device, const char *file)
{
	return strtoull(device_text(device, file), NULL, 10);
}

/* Returns the name of the display's first child that matches, likewise; or NULL. */
const char *device_node(int device, const char *pattern)
{
	static char name[NAME_MAX + 1];
	char path[PATH_MAX];
	glob_t found;

	snprintf(path, sizeof(path), "/proc/self/fd/%d/%s", device, pattern);
	if (glob(path, 0, NULL, &found))
		return NULL;
	snprintf(name, sizeof(name), "%s", basename(found.gl_pathv[0]));
	globfree(&found);
	return name;
}

/* Returns the name of the display's framebuffer, likewise. */
const char *device_fb(int device)
{
	const char *fb = device_node(device, "graphics/fb*");

	if (!fb)
		errx(EXIT_NO_DISPLAY,
		     "the display has no /dev/fbN; that needs CONFIG_FB_DEVICE and fbdev emulation");
	return fb;
}
