/* State and helpers shared by the questions*.c files and discover.c. */
#pragma once

#include "touchctl/catalog.h"
#include "touchctl/probe/chip-search.h"
#include "touchctl/setup/questions.h"
#include "touchctl/term/prompt.h"

#define NO_LINE "none"

/* What the search of the bus has found. */
struct discovery {
	struct scan_result chip; /* chip.match is MATCH_NONE unless one was identified */
	bool needs_address;
	/* The likely family of a chip that the user declined to probe, or NULL. */
	const struct chip_family *suspected_family;
	bool old_panel_suspect;
};

struct setup_questions {
	struct touchctl_options
		*options; /* a flag is cleared so that its question is asked again */
	struct config_edit *edit;
	struct config old;
	struct catalog catalog;
	/* The answers so far. The bus is a path, and each is empty until it has been answered. */
	char bus[TERM_LINE_SIZE];
	char int_gpio[TERM_LINE_SIZE];
	char reset_gpio[TERM_LINE_SIZE];
	const struct chip_family *family_without_profile; /* NULL if a model was chosen */
	struct discovery found;
	struct error error;
};

struct question {
	const char *text;
	const char *flag;
	const char *flag_value;	   /* NULL if the flag was not given */
	const char *default_value; /* empty if there is none */
	/* Validates an answer and stores it in the edit. */
	int (*handle)(struct setup_questions *questions, const char *reply);
	const char *hint; /* to print after a wrong answer at the prompt, or NULL */
};

/* Returns true if the user will be prompted. `flag_value` is NULL if the flag was not given. */
bool questions_will_prompt(const struct setup_questions *questions, const char *flag_value);

/*
 * Prompts until the answer is valid. If the flag was given, or setup is not interactive, uses the
 * flag's value or the default instead.
 */
int questions_ask(struct setup_questions *questions, const struct question *question);

/* Validates the value and stores it in the edit. NULL comments the key out. */
int questions_set(struct setup_questions *questions, const char *section, const char *key,
		  const char *value);

/* The steps, in order. On failure, each returns a negative errno and sets questions->error, unless
 * it is -ECANCELED. */

/* questions-wiring.c */
int ask_bus(struct setup_questions *questions);
int ask_lines(struct setup_questions *questions);

/* discover.c */
int search_for_chip(struct setup_questions *questions);

/* questions-panel.c */
int ask_panel(struct setup_questions *questions);
int ask_size(struct setup_questions *questions);
int ask_shape(struct setup_questions *questions);
