#include "display/formats/source/names.h"

#include <ctype.h>

#include "display/formats/source/source.h"

#define UNITS (TRAIT_SECONDS | TRAIT_MILLI | TRAIT_MICRO)

/* Words that are often joined to the next word without a separator, as in "writecommand". */
static const char *const prefixes[] = { "lcd",	"tft",	 "spi",	  "write",
					"send", "delay", "sleep", "init" };

enum {
	WORD_SIZE = 32,
	CHIP_NUMBER_DIGITS = 3,
	MS_PER_SECOND = 1000
};

static const struct {
	uint32_t traits;
	const char *words;
} keywords[] = {
	{ 0, " lcd lcm tft oled panel display disp byte bit bits self hal mipi dbi dsi buf type "
	     "chip flag regflag mark marker " },
	{ TRAIT_WRITE, " write writ wr wrt w send tx transmit transfer xfer put push " },
	{ TRAIT_SET, " set out " },
	{ TRAIT_COMMAND, " command comm com cmd cmmd reg register instruction inst dcs " },
	{ TRAIT_COMMAND | TRAIT_INDEX, " index " },
	{ TRAIT_DATA, " data dat para param params parameter par pa pas " },
	{ TRAIT_COMMAND | TRAIT_LETTER, " c " },
	{ TRAIT_DATA | TRAIT_LETTER, " d " },
	{ TRAIT_WRITE | TRAIT_COMMAND, " wc wcmd wrcmd wrreg " },
	{ TRAIT_WRITE | TRAIT_DATA, " wd wdata wrdata wrdat " },
	{ TRAIT_COMMAND | TRAIT_DATA, " cd " },
	{ TRAIT_DELAY, " delay dly wait " },
	{ TRAIT_SLEEP, " sleep " },
	{ TRAIT_DELAY | TRAIT_MILLI, " mdelay msleep " },
	{ TRAIT_DELAY | TRAIT_MICRO, " udelay usleep fsleep " },
	{ TRAIT_SECONDS, " s sec seconds " },
	{ TRAIT_MILLI, " ms nms xms msec millis milliseconds " },
	{ TRAIT_MICRO, " us nus xus usec microseconds " },
	{ TRAIT_RESET, " reset rst res rest resx rstb resetb nrst nreset " },
	{ TRAIT_SOFT, " soft software sw " },
	{ TRAIT_LINE, " cs csx csb ncs bl blk light bckl backlight led ledc pwm " },
	{ TRAIT_GPIO, " gpio gpiod pin pins digital io exio dc rs sda scl sck sclk mosi rcc "
		      "regulator " },
	{ TRAIT_BUS, " spi spidev bus " },
	{ TRAIT_SETUP | TRAIT_INIT, " init initial initialise initialize initialization config " },
	{ TRAIT_SETUP,
	  " configuration setup open close cleanup mode setmode setwarnings direction " },
	{ TRAIT_SETUP | TRAIT_FRAME, " begin " },
	{ TRAIT_FRAME | TRAIT_END, " end eof " },
	{ TRAIT_FRAME | TRAIT_BUS, " select deselect unselect " },
	{ TRAIT_FRAME, " start stop transaction " },
	{ TRAIT_HOST,
	  " print printf println printk puts log logi logd loge logw logv logging logger "
	  "debug dbg info warn err malloc calloc alloc kmalloc kzalloc free kfree collect "
	  "memset memcpy mutex spin semaphore module " },
	{ TRAIT_CHECK, " check error assert test try return goto " },
	{ TRAIT_DRAW, " clear cls fill draw flush show " },
	{ TRAIT_WIDE, " word " },
	{ TRAIT_FOREIGN, " read rd get iic uart usart touch tp ctp task tick ticks cycles ns " },
	{ TRAIT_LENGTH, " len length size count cnt nargs argc " },
	{ TRAIT_INIT, " cmds commands regs registers seq sequence setting operations " },
	{ TRAIT_PICTURE, " gamma font bitmap image img logo icon palette rotations " },
};

static bool look_up(const char *word, size_t length, uint32_t *traits)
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

static uint32_t word_traits(const char *letters, size_t length)
{
	char lower[WORD_SIZE] = "";
	uint32_t traits = 0;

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

static uint32_t number_traits(const char *digits, size_t length)
{
	if (word_in_list(digits, length, " 16 24 32 "))
		return TRAIT_NUMBER | TRAIT_WIDE;
	return length == 0 || word_in_list(digits, length, " 1 ") ? 0 : TRAIT_NUMBER;
}

/*
 * Whether the digits are part of a chip's name, as in STM32_WriteData or WriteData_ST7701. In
 * WriteDataU16 and DelayX100ms they are not.
 */
static bool is_chip_number(size_t digits, uint32_t traits_before)
{
	if (traits_before & (TRAIT_DELAY | TRAIT_SLEEP))
		return false;
	return digits >= (traits_before & (TRAIT_COMMAND | TRAIT_DATA) ? CHIP_NUMBER_DIGITS : 1);
}

uint32_t name_traits(const char *name)
{
	const char *first = name + strspn(name, "_");
	uint32_t all = strcasestr(name, "i2c") ? TRAIT_FOREIGN : 0;

	for (const char *at = first; *at; at += strspn(at, "_")) {
		const size_t letters = letters_length(at);
		const size_t digits = strspn(at + letters, DIGITS);
		const uint32_t traits = letters ? word_traits(at, letters) : 0;
		const bool is_chip = traits == TRAIT_UNKNOWN && is_chip_number(digits, all);

		if (at == first && traits == TRAIT_UNKNOWN && !is_chip)
			all |= TRAIT_PREFIX;
		else if (!is_chip)
			all |= traits | number_traits(at + letters, digits);
		at += letters + digits;
		/* Skip a one-letter suffix of a chip's name, as in ST7701S. */
		if (is_chip && digits >= CHIP_NUMBER_DIGITS && letters_length(at) == 1)
			at++;
		at += letters + digits == 0;
	}
	/* In GPIO_PIN_RESET and Bit_RESET, the word is a level and not the panel's reset line. */
	if (strstr(name, "PIN_RESET") || strstr(name, "Bit_RESET") || strstr(name, "ResetBits"))
		all &= ~(uint32_t)TRAIT_RESET;
	return all;
}

/* Rejects ambiguous names: Delay10ms(3) has its own unit, and lcd_sleep(1) may not be a delay. */
static bool is_delay(const char *name, uint32_t traits)
{
	if (traits & TRAIT_NUMBER)
		return false;
	return (traits & TRAIT_DELAY) || strcasecmp(name, "sleep") == 0 ||
	       ((traits & TRAIT_SLEEP) && (traits & UNITS));
}

enum role name_role(const char *name, uint32_t traits)
{
	const bool has_verb = traits & (TRAIT_WRITE | TRAIT_SET);
	const bool is_plain =
		!(traits &
		  ~(uint32_t)(TRAIT_WRITE | TRAIT_SET | TRAIT_COMMAND | TRAIT_DATA | TRAIT_LETTER |
			      TRAIT_INDEX | TRAIT_NUMBER | TRAIT_BUS | TRAIT_SOFT | TRAIT_PREFIX));

	if (strcmp(name, "vTaskDelay") == 0)
		return ROLE_DELAY;
	if (strcmp(name, "esp_lcd_panel_io_tx_param") == 0 ||
	    (strcasestr(name, "CtrlWrite") && !(traits & (TRAIT_LINE | TRAIT_WIDE))))
		return ROLE_COMMAND;
	if (traits & (TRAIT_FOREIGN | TRAIT_WIDE | TRAIT_SETUP | TRAIT_HOST | TRAIT_RESET))
		return ROLE_NONE;
	if (!(traits & (TRAIT_COMMAND | TRAIT_DATA)))
		return is_delay(name, traits) ? ROLE_DELAY : ROLE_NONE;
	if (traits & (TRAIT_DELAY | TRAIT_GPIO | TRAIT_LINE))
		return ROLE_NONE;
	if (traits & TRAIT_LETTER ? !has_verb || !is_plain : !is_plain && !(traits & TRAIT_WRITE))
		return ROLE_NONE;
	return traits & TRAIT_COMMAND ? ROLE_COMMAND : ROLE_DATA;
}

bool name_is_in_capitals(const char *name)
{
	while (*name && !islower((unsigned char)*name))
		name++;
	return !*name;
}

/* sleep() takes seconds in C and Python. Windows' Sleep() takes milliseconds. */
double name_delay_unit(const char *name, uint32_t traits)
{
	if (strcmp(name, "vTaskDelay") == 0)
		return 1.0 / TICKS_PER_MS;
	if (traits & TRAIT_MICRO)
		return 1.0 / MS_PER_SECOND;
	if (traits & TRAIT_MILLI)
		return 1;
	return (traits & TRAIT_SECONDS) || strcmp(name, "sleep") == 0 ? MS_PER_SECOND : 0;
}
