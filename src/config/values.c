#include "config/values.h"

#include <ctype.h>
#include <libevdev/libevdev.h>
#include <math.h>
#include <string.h>

#include "base/str.h"
#include "chips/registry.h"
#include "engine/transform.h"

/* The I2C specification reserves the addresses outside ADDRESS_FIRST to ADDRESS_LAST. */
enum {
	ADDRESS_FIRST = 0x08,
	ADDRESS_LAST = 0x77,
	ADDRESS_7_BIT_LAST = 0x7F
};

enum {
	MATRIX_MAX = 1000,
	FULL_TURN = 360,
	QUARTER_TURN = 90,
};

#define RIGHT_CLICK "BTN_RIGHT"
#define KEY_PREFIX "KEY_"
#define ROTATIONS "0, 90, 180, 270"

const struct chip_family *family_of_chip(const char *name)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		for (const char *const *start = (*family)->chips; start && *start; start++)
			if (strncasecmp(name, *start, strlen(*start)) == 0)
				return *family;
	return NULL;
}

static int parse_protocol(const struct setting *setting, const char *text, void *field,
			  struct error *error)
{
	const struct chip_family *found = chip_family_find(text);
	const struct chip_family *chip_family = family_of_chip(text);
	struct spelling spelling = { .typed = text };
	char listed[ERROR_SIZE] = "";

	if (found) {
		*(const struct chip_family **)field = found;
		return 0;
	}
	for (const struct chip_family *const *family = chip_families; *family; family++) {
		str_append_item(listed, sizeof(listed), (*family)->name);
		spelling_add_candidate(&spelling, (*family)->name);
		if ((*family)->alias)
			spelling_add_candidate(&spelling, (*family)->alias);
	}
	if (chip_family)
		return FAIL(error, -EINVAL, "'%s' is a chip, not a protocol; did you mean '%s'?",
			    text, chip_family->name);
	if (!spelling_is_close(&spelling))
		return FAIL(error, -EINVAL, "'%s' is not one of %s", text, listed);
	return FAIL(error, -EINVAL, "'%s' is not one of %s; did you mean '%s'?", text, listed,
		    spelling.nearest);
}

static void format_protocol(const struct setting *setting, const void *field, char *out,
			    size_t size)
{
	str_copy(out, size, (*(const struct chip_family *const *)field)->name);
}

static int parse_bus(const struct setting *setting, const char *text, void *field,
		     struct error *error)
{
	const char *rest = str_skip_prefix(text, "/dev/i2c");
	int64_t number = 0;

	if (rest && str_to_integer(rest, &number) && *rest != '-')
		return FAIL(error, -EINVAL, "'%s' is not a bus; did you mean '/dev/i2c-%s'?", text,
			    rest);
	if (str_to_integer(text, &number) && number < 0)
		return FAIL(error, -EINVAL, "'%s' is not a bus number", text);
	return setting_text.parse(setting, text, field, error);
}

static void format_string(const struct setting *setting, const void *field, char *out, size_t size)
{
	setting_text.format(setting, field, out, size);
}

static int parse_address(const struct setting *setting, const char *text, void *field,
			 struct error *error)
{
	const bool prefixed = strncasecmp(text, "0x", strlen("0x")) == 0;
	int64_t value = 0;

	if (!prefixed && strspn(text, "0123456789abcdefABCDEF") == strlen(text))
		return FAIL(error, -EINVAL,
			    "'%s' could be decimal or hex; for what i2cdetect shows, write '0x%s'",
			    text, text);
	if (!prefixed || !str_to_integer(text, &value))
		return FAIL(error, -EINVAL, "'%s' is not an address such as 0x55", text);
	if (value > ADDRESS_7_BIT_LAST && value / 2 <= ADDRESS_LAST)
		return FAIL(
			error, -ERANGE,
			"%s includes the read/write bit; did you mean the 7-bit address '0x%02x'?",
			text, (unsigned int)(value / 2));
	if (value < ADDRESS_FIRST || value > ADDRESS_LAST)
		return FAIL(error, -ERANGE, "%s is outside the range of 0x%02x to 0x%02x", text,
			    ADDRESS_FIRST, ADDRESS_LAST);
	*(int32_t *)field = (int32_t)value;
	return 0;
}

static void format_address(const struct setting *setting, const void *field, char *out, size_t size)
{
	str_format(out, size, "0x%02x", (unsigned int)*(const int32_t *)field);
}

static int parse_gpio(const struct setting *setting, const char *text, void *field,
		      struct error *error)
{
	const char *colon = strrchr(text, ':');
	int64_t number = 0;
	const bool has_offset = colon && str_to_integer(colon + 1, &number) && number >= 0;

	if (str_same_word(text, GPIO_NOT_WIRED))
		return setting_text.parse(setting, "", field, error);
	if (str_to_integer(text, &number))
		return FAIL(error, -EINVAL,
			    "'%s' could be a header pin or a line of any chip, and header pins are "
			    "not GPIO numbers; write the line as the board's pinout names it, such "
			    "as 'GPIO27', or 'gpiochip0:27', for pin 13 of a Raspberry Pi",
			    text);
	if (colon == text || (!has_offset && (text[0] == '/' || str_skip_prefix(text, "gpiochip"))))
		return FAIL(error, -EINVAL, "'%s' is not CHIP:OFFSET, such as 'gpiochip0:27'",
			    text);
	return setting_text.parse(setting, text, field, error);
}

static void format_gpio(const struct setting *setting, const void *field, char *out, size_t size)
{
	const char *line = field;

	str_copy(out, size, line[0] ? line : GPIO_NOT_WIRED);
}

static int parse_matrix(const struct setting *setting, const char *text, void *field,
			struct error *error)
{
	struct matrix matrix = { 0 };
	const double *m = matrix.m;
	const char *rest = text;

	for (size_t i = 0; rest && i < MATRIX_SIZE; i++) {
		const size_t gap = strspn(rest, " \t,");

		rest = gap || i == 0 ? setting_scan_decimal(rest + gap, &matrix.m[i]) : NULL;
		if (rest && fabs(m[i]) > (double)MATRIX_MAX)
			return FAIL(error, -ERANGE, "%g is outside the range of -%d to %d", m[i],
				    MATRIX_MAX, MATRIX_MAX);
	}
	if (!rest || *rest)
		return FAIL(error, -EINVAL, "'%s' is not six numbers, such as '1 0 0 0 1 0'", text);
	if (fabs(m[0] * m[4] - m[1] * m[3]) < 1e-6)
		return FAIL(error, -EINVAL, "'%s' would put every touch on one line", text);
	*(struct matrix *)field = matrix;
	return 0;
}

static void format_matrix(const struct setting *setting, const void *field, char *out, size_t size)
{
	const struct matrix *matrix = field;

	out[0] = '\0';
	for (size_t i = 0; i < MATRIX_SIZE; i++)
		str_append(out, size, "%s%.15g", i ? " " : "", matrix->m[i]);
}

/*
 * For a negative angle or 360, suggest the equivalent angle. The usual spelling hint would suggest
 * 90 for -90, which rotates the other way.
 */
static int parse_rotation(const struct setting *setting, const char *text, void *field,
			  struct error *error)
{
	int64_t degrees = 0;

	if (!str_to_integer(text, &degrees) || (degrees >= 0 && degrees != FULL_TURN))
		return setting_choice.parse(setting, text, field, error);
	if (degrees % QUARTER_TURN)
		return FAIL(error, -EINVAL, "'%s' is not one of " ROTATIONS, text);
	return FAIL(error, -EINVAL, "'%s' is not one of " ROTATIONS "; did you mean '%d'?", text,
		    (int)(degrees % FULL_TURN + FULL_TURN) % FULL_TURN);
}

static void format_rotation(const struct setting *setting, const void *field, char *out,
			    size_t size)
{
	setting_choice.format(setting, field, out, size);
}

/* Compare the names without "KEY_". With that prefix, any two short names would look similar. */
static int unknown_key_error(const char *text, const char *full, struct error *error)
{
	const char *bare = str_skip_prefix(full, KEY_PREFIX);
	struct spelling spelling = { .typed = bare ? bare : full + strlen("KEY") };

	for (unsigned int code = KEY_RESERVED + 1; code < KEY_MAX; code++) {
		const char *name = libevdev_event_code_get_name(EV_KEY, code);

		if (name && str_skip_prefix(name, KEY_PREFIX))
			spelling_add_candidate(&spelling, str_skip_prefix(name, KEY_PREFIX));
	}
	if (!spelling_is_close(&spelling))
		return FAIL(error, -EINVAL,
			    "'%s' is not the name of a key, such as KEY_BACK; "
			    "linux/input-event-codes.h lists them",
			    text);
	return FAIL(error, -EINVAL,
		    "'%s' is not the name of a key; did you mean '" KEY_PREFIX "%s'?", text,
		    spelling.nearest);
}

/* BTN_ codes are rejected: programs would treat the device as a mouse or a joystick. */
static int parse_key(const struct setting *setting, const char *text, void *field,
		     struct error *error)
{
	const bool prefixed = strncasecmp(text, "KEY", strlen("KEY")) == 0;
	char full[SETTING_TEXT_SIZE];

	if (str_same_word(text, RIGHT_CLICK))
		return FAIL(error, -EINVAL, "only long-press can be " RIGHT_CLICK);
	str_format(full, sizeof(full), "%s%s", prefixed ? "" : KEY_PREFIX, text);
	for (char *letter = full; *letter; letter++)
		*letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));

	const int found = libevdev_event_code_from_name(EV_KEY, full);

	if (!prefixed || found <= KEY_RESERVED || found >= KEY_MAX)
		return unknown_key_error(text, full, error);
	*(int32_t *)field = found;
	return 0;
}

static int parse_key_or_right_click(const struct setting *setting, const char *text, void *field,
				    struct error *error)
{
	if (str_same_word(text, RIGHT_CLICK)) {
		*(int32_t *)field = BTN_RIGHT;
		return 0;
	}
	if (strncasecmp(text, "BTN", strlen("BTN")) == 0)
		return FAIL(error, -EINVAL, "'%s' is neither a key nor " RIGHT_CLICK, text);
	return parse_key(setting, text, field, error);
}

static void format_key(const struct setting *setting, const void *field, char *out, size_t size)
{
	const char *name =
		libevdev_event_code_get_name(EV_KEY, (unsigned int)*(const int32_t *)field);

	str_copy(out, size, name ? name : "");
}

const struct setting_type setting_key = { parse_key, format_key, false };
const struct setting_type setting_key_or_right_click = { parse_key_or_right_click, format_key,
							 false };
const struct setting_type setting_protocol = { parse_protocol, format_protocol, false };
const struct setting_type setting_bus = { parse_bus, format_string, true };
const struct setting_type setting_address = { parse_address, format_address, false };
const struct setting_type setting_gpio = { parse_gpio, format_gpio, true };
const struct setting_type setting_matrix = { parse_matrix, format_matrix, false };
const struct setting_type setting_rotation = { parse_rotation, format_rotation, false };
