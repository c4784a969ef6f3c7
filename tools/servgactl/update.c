// SPDX-License-Identifier: GPL-2.0-only
/*
 * servgactl update: giving a Pico new firmware
 *
 * The driver has the Pico restart into its boot ROM, where it is a USB drive. The ROM writes a UF2
 * file that is copied there to the flash, and then starts it. The ROM itself cannot be overwritten,
 * so an update that is cut off can always be repeated.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <unistd.h>

#include "device.h"
#include "servgactl.h"
#include "uf2_file.h"

#define POLL_US		100000
/* It is mounted only in this process's own namespace, and so is unmounted however that ends. */
#define MOUNT_POINT	"/tmp"

/* What to do if the program ends while the Pico is in its boot ROM, or NULL */
static char *way_on;

static void tell_way_on(void)
{
	if (way_on && write(STDERR_FILENO, way_on, strlen(way_on)) < 0)
		return;
}

static void tell_and_die(int number)
{
	tell_way_on();
	signal(number, SIG_DFL);
	raise(number);
}

/* Returns whether a file in sysfs holds just that word. */
static bool holds(const char *directory, const char *name, const char *word)
{
	char path[PATH_MAX], text[64] = "";
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = fopen(path, "r");
	if (!file)
		return false;
	if (fscanf(file, "%63s", text) != 1)
		text[0] = '\0';
	fclose(file);
	return !strcmp(text, word);
}

/* Returns the partition of a boot ROM's drive, or NULL. The caller frees it. */
static char *find_drive(const char *chip)
{
	char *drive = NULL;
	glob_t found;

	if (glob("/sys/block/sd*/sd*1", 0, NULL, &found))
		return NULL;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *partition = found.gl_pathv[i];

		if (!holds(partition, "../device/vendor", "RPI") ||
		    !holds(partition, "../device/model", strcmp(chip, "RP2040") ? chip : "RP2"))
			continue;
		if (drive)
			errx(EXIT_FAILURE, "several Picos are in BOOTSEL mode; unplug all but one");
		if (asprintf(&drive, "/dev%s", strrchr(partition, '/')) < 0)
			fail("cannot look for the Pico's drive");
	}
	globfree(&found);
	return drive;
}

/* A Pico that is driven on its UART may have its USB port plugged in too. */
static bool is_on_usb(int device)
{
	bool plugged = device_usb_speed(device);
	glob_t found;

	if (glob("/sys/bus/usb/devices/*", 0, NULL, &found))
		return plugged;
	for (size_t i = 0; i < found.gl_pathc; i++)
		plugged |= holds(found.gl_pathv[i], "serial", device_firmware(device, "serial"));
	globfree(&found);
	return plugged;
}

/* The packaged files are in share/servga, beside the bin/ that has this program. */
static char *packaged_file(int device)
{
	const char *board = strcmp(device_firmware(device, "chip"), "RP2040") ? "pico2" : "pico";
	char *program = realpath("/proc/self/exe", NULL), *path;

	if (!program || asprintf(&path, "%s/../share/servga/servga-%s-%s.uf2", dirname(program), board,
				 device_firmware(device, "wiring")) < 0)
		fail("cannot look for the firmware");
	if (access(path, F_OK))
		errx(EXIT_FAILURE, "there is no %s; run 'make firmware' before 'make install', or name a file",
		     path);
	free(program);
	return path;
}

static void check_display(int device)
{
	if (strncmp(device_text(device, "display"), "pico", strlen("pico")))
		errx(EXIT_FAILURE, "only a Pico that is attached as --display pico can be updated");
	if (!device_number(device, "stats/connected"))
		errx(EXIT_NO_DISPLAY, "the Pico does not answer");
	if (!device_firmware(device, "version") || !device_firmware(device, "chip"))
		errx(EXIT_FAILURE,
		     "this firmware is from before 0.3, and cannot restart itself; hold the BOOTSEL button while you plug the Pico in, then run 'servgactl update FILE.uf2'");
	if (!is_on_usb(device))
		errx(EXIT_FAILURE, "firmware can be sent only over USB; plug that in too");
}

static void prepare_way_on(const struct uf2_file *file)
{
	if (asprintf(&way_on,
		     "servgactl: the Pico may be left in BOOTSEL mode. To go on, run 'servgactl update %s';\n"
		     "servgactl: if that finds no Pico, hold its button while you plug it in again.\n",
		     file->path) < 0)
		fail("cannot begin");
	atexit(tell_way_on);
	signal(SIGINT, tell_and_die);
	signal(SIGTERM, tell_and_die);
	/* The terminal may be on this very display. */
	signal(SIGHUP, SIG_IGN);
}

static void write_to_drive(const struct uf2_file *file, const char *drive)
{
	ssize_t size = file->count * sizeof(*file->blocks);
	int out;

	if (unshare(CLONE_NEWNS) || mount(NULL, "/", NULL, MS_REC | MS_SLAVE, NULL) ||
	    mount(drive, MOUNT_POINT, "vfat", MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL))
		fail("cannot mount the Pico's drive, %s", drive);
	out = open(MOUNT_POINT "/servga.uf2", O_WRONLY | O_CREAT | O_TRUNC, 0644);
	if (out < 0 || write(out, file->blocks, size) != size)
		fail("cannot copy the firmware to %s", drive);
	/* These may fail, because the Pico restarts as soon as it has the last block. */
	fsync(out);
	close(out);
	umount2(MOUNT_POINT, MNT_DETACH);
}

/* Returns the Pico with that serial number, or with NULL any, if it runs the file; or else -1. */
static int find_updated(const struct uf2_file *file, const char *serial)
{
	int *devices = NULL, found = -1;
	size_t count = device_list(&devices);

	for (size_t i = 0; i < count; i++) {
		char path[32];

		snprintf(path, sizeof(path), "/proc/self/fd/%d", devices[i]);
		if (found < 0 && holds(path, "stats/connected", "1") &&
		    holds(path, "firmware/version", file->seal.version) &&
		    holds(path, "firmware/wiring", file->seal.wiring) &&
		    (!serial || holds(path, "firmware/serial", serial)))
			found = devices[i];
		else
			close(devices[i]);
	}
	free(devices);
	return found;
}

static void pause_until(double deadline, const char *failure)
{
	if (seconds() > deadline)
		errx(EXIT_TIMEOUT, "%s", failure);
	usleep(POLL_US);
}

/* Checks the display and the file, and restarts the display. Returns its serial number. */
static char *enter_boot_rom(const struct request *request, struct uf2_file *file)
{
	int device = device_open(request->device), bootsel;
	char *serial;

	check_display(device);
	if (!file->path)
		uf2_file_read(file, packaged_file(device));
	if (strcmp(file->chip, device_firmware(device, "chip")))
		errx(EXIT_FAILURE, "%s is for the %s, and this Pico has an %s", file->path, file->chip,
		     device_firmware(device, "chip"));
	if (strcmp(file->seal.wiring, device_firmware(device, "wiring")))
		warnx("the wiring changes from %s to %s", device_firmware(device, "wiring"),
		      file->seal.wiring);
	if (find_drive(file->chip))
		errx(EXIT_FAILURE, "another Pico is in BOOTSEL mode; unplug it first");

	serial = strdup(device_firmware(device, "serial"));
	bootsel = device_file(device, "firmware/bootsel", O_WRONLY);
	prepare_way_on(file);
	if (write(bootsel, "1", 1) < 0)
		fail("cannot restart the Pico");
	close(bootsel);
	close(device);
	return serial;
}

void command_update(const struct request *request)
{
	double deadline = seconds() + request->timeout;
	char *drive = NULL, *serial = NULL;
	struct uf2_file file = {};
	int device;

	if (request->operand[0]) {
		uf2_file_read(&file, request->operand[0]);
		drive = request->device ? NULL : find_drive(file.chip);
	}
	/* A Pico that is in its boot ROM already is the one that is meant. */
	if (drive)
		prepare_way_on(&file);
	else
		serial = enter_boot_rom(request, &file);

	while (!drive) {
		pause_until(deadline, "the Pico's drive has not appeared");
		drive = find_drive(file.chip);
	}
	write_to_drive(&file, drive);
	while ((device = find_updated(&file, serial)) < 0)
		pause_until(deadline, "the firmware was copied, but no display with it has been attached");

	way_on = NULL;
	printf("Pico %s runs servga %s for %s\n", device_firmware(device, "serial"),
	       file.seal.version, file.seal.wiring);
}
