/* What the files of the interview share. */
#pragma once

#include "touchctl/catalog.h"
#include "touchctl/setup/discover.h"
#include "touchctl/setup/questions.h"
#include "touchctl/term/prompt.h"

#define NO_LINE "none"

struct setup_questions {
	const struct touchctl_options *options;
	struct config_edit *edit;
	struct config old;
	struct catalog catalog;
	char bus[TERM_LINE_SIZE];
	char int_gpio[TERM_LINE_SIZE];
	char reset_gpio[TERM_LINE_SIZE];
	const struct chip_family *family_without_profile; /* of a panel that has no profile */
	struct discovery found;
	struct error error;
};

struct question {
	const char *text;
	const char *flag;
	const char *flag_value;	   /* with the flag */
	const char *default_value; /* empty if there is none */
	/* Puts a good answer into the edit. */
	int (*handle)(struct setup_questions *questions, const char *reply);
};

/* `flag_value` is the value of the question's flag, or NULL. */
bool questions_will_prompt(const struct setup_questions *questions, const char *flag_value);

/* Asks until an answer is good, or takes the flag's or the usual one. */
int questions_ask(struct setup_questions *questions, const struct question *question);

/* Checks the value and puts it into the edit. NULL takes the key out. */
int questions_set(struct setup_questions *questions, const char *section, const char *key,
		  const char *value);

/* The steps, in their order. Their failures are in interview->error. */

/* questions-wiring.c */
int ask_bus(struct setup_questions *questions);
int ask_lines(struct setup_questions *questions);

/* questions-panel.c */
int search_for_chip(struct setup_questions *questions);
int ask_panel(struct setup_questions *questions);
int ask_size(struct setup_questions *questions);
int ask_shape(struct setup_questions *questions);
