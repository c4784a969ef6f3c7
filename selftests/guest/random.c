// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random calls, legal and illegal, as DRM clients and fbdev programs make them
 *
 * Each round loads the module with another rotation, depth and mode. A DRM client and then an fbdev
 * program make their calls, while another process writes to the console. The test keeps its own
 * model of each: it requires every legal call to succeed and every other to fail, and compares the
 * emulator's screen with the model's. Last, the device is removed in the midst of more calls.
 *
 * SEED and ROUNDS in the environment choose the run. Round N of seed S is round 0 of seed S + N.
 * The display must store every pixel, as the Pico does. Give the guest two processors, and for
 * pans the kernel parameter drm_kms_helper.drm_fbdev_overalloc=200.
 */

#include <sys/wait.h>

#include "harness.h"
#include "port.h"
#include "random.h"

#define CALLS_PER_CHECK	6
#define KMS_CHECKS	7
#define FBDEV_CHECKS	2

struct round this_round;

static unsigned long number_from(const char *name, unsigned long otherwise)
{
	return getenv(name) ? strtoul(getenv(name), NULL, 0) : otherwise;
}

/* Any twelve seeds in a row have each rotation at each depth. */
static void load_module(unsigned long seed)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_C8 };
	const struct view *first = view_find(view->display, 0, 0), *mode;
	char parameters[64];
	int modes = 0;

	this_round = (struct round){
		.seed = seed * 0x9e3779b97f4a7c15ULL,
		.rotation = seed % 4 * 90,
		.format = formats[seed % ARRAY_SIZE(formats)],
	};
	while (first[modes].display && !strcmp(first[modes].display, first->display))
		modes++;
	mode = one_in(2) ? first : first + below(modes);

	snprintf(parameters, sizeof(parameters), "mode=%dx%d-%d rotation=%d", mode->width,
		 mode->height, format_bits(this_round.format), this_round.rotation);
	printf("# seed %lu: %s\n", seed, parameters);
	fflush(stdout);
	module_reload(parameters);
	console_reset();
}

/* Runs a client, and checks that the console returns after it. Prints its calls if it fails. */
static bool run_session(const struct session *session, int checks, pid_t writer)
{
	char *trace;
	size_t size;

	this_round.failed = false;
	this_round.trace = open_memstream(&trace, &size);
	session->open();
	for (int call = 1; call <= checks * CALLS_PER_CHECK && !this_round.failed; call++) {
		session->call();
		if (!(call % CALLS_PER_CHECK))
			session->check();
	}
	session->close();

	pause_process(writer, true);
	expect_console();
	pause_process(writer, false);

	fclose(this_round.trace);
	this_round.trace = NULL;
	if (this_round.failed)
		fputs(trace, stdout);
	free(trace);
	return !this_round.failed;
}

/* Nothing can be expected of these calls but that they return, and that the kernel survives. */
static bool detach_during(const struct session *session)
{
	int status;

	session->open();
	this_round.detacher = start_detaching();
	do
		session->call();
	while (!waitpid(this_round.detacher, &status, WNOHANG));
	for (int call = 0; call < CALLS_PER_CHECK; call++)
		session->call();
	session->close();
	return !status && access("/dev/dri/card0", F_OK);
}

TEST(the_screen_follows_random_calls)
{
	unsigned long first = number_from("SEED", 1), rounds = number_from("ROUNDS", 4);

	if (view->gamut < VIEW_16_COLOURS)
		SKIP(return, "this display cannot show every such screen exactly");

	for (unsigned long seed = first; seed < first + rounds; seed++) {
		pid_t writer;
		bool passed;

		load_module(seed);
		writer = start_console_output();
		passed = run_session(&kms_session, KMS_CHECKS, writer);
		passed &= run_session(&fbdev_session, FBDEV_CHECKS, writer);
		passed &= link_is_clean();
		passed &= detach_during(one_in(3) ? &fbdev_session : &kms_session);
		kill(writer, SIGKILL);
		waitpid(writer, NULL, 0);
		EXPECT_TRUE(passed) TH_LOG("to repeat that round, set SEED=%lu ROUNDS=1", seed);
	}
	module_reload("");
	console_reset();
}

TEST_HARNESS_MAIN
