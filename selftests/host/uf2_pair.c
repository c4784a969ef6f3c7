// SPDX-License-Identifier: GPL-2.0-only
/* A UF2 file on rp2350js and the C model side by side, so that one can be held against the other */

#include "uf2_pair.h"

struct talk image, model;

void send_both(const uint8_t *payload, size_t size)
{
	talk_long_packet(&image, payload, size);
	talk_long_packet(&model, payload, size);
}

/* Sends an operation that ends in so many random bytes. */
void send_noise(const uint8_t *head, size_t head_size, size_t count)
{
	static uint64_t seed = 1;
	uint8_t payload[DECODER_LONG_MAX];

	memcpy(payload, head, head_size);
	for (size_t i = 0; i < count; i++)
		payload[head_size + i] = random_below(&seed, 256);
	send_both(payload, head_size + count);
}

/* Opens a session at the top rate with a display that is outside one. */
void open_session(struct talk *talk)
{
	talk_text(talk, BYTES("\033P5;"));
	talk_message(talk, BYTES("\xf5\0"));
	talk->seq = 0;
}

/* Switches both on, as &pico_setup says, and opens their sessions. */
void open_both(const struct emu_model *chip)
{
	talk_start(&image, chip);
	talk_start(&model, pico_model_of(chip));
	open_session(&image);
	open_session(&model);
}

void end_both(void)
{
	talk_end(&image);
	talk_end(&model);
}

/* A strip of noise is copied down the screen, each time a little further right. */
void paint_pixels(uint8_t size, uint8_t depth)
{
	const struct screen *screen = &pico_decoder(model.display)->screen;
	unsigned int count, width;

	BOTH(SERVGA_OP_SCREEN, size, depth);
	talk_drain(&model);
	width = screen->width;
	count = 2 * width;
	NOISE(2 * 255, SERVGA_OP_PALETTE, 0, 255);
	NOISE(2 * screen->pitch, SERVGA_OP_OPEN, PAIR(0, 0), PAIR(width, 2), screen->depth, 0,
	      SERVGA_OP_PIXELS, SERVGA_PIXELS_COUNT_16, count, count >> 8);
	for (unsigned int done = 2, more; done < screen->lines; done += more) {
		more = min(done, screen->lines - done);
		BOTH(SERVGA_OP_BLIT, PAIR(0, 0), PAIR(width - 8, more), PAIR(8, done),
		     SERVGA_OP_BLIT, PAIR(width - 8, 0), PAIR(8, more), PAIR(0, done));
	}
	NOISE(16, SERVGA_OP_ATTR, 0x1e, SERVGA_OP_FEED, SERVGA_OP_TILES);
	BOTH(SERVGA_OP_REPEAT, 30, 0);
}

/* Counts the monitor's pixels, borders and doubled ones included, that differ from the model's. */
int wrong_pixels(void)
{
	static struct emu_screenshot shot;
	const struct pico_monitor *monitor = &uf2_probe(image.display)->monitor;
	unsigned int across, down, top, lines = monitor->mode->lines;
	int wrong = 0;

	emu_pico.render(model.display, &shot);
	assert_int_equal(lines, shot.height > 480 ? 600 : 480);
	across = monitor->mode->width / shot.width;
	down = lines / shot.height;
	top = (lines - down * shot.height) / 2;
	for (unsigned int y = 0; y < lines; y++) {
		const uint32_t *line = pico_monitor_line(monitor, shot.width == 360, y);
		unsigned int from = (y - top) / down;

		for (unsigned int x = 0; x < across * shot.width; x++)
			wrong += line[x] != (from < shot.height ?
					     shot.pixel[from * shot.width + x / across] : 0);
	}
	return wrong;
}

/* Lets both finish, and requires the same picture. */
void assert_both_agree(void)
{
	talk_drain(&model);
	talk_drain(&image);
	talk_video_frames(&image, 3);
	assert_int_equal(model.display->faults, 0);
	assert_int_equal(wrong_pixels(), 0);
}

/* Returns the driver on a UF2 file for the first wiring; with NULL, on the build's. */
struct rig *rig_on_image(const struct emu_model *chip, const char *firmware, int width, int lines,
			 bool usb)
{
	return rig_new((struct rig_setup){
		.view = view_find(pico_model_of(chip)->name, width, lines), .model = chip,
		.firmware = firmware, .usb = usb,
	});
}

/* Requires that the driver shows a scrolling console exactly, and never has to recover. */
void assert_console_shown(struct rig *rig)
{
	static struct font font;
	struct term term;
	size_t size;
	char *text = data_read("tools/bench/text/ls.txt", &size);

	data_console_font(&font, "Lat15-Fixed16");
	term_init(&term, &rig->canvas, &font);
	rig_set_console(rig, &term);
	for (int half = 0; half < 2; half++) {
		term_write(&term, text + half * size / 2, size / 2);
		assert_shown(rig);
	}
	assert_int_equal(rig->baud, 921600);
	assert_int_equal(rig->pipeline.link.wire.counters.packets_resent, 0);
	finish_clean(rig);
	free(text);
}
