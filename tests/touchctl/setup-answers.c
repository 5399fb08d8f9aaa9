/* The forms in which people type the answers to setup's questions. */
#include "support/harness.h"
#include "touchctl/setup/answers.h"

static const char *const sizes[] = {
	"320x480",	 "320X480",
	"320*480",	 "320 x 480",
	"320×480",	 "320 × 480",
	"320,480",	 "320, 480",
	"320 480",	 "320/480",
	"320 BY 480",	 " 320x480 px ",
	"320px x 480px", "320\u00A0x\u00A0480 pixels",
};

TEST_EACH(a_size_has_many_spellings, ARRAY_SIZE(sizes))
{
	int64_t width = 0;
	int64_t height = 0;

	ck_assert_msg(answer_parse_size(sizes[_i], &width, &height), "%s", sizes[_i]);
	ck_assert_int_eq(width, 320);
	ck_assert_int_eq(height, 480);
}

static const char *const not_sizes[] = {
	"",	      "320",	  "320x",     "x480", "320xx480",
	"320x480x16", "-320x480", "320x-480", "3.5",  "43x58 mm",
};

TEST_EACH(anything_else_is_no_size, ARRAY_SIZE(not_sizes))
{
	int64_t width = 0;
	int64_t height = 0;

	ck_assert_msg(!answer_parse_size(not_sizes[_i], &width, &height), "%s", not_sizes[_i]);
}

TEST(a_square_is_a_rectangle_and_a_circle_is_round)
{
	enum panel_shape shape;

	ck_assert(answer_parse_shape("SQUARE", &shape) && shape == SHAPE_RECTANGLE);
	ck_assert(answer_parse_shape("Circle", &shape) && shape == SHAPE_ROUND);
	ck_assert(answer_parse_shape("rect", &shape) && shape == SHAPE_RECTANGLE);
	ck_assert(answer_parse_shape("round", &shape) && shape == SHAPE_ROUND);
	ck_assert(!answer_parse_shape("r", &shape));
}

TEST(a_line_may_be_absent_in_several_words)
{
	ck_assert(answer_is_no_line("None") && answer_is_no_line("N") && answer_is_no_line("-"));
	ck_assert(!answer_is_no_line("GPIO17") && !answer_is_no_line("0"));
}
