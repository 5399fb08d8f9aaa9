/* Runs touchctl on the rig's configuration. Each takes its arguments as one string. */
#pragma once

#include "board/rig.h"

struct process start_touchctl(uid_t user, const char *arguments);

/* Asserts that touchctl succeeds, and returns its stdout. */
const char *run_touchctl(const char *arguments);

/* Asserts that touchctl exits with `status`, has `message` on stderr, and has no stdout. */
void assert_touchctl_fails(const char *arguments, int status, const char *message);

/* Asserts that a finger down and a finger up both reach the input device. */
void assert_touch_works(void);
