/* The doctor's checks, from the configuration file to the input device, and their shared state. */
#pragma once

#include "touchctl/daemon-state.h"
#include "touchctl/observer.h"
#include "touchctl/probe/bus-scan.h"
#include "touchctl/term/prompt.h"
#include "touchctl/unit.h"

enum check_id {
	CHECK_CONFIG,
	CHECK_MODULES,
	CHECK_NODES,
	CHECK_PERMISSIONS,
	CHECK_DAEMON,
	CHECK_DRIVER,
	CHECK_LINES,
	CHECK_ANSWER,
	CHECK_FAMILY,
	CHECK_RESET,
	CHECK_INTERRUPT,
	CHECK_RANGE,
	CHECK_SERVICE,
	CHECK_UDEV,
};

enum check_result {
	RESULT_OK,
	RESULT_SKIPPED,
	RESULT_WARNING, /* touch works, but not as well as it could */
	RESULT_FAILED,
};

/* The chip's signals that are on GPIO lines. */
enum chip_signal {
	SIGNAL_NONE,
	SIGNAL_INT,
	SIGNAL_RESET,
};

/* Statistics of one slide of a finger round the edge of the picture. */
struct sweep {
	unsigned int reports;
	unsigned int by_edge;
	unsigned int outside; /* reports that were beyond the range */
	struct chip_geometry range;
	int32_t min_x;
	int32_t min_y;
	int32_t max_x;
	int32_t max_y;
};

/*
 * The caller sets the first four members and zeroes the rest. The checks fill in the rest, and
 * each check may use what the earlier ones stored.
 */
struct doctor {
	const char *config_name;
	bool interactive; /* a user is present to touch the panel */
	usec_t timeout;
	unsigned int ignored_checks; /* a bit for each enum check_id whose failure stops nothing */

	struct config config;
	char unit[UNIT_NAME_SIZE]; /* empty if no systemd unit runs this file */
	struct daemon_state daemon;
	char bus[NODE_PATH_SIZE];
	struct scan_result scan_result; /* at the configured address */
	struct observer observer;
	struct sweep sweep;

	enum check_id latest_check;
	char message[TERM_LINE_SIZE]; /* from that check, including any fix */
	enum chip_signal faulty_line; /* if that check failed, and would pass without this line */
};

/* Sets doctor->message and returns `result`, so that a check can end with one statement. */
enum check_result doctor_report(struct doctor *doctor, enum check_result result, const char *format,
				...) PRINTF_LIKE(3, 4);

/*
 * Opens doctor->observer unless it is open, and waits for the chip. If no daemon is running, that
 * resets and initialises the chip.
 */
int doctor_start_chip(struct doctor *doctor, struct error *error);

/* How to do without a line, in words that follow "or". `key` is the line's key. */
const char *doctor_how_to_drop(const struct doctor *doctor, const char *key);

/* check-board.c: these make no bus transfer. */
enum check_result check_config(struct doctor *doctor);
enum check_result check_nodes(struct doctor *doctor);
enum check_result check_permissions(struct doctor *doctor);
enum check_result check_driver(struct doctor *doctor);
enum check_result check_lines(struct doctor *doctor);

/* check-kernel.c */
enum check_result check_modules(struct doctor *doctor);

/* check-daemon.c */
enum check_result check_daemon(struct doctor *doctor);

/* check-chip.c */
enum check_result check_answer(struct doctor *doctor);
enum check_result check_family(struct doctor *doctor);

/* check-reset.c */
enum check_result check_reset(struct doctor *doctor);

/* check-touch.c */
enum check_result check_interrupt(struct doctor *doctor);
enum check_result check_range(struct doctor *doctor);

/* check-system.c */
enum check_result check_service(struct doctor *doctor);
enum check_result check_udev(struct doctor *doctor);
