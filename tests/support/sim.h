/* The real engine and driver on a modelled chip, in simulated time and without a kernel. */
#pragma once

#include "record/writer.h"
#include "support/panels.h"
#include "support/viewer.h"

struct sim {
	const struct panel *panel;
	struct config config;
	struct model model;
	struct port port;
	struct capture capture;
	struct engine engine;
	struct viewer viewer;
	struct keys_seen keys; /* with the pointer's button */
	struct contact pointer;
	usec_t now;
	struct int_edges edges;
	bool int_high;
	unsigned int int_style;
	uint32_t int_glitches;
	uint8_t spi_mode;

	unsigned int steps;
	unsigned int writes;
	usec_t event_time;
	char log[8192];
	struct error last_warning;
	/* Optional. */
	struct recording_writer writer;
	void (*on_frame)(struct sim *sim);
	FILE *event_log;
	unsigned int flip; /* counted from 1: this bit of the next read of the report is wrong */
	uint8_t flip_register; /* the next read of this register has its lowest bit wrong */
	unsigned int stall_at; /* counted from 1: the daemon stalls before this transfer */
	usec_t stall_time;
	usec_t transfer_delay;	 /* before each transfer, as behind a display on the same bus */
	size_t adapter_max_read; /* if set, the adapter refuses a longer read */
	unsigned int refused_reads;
	bool bus_times_out;
	bool screen_is_dark;
	unsigned int late_drive; /* counted from 1: this change of INT or reset comes late */
};

/* Parses text that must be a good configuration. */
void config_from_text(struct config *config, const char *text);

/* With both lines wired, and not yet started. There is one at a time. */
struct sim *sim_new(const struct panel *panel, uint32_t quirks, const char *more_config);

/* The same, started. */
struct sim *sim_running(enum panel_index panel, uint32_t quirks, const char *more_config);

enum sim_lines {
	LINES_NONE,
	LINES_INT,
	LINES_RESET,
	LINES_BOTH,
};

/* The same with only these lines. */
struct sim *sim_wired(enum panel_index panel, uint32_t quirks, enum sim_lines lines);

/* Starts the engine, and gives it time to get going. */
void sim_start(struct sim *sim);

void sim_run(struct sim *sim, usec_t time);

/* Sets the hand, and runs for long enough to show it. */
void sim_touch(struct sim *sim, struct hand hand);

/* The most steps of the engine in a second, with INT and no touch. */
unsigned int sim_idle_steps(const struct sim *sim);

/* Does what "touchctl sleep" does. Without a mode, it takes the first. */
void sim_sleep(struct sim *sim, const char *mode);

#define assert_shows_hand(sim)                                                                     \
	require(viewer_shows(&(sim)->viewer, &(sim)->model.hand),                                  \
		"%s: %u contacts are not the %u fingers; the log:\n%.1500s", (sim)->panel->name,   \
		(sim)->viewer.count, (sim)->model.hand.count, (sim)->log)
