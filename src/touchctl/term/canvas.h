/* Draws a panel's outline and marks on it, in Braille characters or in ASCII. */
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
	char letter; /* if not 0, it is printed instead of the dots */
	uint8_t colour;
};

struct canvas {
	int columns;
	int rows;
	struct canvas_cell cells[CANVAS_MAX_ROWS][CANVAS_MAX_COLUMNS];
};

/* Makes the largest canvas with this aspect ratio (width / height) that fits the given size. */
void canvas_init(struct canvas *canvas, int columns, int rows, double aspect);

void canvas_outline(struct canvas *canvas, bool round);
void canvas_line(struct canvas *canvas, struct position from, struct position to,
		 enum colour colour);

/* Draws a disc with a letter in the middle, to show a finger or a target. */
void canvas_mark(struct canvas *canvas, struct position at, char letter, enum colour colour);

/* Prints one row, without a newline. */
void canvas_print_row(const struct canvas *canvas, int row, struct canvas_style style, FILE *out);
