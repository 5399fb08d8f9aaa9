/* Reads init code that is kept in an array, a list or a string of bytes. */
#pragma once

#include "display/formats/source/source.h"

enum {
	WAIT_FLAG = 0x80,   /* in a length */
	LONG_WAIT_MS = 500, /* what a wait of 255 means in a packed table */
};

/* What the file's own loop over a table shows. NAN where it shows nothing. */
struct table_loop {
	double flag_wait_ms; /* for WAIT_FLAG */
	double marker;	     /* a command that stands for a wait */
	double marker_wait_ms;
};

struct table {
	const struct token *name; /* the first bracket, if it has no name */
	struct range items;
	const struct layout *layout; /* the first that fits, or NULL */
	bool is_init; /* by its name or its commands; otherwise it only fits a layout */
	bool is_candidate;
	bool is_sent;
	struct table_loop loop;
	struct table *next;
	struct table *namesake;
};

/* One attempt to read a table. */
struct table_reader {
	struct source *source;
	const struct table *table;
	const struct layout *layout;
	struct steps steps;
	size_t at; /* the numbers that are left, as indexes in source.values */
	size_t end;
	struct value last; /* the number taken last; after a failure, its cause */
	size_t decimal_commands;
	bool has_failed;
	bool is_ambiguous; /* another layout fits too, and gives other steps */
	bool assumes_wait;
};

/* To add a layout, add a row to layouts[]. */
struct layout {
	const char *name;
	void (*read)(struct table_reader *reader);
	const char *fields; /* of one write; each function explains its letters */
	uint32_t wait_ms;   /* of the library's loop, for a file that does not have the loop */
};

extern const struct layout layouts[]; /* ends with an empty row */

void tables_find(struct source *source);

/* Returns the table that this token names, or begins, or NULL. */
struct table *table_of(struct source *source, const struct token *token);
struct table *table_in(struct source *source, struct range range);

/* Returns the first layout that fits, or else the one that reads furthest. Free its steps. */
struct table_reader table_read(struct source *source, const struct table *table,
			       const char *wanted);
void table_send(struct source *source, struct table *table);

/* surroundings.c */
void table_check_loop(struct source *source, const struct table *table, struct range loop);
void table_check_changes(struct source *source, const struct table *table);
void table_check_last_row(struct source *source, const struct table *table, struct steps *steps);
