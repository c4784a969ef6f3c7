// SPDX-License-Identifier: GPL-2.0-only
/* Today's driver, firmware and model, against the image and the streams of release 0.1 */

#include "emulator/models/pic18/hex.h"
#include "talk.h"

#define RELEASED	"selftests/released/0.1/"
#define RELEASED_HEX	RELEASED "servga-pic18f47k42.hex"
#define FIRST_SLOT	0x8000

static const char *current_hex;

static struct rig *rig_on_released_image(int lines)
{
	struct rig *rig;

	hex_firmware = RELEASED_HEX;
	rig = rig_new((struct rig_setup){
		.view = view_find("servga", 360, lines), .model = &emu_hex, .baud = 230400,
	});
	assert_true(rig_sync(rig));
	assert_int_equal(rig->pipeline.link.version, 1);
	return rig;
}

/* Writes lines so short and far apart that they are exact at any cell height. */
static void write_text(struct rig *rig, const char *font_name)
{
	static const char text[] = "\033[32mone\n\n\033[1;34mtwo\033[m\n\nthree";
	static struct font font;
	struct term term;

	data_console_font(&font, font_name);
	term_init(&term, &rig->canvas, &font);
	term_write(&term, text, strlen(text));
	rig_set_console(rig, &term);
}

/* Returns the pixels of a screenshot of 480 lines that differ from the canvas stretched to that. */
static int stretched_mismatches(struct rig *rig)
{
	const uint32_t *shown = rig_shown(rig);
	int count = 0;

	assert_int_equal(rig->screenshot.height, 480);
	for (int i = 0; i < 360 * 480; i++)
		count += shown[i] != colour_on_board(rig->canvas.pixel[i / 720 * 360 + i % 360]);
	return count;
}

CASE(the_old_image_is_sent_only_the_heights_that_it_has)
{
	static const char * const fonts[] = {
		"Lat15-VGA8", "Lat15-Fixed13", "Ethiopian-Goha12", "Lat15-Terminus14",
		"Lat15-Fixed16",
	};
	struct rig *rig = rig_on_released_image(480);

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		write_text(rig, fonts[i]);
		assert_shown(rig);
		assert_int_equal(rig->pipeline.encoder->cell_height % 4, 0);
	}
	scene_gradients(&rig->canvas);
	rig_set_console(rig, NULL);
	assert_true(rig_sync(rig));
	assert_true(rig_score(rig) >= view_min_score(rig->setup.view, true));
	finish_clean(rig);
}

CASE(the_old_image_shows_360x240_in_stretched_tiles)
{
	struct rig *rig = rig_on_released_image(240);
	struct font font;

	data_font(&font, 8);
	draw_glyphs(&rig->canvas, &font, 200);
	assert_true(rig_sync(rig));
	assert_int_equal(stretched_mismatches(rig), 0);
	/* Wait for audits of the parts that hold these tiles. */
	rig_run(rig, 1600);

	write_text(rig, "Lat15-Terminus14");
	assert_true(rig_sync(rig));
	assert_int_equal(stretched_mismatches(rig), 0);
	finish_clean(rig);
}

CASE(the_old_image_plots)
{
	struct rig *rig = rig_on_released_image(120);

	canvas_circle(&rig->canvas, 180, 60, 50, 0xffffff);
	assert_shown(rig);
	finish_clean(rig);
}

/* No frame is committed, so it is the driver that has to notice. */
CASE(a_board_that_is_flashed_with_either_image_shows_the_frame_again)
{
	struct rig *rig = rig_on_released_image(480);

	write_text(rig, "Lat15-Terminus14");
	assert_shown(rig);
	for (int pass = 0; pass < 2; pass++) {
		uint64_t now = rig->wire.now;

		hex_firmware = pass ? RELEASED_HEX : current_hex;
		wire_release(&rig->wire);
		wire_init(&rig->wire, &emu_hex, 0, 0);
		rig->wire.now = now;
		wire_power(&rig->wire, true);
		rig_run(rig, 2500);
		assert_int_equal(rig->pipeline.link.version, pass ? 1 : 2);
		assert_int_equal(rig->pipeline.encoder->cell_height == 14, !pass);
		assert_int_equal(rig_mismatches(rig, WHOLE_SCREEN), 0);
	}
	rig_free(rig);
}

/**
 * struct outcome - What a display made of a stream
 * @screenshot: its screen at the end
 * @memory: its mode and video memory then
 * @identity: its IDENT's fields
 * @answers: its REPORT and NAK messages; how many ACKs there are depends on its speed
 * @answer_count: how many of those there are
 */
struct outcome {
	struct emu_screenshot screenshot;
	char *memory;
	u8 identity[SERVGA_ID_SIZE];
	struct servga_reply answers[64];
	unsigned int answer_count;
};

/* Switches a display on and sends it a stream, as fast as it takes that. */
static void replay(struct talk *talk, const char *name, const struct emu_model *model,
		   const char *image)
{
	static const char greeting[] = "\033?\033P3;";
	char path[64], *stream, *session;
	size_t size;

	snprintf(path, sizeof(path), RELEASED "%s.in", name);
	stream = data_read(path, &size);
	session = memmem(stream, size, BYTES(greeting));
	assert_non_null(session);
	session += strlen(greeting);

	hex_firmware = image;
	talk_start(talk, model);
	talk_text(talk, stream, session - stream);
	talk_text(talk, session, stream + size - session);
	assert_int_equal(talk->display->faults + talk->display->overflows, 0);
	free(stream);
}

static void find_outcome(struct outcome *outcome, const char *name, const struct emu_model *model,
			 const char *image)
{
	struct servga_reply_parser parser = {};
	struct talk talk;

	memset(outcome, 0, sizeof(*outcome));
	replay(&talk, name, model, image);
	for (size_t i = 0; i < talk.replied; i++) {
		struct servga_reply reply = servga_reply_parse(&parser, talk.reply[i]);

		assert_true(outcome->answer_count < ARRAY_SIZE(outcome->answers));
		if (reply.type == SERVGA_IDENT)
			memcpy(outcome->identity, reply.field, SERVGA_ID_SIZE);
		else if (reply.type == SERVGA_REPORT || reply.type == SERVGA_NAK)
			outcome->answers[outcome->answer_count++] = reply;
	}
	outcome->memory = talk_dump(&talk);
	model->render(talk.display, &outcome->screenshot);
	talk_end(&talk);
}

/* The old driver takes any version but 0, and ignores the features that it does not know. */
static void assert_identity_suits(const u8 *old, const u8 *new)
{
	assert_int_equal(old[SERVGA_ID_VERSION], 1);
	assert_true(new[SERVGA_ID_VERSION] >= 1);
	assert_int_equal(new[SERVGA_ID_FEATURES] & old[SERVGA_ID_FEATURES],
			 old[SERVGA_ID_FEATURES]);
	assert_memory_equal(new + SERVGA_ID_COLUMNS, old + SERVGA_ID_COLUMNS,
			    SERVGA_ID_SIZE - SERVGA_ID_COLUMNS);
}

static const struct stream {
	const char *name;
	const char *mode;
} streams[] = {
	{ "console-8", "mode cell 8\n" },
	{ "console-12", "mode cell 12\n" },
	{ "console-16", "mode cell 16\n" },
	{ "gradients", "mode cell " },
	{ "plot", "mode plot\n" },
	{ "store", "mode image\n" },
};

static void has_the_same_effect_as_on_the_old_image(void **state)
{
	const struct stream *stream = *state;
	static struct outcome old, new;

	find_outcome(&old, stream->name, &emu_hex, RELEASED_HEX);
	assert_memory_equal(old.memory, stream->mode, strlen(stream->mode));
	assert_true(old.answer_count >= 3);

	for (int i = 0; i < 2; i++) {
		find_outcome(&new, stream->name, i ? &emu_hex : &emu_pic18, current_hex);
		assert_identity_suits(old.identity, new.identity);
		assert_memory_equal(new.answers, old.answers, sizeof(old.answers));
		assert_true(!strcmp(new.memory, old.memory));
		assert_true(!memcmp(&new.screenshot, &old.screenshot, sizeof(old.screenshot)));
		free(new.memory);
	}
	free(old.memory);
}

/* The stream stores in slot 2 a picture whose byte n is n modulo 251. */
CASE(a_picture_that_the_old_release_stored_outlasts_an_upgrade)
{
	static struct canvas stored;
	struct talk talk;
	struct rig *rig;

	for (int i = 0; i < 360 * 480; i++) {
		u8 attr = (480 * 45 + i / 360 / 8 * 45 + i % 360 / 8) % 251;

		stored.pixel[i] = console_colours[i / 8 % 251 << i % 8 & 0x80 ? attr % 16 :
										attr / 16];
	}
	replay(&talk, "store", &emu_hex, RELEASED_HEX);

	hex_firmware = current_hex;
	rig = rig_new((struct rig_setup){
		.view = view_find("servga", 360, 240), .model = &emu_hex,
	});
	memcpy(hex_chip(rig->wire.display)->flash.byte + FIRST_SLOT,
	       hex_chip(talk.display)->flash.byte + FIRST_SLOT, CHIP_FLASH - FIRST_SLOT);
	talk_end(&talk);
	write_text(rig, "Lat15-Fixed13");
	assert_shown(rig);

	servga_flash_begin(&rig->pipeline.flash, &rig->pipeline.link, SERVGA_FLASH_RECALL, 2, NULL);
	rig_run(rig, 300);
	assert_int_equal(rig->pipeline.flash.state, SERVGA_FLASH_DONE);
	assert_int_equal(rig->pipeline.flash.slots, BIT(2));
	view_select(view_find("servga", 360, 480));
	assert_int_equal(canvas_mismatches(&stored, rig_shown(rig), WHOLE_SCREEN), 0);

	view_select(rig->setup.view);
	servga_flash_begin(&rig->pipeline.flash, &rig->pipeline.link, SERVGA_FLASH_RESUME, 0, NULL);
	assert_shown(rig);
	finish_clean(rig);
}

/* Powers on an image under some readings, and measures a few video frames. */
static struct timing timing_of(const char *image, const char *readings)
{
	struct timing timing;
	struct talk talk;

	hex_firmware = image;
	assert_true(chip_readings_parse(&hex_readings, readings));
	talk_start(&talk, &emu_hex);
	talk_video_frames(&talk, 3);
	hex_chip(talk.display)->monitor.timing = (struct timing){};
	talk_video_frames(&talk, 3);
	timing = hex_chip(talk.display)->monitor.timing;
	talk_end(&talk);
	return timing;
}

static int forget_readings(void **state __always_unused)
{
	hex_readings = (struct chip_readings)CHIP_USUAL_READINGS;
	return 0;
}

CASE(only_the_old_image_loses_lines_if_a_flag_follows_the_level)
{
	assert_int_equal(timing_of(RELEASED_HEX, "level-flag").frame.most, 502);
	assert_int_equal(timing_of(current_hex, "level-flag").frame.least, 525);
}

/* Sends pieces without a pause, as the old driver did. Returns whether the board then answers. */
static bool answers_after_a_hasty_store(const char *image)
{
	uint8_t piece[1 + SERVGA_STORE_PIECE] = { SERVGA_OP_STORE_DATA };
	struct talk talk;
	bool answers;

	hex_firmware = image;
	talk_open(&talk, &emu_hex);
	talk_store_begin(&talk, 0);
	for (int n = 0; n < 6; n++)
		talk_packet(&talk, piece, sizeof(piece));
	talk_video_frames(&talk, SERVGA_SILENCE_FRAMES + 10);
	assert_true(talk.display->overflows);

	talk_bytes(&talk, BYTES("\033?"));
	talk_video_frames(&talk, 10);
	answers = talk_heard(&talk, SERVGA_IDENT, SERVGA_ID_SIZE);
	talk_end(&talk);
	return answers;
}

CASE(only_the_old_image_is_left_deaf_by_an_overflow_while_storing)
{
	assert_true(chip_readings_parse(&hex_readings, "dma-stalls,stuck-overflow"));
	assert_false(answers_after_a_hasty_store(RELEASED_HEX));
	assert_true(answers_after_a_hasty_store(current_hex));
}

CASE(the_driver_spares_the_old_image_that_overflow)
{
	static const u8 picture[SERVGA_FLASH_BYTES];
	struct rig *rig;

	assert_true(chip_readings_parse(&hex_readings, "dma-stalls,stuck-overflow"));
	rig = rig_on_released_image(480);
	servga_flash_begin(&rig->pipeline.flash, &rig->pipeline.link, SERVGA_FLASH_STORE, 1,
			   picture);
	rig_run(rig, 6000);
	assert_int_equal(rig->pipeline.flash.state, SERVGA_FLASH_DONE);
	assert_int_equal(rig->pipeline.flash.slots, BIT(1));
	finish_clean(rig);
}

#define UNDER_READINGS(test)	cmocka_unit_test_teardown(test, forget_readings)

int main(void)
{
	struct CMUnitTest tests[8 + ARRAY_SIZE(streams)] = {
		cmocka_unit_test(the_old_image_is_sent_only_the_heights_that_it_has),
		cmocka_unit_test(the_old_image_shows_360x240_in_stretched_tiles),
		cmocka_unit_test(the_old_image_plots),
		cmocka_unit_test(a_board_that_is_flashed_with_either_image_shows_the_frame_again),
		cmocka_unit_test(a_picture_that_the_old_release_stored_outlasts_an_upgrade),
		UNDER_READINGS(only_the_old_image_loses_lines_if_a_flag_follows_the_level),
		UNDER_READINGS(only_the_old_image_is_left_deaf_by_an_overflow_while_storing),
		UNDER_READINGS(the_driver_spares_the_old_image_that_overflow),
	};

	current_hex = hex_firmware;
	for (size_t i = 0; i < ARRAY_SIZE(streams); i++)
		tests[8 + i] = (struct CMUnitTest){ streams[i].name,
						    has_the_same_effect_as_on_the_old_image,
						    .initial_state = (void *)&streams[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
