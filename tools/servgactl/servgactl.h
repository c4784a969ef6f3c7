/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_H
#define SERVGACTL_H

#include <stdbool.h>
#include <stdint.h>

#include <uapi/video/servga_ldisc.h>

#define EXIT_USAGE	2
#define EXIT_NO_DISPLAY	3
#define EXIT_TIMEOUT	4
#define EXIT_PICTURE	5
#define EXIT_DENIED	6

#define CONSOLE_ALL	(~0U)
#define MODULE_SYSFS	"/sys/module/servga"

/**
 * struct request - The command line
 * @device: --device, or NULL
 * @timeout: --timeout, in seconds
 * @settings: the options of attach; convert and store also honour --no-dither
 * @ground: --background as 0xRRGGBB, or %PICTURE_GROUND_AUTO
 * @foreground: --foreground
 * @keep: --keep or --early
 * @early: --early
 * @console: --console, or 0
 * @program: the first argument
 * @operand: what follows the command, ending in NULL
 */
struct request {
	const char *device;
	double timeout;
	struct servga_attach settings;
	uint32_t ground;
	bool foreground;
	bool keep;
	bool early;
	unsigned int console;
	char *program;
	char **operand;
};

/* version.c */
extern const char servgactl_version[];

/* main.c */
unsigned int number(const char *what, const char *text, unsigned int lowest, unsigned int highest);
double seconds(void);
void fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

/* status.c */
void timed_out(int device, double timeout) __attribute__((noreturn));
bool is_shown_within(int device, double timeout);
void wait_until_shown(int device, double timeout);
void require_visible(int device);
void print_info(int device);
void command_sync(const struct request *request);
void command_stats(const struct request *request);
void command_list(const struct request *request);
void command_info(const struct request *request);

/* attach.c */
void command_attach(const struct request *request);

/* detach.c */
void command_detach(const struct request *request);

/* console.c */
unsigned int console_parse(const char *text);
bool console_assign(int device, unsigned int console);
bool console_move(int device, unsigned int console, bool over_desktop);
void command_console(const struct request *request);
void command_mode(const struct request *request);

/* update.c */
void command_update(const struct request *request);

/* screen.c */
void command_screenshot(const struct request *request);
void command_show(const struct request *request);

/* test.c */
void command_test(const struct request *request);

/* flash.c */
void flash_resume(int device, double timeout);
void command_convert(const struct request *request);
void command_store(const struct request *request);
void command_recall(const struct request *request);
void command_slots(const struct request *request);

#endif
