// SPDX-License-Identifier: GPL-2.0-only
/* The processes that run beside the random test's calls */

#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "port.h"
#include "random.h"

#define OUTPUT_PERIOD_US	30000
#define DETACH_DELAY_MAX_US	300000

static pid_t start_process(void)
{
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (pid < 0)
		err(EXIT_FAILURE, "fork");
	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return pid;
}

/* Writes coloured words all over the console until it is killed, and now and then scrolls it. */
pid_t start_console_output(void)
{
	pid_t pid = start_process();

	while (!pid) {
		if (one_in(40))
			console_printf("\033[m\033[2J");
		else if (one_in(20))
			console_printf("\033[m\033[999H\n");
		else
			console_printf("\033[%d;%dH\033[3%d;4%dm%d", 1 + below(25), 1 + below(40),
				       below(8), below(8), below(100000));
		usleep(OUTPUT_PERIOD_US);
	}
	return pid;
}

/* Stops a child and waits until it has stopped, or lets it continue. */
void pause_process(pid_t pid, bool paused)
{
	int status;

	kill(pid, paused ? SIGSTOP : SIGCONT);
	if (paused && (waitpid(pid, &status, WUNTRACED) != pid || !WIFSTOPPED(status)))
		errx(EXIT_FAILURE, "the console's writer has ended");
}

/* Removes the device at a random moment. The process ends once it has gone. */
pid_t start_detaching(void)
{
	int delay = below(DETACH_DELAY_MAX_US);
	pid_t pid = start_process();

	if (pid)
		return pid;
	usleep(delay);
	if (port_is_tty())
		port_detach();
	else
		port_unbind();
	_exit(EXIT_SUCCESS);
}
