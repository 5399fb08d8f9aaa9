#include "display/pause.h"

#include "base/wait.h"

/* A sleep may last about this much too long, so shorter delays use a busy loop. */
#define TIMER_SLACK ((usec_t)50)

void pause_for(usec_t time)
{
	/* Add 1 us, because clock_now() rounds down. */
	const usec_t deadline = clock_now() + time + 1;

	while (time > 0 && clock_now() < deadline)
		if (time > TIMER_SLACK)
			wait_until(NULL, 0, deadline);
}
