/* Device nodes: listing them, opening them with a useful error, and detecting their removal. */
#pragma once

#include <glob.h>
#include <stdbool.h>

#include "base/error.h"

enum {
	NODE_PATH_SIZE = 128
};

#define SERVICE_USER "touchd"

/* The fix for a device node that is missing because its kernel module is. */
#define NODE_MODULE_HINT(module, option)                                                           \
	"run 'sudo modprobe " module "'. If there is no such module, the kernel lacks " option

/* Lists the matching paths in natural order, which may be none. Free `nodes` with globfree(). */
void node_list(const char *pattern, glob_t *nodes);

/*
 * Sets `error` to a description of `errnum` and its fix. `if_missing` is the fix for a missing
 * device. Returns -ENOENT for a missing device, and otherwise `errnum`.
 */
int node_error(const char *path, int errnum, const char *if_missing, struct error *error);

/* What to do if the service's user may not open the node. */
const char *node_service_access_hint(const char *path);

/* Returns a descriptor for reading and writing. */
int node_open(const char *path, const char *if_missing, struct error *error);

/*
 * Locks one byte of the node, at `offset`. Such a lock needs no shared directory, works across
 * users and sandboxes, and is released when the process exits. Fails with -EALREADY if another
 * process has it. `chip` is the name for the message.
 */
int node_claim(int fd, uint16_t offset, const char *chip, struct error *error);

/* Whether the node that `fd` was opened from has been removed. */
bool node_is_removed(int fd);
