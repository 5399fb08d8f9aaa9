#include "display/formats/program/names.h"

#include <ctype.h>

#include "display/formats/source/source.h"

#define UNITS (TRAIT_SECONDS | TRAIT_MILLI | TRAIT_MICRO)

/* Words that are often joined to the next word without a separator, as in "writecommand". */
static const char *const prefixes[] = { "lcd", "tft", "spi", "write", "send", "delay", "sleep" };

enum {
	WORD_SIZE = 32,
	CHIP_NUMBER_DIGITS = 3,
	MS_PER_SECOND = 1000
};

static const struct {
	unsigned int traits;
	const char *words;
} keywords[] = {
	{ 0, " lcd lcm tft oled panel display disp byte bit bits self hal " },
	{ TRAIT_WRITE, " write wr wrt w send tx transmit transfer xfer put " },
	{ TRAIT_SET, " set out " },
	{ TRAIT_COMMAND, " command comm com cmd cmmd reg register instruction inst " },
	{ TRAIT_COMMAND | TRAIT_INDEX, " index " },
	{ TRAIT_CONTROL, " ctrl " },
	{ TRAIT_DATA, " data dat para param parameter pas " },
	{ TRAIT_COMMAND | TRAIT_LETTER, " c " },
	{ TRAIT_DATA | TRAIT_LETTER, " d " },
	{ TRAIT_WRITE | TRAIT_COMMAND, " wc wcmd wrcmd wrreg " },
	{ TRAIT_WRITE | TRAIT_DATA, " wd wdata wrdata wrdat " },
	{ TRAIT_DELAY, " delay dly wait " },
	{ TRAIT_SLEEP, " sleep " },
	{ TRAIT_DELAY | TRAIT_MILLI, " mdelay msleep " },
	{ TRAIT_DELAY | TRAIT_MICRO, " udelay usleep " },
	{ TRAIT_SECONDS, " s sec seconds " },
	{ TRAIT_MILLI, " ms nms xms msec milliseconds " },
	{ TRAIT_MICRO, " us nus xus usec microseconds " },
	{ TRAIT_RESET, " reset rst res rest resx rstb resetb nrst nreset " },
	{ TRAIT_LINE, " cs csx csb ncs bl blk backlight led " },
	{ TRAIT_GPIO, " gpio gpiod pin pins digital io " },
	{ TRAIT_BUS, " spi spidev module " },
	{ TRAIT_SETUP, " init initial initialise config configuration setup begin open close "
		       "cleanup mode setmode setwarnings " },
	{ TRAIT_LOG, " print printf println printk puts log logi logd logging debug " },
	{ TRAIT_UNSUPPORTED | TRAIT_WIDE, " word " },
	{ TRAIT_SIZE, " width height " },
	{ TRAIT_UNSUPPORTED, " read rd get iic uart usart touch tp ctp task tick ticks cycles "
			     "ns soft software sw " },
};

static bool look_up(const char *word, size_t length, unsigned int *traits)
{
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		if (word_in_list(word, length, keywords[i].words)) {
			*traits |= keywords[i].traits;
			return true;
		}
	}
	return false;
}

static size_t prefix_length(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (strncmp(word, prefixes[i], strlen(prefixes[i])) == 0)
			return strlen(prefixes[i]);
	return 0;
}

static unsigned int word_traits(const char *letters, size_t length)
{
	char lower[WORD_SIZE] = "";
	unsigned int traits = 0;

	for (size_t i = 0; i < length && i < sizeof(lower) - 1; i++)
		lower[i] = (char)tolower((unsigned char)letters[i]);
	for (const char *word = lower; !look_up(word, strlen(word), &traits);) {
		const size_t prefix = prefix_length(word);

		if (!prefix)
			return traits | TRAIT_UNKNOWN;
		look_up(word, prefix, &traits);
		word += prefix;
	}
	return traits;
}

/* Returns the length of the first word. "SPIWriteComm" is SPI, Write, Comm; "PAs" is one word. */
static size_t letters_length(const char *text)
{
	size_t capitals = 0;
	size_t small = 0;

	while (isupper((unsigned char)text[capitals]))
		capitals++;
	while (islower((unsigned char)text[capitals + small]))
		small++;
	return capitals > 1 && small > 1 ? capitals - 1 : capitals + small;
}

static unsigned int number_traits(const char *digits, size_t length)
{
	if (word_in_list(digits, length, " 16 24 32 "))
		return TRAIT_NUMBER | TRAIT_UNSUPPORTED | TRAIT_WIDE;
	return word_in_list(digits, length, " 1 ") ? 0 : TRAIT_NUMBER;
}

/*
 * Whether the digits are part of a chip's name, as in STM32_WriteData or WriteData_ST7701. In
 * WriteDataU16 and DelayX100ms they are not.
 */
static bool is_chip_number(size_t digits, unsigned int traits_before)
{
	if (traits_before & (TRAIT_DELAY | TRAIT_SLEEP))
		return false;
	return digits >= (traits_before & (TRAIT_COMMAND | TRAIT_DATA) ? CHIP_NUMBER_DIGITS : 1);
}

unsigned int name_traits(const char *name)
{
	unsigned int all = strcasestr(name, "i2c") ? TRAIT_UNSUPPORTED : 0;

	for (const char *at = name + strspn(name, "_"); *at; at += strspn(at, "_")) {
		const size_t letters = letters_length(at);
		const size_t digits = strspn(at + letters, DIGITS);
		const unsigned int traits = letters ? word_traits(at, letters) : 0;
		const bool is_chip = traits == TRAIT_UNKNOWN && is_chip_number(digits, all);

		if (!is_chip)
			all |= traits | (digits ? number_traits(at + letters, digits) : 0);
		at += letters + digits;
		/* Skip a one-letter suffix of a chip's name, as in ST7701S. */
		if (is_chip && digits >= CHIP_NUMBER_DIGITS && letters_length(at) == 1)
			at++;
		at += letters + digits == 0;
	}
	return all;
}

/* Rejects ambiguous names: Delay10ms(3) has its own unit, and lcd_sleep(1) may not be a delay. */
static bool is_delay(const char *name, unsigned int traits)
{
	if (traits & TRAIT_NUMBER)
		return false;
	return (traits & TRAIT_DELAY) || strcasecmp(name, "sleep") == 0 ||
	       ((traits & TRAIT_SLEEP) && (traits & UNITS));
}

static enum role role_by_words(const char *name, unsigned int traits)
{
	const bool has_verb = traits & (TRAIT_WRITE | TRAIT_SET);
	const bool all_known = !(traits & (TRAIT_UNKNOWN | TRAIT_CONTROL));

	if (traits & (TRAIT_UNSUPPORTED | TRAIT_SETUP | TRAIT_LOG | TRAIT_RESET | TRAIT_LINE))
		return ROLE_NONE;
	if (!(traits & (TRAIT_COMMAND | TRAIT_DATA)))
		return is_delay(name, traits) ? ROLE_DELAY : ROLE_NONE;
	if (traits & (TRAIT_DELAY | TRAIT_GPIO))
		return ROLE_NONE;
	if (traits & TRAIT_LETTER ? !has_verb || !all_known : !has_verb && !all_known)
		return ROLE_NONE;
	if (!(traits & TRAIT_COMMAND))
		return ROLE_DATA;
	return traits & TRAIT_DATA ? ROLE_COMMAND_WITH_DATA : ROLE_COMMAND;
}

enum role name_role(const char *name)
{
	const unsigned int traits = name_traits(name);

	if (strcmp(name, TICK_DELAY) == 0)
		return ROLE_DELAY;
	if (strcmp(name, "mipi_dbi_command") == 0 ||
	    (traits == (TRAIT_CONTROL | TRAIT_WRITE) && strcasestr(name, "CtrlWrite")))
		return ROLE_COMMAND;
	return role_by_words(name, traits);
}

/* sleep() takes seconds in C and Python. Windows' Sleep() takes milliseconds. */
double name_delay_unit(const char *name)
{
	const unsigned int traits = name_traits(name);

	if (traits & TRAIT_MICRO)
		return 1.0 / MS_PER_SECOND;
	if ((traits & TRAIT_MILLI) || strcmp(name, TICK_DELAY) == 0)
		return 1;
	return (traits & TRAIT_SECONDS) || strcmp(name, "sleep") == 0 ? MS_PER_SECOND : 0;
}
