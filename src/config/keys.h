/* The sections and keys of a configuration. They drive parsing, checking and printing. */
#pragma once

#include "config/config.h"

struct config_section {
	size_t index;
	const char *name;
	const struct setting *keys;
	size_t offset;			  /* of the struct that the keys' offsets are in */
	const struct chip_family *family; /* if it holds that family's options */
};

/* A key of a section. */
struct config_key {
	struct config_section section;
	size_t index;
	const struct setting *setting;
};

/*
 * Gets a section by index: the fixed ones first, then one for each chip family. Returns false if
 * `index` is one past the last.
 */
bool config_section_at(size_t index, struct config_section *section);

/* Iterates over all keys of all sections. Start with a zeroed `key`. Returns false at the end. */
bool config_next_key(struct config_key *key);

bool config_find_key(const char *section, const char *name, struct config_key *key);

/* Returns which file and line set a key. */
struct config_origin config_origin_of(const struct config *config, const char *section,
				      const char *name);

/*
 * The name of a button's or gesture's key in [keys]. Buttons count from 0. GESTURE_NONE gives NULL.
 */
const char *config_button_name(unsigned int button);
const char *config_gesture_name(enum gesture gesture);

static inline size_t config_key_offset(const struct config_key *key)
{
	return key->section.offset + key->setting->offset;
}
