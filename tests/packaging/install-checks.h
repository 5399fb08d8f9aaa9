/* What an installation must be able to do, however it came about. */
#pragma once

#define USER_CONFIG "/etc/touchd/touchd.conf"

/* From now on nothing in the guest can read from the source or the build. */
void hide_checkout(void);

/* A line for each of the project's units that runs, is starting or has failed. */
const char *units_in_use(void);

/* No unit is in use now, and none would be after the next boot. */
void assert_nothing_starts(void);

/* Configures a panel and enables the service, whose program must be the one under `prefix`. */
void assert_touchscreen_works(const char *prefix);

/* Each program answers, and has its manual and its completion. */
void assert_installation_is_complete(const char *prefix);
