#include "touchd/printer.h"

#include <libevdev/libevdev.h>
#include <stdio.h>
#include <string.h>

#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "base/utf8.h"
#include "config/keys.h"

#define TIME_FORMAT "%11.6f "

static const char *const verdicts[] = {
	[VERDICT_ACCEPTED] = "accepted",
	[VERDICT_HELD] = "held",
	[VERDICT_REJECTED] = "rejected",
	[VERDICT_FAILED] = "failed",
};

static const struct {
	enum frame_flag flag;
	const char *name;
} flag_names[] = {
	{ FRAME_NOISE, "noise" },	  { FRAME_ODD_BITS, "odd-bits" },
	{ FRAME_PALM, "palm" },		  { FRAME_WATER, "water" },
	{ FRAME_PROXIMITY, "proximity" }, { FRAME_MESSAGE, "message" },
	{ FRAME_BACKLOG, "backlog" },	  { FRAME_STALE, "stale" },
	{ FRAME_OUTSIDE, "outside" },
};

static double seconds(const struct printer *printer, usec_t time)
{
	return (double)usec_max(time - printer->origin, 0) / (double)SEC(1);
}

static struct json begin_line(const char *type)
{
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_string(&json, "type", type);
	return json;
}

static void print_chip_json(struct json *json, const struct engine_status *status)
{
	json_begin_object(json, "chip");
	json_string(json, "protocol", status->protocol);
	json_string(json, "details", status->identity.details);
	json_integer(json, "size_x", status->range.size_x);
	json_integer(json, "size_y", status->range.size_y);
	json_integer(json, "contacts", status->screen.slots);
	json_end_object(json);
}

void print_state(const struct printer *printer, const struct engine_status *status)
{
	char printable[STATUS_TEXT_SIZE];

	if (!printer->json) {
		printf(TIME_FORMAT "%s\n", seconds(printer, status->time),
		       utf8_printable(printable, sizeof(printable), status->text));
		return;
	}

	struct json json = begin_line("state");

	json_number(&json, "time", seconds(printer, status->time));
	json_string(&json, "state", touch_state_name(status->state));
	json_bool(&json, "polling", status->mode != IRQ_MODE_INTERRUPT);
	json_string(&json, "text", status->text);
	if (status->warning.text[0])
		json_string(&json, "warning", status->warning.text);
	if (status->state == STATE_RUNNING)
		print_chip_json(&json, status);
	json_end_object(&json);
}

static void print_contacts_json(struct json *json, const char *key, const struct frame *frame)
{
	json_begin_array(json, key);
	for (uint8_t i = 0; i < frame->count; i++) {
		json_begin_object(json, NULL);
		json_integer(json, "id", frame->contacts[i].id);
		json_integer(json, "x", frame->contacts[i].x);
		json_integer(json, "y", frame->contacts[i].y);
		if (frame->contacts[i].pressure)
			json_integer(json, "pressure", frame->contacts[i].pressure);
		json_end_object(json);
	}
	json_end_array(json);
}

static void print_report_json(const struct printer *printer, const struct engine_report *report)
{
	struct json json = begin_line("report");
	char raw[2 * CHIP_REPORT_SIZE + 1] = "";

	for (size_t i = 0; i < report->raw.length; i++)
		str_append(raw, sizeof(raw), "%02x", report->raw.data[i]);
	json_number(&json, "time", seconds(printer, report->time));
	json_bool(&json, "interrupt", report->by_edge);
	json_integer(&json, "register", report->raw.reg);
	json_string(&json, "raw", raw);
	json_string(&json, "verdict", verdicts[report->verdict]);
	json_string(&json, "reason", report->reason.text[0] ? report->reason.text : NULL);
	json_begin_array(&json, "flags");
	for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++)
		if (report->decoded.flags & flag_names[i].flag)
			json_string(&json, NULL, flag_names[i].name);
	json_end_array(&json);
	json_begin_array(&json, "buttons");
	for (unsigned int i = 0; i < FRAME_MAX_BUTTONS; i++)
		if (report->decoded.buttons & BIT(i))
			json_string(&json, NULL, config_button_name(i));
	json_end_array(&json);
	json_string(&json, "gesture", config_gesture_name(report->decoded.gesture));
	print_contacts_json(&json, "contacts", &report->decoded);
	print_contacts_json(&json, "mapped", &report->mapped);
	json_end_object(&json);
}

static void print_contacts(const struct frame *frame)
{
	if (!frame->count)
		fputs(" none", stdout);
	for (const struct contact *at = frame->contacts; at < frame->contacts + frame->count;
	     at++) {
		printf(" %u:%d,%d", at->id, at->x, at->y);
		if (at->pressure)
			printf("@%u", at->pressure);
	}
}

static void print_decoded(const struct engine_report *report)
{
	print_contacts(&report->decoded);
	for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++)
		if (report->decoded.flags & flag_names[i].flag)
			printf(" [%s]", flag_names[i].name);
	for (unsigned int i = 0; i < FRAME_MAX_BUTTONS; i++)
		if (report->decoded.buttons & BIT(i))
			printf(" [%s]", config_button_name(i));
	if (report->decoded.gesture)
		printf(" [gesture %s]", config_gesture_name(report->decoded.gesture));
	fputs(" ->", stdout);
	if (report->verdict == VERDICT_ACCEPTED)
		print_contacts(&report->mapped);
	else
		printf(" %s", verdicts[report->verdict]);
}

void print_report(struct printer *printer, const struct engine_report *report)
{
	const uint32_t hash = hash_bytes(report->raw.data, report->raw.length) + report->verdict +
			      ((uint32_t)report->decoded.count << CHAR_BIT);
	char printable[ERROR_SIZE];

	if (!report->by_edge && hash == printer->last_report)
		return;
	printer->last_report = hash;
	if (printer->json) {
		print_report_json(printer, report);
		return;
	}
	printf(TIME_FORMAT "%-5s ", seconds(printer, report->time),
	       report->by_edge ? "int" : "timer");
	if (report->raw.length)
		printf("0x%02x:", report->raw.reg);
	for (size_t i = 0; i < report->raw.length; i++)
		printf(" %02x", report->raw.data[i]);
	fputs(" |", stdout);
	if (report->reason.text[0])
		printf(" %s: %s", verdicts[report->verdict],
		       utf8_printable(printable, sizeof(printable), report->reason.text));
	else
		print_decoded(report);
	putchar('\n');
}

void print_screen(const struct printer *printer, const struct screen *screen)
{
	if (!printer->json) {
		printf("device '%s': %dx%d, %d slots\n", screen->name, screen->x.size,
		       screen->y.size, screen->slots);
		return;
	}

	struct json json = begin_line("device");

	json_string(&json, "name", screen->name);
	json_integer(&json, "size_x", screen->x.size);
	json_integer(&json, "size_y", screen->y.size);
	json_integer(&json, "resolution_x", screen->x.resolution);
	json_integer(&json, "resolution_y", screen->y.resolution);
	json_integer(&json, "slots", screen->slots);
	json_end_object(&json);
}

void print_events(const struct printer *printer, const struct event_batch *batch)
{
	for (size_t i = 0; i < batch->count; i++) {
		const struct input_event *event = &batch->events[i];
		const char *code = libevdev_event_code_get_name(event->type, event->code);

		if (!printer->json) {
			printf(TIME_FORMAT "%-19s %d\n", seconds(printer, batch->time), code,
			       event->value);
			continue;
		}

		struct json json = begin_line("event");

		json_number(&json, "time", seconds(printer, batch->time));
		json_string(&json, "code", code);
		json_integer(&json, "value", event->value);
		json_end_object(&json);
	}
}

bool log_new_warning(struct error *last, const struct engine_status *status)
{
	const bool is_new =
		status->warning.text[0] && strcmp(status->warning.text, last->text) != 0;

	if (is_new)
		log_warning("%s", status->warning.text);
	*last = status->warning;
	return is_new;
}
