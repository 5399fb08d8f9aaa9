/* The keys that a calibration or a rotation changes, with their old and new values. */
#pragma once

#include "base/json.h"
#include "config/edit.h"

enum {
	CHANGES_MAX = 9
};

struct change {
	const char *section;
	const char *key;
	char old_value[SETTING_TEXT_SIZE]; /* empty if the key had no value */
	char value[SETTING_TEXT_SIZE];
};

struct changes {
	struct change items[CHANGES_MAX];
	size_t count;
};

/* Lists the keys to write, so that the file of `current` gives the range and axes of `fitted`. */
void changes_list(struct changes *changes, const struct config *current,
		  const struct config *fitted);

/* Logs the old and the new values. */
void changes_log(const struct changes *changes);

/* Prints the new values on stdout, as lines of a configuration file. */
void changes_print(const struct changes *changes);

/* Adds the array "changes". */
void changes_add_json(const struct changes *changes, struct json *json);

int changes_apply(const struct changes *changes, struct config_edit *edit, struct error *error);
