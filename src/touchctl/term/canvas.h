/* A panel's outline and marks on it, drawn in Braille dots or else in ASCII. */
#pragma once

#include "touchctl/term/position.h"
#include "touchctl/term/prompt.h"

enum {
	CANVAS_MAX_COLUMNS = 300,
	CANVAS_MAX_ROWS = 100,
};

struct canvas_style {
	bool unicode;
	bool colour;
};

struct canvas_cell {
	uint8_t dots;
	char letter; /* hides the dots */
	uint8_t colour;
};

struct canvas {
	int columns;
	int rows;
	struct canvas_cell cells[CANVAS_MAX_ROWS][CANVAS_MAX_COLUMNS];
};

/* Makes it the largest that fits the room, with a width of `aspect` times its height. */
void canvas_init(struct canvas *canvas, int columns, int rows, double aspect);

void canvas_outline(struct canvas *canvas, bool round);
void canvas_line(struct canvas *canvas, struct position from, struct position to,
		 enum colour colour);

/* A finger or a target: a disc with a letter in the middle. */
void canvas_mark(struct canvas *canvas, struct position at, char letter, enum colour colour);

/* Prints no line end. */
void canvas_print_row(const struct canvas *canvas, int row, struct canvas_style style, FILE *out);
