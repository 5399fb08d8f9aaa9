#include "record/reg-cache.h"

#include "base/util.h"

bool image_knows(const struct image *image, uint16_t reg)
{
	return image->known[reg / CHAR_BIT] & BIT(reg % CHAR_BIT);
}

bool image_store(struct image *image, uint16_t reg, const uint8_t *data, size_t length)
{
	bool news = false;

	for (size_t i = 0; i < length; i++, reg++) {
		news |= image->value[reg] != data[i] || !image_knows(image, reg);
		image->value[reg] = data[i];
		image->known[reg / CHAR_BIT] |= (uint8_t)BIT(reg % CHAR_BIT);
	}
	return news;
}

void image_forget(struct image *image, uint16_t reg, size_t length)
{
	for (size_t i = 0; i < length; i++, reg++)
		image->known[reg / CHAR_BIT] &= (uint8_t)~BIT(reg % CHAR_BIT);
}

void image_load(const struct image *image, uint16_t reg, uint8_t *data, size_t length)
{
	for (size_t i = 0; i < length; i++, reg++)
		data[i] = image->value[reg];
}
