// SPDX-License-Identifier: GPL-2.0-only
/* The models that run an image: their shortcuts, boot and USB host, and the files that they refuse */

#include <sys/wait.h>
#include <unistd.h>

#include "uf2_pair.h"

#define BLOCK		512
#define BLOCK_DATA	32

static char folder[32], uf2_path[64], sym_path[64];

/* Returns the signature of a boot, and of a session that uses every kind of drawing. */
static uint64_t signature(const struct emu_model *chip, bool usb, bool stepped)
{
	static const uint8_t drawing[] = {
		SERVGA_OP_ATTR, 0x1e, SERVGA_OP_FONT, 5, 7,
		SERVGA_OP_TILES, 0x90, 0x68, 0x30, 0xa8, 0x10, 0xf8, 0x50, SERVGA_OP_FILL, 30, 9, 0,
		SERVGA_OP_BLIT, PAIR(0, 0), PAIR(101, 40), PAIR(7, 3),
		SERVGA_OP_OPEN, PAIR(3, 50), PAIR(50, 9), 2, 0, SERVGA_OP_PIXELS, 7, 0x1b, 0xc6,
		SERVGA_PIXELS_COPY | 30, 99, 0xfb, 0, SERVGA_PIXELS_ABOVE | 30, 200,
	};
	uint64_t result;

	pico_choose("vga-demo-base", usb);
	pico_setup.stepped = stepped;
	talk_start(&image, chip);
	open_session(&image);
	if (chip == &emu_pico2_uf2)
		OPS(&image, SERVGA_OP_SCREEN, usb ? 0 : 5, usb ? 8 : 4);
	talk_packet(&image, drawing, sizeof(drawing));
	talk_message(&image, BYTES("\xf5\x03"));
	talk_drain(&image);
	assert_true(talk_heard(&image, SERVGA_REPORT, image.seq));
	talk_video_frames(&image, 2);
	result = uf2_probe(image.display)->signature + uf2_probe(image.display)->line_work;
	talk_end(&image);
	return result;
}

CASE(the_shortcuts_move_no_edge_and_no_byte_by_a_cycle)
{
	for (int n = 0; n < 4; n++) {
		const struct emu_model *chip = n / 2 ? &emu_pico2_uf2 : &emu_uf2;

		assert_int_equal(signature(chip, n % 2, false), signature(chip, n % 2, true));
	}
}

CASE(it_is_busy_until_it_has_enumerated_and_while_it_has_work)
{
	pico_choose("vga-demo-base", true);
	talk_start(&image, &emu_uf2);
	/* The host debounces for 100 ms, resets for 10, and lets the device recover for 10. */
	assert_in_range(image.display->now, 120 * MS, 180 * MS);
	talk_bytes(&image, BYTES("\033?"));
	while (emu_uf2.busy(image.display))
		emu_uf2.run(image.display, image.display->now + MS / 10);
	assert_true(talk_heard(&image, SERVGA_IDENT, SERVGA_ID_SIZE_3));

	emu_uf2.bus_reset(image.display);
	emu_uf2.run(image.display, image.display->now + 20 * MS);
	assert_true(emu_uf2.busy(image.display));
	emu_uf2.run(image.display, image.display->now + 10 * MS);
	assert_false(emu_uf2.busy(image.display));
	talk_end(&image);
}

static void write_file(const char *path, const void *bytes, size_t size)
{
	FILE *file = fopen(path, "wb");

	assert_non_null(file);
	assert_int_equal(fwrite(bytes, 1, size, file), size);
	assert_int_equal(fclose(file), 0);
}

/* Copies release 0.2's files, with one byte of the image inverted and its end cut off. */
static void copy_image(size_t wrong_byte, size_t cut)
{
	size_t size;
	char *bytes = data_read(RELEASED_UF2, &size);

	bytes[wrong_byte] ^= 0xff;
	write_file(uf2_path, bytes, size - cut);
	free(bytes);
	bytes = data_read(RELEASED "servga-pico-vga-demo-base.sym", &size);
	write_file(sym_path, bytes, size);
	free(bytes);
	pico_choose("vga-demo-base", false);
	pico_setup.firmware = uf2_path;
}

static void ignore_byte(void *context __always_unused, uint8_t byte __always_unused)
{
}

/* The ROM runs the first 256 bytes of flash only if their last four are their CRC. */
CASE(the_boot_rom_refuses_a_second_stage_with_a_wrong_crc)
{
	for (int in_padding = 0; in_padding < 2; in_padding++) {
		struct emu_display *display;

		copy_image(BLOCK_DATA + (in_padding ? 256 : 255), 0);
		display = emu_display_new(&emu_uf2, ignore_byte, NULL);
		emu_uf2.power_on(display);
		emu_uf2.run(display, 60 * MS);
		assert_int_equal(uf2_probe(display)->monitor.frames > 0, in_padding);
		emu_display_free(display);
	}
}

/* Requires that making the display ends the program with a message. */
static void assert_refused(const char *expected)
{
	char message[256] = "";
	int ends[2], status;
	FILE *errors;
	pid_t child;

	assert_int_equal(pipe(ends), 0);
	fflush(NULL);
	child = fork();
	if (!child) {
		dup2(ends[1], STDERR_FILENO);
		emu_display_new(&emu_uf2, ignore_byte, NULL);
		_exit(EXIT_SUCCESS);
	}
	close(ends[1]);
	errors = fdopen(ends[0], "r");
	assert_non_null(fgets(message, sizeof(message), errors));
	assert_int_equal(waitpid(child, &status, 0), child);
	fclose(errors);
	assert_true(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FAILURE);
	if (!strstr(message, expected))
		fail_msg("the message is %s", message);
}

CASE(a_missing_or_damaged_file_is_named)
{
	copy_image(0, 0);
	assert_refused("image.uf2 is not a UF2 file");
	copy_image(28, 0);
	assert_refused("image.uf2 is not for the RP2040");
	copy_image(3 * BLOCK + 15, 0);
	assert_refused("image.uf2 is damaged in block 3");
	copy_image(BLOCK_DATA + 256, 100);
	assert_refused("image.uf2 is damaged: it has");
	copy_image(BLOCK_DATA + 256, BLOCK);
	assert_refused("image.uf2 is damaged: it has");

	copy_image(BLOCK_DATA + 256, 0);
	write_file(sym_path, BYTES("main 10000100\n"));
	assert_refused("image.sym has no variable 'decoder'");
	unlink(sym_path);
	assert_refused("image.sym, which must lie beside the image");
	unlink(uf2_path);
	assert_refused("image.uf2: No such file");
}

static int make_folder(void **state __always_unused)
{
	snprintf(folder, sizeof(folder), "/tmp/servga-uf2-XXXXXX");
	if (!mkdtemp(folder))
		return -1;
	snprintf(uf2_path, sizeof(uf2_path), "%s/image.uf2", folder);
	snprintf(sym_path, sizeof(sym_path), "%s/image.sym", folder);
	return 0;
}

static int remove_folder(void **state __always_unused)
{
	unlink(uf2_path);
	unlink(sym_path);
	return rmdir(folder);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_shortcuts_move_no_edge_and_no_byte_by_a_cycle),
		cmocka_unit_test(it_is_busy_until_it_has_enumerated_and_while_it_has_work),
		cmocka_unit_test(the_boot_rom_refuses_a_second_stage_with_a_wrong_crc),
		cmocka_unit_test(a_missing_or_damaged_file_is_named),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);
	return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
