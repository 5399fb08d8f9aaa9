/* Checks shared by the tests of "meson install" and of the Debian package. */
#pragma once

#define USER_CONFIG "/etc/touchd/touchd.conf"

/* Mounts an empty tmpfs over the checkout, so that the guest cannot read the source or build. */
void hide_checkout(void);

/* A line for each of the project's units that runs, is starting or has failed. */
const char *units_in_use(void);

/* Asserts that no unit is running, starting, failed or enabled. */
void assert_nothing_starts(void);

/* Configures a panel and enables the service, whose program must be the one under `prefix`. */
void assert_touchscreen_works(const char *prefix);

/* Asserts that each program runs, and that its man page and completion are installed. */
void assert_installation_is_complete(const char *prefix);
