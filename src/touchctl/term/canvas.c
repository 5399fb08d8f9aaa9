#include "touchctl/term/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

/*
 * A Braille character has 2 by 4 dots. A terminal cell is about twice as high as it is wide, so the
 * dots are evenly spaced.
 */
enum {
	DOTS_ACROSS = 2,
	DOTS_DOWN = 4,
	BRAILLE_FIRST = 0x2800,
	UPPER_DOTS = 0x1B,
	MARK_RADIUS = 5,
	CIRCLE_SIDES = 96,
};

struct dot {
	int x;
	int y;
};

void canvas_init(struct canvas *canvas, int columns, int rows, double aspect)
{
	const double columns_per_row = aspect * DOTS_DOWN / DOTS_ACROSS;

	columns = clamp_i32(columns, 1, CANVAS_MAX_COLUMNS);
	rows = clamp_i32(rows, 1, CANVAS_MAX_ROWS);
	memset(canvas, 0, sizeof(*canvas));
	canvas->columns = clamp_i32((int32_t)lround(rows * columns_per_row), 1, columns);
	canvas->rows = clamp_i32((int32_t)lround(columns / columns_per_row), 1, rows);
}

static int scale(double fraction, int dots)
{
	return (int)lround(fmin(fmax(fraction, 0), 1) * (dots - 1));
}

static struct dot dot_at(const struct canvas *canvas, struct position position)
{
	return (struct dot){ scale(position.x, canvas->columns * DOTS_ACROSS),
			     scale(position.y, canvas->rows * DOTS_DOWN) };
}

static struct canvas_cell *cell_at(struct canvas *canvas, struct dot dot)
{
	return &canvas->cells[dot.y / DOTS_DOWN][dot.x / DOTS_ACROSS];
}

static void plot(struct canvas *canvas, struct dot dot, enum colour colour)
{
	static const uint8_t braille_bits[DOTS_DOWN][DOTS_ACROSS] = {
		{ 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 }
	};

	if (dot.x < 0 || dot.x >= canvas->columns * DOTS_ACROSS || dot.y < 0 ||
	    dot.y >= canvas->rows * DOTS_DOWN)
		return;

	struct canvas_cell *cell = cell_at(canvas, dot);

	cell->dots |= braille_bits[dot.y % DOTS_DOWN][dot.x % DOTS_ACROSS];
	cell->colour = (uint8_t)colour;
}

void canvas_line(struct canvas *canvas, struct position from, struct position to,
		 enum colour colour)
{
	const struct dot start = dot_at(canvas, from);
	const struct dot end = dot_at(canvas, to);
	const int across = end.x - start.x;
	const int down = end.y - start.y;
	const int steps = abs(across) > abs(down) ? abs(across) : abs(down);

	plot(canvas, start, colour);
	for (int i = 1; i <= steps; i++)
		plot(canvas,
		     (struct dot){ start.x + (int)lround((double)across * i / steps),
				   start.y + (int)lround((double)down * i / steps) },
		     colour);
}

static struct position outline_corner(bool round, int index)
{
	static const struct position corners[] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
	const double angle = 2 * M_PI * index / CIRCLE_SIDES;

	if (round)
		return (struct position){ (1 + cos(angle)) / 2, (1 + sin(angle)) / 2 };
	return corners[(size_t)index % ARRAY_SIZE(corners)];
}

void canvas_outline(struct canvas *canvas, bool round)
{
	for (int i = 0; i < (round ? CIRCLE_SIDES : 4); i++)
		canvas_line(canvas, outline_corner(round, i), outline_corner(round, i + 1),
			    COLOUR_FAINT);
}

void canvas_mark(struct canvas *canvas, struct position at, char letter, enum colour colour)
{
	const struct dot middle = dot_at(canvas, at);

	for (int y = -MARK_RADIUS; y <= MARK_RADIUS; y++)
		for (int x = -MARK_RADIUS; x <= MARK_RADIUS; x++)
			if (x * x + y * y < MARK_RADIUS * MARK_RADIUS)
				plot(canvas, (struct dot){ middle.x + x, middle.y + y }, colour);
	cell_at(canvas, middle)->letter = letter;
}

static char ascii_of(uint8_t dots)
{
	if (!(dots & UPPER_DOTS))
		return '.';
	return dots & ~UPPER_DOTS ? ':' : '\'';
}

static void print_cell(const struct canvas_cell *cell, bool unicode, FILE *out)
{
	char bytes[UTF8_MAX_BYTES] = "";

	if (cell->letter || !cell->dots)
		fputc(cell->letter ? cell->letter : ' ', out);
	else if (unicode)
		fwrite(bytes, 1, utf8_encode((uint32_t)BRAILLE_FIRST + cell->dots, bytes), out);
	else
		fputc(ascii_of(cell->dots), out);
}

void canvas_print_row(const struct canvas *canvas, int row, struct canvas_style style, FILE *out)
{
	const struct canvas_cell *cells = canvas->cells[row];
	uint8_t colour = COLOUR_PLAIN;
	int length = canvas->columns;

	while (length && !cells[length - 1].dots)
		length--;
	for (int i = 0; i < length; i++) {
		if (style.colour && cells[i].dots && cells[i].colour != colour) {
			colour = cells[i].colour;
			fprintf(out, "\033[0;%um", colour);
		}
		print_cell(&cells[i], style.unicode, out);
	}
	if (colour != COLOUR_PLAIN)
		fputs("\033[0m", out);
}
