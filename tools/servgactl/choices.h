/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGACTL_CHOICES_H
#define SERVGACTL_CHOICES_H

#define CHOICES_MAX	32
#define CHOICE_SIZE	24

/**
 * struct choices - What the user could have given, for a message. It starts as all zeros.
 * @count: the number of @word
 * @word: the choices, each once
 * @text: room for choices_text()
 */
struct choices {
	unsigned int count;
	char word[CHOICES_MAX][CHOICE_SIZE];
	char text[CHOICES_MAX * (CHOICE_SIZE + 2)];
};

void choices_add(struct choices *choices, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
const char *choices_text(struct choices *choices, const char *conjunction);

#endif
