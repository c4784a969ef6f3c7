// SPDX-License-Identifier: GPL-2.0-only
/* The workloads of a console. The cursor is on, as it is for a user, and does not blink. */

#include <err.h>

#include "rig/data.h"
#include "workload.h"

#define ROWS		30
#define PASSAGE_LINES	70
#define HOME		"\033[H"

/* Returns a file folded at spaces, as "fold -s" does; with 0 columns, as it is. */
char *text_folded(const char *path, int columns)
{
	size_t size;
	char *text = data_read(path, &size), *folded = calloc(2, size + 1), *out = folded;

	if (!folded)
		err(EXIT_FAILURE, "%s", path);
	for (const char *in = text; *in;) {
		size_t length = strcspn(in, "\n");
		bool fold = columns && length > (size_t)columns;

		if (fold) {
			const char *space = memrchr(in, ' ', columns);

			length = space ? space + 1 - in : columns;
		}
		out = mempcpy(out, in, length);
		*out++ = '\n';
		in += length + (!fold && in[length]);
	}
	free(text);
	return folded;
}

/* Returns the length of the first @count lines. */
static size_t lines(const char *text, int count)
{
	const char *end = text;

	while (count-- && *end)
		end = strchr(end, '\n') + 1;
	return end - text;
}

/* Each line is a frame. The text has been shown once before, so its glyphs are cached. */
static void scroll(struct bench *bench, const char *text)
{
	term_cursor(&bench->term, true);
	for (const char *at = text; *at; at += lines(at, ROWS / 4))
		bench_text(bench, at, lines(at, ROWS / 4));

	bench->counting = true;
	for (const char *at = text; *at; at += lines(at, 1))
		bench_text(bench, at, lines(at, 1));
}

void play_lines(struct bench *bench, const struct workload *workload)
{
	char *text = text_folded(workload->argument,
				 min(workload->number, term_columns(&bench->term) - 1));

	scroll(bench, text);
	free(text);
}

/* A part of the prose, long enough to fill a screen in any font */
void play_passage(struct bench *bench)
{
	char *text = text_folded("LICENSE", min(44, term_columns(&bench->term) - 1));
	char *start = text + lines(text, ROWS);

	start[lines(start, PASSAGE_LINES)] = '\0';
	scroll(bench, start);
	free(text);
}

/* A screen from the middle of the text, all at once, on a display with no tiles */
void play_cold_screen(struct bench *bench, const struct workload *workload)
{
	char *text = text_folded(workload->argument, workload->number);
	const char *start = text + lines(text, ROWS);

	bench->counting = true;
	bench_text(bench, start, lines(start, ROWS) - 1);
	free(text);
}

/* Each redraw from the home position is a frame, the first included. */
void play_full_screen(struct bench *bench, const struct workload *workload)
{
	char *text = text_folded(workload->argument, 0);

	bench->counting = true;
	for (const char *at = text, *end; *at; at = end) {
		end = strstr(at + 1, HOME) ?: at + strlen(at);
		bench_text(bench, at, end - at);
	}
	free(text);
}

/* Each key is a frame, at a coloured prompt whose letters have been seen before. */
void play_typing(struct bench *bench, const struct workload *workload)
{
	static const char prompt[] = "\n\033[1;32mpi@servga\033[m:\033[1;34m~\033[m$ ";
	static const char command[] = "grep -n 'quick brown' /etc/*.c";

	(void)workload;
	term_cursor(&bench->term, true);
	bench_text(bench, command, strlen(command));
	for (int line = 0; line < 4; line++) {
		bench->counting = false;
		bench_text(bench, prompt, strlen(prompt));
		bench->counting = true;
		for (const char *key = command; *key; key++)
			bench_text(bench, key, 1);
	}
}

/* Each key is a frame, and the first use of its glyph. */
void play_new_keys(struct bench *bench, const struct workload *workload)
{
	(void)workload;
	term_cursor(&bench->term, true);
	for (char key = '!'; key <= '~'; key++) {
		bench->counting = false;
		if ((key - '!') % 32 == 0)
			bench_text(bench, "\n", 1);
		bench->counting = true;
		bench_text(bench, &key, 1);
	}
}
