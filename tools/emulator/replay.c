// SPDX-License-Identifier: GPL-2.0-only
/* --replay: feeds a file of bytes straight to a display model, with no wire and no real time */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>

#include <video/servga.h>

#include "options.h"
#include "screenshot.h"

/**
 * struct replies - The display's replies, on their way to the dump
 * @out: where to print them, or NULL
 * @binary: whether they are all binary
 * @message_left: how many bytes of a binary message are still to come
 * @sized: whether the next byte is that message's length
 * @in_word: whether a reply in text has begun
 */
struct replies {
	FILE *out;
	bool binary;
	unsigned int message_left;
	bool sized;
	bool in_word;
};

/* Prints text replies as they are, and binary messages in hex. */
static void print_reply(void *context, uint8_t byte)
{
	struct replies *replies = context;

	if (!replies->out)
		return;

	if (replies->binary) {
		fprintf(replies->out, " %02x", byte);
	} else if (replies->message_left) {
		replies->message_left += replies->sized ? byte : -1U;
		replies->sized = false;
		fprintf(replies->out, "%02x", byte);
	} else if (byte >= SERVGA_ACK) {
		replies->message_left =
			(byte == SERVGA_REPORT ? SERVGA_REPORT_SIZE : SERVGA_ACK_SIZE) - 1;
		replies->sized = byte == SERVGA_IDENT;
		replies->message_left -= replies->sized;
		fprintf(replies->out, " %02x", byte);
	} else {
		if (isgraph(byte))
			fprintf(replies->out, replies->in_word ? "%c" : " %c", byte);
		replies->in_word = isgraph(byte);
	}
}

static void run_until_idle(struct emu_display *display)
{
	while (display->model->busy(display))
		emu_display_frame(display);
}

static void feed(struct emu_display *display, FILE *in)
{
	const struct emu_model *model = display->model;
	uint32_t recent = 0;
	int byte;

	while ((byte = getc(in)) != EOF) {
		while (!model->room(display))
			emu_display_frame(display);
		model->receive(display, byte);

		/* A host that opens a session waits for the reply. */
		recent = recent << 8 | byte;
		if (recent >> 16 == (SERVGA_ESC << 8 | SERVGA_ESC_OPEN))
			run_until_idle(display);
	}
	run_until_idle(display);
}

int replay_run(const struct options *options)
{
	static struct emu_screenshot shot;
	FILE *in = fopen(options->replay, "rb");
	struct replies replies = { .binary = options->model->immediate };
	struct emu_display *display;
	bool good = true;

	if (!in)
		err(EXIT_FAILURE, "cannot read %s", options->replay);

	display = emu_display_new(options->model, print_reply, &replies);
	options->model->power_on(display);
	run_until_idle(display);
	if (options->dump) {
		replies.out = stdout;
		fputs("replies", stdout);
	}

	feed(display, in);
	if (ferror(in))
		err(EXIT_FAILURE, "cannot read %s", options->replay);
	fclose(in);

	if (options->dump) {
		putchar('\n');
		options->model->dump(display, stdout);
		if (fflush(stdout))
			err(EXIT_FAILURE, "cannot write the dump");
	}
	if (display->faults)
		warnx("%s: %lu operations were malformed, faulty or not modelled", options->replay,
		      display->faults);
	if (options->screenshot) {
		options->model->render(display, &shot);
		good = screenshot_save(&shot, options->screenshot);
	}
	emu_display_free(display);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
