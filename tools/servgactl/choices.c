// SPDX-License-Identifier: GPL-2.0-only
/* Lists of choices in messages */

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "choices.h"

/* Adds a choice, unless it is there already. */
void choices_add(struct choices *choices, const char *format, ...)
{
	va_list args;

	if (choices->count == CHOICES_MAX)
		return;
	va_start(args, format);
	vsnprintf(choices->word[choices->count], CHOICE_SIZE, format, args);
	va_end(args);

	for (unsigned int i = 0; i < choices->count; i++)
		if (!strcmp(choices->word[i], choices->word[choices->count]))
			return;
	choices->count++;
}

/* Returns them as "a, b and c", where @conjunction is "and" or "or". */
const char *choices_text(struct choices *choices, const char *conjunction)
{
	char *end = choices->text;

	*end = '\0';
	for (unsigned int i = 0; i < choices->count; i++) {
		if (i && i == choices->count - 1)
			end += sprintf(end, " %.3s ", conjunction);
		else if (i)
			end = stpcpy(end, ", ");
		end = stpcpy(end, choices->word[i]);
	}
	return choices->text;
}
