#include "touchctl/term/log-buffer.h"

#include "base/log.h"
#include "base/str.h"
#include "touchctl/term/prompt.h"

enum {
	HELD_MAX = 8
};

static struct {
	enum log_level level;
	char text[TALK_LINE_SIZE];
} held[HELD_MAX];

static unsigned int held_count;

static void hold(enum log_level level, const char *message)
{
	if (held_count < HELD_MAX) {
		held[held_count].level = level;
		str_copy(held[held_count].text, sizeof(held[0].text), message);
	}
	held_count++;
}

void held_log_begin(void)
{
	held_count = 0;
	log_redirect(hold);
}

void held_log_release(void)
{
	log_redirect(NULL);
	for (unsigned int i = 0; i < held_count && i < HELD_MAX; i++)
		log_message(held[i].level, "%s", held[i].text);
}

const char *held_log_take(unsigned int *others)
{
	log_redirect(NULL);
	*others = held_count ? held_count - 1 : 0;
	return held_count ? held[0].text : "";
}
