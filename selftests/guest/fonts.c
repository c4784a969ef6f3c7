// SPDX-License-Identifier: GPL-2.0-only
/* Debian's console fonts, loaded with the real setfont under the real fbcon */

#include "harness.h"
#include "rig/data.h"

#define LINES	40

/* BusyBox comes first in the path, and has a setfont of its own. */
static void set_font(const char *name)
{
	shell("/usr/bin/setfont -C /dev/tty1 " DATA_FONTS "/%s.psf", name);
}

static const char *described(const char *key)
{
	return shell_line("servgactl sync && servgactl info | grep ^%s: || true", key);
}

FIXTURE(scrolled) {
};

FIXTURE_VARIANT(scrolled) {
	const char *font;
};

FIXTURE_VARIANT_ADD(scrolled, 8x13) { "Lat15-Fixed13" };
FIXTURE_VARIANT_ADD(scrolled, 8x14) { "Lat15-Terminus14" };
FIXTURE_VARIANT_ADD(scrolled, 6x12) { "Lat15-Terminus12x6" };
FIXTURE_VARIANT_ADD(scrolled, 10x20) { "Lat15-Terminus20x10" };

FIXTURE_SETUP(scrolled)
{
	console_cold_reset();
	set_font(variant->font);
}

FIXTURE_TEARDOWN(scrolled)
{
	EXPECT_TRUE(link_is_clean());
}

/* The first pass through the text sends its glyphs, and the second is counted. */
TEST_F(scrolled, line_is_exact_and_costs_about_its_text)
{
	long text, bytes;

	shell("fold -s -w 44 LICENSE | tail -n +31 | head -n %d >/tmp/prose", LINES);
	shell("cat /tmp/prose /tmp/prose >/dev/tty0");
	ASSERT_EQ(0, monitor_mismatches(console_text()));

	bytes = console_cost_of_lines("/tmp/prose", &text);
	TH_LOG("%d scrolled lines: %ld bytes for %ld of text", LINES, bytes, text);
	EXPECT_LE(100 * bytes, (view->gamut == VIEW_CELLS ? 135 : 250) * text);
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_STREQ("screen: exact", described("screen"));
}

FIXTURE(crowded) {
};

FIXTURE_SETUP(crowded)
{
	console_reset();
}

FIXTURE_TEARDOWN(crowded)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(crowded, console_is_marked_and_reported_until_it_is_cleared)
{
	set_font("Lat15-Terminus12x6");
	shell("for n in $(seq 39); do echo $n | sha256sum | cut -c -56; done >/dev/tty0");
	EXPECT_STREQ("screen: approximate", described("screen"));
	EXPECT_NE(NULL, strstr(described("shapes"), "8 pixels wide"));
	EXPECT_GT(monitor_pixels_of(0xaa0000), 0);

	console_printf("\033[H\033[2J$ ");
	EXPECT_EQ(0, monitor_mismatches(console_text()));
	EXPECT_STREQ("screen: exact", described("screen"));
}

/* The original firmware shows its own font, so every font must give the same screen. */
FIXTURE(fixed) {
	uint32_t usual[CANVAS_MAX];
};

FIXTURE_VARIANT(fixed) {
	const char *font;
};

FIXTURE_VARIANT_ADD(fixed, debian_default) { "Lat15-Fixed16" };
FIXTURE_VARIANT_ADD(fixed, of_512_glyphs) { "Uni2-TerminusBold16" };
FIXTURE_VARIANT_ADD(fixed, of_8x8) { "Lat15-VGA8" };

static void print_characters(void)
{
	console_printf("\033[H\033[2J");
	for (char c = '!'; c <= '~'; c++)
		console_printf("%c", c);
	console_printf("\n┌─┬─┐\n├─┼─┤\n│ │ │\n└─┴─┘\n");
}

FIXTURE_SETUP(fixed)
{
	console_reset();
	shell("/usr/bin/setfont -C /dev/tty1 build/data/8x16.psf");
	print_characters();
	memcpy(self->usual, monitor_synced(), sizeof(self->usual));
	ASSERT_GT(monitor_pixels_of(0xaaaaaa), 1000);
}

FIXTURE_TEARDOWN(fixed)
{
	EXPECT_TRUE(link_is_clean());
}

TEST_F(fixed, font_shows_the_same_characters_after_setfont)
{
	set_font(variant->font);
	print_characters();
	EXPECT_EQ(0, memcmp(self->usual, monitor_synced(),
			    view->width * view->lines * sizeof(*self->usual)));
}

TEST_HARNESS_MAIN
