// SPDX-License-Identifier: GPL-2.0-only
/* Noisy wires and displays that come and go, on each kind of link, in simulated time */

#include "test.h"

#define TEST(name)	((struct CMUnitTest)cmocka_unit_test(name))

static const struct kind {
	const char *display;
	int width, height;
	enum wire_condition line;
	/* The longest that the screen may stay wrong once the wire is clean again */
	unsigned int heal_ms;
} kinds[] = {
	{ "servga", 360, 480, WIRE_OK, 16000 },
	{ "servga", 360, 120, WIRE_OK, 16000 },
	{ "stock", 360, 640, WIRE_OK, 75000 },
	{ "stock", 360, 120, WIRE_OK, 75000 },
	{ "agon", 640, 480, WIRE_OK, 10000 },
	{ "avr", 320, 240, WIRE_OK, 40000 },
	{ "avr", 320, 240, WIRE_ONE_WAY, 45000 },
	{ "pico", 640, 480, WIRE_OK, 16000 },
}, *kind;

static struct font font;

static bool has_checksums(void)
{
	return !strcmp(kind->display, "servga") || !strcmp(kind->display, "pico");
}

static const struct servga_counters *counters(const struct rig *rig)
{
	return &rig->pipeline.link.wire.counters;
}

static struct rig *start(void)
{
	const struct view *view = view_find(kind->display, kind->width, kind->height);
	struct rig *rig = rig_new((struct rig_setup){
		.view = view, .baud = has_checksums() ? 230400 : 0,
	});

	rig->wire.condition = kind->line;
	data_font(&font, view_font(view));
	return rig;
}

/* About a screen of text, or in plot mode of lines, that is different for each @page */
static void draw_page(struct rig *rig, int page)
{
	size_t size;
	char *text = data_read("LICENSE", &size);
	struct term term;

	term_init(&term, &rig->canvas, &font);
	if (rig->setup.view->gamut == VIEW_TWO_COLOURS)
		for (int n = 0; n < 30; n++)
			canvas_line(&rig->canvas, n * 12, 0, (n * 7 + page * 31) % 360, 119,
				    0xffffff);
	else
		term_write(&term, text + page % 15 * 1000, 1000);
	free(text);
	rig_commit(rig);
}

/* Runs with nothing drawn and no sync, until the screen is correct. */
static void assert_recovers(struct rig *rig, unsigned int limit_ms)
{
	for (unsigned int ms = 0; rig_mismatches(rig, WHOLE_SCREEN); ms += 500) {
		assert_in_range(ms, 0, limit_ms);
		rig_run(rig, 500);
	}
}

CASE(a_noisy_wire_never_stalls_and_the_screen_recovers)
{
	for (int run = 0; run < 4 * atoi(getenv("SEEDS") ?: "1"); run++) {
		double chance = run % 2 ? 0.01 : 0.001;
		struct rig *rig = start();

		assert_shown(rig);
		rig->wire.seed[0] = run;
		rig->wire.noise = chance / 2;
		rig->wire.slip = chance / 2;
		for (int page = 0; page < 4; page++) {
			draw_page(rig, page);
			if (has_checksums())
				assert_shown(rig);
			else if (run % 2)
				rig_run(rig, 3000);
			else
				assert_true(rig_sync(rig));
		}
		rig->wire.noise = 0;
		rig->wire.slip = 0;
		rig_run(rig, kind->heal_ms);
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
		rig_free(rig);
	}
}

/* A byte of text that is changed into another gets the same reply as a correct one. */
static void draw_corrupted_page(struct rig *rig)
{
	draw_page(rig, 0);
	assert_shown(rig);
	for (int n = 0; n < 20; n++)
		wire_write(&rig->wire, '!', rig->baud);
	rig_run(rig, 100);
	assert_int_not_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
}

CASE(undetected_corruption_is_refreshed_at_a_bounded_cost)
{
	struct rig *rig = start();
	u64 bytes, started;

	assert_shown(rig);
	draw_corrupted_page(rig);

	bytes = rig_bytes(rig);
	started = rig_ms(rig);
	assert_recovers(rig, kind->heal_ms);
	rig_run(rig, kind->heal_ms);
	assert_in_range(rig_bytes(rig) - bytes, 1000,
			(rig_ms(rig) - started) * (rig->baud / 10 / 32 + 10) / 1000);

	/* With a return line, the link then falls as silent as any. */
	bytes = rig_bytes(rig);
	rig_run(rig, 60000);
	if (kind->line == WIRE_OK)
		assert_in_range(rig_bytes(rig) - bytes, 60, 60 * 6);
	assert_int_equal(counters(rig)->resyncs, 0);
	rig_free(rig);
}

CASE(refresh_is_counted_apart_from_drawing)
{
	struct rig *rig = start();
	struct servga_counters before;
	u64 bytes;

	assert_shown(rig);
	draw_page(rig, 0);
	assert_shown(rig);
	before = *counters(rig);
	assert_int_equal(before.bytes_refreshed, 0);

	rig_run(rig, kind->heal_ms);
	bytes = counters(rig)->bytes_refreshed;
	assert_in_range(bytes, 1000, rig_bytes(rig) - before.bytes_sent);
	/* The rest are polls, of at most four bytes each. */
	assert_in_range(rig_bytes(rig) - before.bytes_sent - bytes, 0,
			4 * (counters(rig)->polls_sent - before.polls_sent));
	rig_free(rig);
}

CASE(drawing_that_interrupts_a_refresh_does_not_delay_the_next)
{
	struct rig *rig = start();

	assert_shown(rig);
	draw_page(rig, 0);
	assert_shown(rig);
	for (int ms = 0; !rig->pipeline.refreshing; ms++) {
		assert_in_range(ms, 0, kind->heal_ms);
		rig_run(rig, 1);
	}
	for (int page = 1; page < 200; page++) {
		draw_page(rig, page);
		rig_run(rig, 40);
	}
	draw_corrupted_page(rig);
	assert_recovers(rig, kind->heal_ms);
	rig_free(rig);
}

/* Resets at every one of the first bytes of a page, at some later ones, and when all is quiet */
CASE(a_reset_at_any_byte_is_noticed_within_two_seconds)
{
	struct rig *rig = start();
	const struct wire_lane *down = &rig->wire.down;

	assert_shown(rig);
	for (unsigned int at = 0; at < 2000; at += at < 40 ? 1 : 211) {
		u64 until = rig_bytes(rig) + at,
		    alarms = counters(rig)->connects + counters(rig)->resyncs;
		u64 limit = rig_ms(rig) + 1000 + at % 700;

		draw_page(rig, at);
		while (rig_bytes(rig) - down->count < until && rig_ms(rig) < limit)
			rig_run_ns(rig, 10000000000ULL / rig->baud);
		wire_power(&rig->wire, at % 3);
		rig_run(rig, at % 3 ? 0 : at % 400);
		wire_power(&rig->wire, true);

		if (kind->line == WIRE_OK) {
			rig_run(rig, 2000);
			assert_true(counters(rig)->connects + counters(rig)->resyncs > alarms);
			assert_true(servga_link_is_up(&rig->pipeline.link));
			assert_recovers(rig, 4000);
		} else if (at % 8 == 0) {
			rig_run(rig, 100);
			assert_recovers(rig, kind->heal_ms);
		}
	}
	rig_free(rig);
}

CASE(a_pulled_cable_disconnects_and_reconnects)
{
	struct rig *rig = start();
	u64 bytes;

	assert_shown(rig);
	draw_page(rig, 0);
	rig_run(rig, 30);
	rig->wire.condition = WIRE_UNPLUGGED;
	draw_page(rig, 1);
	rig_run(rig, 7000);
	assert_int_equal(rig->pipeline.link.absent, kind->line == WIRE_OK);
	bytes = rig_bytes(rig);
	rig_run(rig, 10000);
	assert_in_range(rig_bytes(rig) - bytes, 1, rig->baud / 3);

	rig->wire.condition = kind->line;
	assert_recovers(rig, kind->line == WIRE_OK ? 3000 : kind->heal_ms);
	assert_false(rig->pipeline.link.absent);
	assert_int_equal(rig->baud, rig->setup.baud);
	rig_free(rig);
}

CASE(a_host_that_restarts_in_the_middle_of_a_command_reconnects)
{
	for (unsigned int cut = 1; cut < 40; cut += 3) {
		struct rig *rig = start();

		assert_shown(rig);
		draw_page(rig, 0);
		if (kind->height == 240)
			data_photo(&rig->canvas, "coffee");
		rig_commit(rig);
		while (rig->wire.down.count < 40)
			rig_run_ns(rig, 100000);
		rig->wire.down.count = cut;
		rig_restart(rig);
		draw_page(rig, 1);
		assert_shown(rig);
		rig_free(rig);
	}
}

CASE(a_non_display_is_reported_and_costs_little)
{
	static const enum wire_condition non_displays[] = { WIRE_ECHO, WIRE_GETTY, WIRE_GARBAGE };

	for (size_t i = 0; i < ARRAY_SIZE(non_displays); i++) {
		struct rig *rig = start();

		rig->wire.condition = non_displays[i];
		rig_run(rig, 20000);
		if (strcmp(kind->display, "avr")) {
			assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_UNRECOGNISED));
			assert_int_equal(counters(rig)->connects, 0);
			assert_in_range(rig_bytes(rig), 20, 20 * 25);
		} else {
			assert_true(rig->pipeline.link.events & BIT(SERVGA_EVENT_BLIND));
		}

		rig->wire.condition = kind->line;
		draw_page(rig, 0);
		assert_recovers(rig, kind->heal_ms);
		rig_free(rig);
	}
}

CASE(another_display_is_not_taken_for_this_one)
{
	static const struct emu_model *const others[] = { &emu_pic18, &emu_agon, &emu_avr };

	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		const struct view *view = view_find(kind->display, 0, 0);
		struct rig *rig;

		if (others[i] == (view->width == 360 ? &emu_pic18 : &emu_agon))
			continue;
		rig = rig_new((struct rig_setup){
			.view = view,
			.model = others[i],
			.baud = emu_model_find(kind->display)->baud,
		});
		rig_run(rig, 10000);
		assert_int_equal(counters(rig)->connects, 0);
		/* The board speaks the Pico's protocol, but lacks its modes. */
		if (others[i] == &emu_pic18 && has_checksums())
			assert_int_equal(rig->pipeline.link.events, BIT(SERVGA_EVENT_UNUSABLE));
		else
			assert_in_range(rig->pipeline.link.events, BIT(SERVGA_EVENT_SILENT),
					BIT(SERVGA_EVENT_UNRECOGNISED));
		rig_free(rig);
	}
}

CASE(a_failing_rate_steps_down)
{
	struct rig *rig = start();

	assert_shown(rig);
	rig->wire.bad_above = 57600;
	for (int page = 0; page < 6; page++) {
		draw_page(rig, page);
		assert_shown(rig);
	}
	assert_int_equal(rig->baud, 57600);
	assert_true(rig->pipeline.link.events & BIT(SERVGA_EVENT_SLOWER));
	rig_free(rig);
}

static int run_for_kind(void)
{
	struct CMUnitTest tests[9] = {
		cmocka_unit_test(a_noisy_wire_never_stalls_and_the_screen_recovers),
		cmocka_unit_test(a_reset_at_any_byte_is_noticed_within_two_seconds),
		cmocka_unit_test(a_pulled_cable_disconnects_and_reconnects),
		cmocka_unit_test(a_host_that_restarts_in_the_middle_of_a_command_reconnects),
		cmocka_unit_test(a_non_display_is_reported_and_costs_little),
	};
	size_t count = 5;

	if (has_checksums()) {
		tests[count++] = TEST(a_failing_rate_steps_down);
	} else if (kind->height != 120) {
		tests[count++] = TEST(undetected_corruption_is_refreshed_at_a_bounded_cost);
		tests[count++] = TEST(refresh_is_counted_apart_from_drawing);
		tests[count++] = TEST(drawing_that_interrupts_a_refresh_does_not_delay_the_next);
	}
	if (strcmp(kind->display, "avr"))
		tests[count++] = TEST(another_display_is_not_taken_for_this_one);
	return _cmocka_run_group_tests(kind->display, tests, count, NULL, NULL);
}

int main(void)
{
	int failed = 0;

	for (kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		print_message("# on %s at %dx%d%s\n", kind->display, kind->width, kind->height,
			      kind->line == WIRE_OK ? "" : ", one way");
		failed += run_for_kind();
	}
	return failed;
}
