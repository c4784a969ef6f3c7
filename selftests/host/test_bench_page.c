// SPDX-License-Identifier: GPL-2.0-only
/* How the benchmark lays out its tables, and writes them into a page of the manual */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bench/page.h"
#include "bench/table.h"
#include "test.h"

#define PAGE		"page.rst"
#define BEGIN(name)	".. servga-bench begin " name "\n"
#define END		".. servga-bench end\n"
#define BOTH		BEGIN("one") END BEGIN("two") END

static const struct page_region both[] = { { "one", "new 1\n" }, { "two", "new 2\n" } };
static char folder[32];

static void put_page(const char *text)
{
	FILE *out = fopen(PAGE, "w");

	assert_non_null(out);
	fputs(text, out);
	assert_int_equal(fclose(out), 0);
}

static void assert_holds(FILE *in, const char *expected)
{
	char text[512] = "";

	assert_non_null(in);
	rewind(in);
	assert_in_range(fread(text, 1, sizeof(text) - 1, in), 0, sizeof(text) - 2);
	fclose(in);
	assert_string_equal(text, expected);
}

static void assert_page(const char *expected)
{
	assert_holds(fopen(PAGE, "r"), expected);
	assert_int_equal(access(PAGE ".new", F_OK), -1);
}

/* Requires that @call fails, and prints just that one message. */
static void assert_refused(bool (*call)(const char *, const struct page_region *, size_t),
			   const char *message)
{
	int saved = dup(STDERR_FILENO);
	FILE *said = tmpfile();
	char line[256];
	bool succeeded;

	assert_non_null(said);
	dup2(fileno(said), STDERR_FILENO);
	succeeded = call(PAGE, both, ARRAY_SIZE(both));
	dup2(saved, STDERR_FILENO);
	close(saved);

	assert_false(succeeded);
	snprintf(line, sizeof(line), "test_bench_page: %s\n", message);
	assert_holds(said, line);
}

CASE(a_table_wraps_its_headings_and_aligns_its_figures)
{
	struct table table = {};
	char *text;

	table_caption(&table, "Pico at %dx%d", 640, 480);
	table_headings(&table, "The workload|Line busy (%%)");
	table_headings(&table, "A b c d e f g h|Goal");
	table_text(&table, "prose");
	table_number(&table, 5.25001, 1);
	table_number(&table, NAN, 1);
	table_text(&table, "<= %d", 16);
	table_text(&table, "top");
	table_number(&table, 12345, 0);
	table_number(&table, 7, 0);
	table_number(&table, NAN, 0);
	text = table_finish(&table);
	assert_string_equal(text,
			    ".. table:: Pico at 640x480\n\n"
			    "   ============  =====  ===  =====\n"
			    "   The workload  Line   A b  Goal\n"
			    "                 busy   c d\n"
			    "                 (%)    e f\n"
			    "                        g h\n"
			    "   ============  =====  ===  =====\n"
			    "   prose           5.3       <= 16\n"
			    "   top           12345    7\n"
			    "   ============  =====  ===  =====\n");
	free(text);
}

CASE(only_the_regions_change_and_writing_again_changes_nothing)
{
	struct stat status;

	put_page("Title\n\n" BEGIN("two") "old\nlines\n" END "between\n" BEGIN("one") END "last");
	assert_int_equal(chmod(PAGE, 0640), 0);
	for (int pass = 0; pass < 2; pass++) {
		assert_true(page_write(PAGE, both, ARRAY_SIZE(both)));
		assert_page("Title\n\n" BEGIN("two") "\nnew 2\n\n" END "between\n"
			    BEGIN("one") "\nnew 1\n\n" END "last");
	}
	assert_int_equal(stat(PAGE, &status), 0);
	assert_int_equal(status.st_mode & 0777, 0640);
}

CASE(a_table_that_was_not_measured_keeps_its_figures)
{
	const struct page_region second[] = { { "one", NULL }, { "two", "new 2\n" } };

	put_page(BEGIN("one") "old 1\n" END BEGIN("two") "old 2\n" END);
	assert_true(page_write(PAGE, second, ARRAY_SIZE(second)));
	assert_page(BEGIN("one") "old 1\n" END BEGIN("two") "\nnew 2\n\n" END);
}

CASE(checking_a_page_does_not_write_it)
{
	put_page(BOTH);
	assert_true(page_check(PAGE, both, ARRAY_SIZE(both)));
	assert_page(BOTH);
}

CASE(a_wrong_marker_is_named_and_nothing_is_lost)
{
	static const struct {
		const char *page;
		const char *message;
	} cases[] = {
		{ BEGIN("one") "old\n" END "prose\n",
		  PAGE ": there is no '.. servga-bench begin two'" },
		{ BOTH BEGIN("three") "old\n" END,
		  PAGE ":5: '.. servga-bench begin three': the benchmark has no such table" },
		{ BOTH BEGIN("one") END,
		  PAGE ":5: '.. servga-bench begin one': the page has that table already" },
		{ BEGIN("one") "prose\n" BEGIN("two") END,
		  PAGE ":3: '.. servga-bench begin two': the table above has no end" },
		{ BEGIN("one") END BEGIN("two") "prose\n",
		  PAGE ": the table 'two' has no '.. servga-bench end'" },
		{ BOTH END,
		  PAGE ":5: '.. servga-bench end': no table has begun" },
		{ BEGIN("one") ".. servga-bench ned\n",
		  PAGE ":2: '.. servga-bench ned': a marker is 'begin NAME' or 'end'" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		put_page(cases[i].page);
		assert_refused(page_check, cases[i].message);
		assert_refused(page_write, cases[i].message);
		assert_page(cases[i].page);
	}
}

CASE(a_page_that_cannot_be_written_stays_as_it_was)
{
	put_page(BOTH);
	assert_int_equal(mkdir(PAGE ".new", 0700), 0);
	assert_refused(page_write, "cannot write " PAGE ".new: Is a directory");
	assert_int_equal(rmdir(PAGE ".new"), 0);
	assert_page(BOTH);
}

CASE(a_missing_page_is_not_made)
{
	unlink(PAGE);
	assert_refused(page_write, "cannot read " PAGE ": No such file or directory");
	assert_int_equal(access(PAGE, F_OK), -1);
}

static int enter_folder(void **state __always_unused)
{
	snprintf(folder, sizeof(folder), "/tmp/servga-page-XXXXXX");
	return !mkdtemp(folder) || chdir(folder);
}

static int remove_folder(void **state __always_unused)
{
	unlink(PAGE);
	return rmdir(folder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_table_wraps_its_headings_and_aligns_its_figures),
		cmocka_unit_test(only_the_regions_change_and_writing_again_changes_nothing),
		cmocka_unit_test(a_table_that_was_not_measured_keeps_its_figures),
		cmocka_unit_test(checking_a_page_does_not_write_it),
		cmocka_unit_test(a_wrong_marker_is_named_and_nothing_is_lost),
		cmocka_unit_test(a_page_that_cannot_be_written_stays_as_it_was),
		cmocka_unit_test(a_missing_page_is_not_made),
	};

	return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
