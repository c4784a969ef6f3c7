// SPDX-License-Identifier: GPL-2.0-only
/*
 * What "servgactl attach" does while it holds a display's tty open
 *
 * It mostly waits. It also takes the console back from a graphics card whose driver loads later,
 * and lets the monitor sleep when the machine is switched off.
 */

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "device.h"
#include "fb.h"
#include "hold.h"

#define SLEEP_TIMEOUT_S	2

/* Blocks the signals that end hold(), and returns a descriptor that receives them. */
int hold_catch_signals(void)
{
	sigset_t stop;

	sigemptyset(&stop);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGHUP);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	return signalfd(-1, &stop, SFD_CLOEXEC);
}

/* Runs a job on the display in a child, since its failure would end the program and the display. */
static void run_apart(void (*job)(const struct request *request, int device),
		      const struct request *request)
{
	pid_t child = fork();

	if (!child) {
		job(request, device_open(request->operand[0]));
		exit(EXIT_SUCCESS);
	}
	if (child > 0)
		waitpid(child, NULL, 0);
}

/* Reads the names of new files in /dev. Returns whether one is a framebuffer of another driver. */
static bool has_new_framebuffer(int files)
{
	_Alignas(struct inotify_event) char events[4096];
	ssize_t size = read(files, events, sizeof(events));
	const struct inotify_event *event;
	bool found = false;

	for (ssize_t at = 0; at < size; at += sizeof(*event) + event->len) {
		int device;

		event = (const void *)&events[at];
		if (!event->len || strncmp(event->name, "fb", strlen("fb")))
			continue;
		device = device_find(event->name);
		found |= device < 0;
		close(device);
	}
	return found;
}

/*
 * fbcon moves every console to the primary graphics card when that card's driver loads. Opening a
 * framebuffer waits for any registration to finish, so this comes after that move.
 */
static void take_console_back(const struct request *request, int device)
{
	console_assign(device, request->console);
}

/* At the end of a shutdown, PID 1 is systemd-shutdown, and its first argument says how it ends. */
static bool is_powering_off(void)
{
	int file = open("/proc/1/cmdline", O_RDONLY | O_CLOEXEC);
	char words[256] = "";
	bool known = read(file, words, sizeof(words) - 2) > 0;

	close(file);
	return known && !strcmp(words + strlen(words) + 1, "poweroff");
}

/* The driver would do this at power-off, but the display is detached before then. */
static void let_monitor_sleep(const struct request *request, int device)
{
	(void)request;
	ioctl(fb_open_file(device, O_RDWR), FBIOBLANK, FB_BLANK_POWERDOWN);
	is_shown_within(device, SLEEP_TIMEOUT_S);
}

/* Waits until an attached @tty should be let go. @signals is from hold_catch_signals(). */
enum hold_end hold(const struct request *request, int tty, int signals)
{
	enum { TTY, SIGNALS, FILES, SOURCES };
	/* The line discipline is never writable, and the one that "detach" puts in its place is. */
	struct pollfd source[SOURCES] = {
		[TTY] = { .fd = tty, .events = POLLOUT },
		[SIGNALS] = { .fd = signals, .events = POLLIN },
		[FILES] = { .fd = inotify_init1(IN_CLOEXEC), .events = POLLIN },
	};
	struct signalfd_siginfo received;

	if (request->console)
		inotify_add_watch(source[FILES].fd, "/dev", IN_CREATE);
	while (!source[TTY].revents && !source[SIGNALS].revents)
		if (poll(source, SOURCES, -1) > 0 && source[FILES].revents &&
		    has_new_framebuffer(source[FILES].fd))
			run_apart(take_console_back, request);
	close(source[FILES].fd);

	if (!source[SIGNALS].revents)
		return source[TTY].revents & POLLHUP ? HOLD_HUNG_UP : HOLD_DETACHED;
	if (read(signals, &received, sizeof(received)) > 0 && received.ssi_signo == SIGINT)
		return HOLD_INTERRUPTED;
	return HOLD_TERMINATED;
}

/* Lets the monitor sleep if the machine is being switched off. */
void hold_before_detaching(const struct request *request)
{
	if (is_powering_off())
		run_apart(let_monitor_sleep, request);
}
