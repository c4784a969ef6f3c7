// SPDX-License-Identifier: GPL-2.0-only
/* The console's colour themes, on the board */

#include "test.h"

#define HUES	6

/* The first eight colours of each */
static const struct theme {
	const char *name;
	uint32_t rgb[8];
} themes[] = {
	{ "Ubuntu", {
		0x010101, 0xde382b, 0x39b54a, 0xffc706, 0x006fb8, 0x762671, 0x2cb5e9, 0xcccccc } },
	{ "Solarized", {
		0x073642, 0xdc322f, 0x859900, 0xb58900, 0x268bd2, 0xd33682, 0x2aa198, 0xeee8d5 } },
	{ "Nord", {
		0x3b4252, 0xbf616a, 0xa3be8c, 0xebcb8b, 0x81a1c1, 0xb48ead, 0x88c0d0, 0xe5e9f0 } },
	{ "Tango", {
		0x2e3436, 0xcc0000, 0x4e9a06, 0xc4a000, 0x3465a4, 0x75507b, 0x06989a, 0xd3d7cf } },
	{ "Gruvbox", {
		0x282828, 0xcc241d, 0x98971a, 0xd79921, 0x458588, 0xb16286, 0x689d6a, 0xa89984 } },
	{ "Dracula", {
		0x21222c, 0xff5555, 0x50fa7b, 0xf1fa8c, 0xbd93f9, 0xff79c6, 0x8be9fd, 0xf8f8f2 } },
	{ "Catppuccin", {
		0x1e1e2e, 0xf38ba8, 0xa6e3a1, 0xf9e2af, 0x89b4fa, 0xf5c2e7, 0x94e2d5, 0xbac2de } },
	{ "a light one", {
		0xfafafa, 0xe45649, 0x50a14f, 0xc18401, 0x4078f2, 0xa626a4, 0x0184bc, 0x383a42 } },
};

/* Returns a bit for each of red, green and blue that is stronger than the weakest. */
static int hue_of(uint32_t rgb)
{
	int r = rgb >> 16, g = rgb >> 8 & 0xff, b = rgb & 0xff, weakest = min3(r, g, b);

	return (r > weakest) | (g > weakest) << 1 | (b > weakest) << 2;
}

/* Requires each source colour to be shown as one colour everywhere, and stores it in @map. */
static void read_colours(struct rig *rig, const uint32_t *palette, uint32_t map[8])
{
	const uint32_t *shown = rig_shown(rig);

	for (int colour = 0; colour < 8; colour++) {
		for (int i = 0; i < CANVAS_PIXELS; i++) {
			if (rig->canvas.pixel[i] != palette[colour])
				continue;
			if (map[colour] == UINT32_MAX)
				map[colour] = shown[i];
			assert_int_equal(shown[i], map[colour]);
		}
	}
}

static void six_colours_stay_six(void **state)
{
	const struct theme *theme = *state;
	struct rig *rig = rig_new((struct rig_setup){ .baud = 230400 });
	uint32_t palette[16], map[8];
	static struct font font;
	struct term term;

	memcpy(palette, theme->rgb, sizeof(theme->rgb));
	memcpy(palette + 8, theme->rgb, sizeof(theme->rgb));
	memset(map, 0xff, sizeof(map));
	data_font(&font, 16);
	term_init(&term, &rig->canvas, &font);
	term.palette = palette;
	rig_set_console(rig, &term);
	canvas_fill(&rig->canvas, WHOLE_SCREEN, palette[0]);
	assert_true(rig_sync(rig));
	read_colours(rig, palette, map);

	for (int colour = 1; colour < 8; colour++) {
		char line[64];

		term_write(&term, line, sprintf(line, "\033[3%dmWords #@ \033[7m reversed \033[m\r\n",
						colour));
	}
	assert_true(rig_sync(rig));
	read_colours(rig, palette, map);
	for (int colour = 1; colour <= HUES; colour++)
		assert_int_equal(hue_of(map[colour]), colour);
	assert_int_equal(hue_of(map[0]), 0);
	assert_int_equal(hue_of(map[7]), 0);
	assert_int_not_equal(map[0], map[7]);
	finish_clean(rig);
}

int main(void)
{
	struct CMUnitTest tests[ARRAY_SIZE(themes)];

	for (size_t i = 0; i < ARRAY_SIZE(themes); i++)
		tests[i] = (struct CMUnitTest){
			.name = themes[i].name,
			.test_func = six_colours_stay_six,
			.initial_state = (void *)&themes[i],
		};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
