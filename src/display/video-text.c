#include "display/video-text.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/util.h"

#define HZ_PER_MHZ 1e6

enum {
	/* The Raspberry Pi firmware truncates longer lines in config.txt. */
	LINE_WIDTH = 79
};

/* Returns how much of `text` goes on the next line. A word longer than a line is not split. */
static size_t length_that_fits(const char *text, size_t width)
{
	if (strlen(text) <= width)
		return strlen(text);

	const char *space = memrchr(text, ' ', width + 1);

	return space ? (size_t)(space - text) : strcspn(text, " ");
}

/*
 * Adds a '.' after a backslash at the end of a line. Otherwise the C preprocessor would join the
 * next line to the comment.
 */
static void write_wrapped(const char *prefix, const char *text, FILE *out)
{
	const size_t width = LINE_WIDTH - strlen(prefix);

	for (; *text; text += strspn(text, " ")) {
		const size_t length = length_that_fits(text, width);

		fprintf(out, "%s%.*s%s\n", prefix, (int)length, text,
			length && text[length - 1] == '\\' ? "." : "");
		text += length;
	}
}

static void write_notes(const struct video_info *info, const char *prefix, FILE *out)
{
	for (size_t i = 0; i < ARRAY_SIZE(info->notes); i++)
		write_wrapped(prefix, info->notes[i], out);
}

static const char *level_name(enum polarity polarity)
{
	return polarity == ACTIVE_HIGH ? "high" : "low";
}

static void write_table_row(const char *name, const struct video_axis *axis, FILE *out)
{
	fprintf(out, "%-10s %7" PRId32 " %6" PRId32 " %5" PRId32 " %5" PRId32 " %6" PRId32 "  %s\n",
		name, axis->active, axis->front_porch, axis->sync, axis->back_porch,
		video_axis_total(axis), level_name(axis->sync_polarity));
}

void video_write_table(const struct video_info *info, FILE *out)
{
	const struct video_mode *mode = info->mode;

	fprintf(out, "%s%s%" PRId32 "x%" PRId32 " at %.2f Hz, %.9g MHz, %s (%s)\n\n", info->label,
		info->label[0] ? ": " : "", mode->horizontal.active, mode->vertical.active,
		video_refresh_hz(mode), mode->clock_hz / HZ_PER_MHZ, video_link_names[mode->link],
		video_mapping_names[mode->mapping]);
	fputs("            active  front  sync  back  total  sync level\n", out);
	write_table_row("horizontal", &mode->horizontal, out);
	write_table_row("vertical", &mode->vertical, out);
	fprintf(out, "\nData enable is active %s. The host drives data on the %s clock edge.\n",
		level_name(mode->de_polarity),
		mode->clock_polarity == ACTIVE_HIGH ? "rising" : "falling");
	write_notes(info, "", out);
}

static void write_modeline_axis(const struct video_axis *axis, FILE *out)
{
	const int32_t sync_start = axis->active + axis->front_porch;

	fprintf(out, " %" PRId32 " %" PRId32 " %" PRId32 " %" PRId32, axis->active, sync_start,
		sync_start + axis->sync, video_axis_total(axis));
}

void video_write_modeline(const struct video_info *info, FILE *out)
{
	const struct video_mode *mode = info->mode;

	write_notes(info, "# ", out);
	fprintf(out, "Modeline \"%" PRId32 "x%" PRId32 "\" %.9g", mode->horizontal.active,
		mode->vertical.active, mode->clock_hz / HZ_PER_MHZ);
	write_modeline_axis(&mode->horizontal, out);
	write_modeline_axis(&mode->vertical, out);
	fprintf(out, " %chsync %cvsync\n",
		mode->horizontal.sync_polarity == ACTIVE_HIGH ? '+' : '-',
		mode->vertical.sync_polarity == ACTIVE_HIGH ? '+' : '-');
}

static void write_overlay_axis(char letter, const struct video_axis *axis, FILE *out)
{
	fprintf(out,
		"dtparam=%cactive=%" PRId32 ",%cfp=%" PRId32 ",%csync=%" PRId32 ",%cbp=%" PRId32,
		letter, axis->active, letter, axis->front_porch, letter, axis->sync, letter,
		axis->back_porch);
	if (axis->sync_polarity == ACTIVE_LOW)
		fprintf(out, ",%csync-invert", letter);
	fputc('\n', out);
}

static bool has_size(const struct video_mode *mode)
{
	return mode->width_mm > 0 && mode->height_mm > 0;
}

void video_write_overlay(const struct video_info *info, FILE *out)
{
	const struct video_mode *mode = info->mode;

	write_notes(info, "# ", out);
	if (mode->mapping == MAPPING_RGB888)
		write_wrapped(
			"# ",
			"rgb888 takes GPIO 0 to 27 and leaves none for I2C or SPI. To keep "
			"GPIO 22 to 27, wire six bits a colour and set data-mapping = rgb666.",
			out);
	fputs("dtoverlay=vc4-kms-v3d\ndtoverlay=vc4-kms-dpi-generic\n", out);
	write_overlay_axis('h', &mode->horizontal, out);
	write_overlay_axis('v', &mode->vertical, out);
	fprintf(out, "dtparam=clock-frequency=%" PRId32 "%s%s", mode->clock_hz,
		mode->de_polarity == ACTIVE_LOW ? ",de-invert" : "",
		mode->clock_polarity == ACTIVE_LOW ? ",pixclk-invert" : "");
	/* RGB666 is the overlay's default, and has no parameter. */
	if (mode->mapping != MAPPING_RGB666)
		fprintf(out, ",%s", video_mapping_names[mode->mapping]);
	fputc('\n', out);
	if (has_size(mode))
		fprintf(out, "dtparam=width-mm=%ld,height-mm=%ld\n", lround(mode->width_mm),
			lround(mode->height_mm));
}

static void write_timing_cell(const char *prefix, const char *name, int32_t value, FILE *out)
{
	fprintf(out, "\t\t\t%s%s = <%" PRId32 ">;\n", prefix, name, value);
}

static void write_timing_axis(const char *letter, const struct video_axis *axis, FILE *out)
{
	write_timing_cell(letter, "active", axis->active, out);
	write_timing_cell(letter, "front-porch", axis->front_porch, out);
	write_timing_cell(letter, "sync-len", axis->sync, out);
	write_timing_cell(letter, "back-porch", axis->back_porch, out);
	write_timing_cell(letter, "sync-active", axis->sync_polarity == ACTIVE_HIGH, out);
}

static void write_label(const char *label, FILE *out)
{
	fputs("\t\tlabel = \"", out);
	for (; *label; label++)
		fprintf(out, "%s%c", strchr("\"\\", *label) ? "\\" : "", *label);
	fputs("\";\n", out);
}

void video_write_device_tree(const struct video_info *info, FILE *out)
{
	const struct video_mode *mode = info->mode;

	write_notes(info, "// ", out);
	fputs("// Add the board's power-supply and backlight, and join panel_in to its output.\n"
	      "/dts-v1/;\n\n/ {\n\tpanel {\n",
	      out);
	fprintf(out, "\t\tcompatible = \"panel-%s\";\n", mode->link == LINK_LVDS ? "lvds" : "dpi");
	if (info->label[0])
		write_label(info->label, out);
	if (has_size(mode))
		fprintf(out, "\t\twidth-mm = <%ld>;\n\t\theight-mm = <%ld>;\n",
			lround(mode->width_mm), lround(mode->height_mm));
	if (mode->link == LINK_LVDS)
		fprintf(out, "\t\tdata-mapping = \"%s\";\n", video_mapping_names[mode->mapping]);
	fputs("\n\t\tpanel-timing {\n", out);
	write_timing_cell("", "clock-frequency", mode->clock_hz, out);
	write_timing_axis("h", &mode->horizontal, out);
	write_timing_axis("v", &mode->vertical, out);
	write_timing_cell("", "de-active", mode->de_polarity == ACTIVE_HIGH, out);
	write_timing_cell("", "pixelclk-active", mode->clock_polarity == ACTIVE_HIGH, out);
	fputs("\t\t};\n\n\t\tport {\n\t\t\tpanel_in: endpoint {\n\t\t\t};\n\t\t};\n\t};\n};\n",
	      out);
}
