/* Doctor check that reset-gpio is the line that resets the chip. See chips/reset-test.h. */
#include <signal.h>
#include <string.h>

#include "chips/reset-test.h"
#include "control/client.h"
#include "control/direct.h"
#include "touchctl/doctor/check.h"

#define RESET_ADVICE                                                                               \
	"check RST's wire and that it is not swapped with INT, or name the right line as "         \
	"reset-gpio, or %s"

static const char *const request[] = { CONTROL_TEST_RESET, NULL };

/* Many boards keep a line's level when its program exits, so signals wait until the pulse ends. */
static int test_without_daemon(struct doctor *doctor, struct reply *reply, struct error *error)
{
	sigset_t all;
	sigset_t old;

	observer_close(&doctor->observer);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);

	const int r = direct_call(&doctor->config, request, reply, error);

	sigprocmask(SIG_SETMASK, &old, NULL);
	return r;
}

static bool has_effect(const struct reply *reply, enum reset_effect effect)
{
	struct reply_item item = { 0 };

	return reply_find(reply, CONTROL_RESET_EFFECT, &item) &&
	       strcmp(item.value, reset_effect_name(effect)) == 0;
}

static enum check_result report_effect(struct doctor *doctor, const struct reply *reply)
{
	const char *line = doctor->config.wiring.reset_gpio;

	if (has_effect(reply, RESET_EFFECT_SILENCE))
		return doctor_report(doctor, RESULT_OK,
				     "%s resets the chip: it is silent during a pulse", line);
	if (has_effect(reply, RESET_EFFECT_SETTINGS_LOST))
		return doctor_report(doctor, RESULT_OK,
				     "%s resets the chip: a pulse clears its settings", line);
	if (!has_effect(reply, RESET_EFFECT_NONE))
		return doctor_report(doctor, RESULT_WARNING,
				     "%s is not confirmed, as this chip gives no sign of a reset; "
				     "check RST's wire "
				     "yourself",
				     line);
	doctor->faulty_line = SIGNAL_RESET;
	return doctor_report(doctor, RESULT_FAILED,
			     "the chip kept answering during a pulse on %s; " RESET_ADVICE, line,
			     doctor_how_to_drop(doctor, "reset-gpio"));
}

enum check_result check_reset(struct doctor *doctor)
{
	const char *line = doctor->config.wiring.reset_gpio;
	struct reply reply = { 0 };
	struct error error;

	if (!doctor->config.engine.family->reset)
		return doctor_report(doctor, RESULT_SKIPPED, "%s chips have no reset pin",
				     doctor->config.engine.family->title);
	if (!line[0])
		return doctor_report(
			doctor, RESULT_SKIPPED,
			"reset-gpio is not set, so touchd cannot reset a chip that hangs");

	int r = client_call(doctor->config.path, request, &reply, &error);

	if (r == -EOPNOTSUPP)
		return doctor_report(
			doctor, RESULT_WARNING,
			"%s was not tested, as the running touchd is an older version; "
			"restart it",
			line);
	if (r == CLIENT_NO_DAEMON)
		r = test_without_daemon(doctor, &reply, &error);
	if (r == -ENXIO) {
		doctor->faulty_line = SIGNAL_RESET;
		return doctor_report(doctor, RESULT_FAILED,
				     "the chip gave no sign of life after a pulse on %s, though a "
				     "reset wakes even a dozing chip; " RESET_ADVICE,
				     line, doctor_how_to_drop(doctor, "reset-gpio"));
	}
	if (r < 0)
		return doctor_report(doctor, RESULT_FAILED, "the test of %s did not finish: %s",
				     line, error.text);
	return report_effect(doctor, &reply);
}
