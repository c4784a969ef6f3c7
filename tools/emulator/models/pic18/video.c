// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIC18 board's video memory: drawing in it, rendering it, its checksum and its dump
 *
 * The models of servga's firmware and of the stock firmware both use this.
 */

#include <string.h>

#include "emulator/models/crc.h"
#include "cycles.h"
#include "video.h"

static const uint8_t font[TEXT_HEIGHT * 256] = {
#include "font.bytes"
};

/* Bits 0 to 2 switch on two thirds of red, green and blue; bit 3 adds a third to all. */
uint32_t video_colour(unsigned int rgbi)
{
	return (rgbi & 1 ? 0xaa0000 : 0) + (rgbi & 2 ? 0x00aa00 : 0) + (rgbi & 4 ? 0x0000aa : 0) +
	       (rgbi & 8 ? 0x555555 : 0);
}

void video_fill(struct video *video, unsigned int col, unsigned int row, unsigned int width,
		unsigned int height, uint8_t tile, uint8_t attr)
{
	for (unsigned int n = 0; n < width * height; n++) {
		size_t at = video_cell(col + n % width, row + n / width);

		video->ram[at] = tile;
		video->ram[at + 1] = attr;
	}
}

void video_copy(struct video *video, unsigned int col, unsigned int row, unsigned int width,
		unsigned int height, unsigned int from_col, unsigned int from_row)
{
	struct video before = *video;

	for (unsigned int y = 0; y < height; y++)
		memcpy(&video->ram[video_cell(col, row + y)],
		       &before.ram[video_cell(from_col, from_row + y)], width * 2);
}

/* Returns eight pixels in the low byte, and their attribute in the high byte. */
static uint16_t eight_pixels(const struct video *video, const uint8_t *image, bool blink,
			     unsigned int col, unsigned int y)
{
	const uint8_t *cell = &video->ram[video_cell(col, y / video->height)];
	unsigned int line = y % video->height;

	blink &= video->cursor && col == video->col && y / TEXT_HEIGHT == video->row;
	switch (video->mode) {
	case MODE_TEXT:
		return cell[1] << 8 | font[line * 256 + (blink ? '_' : cell[0])];
	case MODE_IMAGE:
		return video->ram[y / 8 * SERVGA_COLUMNS + col] << 8 |
		       (image ? image[y * SERVGA_COLUMNS + col] : 0);
	case MODE_PLOT:
		return video->attr << 8 | video->ram[y * SERVGA_COLUMNS + col];
	case MODE_CELL:
		if (y / video->height >= video_rows(video))
			return 0;
		return cell[1] << 8 | video->ram[video_tile(video, cell[0], line)];
	default:
		return 0;
	}
}

/* @image is image mode's pixels, or NULL. The screenshot has each of the mode's lines once. */
void video_render(const struct video *video, const uint8_t *image, bool blink,
		  struct emu_screenshot *shot)
{
	uint32_t *pixel = shot->pixel;

	shot->width = VIDEO_WIDTH;
	shot->height = video_lines(video);
	for (unsigned int y = 0; y < shot->height; y++) {
		for (unsigned int col = 0; col < SERVGA_COLUMNS; col++) {
			uint16_t eight = video->dark ? 0 :
						       eight_pixels(video, image, blink, col, y);
			uint32_t colours[] = { video_colour(eight >> 12),
					       video_colour(eight >> 8) };

			for (int bit = 7; bit >= 0; bit--)
				*pixel++ = colours[eight >> bit & 1];
		}
	}
}

static uint16_t plot_audit(const struct video *video, unsigned int part, long *cycles)
{
	uint16_t crc = emu_crc(SERVGA_CRC_INIT, SERVGA_LINES / PLOT_HEIGHT);

	crc = emu_crc(emu_crc(crc, video->dark), video->attr);
	for (unsigned int y = part; y < PLOT_HEIGHT; y += SERVGA_AUDIT_PARTS) {
		for (unsigned int col = 0; col < SERVGA_COLUMNS; col++)
			crc = emu_crc(crc, video->ram[y * SERVGA_COLUMNS + col]);
		*cycles -= CYCLES_CRC * SERVGA_COLUMNS;
	}
	return crc;
}

/* Returns the audit, the CRC of one part of the memory, and deducts its cost from @cycles. */
uint16_t video_audit(const struct video *video, unsigned int part, long *cycles)
{
	unsigned int height = video->mode == MODE_CELL ? video->height : 0;
	uint8_t layout = height && video->doubled ? height + SERVGA_LAYOUT_DOUBLED : height;
	uint16_t crc = emu_crc(emu_crc(SERVGA_CRC_INIT, layout), video->dark);

	if (video->mode == MODE_PLOT)
		return plot_audit(video, part, cycles);
	for (unsigned int row = part; height && row < video_rows(video);
	     row += SERVGA_AUDIT_PARTS) {
		for (size_t at = video_cell(0, row); at < video_cell(0, row + 1); at++)
			crc = emu_crc(crc, video->ram[at]);
		*cycles -= CYCLES_CRC * SERVGA_COLUMNS * 2;
	}
	for (unsigned int tile = part; tile < SERVGA_TILES; tile += SERVGA_AUDIT_PARTS) {
		for (unsigned int line = 0; line < height; line++)
			crc = emu_crc(crc, video->ram[video_tile(video, tile, line)]);
		*cycles -= CYCLES_CRC * height;
	}
	return crc;
}

static void dump_rows(const uint8_t *ram, unsigned int rows, unsigned int bytes, FILE *out)
{
	for (unsigned int n = 0; n < rows * bytes; n++)
		fprintf(out, "%02x%s", ram[n], (n + 1) % bytes ? "" : "\n");
}

/* Prints the mode, then the memory row by row, then any tiles one by one. */
void video_dump(const struct video *video, FILE *out)
{
	switch (video->mode) {
	case MODE_TEXT:
		fputs("mode text\n", out);
		dump_rows(video->ram, TEXT_ROWS, 2 * SERVGA_COLUMNS, out);
		break;
	case MODE_IMAGE:
		fputs("mode image\n", out);
		dump_rows(video->ram, IMAGE_ROWS, SERVGA_COLUMNS, out);
		break;
	case MODE_PLOT:
		fputs("mode plot\n", out);
		dump_rows(video->ram, PLOT_HEIGHT, SERVGA_COLUMNS, out);
		break;
	case MODE_CELL:
		fprintf(out, "mode cell %u%s\n", video->height, video->doubled ? " doubled" : "");
		dump_rows(video->ram, video_rows(video), 2 * SERVGA_COLUMNS, out);
		for (unsigned int tile = 0; tile < SERVGA_TILES; tile++) {
			for (unsigned int line = 0; line < video->height; line++)
				fprintf(out, "%02x", video->ram[video_tile(video, tile, line)]);
			fputc('\n', out);
		}
		break;
	default:
		fputs("mode store\n", out);
	}
}
