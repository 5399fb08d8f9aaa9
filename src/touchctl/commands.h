/* The entry points of touchctl's set-up commands. For the chip commands, see remote.h. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"
#include "base/util.h"

/* The command-line options. A string is NULL if its option was not given. */
struct touchctl_options {
	const char *const *words; /* the command's arguments; ends with NULL */
	const char *config;
	const char *bus;
	const char *address;
	const char *int_gpio;
	const char *reset_gpio;
	const char *model;
	const char *protocol;
	const char *size;
	const char *shape;
	const char *replay;
	const char *framebuffer;
	usec_t timeout; /* how long to wait for a touch */
	bool json;
	bool yes;
	bool dry_run;
	bool corners;
	bool calibrate;
	bool no_calibrate;
	bool no_service;
};

enum exit_status run_panels(const struct touchctl_options *options);
enum exit_status run_probe(const struct touchctl_options *options);
enum exit_status run_doctor(const struct touchctl_options *options);
enum exit_status run_calibrate(const struct touchctl_options *options);
enum exit_status run_rotate(const struct touchctl_options *options);
enum exit_status run_setup(const struct touchctl_options *options);
enum exit_status run_watch(const struct touchctl_options *options);
