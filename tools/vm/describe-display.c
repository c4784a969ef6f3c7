// SPDX-License-Identifier: GPL-2.0-only
/* Prints a display's compatible string and baud rate from the driver's table, for machine.sh */

#include <err.h>

#include "servga_display.h"

int main(int argc, char **argv)
{
	const struct of_device_id *id = argc == 2 ? servga_display_find(argv[1]) : NULL;
	const struct servga_display *display;

	if (!id)
		errx(EXIT_FAILURE, "give the name of one display");
	display = id->data;
	printf("%s %u\n", id->compatible, display->baud);
	return EXIT_SUCCESS;
}
