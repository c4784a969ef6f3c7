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
static char *recovery_hint;

/* A signal handler calls this, so it must not use stdio. */
static void tell_recovery_hint(void)
{
	if (recovery_hint && write(STDERR_FILENO, recovery_hint, strlen(recovery_hint)) < 0)
		return;
}

static void tell_and_die(int number)
{
	tell_recovery_hint();
	signal(number, SIG_DFL);
	raise(number);
}

/* Returns the first word of a file in sysfs, or "", in a buffer that the next call reuses. */
static const char *sysfs_word(const char *directory, const char *name)
{
	static char text[64];
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = fopen(path, "r");
	if (!file || fscanf(file, "%63s", text) != 1)
		text[0] = '\0';
	if (file)
		fclose(file);
	return text;
}

static bool sysfs_equals(const char *directory, const char *name, const char *word)
{
	return !strcmp(sysfs_word(directory, name), word);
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

		if (!sysfs_equals(partition, "../device/vendor", "RPI") ||
		    !sysfs_equals(partition, "../device/model", strcmp(chip, "RP2040") ? chip : "RP2"))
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
		plugged |= sysfs_equals(found.gl_pathv[i], "serial", device_firmware(device, "serial"));
	globfree(&found);
	return plugged;
}

/* The packaged files are in share/servga, beside the bin/ that has this program. */
static void read_packaged_file(struct uf2_file *file, int device)
{
	const char *board = strcmp(device_firmware(device, "chip"), "RP2040") ? "pico2" : "pico";
	char *program = realpath("/proc/self/exe", NULL), *path;

	if (!program || asprintf(&path, "%s/../share/servga/servga-%s-%s.uf2", dirname(program), board,
				 device_firmware(device, "wiring")) < 0)
		fail("cannot look for the firmware");
	free(program);
	if (access(path, F_OK) || !uf2_file_read(file, path) ||
	    strcmp(file->seal.version, servgactl_version))
		errx(EXIT_FAILURE,
		     "%s is missing, or not of version %s; run 'make firmware' before 'make install', or name a file",
		     path, servgactl_version);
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

static void prepare_recovery_hint(const struct uf2_file *file)
{
	if (asprintf(&recovery_hint,
		     "servgactl: the Pico may be left in BOOTSEL mode. To go on, run 'servgactl update %s';\n"
		     "servgactl: if that finds no Pico, hold its button while you plug it in again.\n",
		     file->path) < 0)
		fail("cannot begin");
	atexit(tell_recovery_hint);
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

/* Returns the serial numbers of the Picos that run a file, as one string that the caller frees. */
static char *running_serials(const struct uf2_file *file)
{
	int *devices = NULL;
	size_t count = device_list(&devices), size;
	char *serials, path[32];
	FILE *list = open_memstream(&serials, &size);

	if (!list)
		fail("cannot list the Picos");
	for (size_t i = 0; i < count; i++) {
		snprintf(path, sizeof(path), "/proc/self/fd/%d", devices[i]);
		if (sysfs_equals(path, "stats/connected", "1") &&
		    sysfs_equals(path, "firmware/version", file->seal.version) &&
		    sysfs_equals(path, "firmware/wiring", file->seal.wiring))
			fprintf(list, " %s", sysfs_word(path, "firmware/serial"));
		close(devices[i]);
	}
	free(devices);
	fclose(list);
	return serials;
}

/* Returns the serial number of a Pico that runs a file and is not among the @others, or NULL. */
static char *find_updated(const struct uf2_file *file, const char *others)
{
	char *serials = running_serials(file), *serial = strtok(serials, " ");

	while (serial && strstr(others, serial))
		serial = strtok(NULL, " ");
	serial = serial ? strdup(serial) : NULL;
	free(serials);
	return serial;
}

static void pause_until(double deadline, const char *failure)
{
	if (seconds() > deadline)
		errx(EXIT_TIMEOUT, "%s", failure);
	usleep(POLL_US);
}

/* Checks the display and the file, and restarts the display. */
static void enter_boot_rom(const struct request *request, struct uf2_file *file)
{
	int device = device_open(request->device), bootsel;

	check_display(device);
	if (!file->path)
		read_packaged_file(file, device);
	if (strcmp(file->chip, device_firmware(device, "chip")))
		errx(EXIT_FAILURE, "%s is for the %s, and this Pico has an %s", file->path, file->chip,
		     device_firmware(device, "chip"));
	if (strcmp(file->seal.wiring, device_firmware(device, "wiring")))
		warnx("the wiring changes from %s to %s", device_firmware(device, "wiring"),
		      file->seal.wiring);
	if (find_drive(file->chip))
		errx(EXIT_FAILURE, "another Pico is in BOOTSEL mode; unplug it first");

	bootsel = device_file(device, "firmware/bootsel", O_WRONLY);
	prepare_recovery_hint(file);
	if (write(bootsel, "1", 1) < 0)
		fail("cannot restart the Pico");
	close(bootsel);
	close(device);
}

void command_update(const struct request *request)
{
	double deadline = seconds() + request->timeout;
	char *drive = NULL, *others, *serial;
	struct uf2_file file = {};

	if (request->operand[0]) {
		if (!uf2_file_read(&file, request->operand[0]))
			errx(EXIT_FAILURE,
			     "%s cannot be checked, since it is not servga's firmware from 0.3 on; copy it by hand",
			     request->operand[0]);
		drive = request->device ? NULL : find_drive(file.chip);
	}
	/* A Pico that is in its boot ROM already is the one that is meant. */
	if (drive)
		prepare_recovery_hint(&file);
	else
		enter_boot_rom(request, &file);

	while (!drive) {
		pause_until(deadline, "the Pico's drive has not appeared");
		drive = find_drive(file.chip);
	}
	others = running_serials(&file);
	write_to_drive(&file, drive);
	while (!(serial = find_updated(&file, others)))
		pause_until(deadline, "the firmware was copied, but no display with it has been attached");

	recovery_hint = NULL;
	printf("Pico %s runs servga %s for %s\n", serial, file.seal.version, file.seal.wiring);
}
