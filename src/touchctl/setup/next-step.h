/* Setup's question after a failure. */
#pragma once

enum next_step {
	NEXT_RETRY,
	NEXT_CHANGE,
	NEXT_SKIP,
	NEXT_QUIT,
};

struct next_step_offer {
	/* What each choice would do. NULL leaves it out. Quitting is always offered. */
	const char *retry;
	const char *change;
	const char *skip;
	/* So that pressing only Enter ends, this must not repeat a step that has failed twice. */
	enum next_step by_default;
};

/* The end of input is NEXT_QUIT. */
enum next_step ask_next_step(const struct next_step_offer *offer);
