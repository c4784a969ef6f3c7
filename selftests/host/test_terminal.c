// SPDX-License-Identifier: GPL-2.0-only
/* The ESC language, on the C model and on the firmware */

#include <glob.h>

#include "talk.h"

static struct talk talk;
static struct emu_screenshot screenshot;

static void start(const char *text)
{
	talk_start(&talk, talk_model);
	talk_text(&talk, text, strlen(text));
	talk.replied = 0;
}

/* Requires the top left corner of the plot to be this drawing, whose rows end in '/'. */
static void assert_plot(const char *commands, const char *drawing)
{
	int x = 0, y = 0;

	start("\033m2;\033p15,0;");
	talk_text(&talk, commands, strlen(commands));
	assert_null(memmem(talk.reply, talk.replied, "ERR", 3));
	talk_model->render(talk.display, &screenshot);
	assert_int_equal(screenshot.height, 120);
	for (; *drawing; drawing++) {
		if (*drawing != '/')
			assert_int_equal(screenshot.pixel[y * 360 + x],
					 *drawing == '#' ? 0xffffff : 0);
		y += *drawing == '/';
		x = *drawing == '/' ? 0 : x + 1;
	}
	talk_end(&talk);
}

CASE(the_stock_vectors_give_the_same_results)
{
	glob_t found;
	int checked = 0;

	assert_int_equal(glob("selftests/vectors/stock/*.in", 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char path[128], *in, *out, *dump, replies[4096] = "replies ";
		size_t size;

		if (strstr(found.gl_pathv[i], "quirk-"))
			continue;
		in = data_read(found.gl_pathv[i], &size);
		start("");
		talk_text(&talk, in, size);
		for (size_t n = 0; n < talk.replied; n++)
			replies[8 + n] = n + 1 < talk.replied && talk.reply[n] == '\n' ?
						 ' ' :
						 talk.reply[n];
		dump = talk_dump(&talk);

		snprintf(path, sizeof(path), "%.*sout", (int)strlen(found.gl_pathv[i]) - 2,
			 found.gl_pathv[i]);
		out = data_read(path, &size);
		assert_memory_equal(out, replies, strlen(replies));
		assert_string_equal(out + strlen(replies), dump);
		free(in);
		free(out);
		free(dump);
		talk_end(&talk);
		checked++;
	}
	assert_int_equal(checked, 13);
	globfree(&found);
}

CASE(pixels_and_lines_set_and_erase)
{
	assert_plot("\033s1,0,1;\033s2,1;\033s3,1,1;\033s3,1,0;", ".#../..#./");
	assert_plot("\033l0,0,11,0;\033l2,0,9,0,0;\033l0,1,0,3,1;\033l0,2,0,2,0;",
		    "##........##./#./../#./");
}

CASE(segments_run_from_corner_to_corner)
{
	assert_plot("\033L0,0,9,3,1;", "###......./...###..../......###./........../");
	assert_plot("\033L2,0,0,4,1;", ".#./.#./#../#../.../");
	assert_plot("\033L0,0,3,0,1;\033L1,2,1,4,1;\033L3,3,3,3,1;", "###./..../.#../.#../..../");
}

CASE(ellipses_are_whole_and_clipped)
{
	assert_plot("\033e3,2,3,2,1;", "..###../##...##/#.....#/##...##/..###../......./");
	assert_plot("\033e2,0,2,0,1;\033e0,3,0,1,1;\033c3,3,0,1;",
		    "#####./....../#...../#..#../#./");
	assert_plot("\033e0,0,3,2,1;\033c359,119,255,1;", "...#./..##./##.../...../");
}

CASE(both_plot_colours_change_at_once)
{
	start("\033m2;\033s0,0,1;\033p14,1;");
	talk_model->render(talk.display, &screenshot);
	assert_int_equal(screenshot.pixel[0], 0xffff55);
	assert_int_equal(screenshot.pixel[1], 0x0000aa);
	talk_end(&talk);
}

CASE(what_is_out_of_range_is_refused)
{
	start("");
	talk_text(&talk, BYTES("\033f256;\033y45,0;\033Y0,65536;\033m2;\033s360,0,1;"));
	talk_text(&talk, BYTES("\033L0,0,361,0,1;\033c0,0,256,1;\033e0,0,512,1,1;\033p16,0;"));
	talk_text(&talk, BYTES("\033l1,2x\033l1,2,3,4,5,6,7,8,9,10;"));
	talk_expect(&talk, BYTES("ERR\nERR\nERR\nACK\nERR\nERR\nERR\nERR\nERR\nERR\nACK\n"));
	talk_end(&talk);
}

/*
 * Returns in how many of some video frames, spread over a second, the cursor's cell has foreground
 * pixels.
 */
static int count_cursor_frames(void)
{
	int seen = 0;

	for (int sample = 0; sample < 8; sample++) {
		int fg_pixels = 0;

		talk_video_frames(&talk, 9);
		talk_model->render(talk.display, &screenshot);
		for (int n = 0; n < 8 * 12; n++)
			fg_pixels += screenshot.pixel[(24 + n / 8) * 360 + 8 + n % 8] == 0xffffff;
		seen += fg_pixels > 0;
	}
	return seen;
}

CASE(the_cursor_blinks_and_switches)
{
	start("\033y1,2;");
	assert_in_range(count_cursor_frames(), 2, 6);
	talk_text(&talk, BYTES("\033F"));
	assert_int_equal(count_cursor_frames(), 0);
	talk_text(&talk, BYTES("\033O"));
	assert_in_range(count_cursor_frames(), 2, 6);
	talk_expect(&talk, BYTES(""));
	talk_end(&talk);
}

CASE(only_a_long_press_shows_the_help)
{
	for (int frames = 40; frames <= 70; frames += 30) {
		char *dump;

		start("\033m2;");
		talk.display->button = true;
		talk_video_frames(&talk, frames);
		talk.display->button = false;
		talk_video_frames(&talk, 10);
		dump = talk_dump(&talk);
		/* "serv", in white on light blue */
		assert_int_equal(!strncmp(dump, "mode text\n73cf65cf72cf76cf", 26), frames > 60);
		free(dump);
		talk_end(&talk);
	}
}

/* Clearing the screen is slow, and so is the reply. */
CASE(a_backlog_is_warned_of_before_anything_is_lost)
{
	int accepted = 0;

	start("");
	for (int i = 0; i < 740; i++)
		talk_bytes(&talk, BYTES("\033E"));
	talk_drain(&talk);
	assert_non_null(memmem(talk.reply, talk.replied, "WT!\n", 4));
	for (size_t i = 0; i < talk.replied; i += 4)
		accepted += !memcmp(talk.reply + i, "ACK\n", 4);
	assert_int_equal(accepted, 740);
	talk_end(&talk);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_stock_vectors_give_the_same_results),
		cmocka_unit_test(pixels_and_lines_set_and_erase),
		cmocka_unit_test(segments_run_from_corner_to_corner),
		cmocka_unit_test(ellipses_are_whole_and_clipped),
		cmocka_unit_test(both_plot_colours_change_at_once),
		cmocka_unit_test(what_is_out_of_range_is_refused),
		cmocka_unit_test(the_cursor_blinks_and_switches),
		cmocka_unit_test(only_a_long_press_shows_the_help),
		cmocka_unit_test(a_backlog_is_warned_of_before_anything_is_lost),
	};

	return talk_to_each_model(tests, ARRAY_SIZE(tests));
}
