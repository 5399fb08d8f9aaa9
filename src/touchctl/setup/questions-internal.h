/* What the files of the interview share. */
#pragma once

#include "touchctl/catalog.h"
#include "touchctl/setup/discover.h"
#include "touchctl/setup/questions.h"
#include "touchctl/term/prompt.h"

#define NO_LINE "none"

struct interview {
	const struct request *request;
	struct config_edit *edit;
	struct config old;
	struct catalog catalog;
	char bus[TALK_LINE_SIZE];
	char int_gpio[TALK_LINE_SIZE];
	char reset_gpio[TALK_LINE_SIZE];
	const struct chip_family *bare_family; /* of a panel that has no profile */
	struct discovery found;
	struct error error;
};

struct question {
	const char *text;
	const char *flag;
	const char *given; /* with the flag */
	const char *usual; /* empty if there is none */
	/* Puts a good answer into the edit. */
	int (*take)(struct interview *interview, const char *reply);
};

/* `given` is the value of the question's flag, or NULL. */
bool interview_will_ask(const struct interview *interview, const char *given);

/* Asks until an answer is good, or takes the flag's or the usual one. */
int interview_ask(struct interview *interview, const struct question *question);

/* Checks the value and puts it into the edit. NULL takes the key out. */
int interview_set(struct interview *interview, const char *section, const char *key,
		  const char *value);

/* The steps, in their order. Their failures are in interview->error. */

/* questions-wiring.c */
int ask_bus(struct interview *interview);
int ask_lines(struct interview *interview);

/* questions-panel.c */
int search_for_chip(struct interview *interview);
int ask_panel(struct interview *interview);
int ask_size(struct interview *interview);
int ask_shape(struct interview *interview);
