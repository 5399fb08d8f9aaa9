/*
 * The commands that act on a chip: status, sleep, read, each family's functions and so on. The
 * running daemon carries them out, or this process if there is none.
 */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/str.h"

struct remote_request {
	const char *config;	  /* as typed; NULL for the default */
	const char *const *words; /* the command and its arguments; ends with NULL */
	bool json;
	bool yes;
	bool heat_map;
};

/* Offers the name of each, and returns whether spelling->typed is one of them. */
bool remote_has_command(struct spelling *spelling);

/* Their part of --help, with its headings. */
void remote_print_help(FILE *out);

enum exit_status remote_run(const struct remote_request *request);
