#include "touchctl/watch/scene.h"

#include "base/str.h"
#include "base/utf8.h"

#define TRAIL_TIME SEC(2)

#define CURSOR_HOME "\033[H"
#define CLEAR_TO_LINE_END "\033[K"
#define CLEAR_TO_SCREEN_END "\033[J"

enum {
	TEXT_ROWS = 3
};

static enum colour colour_of(uint8_t finger)
{
	static const enum colour colours[] = { COLOUR_CYAN,  COLOUR_YELLOW, COLOUR_MAGENTA,
					       COLOUR_GREEN, COLOUR_RED,    COLOUR_BLUE };

	return colours[finger % ARRAY_SIZE(colours)];
}

static bool has_screen(const struct scene *scene)
{
	return scene->status.screen.x.size > 1 && scene->status.screen.y.size > 1;
}

static struct position position_of(const struct scene *scene, const struct contact *contact)
{
	const struct screen *screen = &scene->status.screen;

	return (struct position){ (double)contact->x / (screen->x.size - 1),
				  (double)contact->y / (screen->y.size - 1) };
}

void scene_handle_status(void *context, const struct engine_status *status)
{
	struct scene *scene = context;

	scene->status = *status;
	scene->changed = true;
	if (status->state != STATE_RUNNING || !has_screen(scene))
		scene->frame.count = 0;
}

/* Returns the contact's number in the previous frame, or FRAME_MAX_CONTACTS if it is new. */
static uint8_t number_of(const struct scene *scene, uint8_t id)
{
	const struct contact *before = frame_find(&scene->frame, id);

	return before ? scene->numbers[before - scene->frame.contacts] : FRAME_MAX_CONTACTS;
}

static void number_fingers(struct scene *scene, const struct frame *frame)
{
	uint8_t numbers[FRAME_MAX_CONTACTS] = { 0 };
	unsigned int taken = 0;

	for (uint8_t i = 0; i < frame->count; i++) {
		numbers[i] = number_of(scene, frame->contacts[i].id);
		taken |= BIT(numbers[i]);
	}
	for (uint8_t i = 0; i < frame->count; i++) {
		if (numbers[i] == FRAME_MAX_CONTACTS)
			numbers[i] = (uint8_t)__builtin_ctz(~taken);
		taken |= BIT(numbers[i]);
	}
	for (uint8_t i = 0; i < frame->count; i++)
		scene->numbers[i] = numbers[i];
}

void scene_handle_report(void *context, const struct engine_report *report)
{
	struct scene *scene = context;
	const struct frame *frame = &report->mapped;

	rate_handle_report(&scene->rate, report);
	if (report->verdict != VERDICT_ACCEPTED || !has_screen(scene))
		return;
	scene->changed |= frame->count || scene->frame.count;
	number_fingers(scene, frame);
	for (uint8_t i = 0; i < frame->count; i++) {
		const struct contact *contact = &frame->contacts[i];
		const struct contact *before = frame_find(&scene->frame, contact->id);

		scene->strokes[scene->stroke_count++ % SCENE_STROKES] = (struct stroke){
			.from = position_of(scene, before ? before : contact),
			.to = position_of(scene, contact),
			.time = report->time,
			.finger = scene->numbers[i],
		};
	}
	scene->frame = *frame;
}

static void paint(struct scene *scene, struct canvas *canvas, usec_t now)
{
	scene->has_trails = false;
	canvas_outline(canvas, scene->shape == SHAPE_ROUND);
	for (size_t i = 0; i < scene->stroke_count && i < SCENE_STROKES; i++) {
		const struct stroke *stroke = &scene->strokes[i];

		if (now - stroke->time >= TRAIL_TIME)
			continue;
		canvas_line(canvas, stroke->from, stroke->to, colour_of(stroke->finger));
		scene->has_trails = true;
	}
	for (uint8_t i = 0; i < scene->frame.count; i++)
		canvas_mark(canvas, position_of(scene, &scene->frame.contacts[i]),
			    (char)('0' + scene->numbers[i]), colour_of(scene->numbers[i]));
}

/*
 * Leaves the last column empty. With the cursor there, CLEAR_TO_LINE_END would erase the last
 * character.
 */
static void print_truncated(const char *text, int columns, FILE *out)
{
	char safe[TERM_LINE_SIZE];
	size_t length = 0;
	uint32_t code = 0;

	utf8_printable(safe, sizeof(safe), text);
	for (int i = 1; i < columns && safe[length]; i++)
		length += utf8_decode(safe + length, &code);
	fprintf(out, "%.*s" CLEAR_TO_LINE_END, (int)length, safe);
}

static void describe_fingers(const struct scene *scene, char *out, size_t size)
{
	const struct frame *frame = &scene->frame;

	str_format(out, size, "%u finger%s, %u reports/s", frame->count,
		   frame->count == 1 ? "" : "s", rate_per_second(&scene->rate));
	for (uint8_t i = 0; i < frame->count; i++)
		str_append(out, size, "  %u:%d,%d", scene->numbers[i], frame->contacts[i].x,
			   frame->contacts[i].y);
}

void scene_draw(struct scene *scene, int columns, int rows, usec_t now, FILE *out)
{
	const struct screen *screen = &scene->status.screen;
	struct canvas canvas;
	char text[TERM_LINE_SIZE];

	canvas_init(&canvas, columns - 1, rows - TEXT_ROWS,
		    has_screen(scene) ? (double)screen->x.size / screen->y.size : 1);
	paint(scene, &canvas, now);
	scene->changed = false;
	fputs(CURSOR_HOME, out);
	if (rows > TEXT_ROWS) {
		str_format(text, sizeof(text), "%s; q quits", scene->source);
		print_truncated(text, columns, out);
		fputc('\n', out);
		print_truncated(scene->status.text, columns, out);
		fputc('\n', out);
	}
	for (int row = 0; rows > TEXT_ROWS && row < canvas.rows; row++) {
		fprintf(out, "%*s", (columns - 1 - canvas.columns) / 2, "");
		canvas_print_row(&canvas, row, scene->style, out);
		fputs(CLEAR_TO_LINE_END "\n", out);
	}
	describe_fingers(scene, text, sizeof(text));
	print_truncated(text, columns, out);
	fputs(CLEAR_TO_SCREEN_END, out);
}
