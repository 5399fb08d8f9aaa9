#include "touchctl/profile-notes.h"

#include <string.h>

#include "base/str.h"
#include "touchctl/term/prompt.h"

#define CONFIG_TXT_INTRO "On a Raspberry Pi, config.txt needs"

void profile_describe_wiring(const struct wiring_spec *wiring, char *out, size_t size)
{
	const char *const parts[][2] = {
		{ "bus", wiring->bus },
		{ "INT", wiring->int_gpio },
		{ "RST", wiring->reset_gpio },
	};

	out[0] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (!parts[i][1][0])
			continue;
		str_append_item(out, size, parts[i][0]);
		str_append(out, size, " %s", parts[i][1]);
	}
}

void profile_notes_print(const struct panel_info *panel, FILE *out)
{
	char lines[sizeof(panel->config_txt)];
	char *rest = lines;

	str_copy(lines, sizeof(lines), panel->config_txt);
	if (lines[0])
		term_print_line(out, CONFIG_TXT_INTRO ":");
	for (const char *line; (line = strtok_r(rest, " ", &rest));)
		term_print_line(out, "    %s", line);
	if (panel->config_note[0])
		term_print_line(out, "%s", panel->config_note);
	if (panel->kernel_driver[0])
		term_print_line(out, "%s", panel->kernel_driver);
}

static void append_sentences(char *message, size_t size, const char *sentences)
{
	const size_t length = strlen(message);

	if (sentences[0])
		str_append(message, size, "%s %s", length && message[length - 1] == '.' ? "" : ".",
			   sentences);
}

void profile_notes_append(const struct panel_info *panel, char *message, size_t size)
{
	char lines[sizeof(panel->config_txt)];
	char *rest = lines;
	const char *separator = " ";

	str_copy(lines, sizeof(lines), panel->config_txt);
	if (lines[0])
		append_sentences(message, size, CONFIG_TXT_INTRO);
	for (const char *line; (line = strtok_r(rest, " ", &rest)); separator = " and ")
		str_append(message, size, "%s'%s'", separator, line);
	append_sentences(message, size, panel->config_note);
	append_sentences(message, size, panel->kernel_driver);
}
