#include "touchctl/probe/chip-search.h"

#include "base/log.h"
#include "base/str.h"
#include "touchctl/term/prompt.h"

#define NOTHING_ANSWERS "%s: nothing answers; check the panel's power, SDA and SCL"

/* An address to look at, perhaps again and again. */
struct visit {
	uint16_t address;
	bool shared; /* with the daemon */
	bool may_ask_wide;
};

static bool agrees_to_ask_wide(uint16_t address, const struct chip_family *family)
{
	char question[TALK_LINE_SIZE];

	log_info("Something answers at 0x%02x, perhaps a %s touch chip. To find out, it must be "
		 "sent two bytes, which most other chips take for a write to a register.",
		 address, family->title);
	if (!talk_has_terminal()) {
		log_info("If no other device on this bus has that address, add --yes.");
		return false;
	}
	log_info("That is safe if no other device on this bus has that address.");
	str_format(question, sizeof(question), "Identify the chip at 0x%02x?", address);
	return talk_confirm(question, false);
}

static void ask_with_care(struct survey *survey, const struct chip_family *family,
			  struct sighting *sighting, struct visit *visit)
{
	if (family->wiring.wide_registers && !visit->may_ask_wide)
		visit->may_ask_wide = agrees_to_ask_wide(visit->address, family);
	if (!family->wiring.wide_registers || visit->may_ask_wide) {
		survey_ask(survey, family, sighting);
		return;
	}
	sighting->presence = PRESENCE_UNASKED;
	sighting->family = family;
}

static void ask_at_unusual_address(struct survey *survey, struct sighting *sighting,
				   struct visit *visit)
{
	survey_ask_all(survey, sighting);
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if ((*family)->wiring.wide_registers && sighting->match != MATCH_CERTAIN)
			ask_with_care(survey, *family, sighting, visit);
}

static struct sighting look_at(struct survey *survey, struct visit *visit)
{
	struct sighting sighting = survey_knock(survey, visit->address, visit->shared);

	if (sighting.presence != PRESENCE_ANSWERS)
		return sighting;
	if (sighting.family)
		ask_with_care(survey, sighting.family, &sighting, visit);
	else
		ask_at_unusual_address(survey, &sighting, visit);
	return sighting;
}

static bool has_address(const struct wiring_spec *wiring, uint16_t address)
{
	return wiring && (wiring->address == address || wiring->other_address == address);
}

/* Returns how many there are. */
static size_t plan_visits(const struct search_spec *spec, struct visit visits[static SURVEY_MAX])
{
	uint16_t addresses[SURVEY_MAX];
	size_t count = survey_known_addresses(addresses);
	int64_t named = 0;

	if (spec->address && str_to_integer(spec->address, &named)) {
		addresses[0] = (uint16_t)named;
		count = 1;
	}
	for (size_t i = 0; i < count; i++)
		visits[i] = (struct visit){
			.address = addresses[i],
			.shared = has_address(spec->beside, addresses[i]),
			.may_ask_wide = spec->yes,
		};
	return count;
}

static void visit_all(struct search *search, struct survey *survey, const struct search_spec *spec)
{
	struct visit visits[SURVEY_MAX];
	usec_t deadline = NEVER;

	search->count = plan_visits(spec, visits);
	do {
		for (size_t i = 0; i < search->count; i++)
			if (search->sightings[i].presence != PRESENCE_UNASKED)
				search->sightings[i] = look_at(survey, &visits[i]);
		/* From the end of the first round, which may have waited for a person. */
		deadline = usec_min(deadline, clock_now() + SURVEY_DAEMON_CYCLE);
	} while (spec->beside && !search_best(search) && survey_may_go_on(deadline));
}

static int reset_chip(struct survey *survey, const struct search_spec *spec, struct error *error)
{
	const int r = spec->reset_gpio ? survey_reset(survey, spec->reset_gpio, error) : 0;

	/* A daemon that has the line resets the chip itself. */
	return r == -EBUSY && spec->beside ? 0 : r;
}

int search_bus(struct search *search, const struct search_spec *spec, struct error *error)
{
	struct survey survey;
	int r = survey_open(&survey, spec->bus, error);

	*search = (struct search){ .has_reset_line = spec->reset_gpio != NULL };
	if (r >= 0)
		r = reset_chip(&survey, spec, error);
	if (r >= 0)
		visit_all(search, &survey, spec);
	str_copy(search->bus, sizeof(search->bus), survey.i2c.path);
	survey_close(&survey);
	return r;
}

const struct sighting *search_best(const struct search *search)
{
	const struct sighting *best = NULL;

	for (size_t i = 0; i < search->count; i++)
		if (search->sightings[i].match > (best ? best->match : MATCH_NONE))
			best = &search->sightings[i];
	return best;
}

const struct sighting *search_find(const struct search *search, enum presence presence)
{
	for (size_t i = 0; i < search->count; i++)
		if (search->sightings[i].presence == presence)
			return &search->sightings[i];
	return NULL;
}

void search_explain_nothing(const struct search *search, const char *if_no_reset,
			    struct error *error)
{
	const struct sighting *held = search_find(search, PRESENCE_HELD);
	const struct sighting *unasked = search_find(search, PRESENCE_UNASKED);

	if (unasked)
		error_set(error, "%s: no touch chip was identified, as 0x%02x was not asked",
			  search->bus, unasked->address);
	else if (held)
		*error = held->holder;
	else if (search_find(search, PRESENCE_ANSWERS))
		error_set(
			error,
			"%s: no touch chip was identified; what answers may be another device, or "
			"SDA may be stuck",
			search->bus);
	else if (search->has_reset_line)
		error_set(error, NOTHING_ANSWERS ", and that RST is on the line that you named",
			  search->bus);
	else
		error_set(error,
			  NOTHING_ANSWERS ". If RST is wired, it may hold the chip in reset: %s",
			  search->bus, if_no_reset);
}

void search_print(const struct search *search, const char *prefix, FILE *out)
{
	for (size_t i = 0; i < search->count; i++) {
		char text[TALK_LINE_SIZE];

		sighting_describe(&search->sightings[i], text, sizeof(text));
		talk_line(out, "%s0x%02x: %s", prefix, search->sightings[i].address, text);
	}
}
