#include "chips/family.h"

enum gesture gesture_of_code(const struct gesture_code *table, uint8_t code)
{
	while (table->gesture != GESTURE_NONE && table->code != code)
		table++;
	return table->gesture;
}

static bool table_has(const struct gesture_code *table, enum gesture gesture)
{
	for (; table && table->gesture != GESTURE_NONE; table++)
		if (table->gesture == gesture)
			return true;
	return false;
}

bool family_has_gesture(const struct chip_family *family, enum gesture gesture)
{
	return table_has(family->gestures, gesture) || table_has(family->wake_gestures, gesture);
}

bool family_may_be_at(const struct chip_family *family, uint16_t address)
{
	for (const uint8_t *other = family->module_addresses; other && *other; other++)
		if (*other == address)
			return true;
	return family_has_address(family, address);
}

enum chip_result call_parse_number(struct chip *chip, const struct chip_call *call, size_t index,
				   int32_t min, int32_t max, int32_t *value)
{
	const struct setting range = { .min = min, .max = max };

	for (size_t i = 0; i <= index; i++)
		if (!call->words[i])
			return CHIP_OK;
	if (setting_integer.parse(&range, call->words[index], value, &chip->error) < 0)
		return CHIP_ERR_USAGE;
	return CHIP_OK;
}
