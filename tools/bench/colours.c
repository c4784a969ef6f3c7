// SPDX-License-Identifier: GPL-2.0-only
/* How each Pico's palette serves marks and photographs at once, and 256 colours at depth 8 */

#include "emulator/screenshot.h"
#include "play_colours.h"
#include "report.h"
#include "rig/scenes.h"

#define PHOTOS	8

static struct rig_setup pico(int width, int lines)
{
	return (struct rig_setup){ .view = view_find("pico", width, lines), .usb = true };
}

static void save_page(struct rig *rig, const struct status_page *page)
{
	char path[128];

	status_draw(&rig->canvas, page, "coffee");
	rig_sync(rig);
	rig_shown(rig);
	snprintf(path, sizeof(path), OUTPUT "status-%s-%s.png", rig->setup.view->display, page->name);
	if (!screenshot_save(&rig->screenshot, path))
		exit(EXIT_FAILURE);
}

static void add_pages(struct table *table, const char *display, const struct status_page *page)
{
	for (; page->name; page++) {
		struct rig *rig = rig_new((struct rig_setup){
			.view = view_find(display, 640, 480), .usb = true,
		});
		struct status_result worst = play_status(rig, page, 0, PHOTOS);

		table_text(table, "%s", display_title(display));
		table_text(table, "%s", page->name);
		table_text(table, "%s %d", page->font, page->size);
		table_number(table, status_marks(page), 0);
		table_number(table, worst.colours, 1);
		table_number(table, worst.photo, 1);
		table_number(table, worst.disturbed, 0);
		save_page(rig, page);
		rig_free(rig);
	}
}

void report_status_pages(struct table *table)
{
	table_caption(table, "Status pages at 640x480: the worst of eight photographs");
	table_headings(table, "Display|Page|Font|Colours of marks|Error of the worst mark (CIE76)");
	table_headings(table, "PSNR of the photograph (dB)|Other pixels that it changes");
	add_pages(table, "pico", status_pages);
	add_pages(table, "pico2", rich_status_pages);
}

static void add_figure(struct table *table, const char *name, double value, int decimals,
		       const char *goal)
{
	table_text(table, "%s", name);
	table_number(table, value, decimals);
	table_text(table, "%s", goal);
}

static void add_label(struct table *table, const char *name, enum label_kind kind)
{
	unsigned int most = 0;
	int mismatches = 0;

	for (int photo = 0; photo < PHOTOS; photo++) {
		struct rig *rig = rig_new(pico(640, 480));

		most = max(most, play_label(rig, photo_name(photo), kind, &mismatches));
		rig_free(rig);
	}
	add_figure(table, name, most, 0, mismatches ? "<= 200; some pixels are wrong" : "<= 200");
}

static void add_indexed(struct table *table)
{
	struct rig *rig = rig_new(pico(320, 200));
	uint32_t palette[SERVGA_LUT_SIZE];
	static struct canvas indices;
	int mismatches;
	unsigned int bytes;

	indexed_photo(&indices, palette, "astronaut");
	rig_set_palette(rig, palette);
	rig_index(rig, &indices);
	rig_sync(rig);
	bytes = play_fade(rig, palette, &mismatches);
	add_figure(table, "256 colours at 320x200-8, fading in (wrong pixels)", mismatches, 0, "0");
	add_figure(table, "A step of that fade (bytes)", bytes, 0, "the palette");
	rig_free(rig);
}

void report_colours(struct table *table)
{
	struct rig *rig = rig_new(pico(640, 480));

	table_caption(table, "Pico: the worst case of other work that needs its palette");
	table_headings(table, "Figure|Measured|Goal");
	add_figure(table, "A photograph after another or noise, below its PSNR from cold (dB)",
		   play_history(pico(640, 480), 0, PHOTOS), 1, "<= 1.5");
	add_label(table, "A label on a box over a photograph changes colour (bytes)", LABEL_BOXED);
	add_label(table, "The same, anti-aliased (bytes)", LABEL_SMOOTH);
	add_label(table, "The same without a box, in a bitmap font (bytes)", LABEL_BARE);

	scene_colour_cube(&rig->canvas);
	rig_sync(rig);
	add_figure(table, "PSNR of 4,096 colours in flat blocks (dB)", rig_score(rig), 1, "");
	rig_free(rig);
	add_indexed(table);
}
