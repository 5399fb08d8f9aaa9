#include "touchctl/term/log-buffer.h"

#include "base/log.h"
#include "base/str.h"
#include "touchctl/term/prompt.h"

enum {
	MESSAGES_MAX = 8
};

static struct {
	enum log_level level;
	char text[TERM_LINE_SIZE];
} messages[MESSAGES_MAX];

static unsigned int message_count;

static void store_message(enum log_level level, const char *message)
{
	if (message_count < MESSAGES_MAX) {
		messages[message_count].level = level;
		str_copy(messages[message_count].text, sizeof(messages[0].text), message);
	}
	message_count++;
}

void log_buffer_begin(void)
{
	message_count = 0;
	log_redirect(store_message);
}

void log_buffer_flush(void)
{
	log_redirect(NULL);
	for (unsigned int i = 0; i < message_count && i < MESSAGES_MAX; i++)
		log_message(messages[i].level, "%s", messages[i].text);
}

const char *log_buffer_end(unsigned int *others)
{
	log_redirect(NULL);
	*others = message_count ? message_count - 1 : 0;
	return message_count ? messages[0].text : "";
}
