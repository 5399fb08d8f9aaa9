/*
 * The syntax of the options for the init code reader. panelctl's command line and the keys under
 * [display] share it. The errors do not name the option or the key.
 */
#pragma once

#include "base/setting.h"
#include "display/formats/init-code.h"

struct line_range {
	unsigned int first;
	unsigned int last; /* 0 for the whole file */
};

/* Checks `item` and adds it to `options`, which keeps the pointer. Returns a negative errno. */
typedef int (*init_option_adder)(struct init_options *options, const char *item,
				 struct error *error);

/* Each of these two replaces an earlier define or undefine of the same name. */
int init_options_define(struct init_options *options, const char *item, struct error *error);
int init_options_undefine(struct init_options *options, const char *item, struct error *error);

int init_options_include(struct init_options *options, const char *item, struct error *error);

/* Adds each item of a comma-separated list, which is split in place. An empty list adds nothing. */
int init_options_add_list(struct init_options *options, init_option_adder add, char *list,
			  struct error *error);

/* Applies `later` on top of `options`. Lists are added, and any other option that is set wins. */
int init_options_merge(struct init_options *options, const struct init_options *later,
		       struct error *error);

/* Parses "A-B". On failure `range` is unchanged. */
int line_range_parse(struct line_range *range, const char *text, struct error *error);

/* Comma-separated lists, each kept as text in an array of char. */
extern const struct setting_type setting_defines;
extern const struct setting_type setting_undefines;
extern const struct setting_type setting_includes;

extern const struct setting_type setting_line_range; /* struct line_range */
