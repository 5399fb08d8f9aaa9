/* Device nodes: listing them, opening them with a useful error, and noticing that they went. */
#pragma once

#include <glob.h>
#include <stdbool.h>

#include "base/error.h"

enum {
	NODE_PATH_SIZE = 128
};

/* Fills `nodes`, in natural order, for globfree(). No match is an empty list. */
void node_list(const char *pattern, glob_t *nodes);

/* Puts `errnum` in words with the fix, and returns it. `if_missing` is the fix for -ENOENT. */
int node_explain(const char *path, int errnum, const char *if_missing, struct error *error);

/* Returns a descriptor for reading and writing. */
int node_open(const char *path, const char *if_missing, struct error *error);

/* Whether the node that `fd` was opened from has been removed. */
bool node_is_gone(int fd);
