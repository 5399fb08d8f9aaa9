/* State and helpers shared by the questions*.c files and discover.c. */
#pragma once

#include "config/values.h"
#include "touchctl/catalog.h"
#include "touchctl/probe/chip-search.h"
#include "touchctl/setup/questions.h"
#include "touchctl/term/prompt.h"

/* What the search of the bus has found. */
struct discovery {
	struct scan_result chip; /* chip.match is MATCH_NONE unless one was identified */
	bool needs_address;
	/* The likely family of a chip that was not probed or has no id, or NULL. */
	const struct chip_family *suspected_family;
	bool old_panel_suspect;
	const struct chip_family *previewed_family; /* identified before the lines were named */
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
	const struct chip_family *family;    /* NULL until the panel is chosen */
	const struct catalog_entry *profile; /* NULL unless a model was chosen */
	bool old_wiring_is_stale; /* the new profile has its own, so the file's is no default */
	struct discovery found;
	struct error error;
};

struct question {
	const char *text;
	const char *flag;
	const char *flag_value;	   /* NULL if the flag was not given */
	const char *default_value; /* empty if there is none */
	/* Validates an answer and stores it in the edit. -EAGAIN asks again without an error. */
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
/* Asks again what a panel that was chosen after these questions has made doubtful. */
int review_wiring(struct setup_questions *questions);

/* discover.c */
/* Looks for a chip without a line or a question, to learn whether it has a reset pin. */
void preview_chip(struct setup_questions *questions);
int search_for_chip(struct setup_questions *questions);

/* questions-panel.c */
int ask_known_panel(struct setup_questions *questions);
int ask_panel(struct setup_questions *questions);
int ask_size(struct setup_questions *questions);
int ask_shape(struct setup_questions *questions);
