/* Reports the daemon's state to the log, and to systemd if it is there. */
#pragma once

#include "base/log.h"
#include "engine/status.h"

struct service {
	char status[STATUS_TEXT_SIZE];
	struct log_limit limit;
	usec_t watchdog; /* 0 if there is none */
	usec_t pinged_at;
};

void service_init(struct service *service);
void service_report_ready(void);
void service_report_reloading(void);
void service_report_stopping(void);

/* Shows in "systemctl status", and is logged if it differs from the last. */
void service_set_status(struct service *service, enum log_level level, const char *status);

/* Call it on each wake. Returns the time by which it must be called again. */
usec_t service_keep_alive(struct service *service, usec_t now);
