/* panelctl timing */
#include <stdlib.h>
#include <string.h>

#include "base/cli.h"
#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "config/profile.h"
#include "display/video-text.h"
#include "panelctl/input.h"

enum timing_format {
	FORMAT_TABLE,
	FORMAT_MODELINE,
	FORMAT_OVERLAY,
	FORMAT_DEVICE_TREE,
	FORMAT_ALL,
};

static const char *const format_names[] = {
	[FORMAT_TABLE] = "table",     [FORMAT_MODELINE] = "modeline", [FORMAT_OVERLAY] = "overlay",
	[FORMAT_DEVICE_TREE] = "dts", [FORMAT_ALL] = "all",	      NULL,
};

static const struct {
	const char *heading;
	void (*write)(const struct video_info *info, FILE *out);
} formats[FORMAT_ALL] = {
	[FORMAT_TABLE] = { NULL, video_write_table },
	[FORMAT_MODELINE] = { "For X11", video_write_modeline },
	[FORMAT_OVERLAY] = { "For a Raspberry Pi's config.txt", video_write_overlay },
	[FORMAT_DEVICE_TREE] = { "For a device tree", video_write_device_tree },
};

static bool applies(enum timing_format format, const struct video_mode *mode)
{
	return format != FORMAT_OVERLAY || mode->link == LINK_RGB;
}

static struct video_info without_notes(const struct video_info *info)
{
	return (struct video_info){ info->mode, info->label, { "", "" } };
}

static void print_all(const struct video_info *info)
{
	const struct video_info bare = without_notes(info);

	video_write_table(info, stdout);
	for (enum timing_format format = FORMAT_MODELINE; format < FORMAT_ALL; format++) {
		if (!applies(format, info->mode))
			continue;
		printf("\n%s (--format %s):\n\n", formats[format].heading, format_names[format]);
		formats[format].write(&bare, stdout);
	}
}

static void print_axis_json(const char *key, const struct video_axis *axis, struct json *json)
{
	json_begin_object(json, key);
	json_integer(json, "active", axis->active);
	json_integer(json, "front_porch", axis->front_porch);
	json_integer(json, "sync", axis->sync);
	json_integer(json, "back_porch", axis->back_porch);
	json_integer(json, "total", video_axis_total(axis));
	json_bool(json, "sync_active_high", axis->sync_polarity == ACTIVE_HIGH);
	json_end_object(json);
}

static bool print_format_json(enum timing_format format, const struct video_info *info,
			      struct json *json)
{
	const struct video_info bare = without_notes(info);
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	if (out && applies(format, info->mode))
		formats[format].write(&bare, out);

	const bool done = out && fclose(out) == 0;

	json_string(json, format_names[format], done && size ? text : NULL);
	free(text);
	return done;
}

static enum exit_status print_json(const struct video_info *info)
{
	const struct video_mode *mode = info->mode;
	struct json json = { .out = stdout };
	bool ok = true;

	json_begin_object(&json, NULL);
	json_string(&json, "label", info->label[0] ? info->label : NULL);
	json_string(&json, "link", video_link_names[mode->link]);
	json_string(&json, "data_mapping", video_mapping_names[mode->mapping]);
	json_integer(&json, "clock_hz", mode->clock_hz);
	json_number(&json, "refresh_hz", video_refresh_hz(mode));
	print_axis_json("horizontal", &mode->horizontal, &json);
	print_axis_json("vertical", &mode->vertical, &json);
	json_bool(&json, "de_active_high", mode->de_polarity == ACTIVE_HIGH);
	json_bool(&json, "pixelclk_active_high", mode->clock_polarity == ACTIVE_HIGH);
	json_begin_array(&json, "notes");
	for (size_t i = 0; i < ARRAY_SIZE(info->notes); i++)
		if (info->notes[i][0])
			json_string(&json, NULL, info->notes[i]);
	json_end_array(&json);
	for (enum timing_format format = FORMAT_MODELINE; format < FORMAT_ALL; format++)
		ok &= print_format_json(format, info, &json);
	json_end_object(&json);
	if (!ok)
		log_error("out of memory");
	return ok ? EXIT_DONE : EXIT_FAILED;
}

static void describe_guesses(const struct config *config, char out[static ERROR_SIZE])
{
	static const char *const keys[] = { "hsync-active", "vsync-active", "de-active",
					    "pixelclk-active" };
	char listed[ERROR_SIZE / 2] = "";

	out[0] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (!config_display_has(config, keys[i]))
			str_append_item(listed, sizeof(listed), keys[i]);
	if (listed[0])
		str_format(out, ERROR_SIZE, "Guessed, because nothing states them: %s.", listed);
}

/* A profile has the same syntax as a configuration file, so config_load() can read it. */
static enum exit_status load(struct config *config, const struct panelctl_args *args)
{
	char profile[PATH_MAX];
	struct error error;

	if (args->operand && profile_find(args->operand, profile, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}
	if (config_load(config, args->operand ? profile : args->config, 0) < 0)
		return EXIT_CONFIG;
	if (args->operand)
		profile_name(profile, config->panel.model);
	if (config->display.video.link == LINK_DSI)
		return input_report_dsi(config);
	return config_check_video(config) < 0 ? EXIT_CONFIG : EXIT_DONE;
}

enum exit_status run_timing(const struct panelctl_args *args)
{
	enum timing_format format = FORMAT_ALL;
	char guesses[ERROR_SIZE];
	struct config config = { 0 };

	if (args->operand && args->config)
		return cli_usage_error("name a model or a configuration, not both");
	if (args->format && args->json)
		return cli_usage_error(
			"--json includes all formats, so it cannot be used with --format");
	if (args->format && input_choice("--format", args->format, format_names, &format))
		return EXIT_USAGE;

	const enum exit_status status = load(&config, args);
	const struct video_info info = { &config.display.video,
					 config.panel.part_number,
					 { config.display.timing_note, guesses } };

	if (status != EXIT_DONE)
		return status;
	describe_guesses(&config, guesses);
	if (args->json)
		return print_json(&info);
	if (!applies(format, info.mode)) {
		log_error("the Raspberry Pi's overlay is for RGB panels, and %s has an LVDS link; "
			  "use --format dts",
			  input_display_name(&config));
		return EXIT_FAILED;
	}
	if (format == FORMAT_ALL)
		print_all(&info);
	else
		formats[format].write(&info, stdout);
	return EXIT_DONE;
}
