/* The checks of whether a chip answers, and is of the family that the configuration names. */
#include "base/log.h"
#include "base/str.h"
#include "touchctl/doctor/check.h"

static int open_survey(const struct exam *exam, struct survey *survey, struct error *error)
{
	const char *reset = exam->config.wiring.reset_gpio;
	const int r = survey_open(survey, exam->bus, error);

	return r < 0 || exam->daemon.runs || !reset[0] ? r : survey_reset(survey, reset, error);
}

static usec_t survey_deadline(const struct exam *exam)
{
	return clock_now() + (exam->daemon.runs ? SURVEY_DAEMON_CYCLE : 0);
}

/*
 * The family that is usual at the address goes first, so that a pointer of two bytes is never sent
 * to a chip that is known to take it for a write.
 */
static void identify(const struct exam *exam, struct survey *survey, struct sighting *sighting)
{
	const struct chip_family *named = exam->config.engine.family;
	const struct chip_family *usual = sighting->family;
	struct sighting as_named = *sighting;

	if (usual && usual != named && !usual->wiring.wide_registers)
		survey_ask(survey, usual, sighting);
	if (sighting->match == MATCH_CERTAIN || (sighting->match && named->wiring.wide_registers))
		return;
	survey_ask(survey, named, &as_named);
	if (as_named.match)
		*sighting = as_named;
	else if (!sighting->match && !(usual && usual != named && usual->wiring.wide_registers))
		survey_ask_all(survey, sighting);
}

static void look_at_own_address(struct exam *exam, struct survey *survey, usec_t deadline)
{
	const struct wiring_spec *wiring = &exam->config.wiring;
	const int32_t addresses[] = { wiring->address, wiring->other_address };

	exam->sighting = (struct sighting){ .address = (uint16_t)wiring->address };
	do {
		for (size_t i = 0; i < ARRAY_SIZE(addresses) && addresses[i]; i++) {
			struct sighting sighting =
				survey_knock(survey, (uint16_t)addresses[i], exam->daemon.runs);

			if (sighting.presence != PRESENCE_ANSWERS)
				continue;
			identify(exam, survey, &sighting);
			exam->sighting = sighting;
			if (sighting.match)
				return;
		}
	} while (survey_may_go_on(deadline));
}

/* Only knocks: the user has not agreed to questions at other chips' addresses. */
static struct sighting look_elsewhere(const struct exam *exam, struct survey *survey)
{
	const usec_t deadline = survey_deadline(exam);
	uint16_t addresses[SURVEY_MAX];
	const size_t count = survey_known_addresses(addresses);
	struct sighting found = { 0 };

	do {
		for (size_t i = 0; i < count; i++) {
			if (addresses[i] == exam->config.wiring.address)
				continue;

			const struct sighting sighting = survey_knock(survey, addresses[i], false);

			if (sighting.presence == PRESENCE_ANSWERS &&
			    (!found.address || sighting.family == exam->config.engine.family))
				found = sighting;
		}
	} while (!found.address && survey_may_go_on(deadline));
	return found;
}

static enum outcome explain_other_address(struct exam *exam, const struct sighting *other)
{
	exam_finds(exam, OUTCOME_FAILED,
		   "no answer at 0x%02x, but something answers at 0x%02x, where %s chips are; ",
		   (unsigned int)exam->config.wiring.address, other->address, other->family->title);
	if (other->family == exam->config.engine.family)
		str_append(exam->finding, sizeof(exam->finding),
			   "set address = 0x%02x under [touch]", other->address);
	else
		str_append(exam->finding, sizeof(exam->finding),
			   "'touchctl probe --bus %s' identifies it and prints its configuration",
			   exam->bus);
	return OUTCOME_FAILED;
}

static enum outcome explain_silence(struct exam *exam)
{
	const struct wiring_spec *wiring = &exam->config.wiring;

	return exam_finds(
		exam, OUTCOME_FAILED,
		"no answer at 0x%02x on %s; check the panel's power, that SDA and SCL are "
		"not swapped, and %s",
		(unsigned int)wiring->address, exam->bus,
		wiring->reset_gpio[0] ? "that reset-gpio is the line that RST is wired to"
				      : "that RST is not left low: name it as reset-gpio");
}

/* Follows the daemon, or else does as it would: resets the chip and sets it up. */
static int start_chip(struct exam *exam, struct error *error)
{
	int r = 0;

	if (!exam->observer.feed)
		r = observer_open(&exam->observer, &exam->config, FEED_MUTE, error);
	return r < 0 ? r : observer_await_chip(&exam->observer, error);
}

static enum outcome found_answer(struct exam *exam)
{
	return exam_finds(exam, OUTCOME_OK, "a chip answers at 0x%02x", exam->sighting.address);
}

static enum outcome explain_no_answer(struct exam *exam, const struct sighting *other)
{
	return other->address ? explain_other_address(exam, other) : explain_silence(exam);
}

static enum outcome wake_by_finger(struct exam *exam, const struct sighting *other)
{
	struct survey survey;
	struct error error;

	if (!exam->has_finger)
		return exam_finds(exam, OUTCOME_SKIPPED,
				  "no answer at 0x%02x, but %s chips doze; this needs a terminal "
				  "and a finger",
				  exam->sighting.address, exam->config.engine.family->title);
	log_info("The chip may be dozing. Touch the panel.");
	if (open_survey(exam, &survey, &error) >= 0)
		look_at_own_address(exam, &survey, clock_now() + exam->timeout);
	survey_close(&survey);
	return exam->sighting.presence == PRESENCE_ANSWERS ? found_answer(exam)
							   : explain_no_answer(exam, other);
}

/* The driver of a chip that dozes runs even if it has never heard from it. */
static bool driver_has_heard(const struct exam *exam)
{
	return !exam->config.engine.family->dozes || exam->observer.status.identity.firmware[0];
}

/* The driver knows more ways to rouse a chip than a survey does. */
static enum outcome rouse(struct exam *exam, const struct sighting *other)
{
	struct error error;
	const int r = start_chip(exam, &error);

	if (r >= 0 && driver_has_heard(exam))
		return exam_finds(exam, OUTCOME_OK, "the chip has answered its driver");
	observer_close(&exam->observer);
	if (r >= 0)
		return wake_by_finger(exam, other);
	if (r != -ETIMEDOUT || wiring_uses_spi(&exam->config.wiring))
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	return explain_no_answer(exam, other);
}

enum outcome check_answer(struct exam *exam)
{
	struct sighting other = { 0 };
	struct survey survey;
	struct error error;

	if (daemon_state_is(&exam->daemon, STATE_WAITING))
		return exam_finds(exam, OUTCOME_FAILED, "touchd is %s", exam->daemon.text);
	if (daemon_state_is(&exam->daemon, STATE_ASLEEP))
		return exam_finds(exam, OUTCOME_FAILED, "the chip is asleep; run 'touchctl wake'");
	if (wiring_uses_spi(&exam->config.wiring))
		return rouse(exam, &other);

	const int r = open_survey(exam, &survey, &error);

	if (r >= 0)
		look_at_own_address(exam, &survey, survey_deadline(exam));
	if (r >= 0 && exam->sighting.presence != PRESENCE_ANSWERS)
		other = look_elsewhere(exam, &survey);
	survey_close(&survey);
	if (r < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	return exam->sighting.presence == PRESENCE_ANSWERS ? found_answer(exam)
							   : rouse(exam, &other);
}

static enum outcome explain_stranger(struct exam *exam)
{
	const struct sighting *sighting = &exam->sighting;
	const char *named = exam->config.engine.family->title;

	if (sighting->match)
		return exam_finds(exam, OUTCOME_FAILED,
				  "the chip at 0x%02x %s %s, not %s; choose another model, or set "
				  "protocol = %s",
				  sighting->address,
				  sighting->match == MATCH_CERTAIN ? "is" : "seems to be",
				  sighting->family->title, named, sighting->family->name);
	return exam_finds(exam, OUTCOME_FAILED,
			  "what answers at 0x%02x is no %s chip; it may be another device, or SDA "
			  "may be stuck. 'touchctl probe --bus %s' tries the other families",
			  sighting->address, named, exam->bus);
}

enum outcome check_family(struct exam *exam)
{
	const struct chip_family *family = exam->config.engine.family;
	const struct sighting *sighting = &exam->sighting;
	const struct engine_status *status = &exam->observer.status;
	struct error error;

	/* Before its driver starts, which would write to the wrong chip's registers. */
	if (sighting->presence == PRESENCE_ANSWERS &&
	    (!sighting->match || sighting->family != family))
		return explain_stranger(exam);

	const int r = start_chip(exam, &error);

	if (r == -ETIMEDOUT && sighting->match != MATCH_CERTAIN)
		return exam_finds(
			exam, OUTCOME_FAILED,
			"the chip does not work as %s chips do (%s); 'touchctl probe --bus "
			"%s' tries the other families",
			family->title, error.text, exam->bus);
	if (r < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	if (!sighting->match && !driver_has_heard(exam))
		return exam_finds(exam, OUTCOME_SKIPPED, "the chip has not answered");
	return exam_finds(exam, OUTCOME_OK, "%s (%s)%s", family->title, status->identity.details,
			  sighting->match == MATCH_POSSIBLE ? ", as far as can be told" : "");
}
