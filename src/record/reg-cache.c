#include "record/reg-cache.h"

#include "base/util.h"

bool reg_cache_knows(const struct reg_cache *reg_cache, uint16_t reg)
{
	return reg_cache->known[reg / CHAR_BIT] & BIT(reg % CHAR_BIT);
}

bool reg_cache_store(struct reg_cache *reg_cache, uint16_t reg, const uint8_t *data, size_t length)
{
	bool news = false;

	for (size_t i = 0; i < length; i++, reg++) {
		news |= reg_cache->value[reg] != data[i] || !reg_cache_knows(reg_cache, reg);
		reg_cache->value[reg] = data[i];
		reg_cache->known[reg / CHAR_BIT] |= (uint8_t)BIT(reg % CHAR_BIT);
	}
	return news;
}

void reg_cache_forget(struct reg_cache *reg_cache, uint16_t reg, size_t length)
{
	for (size_t i = 0; i < length; i++, reg++)
		reg_cache->known[reg / CHAR_BIT] &= (uint8_t)~BIT(reg % CHAR_BIT);
}

void reg_cache_load(const struct reg_cache *reg_cache, uint16_t reg, uint8_t *data, size_t length)
{
	for (size_t i = 0; i < length; i++, reg++)
		data[i] = reg_cache->value[reg];
}
