#include "touchctl/setup/next-step.h"

#include <string.h>

#include "base/log.h"
#include "touchctl/term/prompt.h"

enum next_step ask_next_step(const struct next_step_offer *offer)
{
	const struct {
		const char *word;
		const char *effect;
	} choices[] = {
		[NEXT_RETRY] = { "retry", offer->retry },
		[NEXT_CHANGE] = { "change", offer->change },
		[NEXT_SKIP] = { "skip", offer->skip },
		[NEXT_QUIT] = { "quit", "stop setup" },
	};
	char reply[TERM_LINE_SIZE];

	fputc('\n', stderr);
	for (enum next_step step = NEXT_RETRY; step <= NEXT_QUIT; step++)
		if (choices[step].effect)
			term_print_line(stderr, "  %-8s%s", choices[step].word,
					choices[step].effect);
	while (prompt_ask("What now?", choices[offer->by_default].word, reply) >= 0) {
		for (enum next_step step = NEXT_RETRY; step <= NEXT_QUIT; step++)
			if (choices[step].effect &&
			    strncasecmp(reply, choices[step].word, strlen(reply)) == 0)
				return step;
		log_error("Type one of the words on the left, or its first letter.");
	}
	return NEXT_QUIT;
}
