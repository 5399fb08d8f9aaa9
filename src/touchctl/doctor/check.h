/* The doctor's checks: one for each link of the chain from a configuration to an input device. */
#pragma once

#include "touchctl/daemon-state.h"
#include "touchctl/observer.h"
#include "touchctl/probe/bus-scan.h"
#include "touchctl/term/prompt.h"
#include "touchctl/unit.h"

enum outcome {
	OUTCOME_OK,
	OUTCOME_SKIPPED,
	OUTCOME_WARNING, /* touch works, but not as well as it could */
	OUTCOME_FAILED,
};

/* What a finger did on its way round the picture. */
struct sweep {
	unsigned int reports;
	unsigned int by_edge;
	unsigned int outside; /* reports that were beyond the range */
	struct chip_geometry range;
	int32_t max_x;
	int32_t max_y;
};

/* Each check may rely on those before it. Starts as all zeros but for the first three members. */
struct exam {
	const char *config_name;
	bool has_finger; /* someone is there to touch the panel */
	usec_t timeout;

	struct config config;
	char unit[UNIT_NAME_SIZE]; /* empty if no unit runs the file */
	struct daemon_state daemon;
	char bus[NODE_PATH_SIZE];
	struct sighting sighting; /* at the configured address */
	struct observer observer;
	struct sweep sweep;

	char finding[TALK_LINE_SIZE]; /* of the latest check, with the fix if it needs one */
};

/* Sets the finding and gives the outcome, for "return exam_finds(exam, OUTCOME_OK, ...)". */
enum outcome exam_finds(struct exam *exam, enum outcome outcome, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* check-board.c: these make no transfer. */
enum outcome check_config(struct exam *exam);
enum outcome check_modules(struct exam *exam);
enum outcome check_nodes(struct exam *exam);
enum outcome check_permissions(struct exam *exam);
enum outcome check_driver(struct exam *exam);
enum outcome check_lines(struct exam *exam);

/* check-daemon.c */
enum outcome check_daemon(struct exam *exam);

/* check-chip.c */
enum outcome check_answer(struct exam *exam);
enum outcome check_family(struct exam *exam);

/* check-touch.c */
enum outcome check_interrupt(struct exam *exam);
enum outcome check_range(struct exam *exam);

/* check-system.c */
enum outcome check_service(struct exam *exam);
enum outcome check_udev(struct exam *exam);
