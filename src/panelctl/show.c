/* panelctl show */
#include <inttypes.h>

#include "base/json.h"
#include "base/log.h"
#include "base/utf8.h"
#include "panelctl/input.h"

#define HEADING " line  step"

enum {
	WIRE_COLUMN = 32
};

struct show_context {
	const struct input *input;
	const struct sender_spec *spec;
	const char *framing; /* NULL if it is not known */
	const char *note;
};

/*
 * The transfers for one write. `packed` is set if a controller without 9-bit words would send
 * something else.
 */
struct wires {
	struct wire plain;
	struct wire packed;
};

static bool may_pack(const struct sender_spec *spec)
{
	return spec->framing == FRAMING_9_BIT && spec->packing == PACKING_AUTO &&
	       !spec->pins.sck[0];
}

static int frame_step(struct wires *wires, const struct show_context *context,
		      const struct step *step)
{
	const struct sender_spec *spec = context->spec;
	const uint8_t *write = step_bytes(&context->input->code.steps, step);

	*wires = (struct wires){ 0 };
	if (!context->framing || step->kind != STEP_WRITE)
		return 0;

	const int r = wire_frame(&wires->plain, spec->framing, spec->packing, write, step->length);

	if (r < 0 || !may_pack(spec))
		return r;
	return wire_frame(&wires->packed, spec->framing, PACKING_NO_OPS, write, step->length);
}

static void print_wire(const struct wire *wire, enum framing framing)
{
	for (const struct burst *burst = wire->bursts; burst < wire->bursts + wire->count;
	     burst++) {
		if (framing == FRAMING_DC)
			printf(" dc=%d", burst->is_data);
		for (size_t i = 0; i < burst->count; i++)
			printf("%s%0*X", i ? " " : " [", burst->bits > BITS_IN_BYTE ? 3 : 2,
			       (unsigned int)burst->words[i]);
		putchar(']');
	}
}

static void print_step(const struct show_context *context, const struct step *step,
		       const struct wires *wires)
{
	const uint8_t *write = step_bytes(&context->input->code.steps, step);
	int column = step->line ? printf("%5u  ", step->line) : printf("    -  ");

	if (step->kind == STEP_DELAY)
		printf("delay %" PRIu32 " ms", step->delay_ms);
	for (size_t i = 0; i < step->length; i++)
		column += printf("%s %02X", i ? "" : "write", write[i]);
	if (wires->plain.count)
		printf("%*s", column < WIRE_COLUMN ? WIRE_COLUMN - column : 1, "");
	print_wire(&wires->plain, context->spec->framing);
	if (wires->packed.count)
		fputs(" or", stdout);
	print_wire(&wires->packed, context->spec->framing);
	putchar('\n');
}

static void print_wire_json(const char *key, const struct wire *wire, enum framing framing,
			    struct json *json)
{
	if (wire->count == 0)
		return;
	json_begin_array(json, key);
	for (const struct burst *burst = wire->bursts; burst < wire->bursts + wire->count;
	     burst++) {
		json_begin_object(json, NULL);
		json_integer(json, "bits", burst->bits);
		if (framing == FRAMING_DC)
			json_integer(json, "dc", burst->is_data);
		json_begin_array(json, "words");
		for (size_t i = 0; i < burst->count; i++)
			json_integer(json, NULL, burst->words[i]);
		json_end_array(json);
		json_end_object(json);
	}
	json_end_array(json);
}

static void print_step_json(const struct show_context *context, const struct step *step,
			    const struct wires *wires, struct json *json)
{
	const uint8_t *write = step_bytes(&context->input->code.steps, step);

	json_begin_object(json, NULL);
	if (step->line)
		json_integer(json, "line", step->line);
	if (step->kind == STEP_DELAY) {
		json_integer(json, "delay_ms", step->delay_ms);
	} else {
		json_integer(json, "command", write[0]);
		json_begin_array(json, "data");
		for (size_t i = 1; i < step->length; i++)
			json_integer(json, NULL, write[i]);
		json_end_array(json);
	}
	print_wire_json("wire", &wires->plain, context->spec->framing, json);
	print_wire_json("packed", &wires->packed, context->spec->framing, json);
	json_end_object(json);
}

/* Prints text if `json` is NULL. */
static int print_steps(const struct show_context *context, struct json *json)
{
	const struct steps *steps = &context->input->code.steps;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < steps->count; i++) {
		struct wires wires;

		r = frame_step(&wires, context, &steps->list[i]);
		if (r >= 0 && json)
			print_step_json(context, &steps->list[i], &wires, json);
		else if (r >= 0)
			print_step(context, &steps->list[i], &wires);
		wire_free(&wires.plain);
		wire_free(&wires.packed);
	}
	return r;
}

static void print_settings(const struct show_context *context)
{
	const struct sender_spec *spec = context->spec;

	if (spec->reset_gpio[0])
		printf("Reset: %s low for %" PRId32 " us, then %" PRId32 " ms of delay.\n",
		       spec->reset_gpio, spec->reset_pulse_us, spec->reset_delay_ms);
	if (!context->framing) {
		puts("To see the words on the wire, set framing under [display] or give "
		     "--framing.");
		return;
	}
	printf("Framing %s, SPI mode %" PRId32 ", %" PRId32 " Hz. Each [ ] is one chip select.\n",
	       context->framing, spec->mode, spec->speed_hz);
	if (may_pack(spec))
		puts("The bytes after 'or' are sent if the controller has no 9-bit words.");
}

/* Prints what was taken from the file, such as ", function init at line 40". */
static void print_selection(const struct init_code *code)
{
	char name[sizeof("\\xNN") * SEQUENCE_NAME_SIZE];

	if (code->sequence[0])
		printf(", %s %s", code->sequence_is_table ? "table" : "function",
		       utf8_printable(name, sizeof(name), code->sequence));
	if (code->sequence[0] && code->sequence_line)
		printf(" at line %u", code->sequence_line);
	if (code->table[0] && !(code->sequence[0] && code->sequence_is_table))
		printf(", table %s", utf8_printable(name, sizeof(name), code->table));
	if (code->layout)
		printf(", layout %s", code->layout);
}

static int print_text(const struct show_context *context)
{
	const struct input *input = context->input;
	const struct init_code *code = &input->code;
	char path[PATH_MAX];

	if (!input->path) {
		printf("%s needs no init code\n", input_display_name(&input->config));
		return 0;
	}
	printf("%s (%s", utf8_printable(path, sizeof(path), input->path), code->format);
	print_selection(code);
	printf("): %zu write%s, %" PRIu32 " ms of delays.\n", code->steps.writes,
	       code->steps.writes == 1 ? "" : "s", code->steps.delay_ms);
	print_settings(context);
	if (context->note)
		puts(context->note);
	if (context->framing)
		printf("\n%-*s wire\n", WIRE_COLUMN, HEADING);
	else
		puts("\n" HEADING);
	return print_steps(context, NULL);
}

static int print_json(const struct show_context *context)
{
	const struct init_code *code = &context->input->code;
	const struct sender_spec *spec = context->spec;
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_string(&json, "file", context->input->path);
	json_string(&json, "form", code->format);
	json_string(&json, "sequence", code->sequence[0] ? code->sequence : NULL);
	if (code->sequence_line)
		json_integer(&json, "sequence_line", code->sequence_line);
	else
		json_string(&json, "sequence_line", NULL);
	json_string(&json, "table", code->table[0] ? code->table : NULL);
	json_string(&json, "layout", code->layout);
	json_string(&json, "note", context->note);
	json_string(&json, "framing", context->framing);
	json_integer(&json, "mode", spec->mode);
	json_integer(&json, "speed_hz", spec->speed_hz);
	if (spec->reset_gpio[0]) {
		json_integer(&json, "reset_pulse_us", spec->reset_pulse_us);
		json_integer(&json, "reset_delay_ms", spec->reset_delay_ms);
	}
	json_begin_array(&json, "steps");

	const int r = print_steps(context, &json);

	json_end_array(&json);
	json_end_object(&json);
	return r;
}

enum exit_status run_show(const struct panelctl_args *args)
{
	struct input input;
	enum framing framing = FRAMING_REG_VALUE;

	if (args->framing &&
	    input_choice("--framing", args->framing, display_framing_names, &framing))
		return EXIT_USAGE;

	const enum exit_status status = input_load(&input, args);
	struct display_config *display = &input.config.display;
	struct show_context context = { .input = &input, .spec = &display->sender };

	if (status != EXIT_DONE)
		return status;
	if (args->framing)
		display->sender.framing = framing;
	if (args->framing || config_display_has(&input.config, "framing"))
		context.framing = display_framing_names[display->sender.framing];
	if (!args->operand && display->init_note[0])
		context.note = display->init_note;

	const int r = (args->json ? print_json : print_text)(&context);

	steps_free(&input.code.steps);
	if (r < 0)
		log_error("out of memory");
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}
