#include "touchctl/probe/chip-search.h"

#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "base/wait.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/probe/spi-scan.h"
#include "touchctl/term/prompt.h"

#define NO_RESPONSE_MESSAGE                                                                        \
	"%s: nothing answers; check the panel's power, SDA and SCL, and that they go to this bus"

enum consent {
	CONSENT_NOT_ASKED,
	CONSENT_GIVEN,
	CONSENT_REFUSED,
};

/* An address to scan, and the state that is kept between retries. */
struct scan_target {
	const struct chip_family *family; /* that is expected here; NULL if the user named it */
	uint16_t address;
	bool shared;	      /* the running daemon uses this address too */
	enum consent consent; /* to a probe that other chips take as a write */
};

static bool confirm_probe(const struct scan_result *result, bool by_default)
{
	char question[TERM_LINE_SIZE];

	log_info("Something answers at 0x%02x, perhaps a touch chip (%s). To find out, it must be "
		 "sent %s, which most other chips treat as a register write.",
		 result->address, result->family->title,
		 result->family->probe_writes ? "a command" : "two bytes");
	if (!prompt_available()) {
		log_info("If no other device on this bus has that address, add --yes.");
		return false;
	}
	log_info("That is safe if no other device on this bus has that address.");
	str_format(question, sizeof(question), "Identify the chip at 0x%02x?", result->address);
	return prompt_confirm(question, by_default);
}

/* At an address that is no family's, a command is never sent: nothing speaks for its family. */
static bool is_expected(const struct chip_family *family, const struct scan_target *target)
{
	if (family == target->family || family_may_be_at(family, target->address))
		return true;
	return !target->family && !likely_family_at(target->address) && !family->probe_writes;
}

static void probe_with_consent(struct bus_scan *scan, struct scan_result *result,
			       const struct scan_target *target)
{
	for (const struct chip_family *const *family = chip_families; *family; family++) {
		if (result->match == MATCH_CERTAIN || !probe_needs_consent(*family) ||
		    !is_expected(*family, target) || !probe_is_safe_at(*family, result->address) ||
		    (result->match && family_takes_commands(result->family)))
			continue;
		if (target->consent == CONSENT_GIVEN) {
			bus_scan_probe(scan, *family, result);
			continue;
		}
		if (result->match == MATCH_NONE && result->status != SCAN_NOT_PROBED)
			result->family = *family;
		result->status = SCAN_NOT_PROBED;
	}
}

static void identify(struct bus_scan *scan, struct scan_result *result,
		     const struct scan_target *target)
{
	const struct chip_family *family = target->family;

	bus_scan_probe_default_families(scan, result);
	bus_scan_probe_module_families(scan, result);
	/* A profile may give its chip any address. */
	if (family && !family_may_be_at(family, result->address) && !probe_needs_consent(family))
		bus_scan_probe(scan, family, result);
	if (!family && !default_family_at(result->address))
		bus_scan_probe_other_families(scan, result);
	probe_with_consent(scan, result, target);
}

/* Such an address more often has a sensor or a codec, unless the user has named it. */
static bool is_unusual(const struct scan_target *target)
{
	return target->family &&
	       (address_is_crowded(target->address) || !default_family_at(target->address));
}

static struct scan_result scan_address(struct bus_scan *scan, const struct scan_target *target)
{
	struct scan_result result = bus_scan_ping(scan, target->address, target->shared);

	if (result.status == SCAN_RESPONDS)
		identify(scan, &result, target);
	/* There, only a chip's id or a running touchd shows that it is a touch chip. */
	result.is_other_device = is_unusual(target) && result.status != SCAN_TIMEOUT &&
				 result.match != MATCH_CERTAIN && result.busy_errnum != -EALREADY;
	return result;
}

static bool has_address(const struct wiring_spec *wiring, uint16_t address)
{
	return wiring && (wiring->address == address || wiring->other_address == address);
}

/* Returns the new number of targets. An address that is already among them is not added. */
static size_t add_target(struct scan_target targets[static BUS_SCAN_MAX_ADDRESSES], size_t count,
			 const struct chip_search_spec *spec, uint16_t address,
			 const struct chip_family *family)
{
	for (size_t i = 0; i < count; i++)
		if (targets[i].address == address)
			return count;
	if (count == BUS_SCAN_MAX_ADDRESSES)
		return count;
	targets[count] = (struct scan_target){
		.address = address,
		.family = family,
		.shared = has_address(spec->daemon_wiring, address),
	};
	return count + 1;
}

/* Fills `targets` with the addresses to scan, and returns their number. */
static size_t list_targets(const struct chip_search_spec *spec,
			   struct scan_target targets[static BUS_SCAN_MAX_ADDRESSES])
{
	uint16_t addresses[BUS_SCAN_MAX_ADDRESSES];
	const size_t known = bus_scan_known_addresses(addresses);
	size_t count = 0;
	int64_t named = 0;

	if (spec->address && str_to_integer(spec->address, &named))
		return add_target(targets, count, spec, (uint16_t)named, NULL);
	for (size_t i = 0; i < known; i++)
		count = add_target(targets, count, spec, addresses[i],
				   likely_family_at(addresses[i]));
	for (size_t i = 0; i < spec->catalog->count; i++) {
		const struct catalog_entry *entry = &spec->catalog->entries[i];

		if (entry->wiring.address)
			count = add_target(targets, count, spec, (uint16_t)entry->wiring.address,
					   entry->family);
	}
	return count;
}

/* Returns false if the bus times out. */
static bool scan_once(struct chip_search *search, struct bus_scan *scan,
		      const struct scan_target *targets)
{
	for (size_t i = 0; i < search->count; i++) {
		if (search->results[i].status != SCAN_NOT_PROBED)
			search->results[i] = scan_address(scan, &targets[i]);
		/* Each further address would take another second, to show the same. */
		if (search->results[i].status == SCAN_TIMEOUT) {
			search->count = i + 1;
			return false;
		}
	}
	return true;
}

static bool has_likelier_chip(const struct chip_search *search)
{
	return chip_search_best(search) || chip_search_find(search, SCAN_BUSY) ||
	       chip_search_find(search, SCAN_NOT_PROBED);
}

/*
 * This comes after the scan, because the default answer depends on what else was found. An unusual
 * address is left alone if the panel seems to be elsewhere, even with --yes.
 */
static void ask_for_probes(struct chip_search *search, struct bus_scan *scan,
			   struct scan_target *targets, const struct chip_search_spec *spec,
			   bool unusual)
{
	for (size_t i = 0; i < search->count && !spec->only_reads; i++) {
		struct scan_result *result = &search->results[i];

		if (result->status != SCAN_NOT_PROBED || targets[i].consent != CONSENT_NOT_ASKED ||
		    is_unusual(&targets[i]) != unusual || (unusual && has_likelier_chip(search)))
			continue;

		const bool is_only_candidate = spec->expects_chip && !chip_search_best(search);
		const bool confirmed = spec->yes || confirm_probe(result, is_only_candidate);

		targets[i].consent = confirmed ? CONSENT_GIVEN : CONSENT_REFUSED;
		if (confirmed)
			*result = scan_address(scan, &targets[i]);
	}
}

static void scan_all(struct chip_search *search, struct bus_scan *scan, struct scan_target *targets,
		     const struct chip_search_spec *spec)
{
	usec_t deadline = NEVER;

	while (scan_once(search, scan, targets)) {
		ask_for_probes(search, scan, targets, spec, false);
		ask_for_probes(search, scan, targets, spec, true);
		/* The retry time starts after the first pass, which may have waited at a prompt. */
		deadline = usec_min(deadline, clock_now() + BUS_SCAN_RETRY_TIME);
		if (!spec->daemon_wiring || chip_search_best(search) ||
		    !bus_scan_wait_for_retry(deadline))
			break;
	}
}

/*
 * The high level after the pulse holds an active-high chip in reset, so look again with the line
 * low. It stays low only if the chip needs that.
 */
static int scan_with_reset_low(struct chip_search *search, struct bus_scan *scan,
			       struct scan_target *targets, const struct chip_search_spec *spec,
			       struct error *error)
{
	struct chip_search low = *search;
	int r = bus_scan_drive_reset(scan, false, error);

	if (r < 0)
		return r;
	scan_all(&low, scan, targets, spec);
	r = bus_scan_drive_reset(scan, true, error);

	const struct scan_result *chip = chip_search_best(&low);

	if (r < 0 || !chip)
		return r;
	*search = low;
	/* If it still answers, it was only dozing. */
	search->reset_is_active_high =
		bus_scan_ping(scan, chip->address, true).status == SCAN_NO_RESPONSE;
	return search->reset_is_active_high ? bus_scan_drive_reset(scan, false, error) : 0;
}

static int reset_chip(struct bus_scan *scan, const struct chip_search_spec *spec,
		      struct error *error)
{
	const int r = spec->reset_gpio ? bus_scan_reset(scan, spec->reset_gpio, error) : 0;

	/* A busy line is no error if a daemon is running: the daemon resets the chip itself. */
	return r == -EBUSY && spec->daemon_wiring ? 0 : r;
}

static int search_spi(struct chip_search *search, const struct chip_search_spec *spec,
		      struct error *error)
{
	struct bus_scan lines = { .i2c = { .fd = -1 } };
	int r = reset_chip(&lines, spec, error);

	*search = (struct chip_search){ .count = 1 };
	str_copy(search->bus, sizeof(search->bus), spec->bus);
	if (lines.reset)
		wait_until(NULL, 0, lines.reset_changed_at + boot_time_at(0));
	if (r >= 0 && access(spec->bus, F_OK) < 0) {
		spi_explain_missing_node(spec->bus, error);
		r = -ENOENT;
	}
	if (r >= 0)
		r = spi_scan(spec->bus, &search->results[0], error);
	bus_scan_close(&lines);
	return r;
}

static int search_i2c(struct chip_search *search, const struct chip_search_spec *spec,
		      struct error *error)
{
	struct scan_target targets[BUS_SCAN_MAX_ADDRESSES];
	struct bus_scan scan;
	int r = bus_scan_open(&scan, spec->bus, error);

	*search = (struct chip_search){ .has_reset_line = spec->reset_gpio != NULL };
	search->count = list_targets(spec, targets);
	if (r >= 0)
		r = reset_chip(&scan, spec, error);
	if (r >= 0)
		scan_all(search, &scan, targets, spec);
	if (r >= 0 && scan.reset && !chip_search_best(search) &&
	    !chip_search_find(search, SCAN_TIMEOUT) && !chip_search_find(search, SCAN_BUSY))
		r = scan_with_reset_low(search, &scan, targets, spec, error);
	str_copy(search->bus, sizeof(search->bus), scan.i2c.path);
	bus_scan_close(&scan);
	return r;
}

int chip_search_run(struct chip_search *search, const struct chip_search_spec *spec,
		    struct error *error)
{
	return (bus_is_spi(spec->bus) ? search_spi : search_i2c)(search, spec, error);
}

const struct scan_result *chip_search_best(const struct chip_search *search)
{
	const struct scan_result *best = NULL;

	for (size_t i = 0; i < search->count; i++)
		if (!search->results[i].is_other_device &&
		    search->results[i].match > (best ? best->match : MATCH_NONE))
			best = &search->results[i];
	return best;
}

const struct scan_result *chip_search_find(const struct chip_search *search,
					   enum scan_status status)
{
	for (size_t i = 0; i < search->count; i++)
		if (!search->results[i].is_other_device && search->results[i].status == status)
			return &search->results[i];
	return NULL;
}

const struct chip_family *chip_search_family_without_id(const struct chip_search *search)
{
	for (const struct scan_result *result = search->results;
	     result < search->results + search->count; result++)
		if (result->status == SCAN_RESPONDS && family_without_id_at(result->address))
			return family_without_id_at(result->address);
	return NULL;
}

bool chip_search_needs_address(const struct chip_search *search)
{
	const struct scan_result *chip = chip_search_best(search);

	for (const struct scan_result *other = search->results;
	     other < search->results + search->count; other++)
		if (other != chip && other->status != SCAN_NO_RESPONSE &&
		    family_has_address(chip->family, other->address))
			return true;
	return chip->address && !family_has_address(chip->family, chip->address);
}

bool chip_search_reset_is_usable(const struct chip_search *search)
{
	return !search->reset_is_active_high ||
	       chip_search_best(search)->family->reset_may_be_active_high;
}

/* Lists the addresses that answer, but where other devices are common. */
static void list_other_devices(const struct chip_search *search, char *out, size_t size)
{
	out[0] = '\0';
	for (const struct scan_result *other = search->results;
	     other < search->results + search->count; other++)
		if (other->is_other_device && other->status != SCAN_NO_RESPONSE)
			str_append(out, size, "%s0x%02x", out[0] ? " and " : "", other->address);
}

void chip_search_explain_failure(const struct chip_search *search, const char *reset_hint,
				 struct error *error)
{
	const struct scan_result *busy = chip_search_find(search, SCAN_BUSY);
	const struct scan_result *not_probed = chip_search_find(search, SCAN_NOT_PROBED);
	char others[ERROR_SIZE / 2];

	list_other_devices(search, others, sizeof(others));
	if (bus_is_spi(search->bus))
		error_set(error,
			  "%s: no touch chip was identified; if it should have an id, "
			  "check " SPI_WIRING_ADVICE,
			  search->bus);
	else if (chip_search_find(search, SCAN_TIMEOUT))
		error_set(error, "%s: " PORT_TIMEOUT_MESSAGE, search->bus);
	else if (not_probed)
		error_set(error, "%s: no touch chip was identified, as 0x%02x was not probed",
			  search->bus, not_probed->address);
	else if (busy)
		*error = busy->busy_error;
	else if (chip_search_find(search, SCAN_RESPONDS))
		error_set(
			error,
			"%s: no touch chip was identified; what answers may be another device, or "
			"SDA may be stuck",
			search->bus);
	else if (others[0])
		error_set(error,
			  "%s: something answers only at %s, where other devices are common; if "
			  "that is the panel, follow its line in the scan. If not, check the "
			  "panel's power, SDA, SCL and RST",
			  search->bus, others);
	else if (search->has_reset_line)
		error_set(error, NO_RESPONSE_MESSAGE ", and that RST is on the line that you named",
			  search->bus);
	else
		error_set(error,
			  NO_RESPONSE_MESSAGE
			  ". If RST is wired, it may hold the chip in reset: %s",
			  search->bus, reset_hint);
}

void chip_search_print(const struct chip_search *search, const char *prefix, FILE *out)
{
	for (size_t i = 0; i < search->count; i++) {
		char text[TERM_LINE_SIZE];

		scan_result_describe(&search->results[i], text, sizeof(text));
		if (search->results[i].address)
			term_print_line(out, "%s0x%02x: %s", prefix, search->results[i].address,
					text);
		else
			term_print_line(out, "%sSPI: %s", prefix, text);
	}
	if (search->reset_is_active_high)
		term_print_line(
			out,
			"%sThe chip answers only while RST is low, so its reset is active high.",
			prefix);
	if (!chip_search_reset_is_usable(search))
		term_print_line(out,
				"%stouchd would hold this chip in reset. Tie RST low, and name no "
				"reset line.",
				prefix);
}
