/* Doctor checks that a chip responds, and that it is of the configured family. */
#include "base/log.h"
#include "base/str.h"
#include "touchctl/doctor/check.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/probe/spi-advice.h"

enum likelihood {
	LIKELIHOOD_SOME_MODULES, /* more often, a sensor is there */
	LIKELIHOOD_OTHER_FAMILY,
	LIKELIHOOD_CONFIGURED_FAMILY,
};

static int open_scan(const struct doctor *doctor, struct bus_scan *scan, struct error *error)
{
	const char *reset = doctor->config.wiring.reset_gpio;
	const int r = bus_scan_open(scan, doctor->bus, error);

	return r < 0 || doctor->daemon.running || !reset[0] ? r
							    : bus_scan_reset(scan, reset, error);
}

static usec_t scan_deadline(const struct doctor *doctor)
{
	return clock_now() + (doctor->daemon.running ? BUS_SCAN_RETRY_TIME : 0);
}

/*
 * Probes the families that belong at this address before the configured one. If that finds a chip,
 * it is not sent a probe that it would treat as a write.
 */
static void identify(const struct doctor *doctor, struct bus_scan *scan, struct scan_result *result)
{
	const struct chip_family *configured = doctor->config.engine.family;
	const struct chip_family *default_family = result->family;
	const bool may_be_wide = default_family && default_family != configured &&
				 probe_needs_consent(default_family);
	struct scan_result as_configured = *result;

	bus_scan_probe_default_families(scan, result);
	if (result->match == MATCH_CERTAIN || !configured->probe ||
	    (result->match && probe_needs_consent(configured)))
		return;
	bus_scan_probe(scan, configured, &as_configured);
	if (as_configured.match) {
		*result = as_configured;
		bus_scan_probe_module_families(scan, result);
	} else if (!result->match && !may_be_wide) {
		bus_scan_probe_other_families(scan, result);
	}
}

static void scan_configured_address(struct doctor *doctor, struct bus_scan *scan, usec_t deadline)
{
	const struct wiring_spec *wiring = &doctor->config.wiring;
	const int32_t addresses[] = { wiring->address, wiring->other_address };

	doctor->scan_result = (struct scan_result){ .address = (uint16_t)wiring->address };
	do {
		for (size_t i = 0; i < ARRAY_SIZE(addresses) && addresses[i]; i++) {
			struct scan_result result =
				bus_scan_ping(scan, (uint16_t)addresses[i], doctor->daemon.running);

			if (result.status == SCAN_TIMEOUT) {
				doctor->scan_result = result;
				return;
			}
			if (result.status != SCAN_RESPONDS)
				continue;
			identify(doctor, scan, &result);
			doctor->scan_result = result;
			if (result.match)
				return;
		}
	} while (bus_scan_wait_for_retry(deadline));
}

/* How likely a device at this address is to be the panel's chip. */
static enum likelihood likelihood_at(const struct doctor *doctor, uint16_t address)
{
	const struct chip_family *configured = doctor->config.engine.family;

	if (family_has_address(configured, address))
		return LIKELIHOOD_CONFIGURED_FAMILY;
	return default_family_at(address) && !address_is_crowded(address) ? LIKELIHOOD_OTHER_FAMILY
									  : LIKELIHOOD_SOME_MODULES;
}

/*
 * Pings the other known addresses. They are not probed, because the user has not agreed to that and
 * they may belong to other devices.
 */
static struct scan_result scan_other_addresses(const struct doctor *doctor, struct bus_scan *scan)
{
	const usec_t deadline = scan_deadline(doctor);
	uint16_t addresses[BUS_SCAN_MAX_ADDRESSES];
	const size_t count = bus_scan_known_addresses(addresses);
	struct scan_result found = { 0 };

	do {
		for (size_t i = 0; i < count; i++) {
			if (addresses[i] == doctor->config.wiring.address)
				continue;

			const struct scan_result result = bus_scan_ping(scan, addresses[i], false);

			if (result.status == SCAN_RESPONDS &&
			    (!found.address || likelihood_at(doctor, result.address) >
						       likelihood_at(doctor, found.address)))
				found = result;
		}
	} while (!found.address && bus_scan_wait_for_retry(deadline));
	return found;
}

static enum check_result report_other_address(struct doctor *doctor,
					      const struct scan_result *other)
{
	const struct chip_family *configured = doctor->config.engine.family;
	const bool is_own = family_has_address(configured, other->address);

	doctor_report(
		doctor, RESULT_FAILED,
		"no answer at 0x%02x, but something answers at 0x%02x, an address of %s chips; ",
		(unsigned int)doctor->config.wiring.address, other->address,
		(is_own ? configured : other->family)->title);
	if (!is_own && family_may_be_at(configured, other->address))
		str_append(doctor->message, sizeof(doctor->message),
			   "some %s modules are there too, and ", configured->title);
	if (is_own)
		str_append(doctor->message, sizeof(doctor->message),
			   "set address = 0x%02x under [touch]", other->address);
	else
		str_append(doctor->message, sizeof(doctor->message),
			   "'touchctl probe --bus %s' identifies it and prints its configuration",
			   doctor->bus);
	return RESULT_FAILED;
}

static enum check_result report_no_response(struct doctor *doctor)
{
	const struct wiring_spec *wiring = &doctor->config.wiring;
	char first[NODE_PATH_SIZE];
	const bool may_be_renumbered =
		i2c_bus_is_number(wiring->bus) && inventory_count_buses(first) > 1;

	doctor_report(
		doctor, RESULT_FAILED, "no answer at 0x%02x on %s; %scheck the panel's power, ",
		(unsigned int)wiring->address, doctor->bus,
		may_be_renumbered ? "bus numbers can change between boots, so it may be another "
				    "bus now: 'touchctl setup' saves a name that stays. Otherwise "
				  : "");
	if (!doctor->config.engine.family->reset)
		str_append(doctor->message, sizeof(doctor->message),
			   "and that SDA and SCL are not swapped");
	else
		str_append(doctor->message, sizeof(doctor->message),
			   "that SDA and SCL are not swapped, and %s",
			   wiring->reset_gpio[0]
				   ? "that reset-gpio is the line that RST is wired to"
				   : "that RST is not left low: name it as reset-gpio");
	return RESULT_FAILED;
}

static enum check_result report_response(struct doctor *doctor)
{
	return doctor_report(doctor, RESULT_OK, "a chip answers at 0x%02x",
			     doctor->scan_result.address);
}

static enum check_result report_missing_chip(struct doctor *doctor, const struct scan_result *other)
{
	const struct chip_family *family = doctor->config.engine.family;

	if (!other->address)
		return report_no_response(doctor);
	if (likelihood_at(doctor, other->address) != LIKELIHOOD_SOME_MODULES)
		return report_other_address(doctor, other);
	if (!family_may_be_at(family, other->address))
		family = likely_family_at(other->address);
	report_no_response(doctor);
	str_append(doctor->message, sizeof(doctor->message),
		   ". Something answers at 0x%02x, as sensors and some %s modules do; ",
		   other->address, family->title);
	if (family == doctor->config.engine.family && !family->probe)
		str_append(doctor->message, sizeof(doctor->message),
			   "if it is the panel, set address = 0x%02x under [touch]",
			   other->address);
	else
		str_append(doctor->message, sizeof(doctor->message),
			   "'touchctl probe --bus %s' tells more", doctor->bus);
	return RESULT_FAILED;
}

static enum check_result wake_by_touch(struct doctor *doctor, const struct scan_result *other)
{
	struct bus_scan scan;
	struct error error;

	if (!doctor->interactive)
		return doctor_report(
			doctor, RESULT_SKIPPED,
			"no answer at 0x%02x, but %s chips doze; this needs a terminal "
			"and a finger",
			doctor->scan_result.address, doctor->config.engine.family->title);
	log_info("The chip may be dozing. Touch the panel.");
	if (open_scan(doctor, &scan, &error) >= 0)
		scan_configured_address(doctor, &scan, clock_now() + doctor->timeout);
	bus_scan_close(&scan);
	return doctor->scan_result.status == SCAN_RESPONDS ? report_response(doctor)
							   : report_missing_chip(doctor, other);
}

/* A driver for a chip that dozes can be in STATE_RUNNING before the chip has responded. */
static bool chip_has_responded(const struct doctor *doctor)
{
	return !doctor->config.engine.family->dozes || doctor->observer.status.identity.firmware[0];
}

/* Starts the chip's driver, which has more ways to wake a chip than the bus scan has. */
static enum check_result wake_chip(struct doctor *doctor, const struct scan_result *other)
{
	struct error error;
	const int r = doctor_start_chip(doctor, &error);

	if (r >= 0 && chip_has_responded(doctor))
		return doctor_report(doctor, RESULT_OK, "the chip has answered its driver");
	observer_close(&doctor->observer);
	if (r >= 0)
		return wake_by_touch(doctor, other);
	if (r != -ETIMEDOUT)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	if (wiring_uses_spi(&doctor->config.wiring))
		return doctor_report(doctor, RESULT_FAILED,
				     "no %s chip answers on %s (%s); check " SPI_WIRING_ADVICE
				     ". 'touchctl probe --bus %s' tries the other families",
				     doctor->config.engine.family->title, doctor->bus, error.text,
				     doctor->bus);
	return report_missing_chip(doctor, other);
}

static bool would_disturb_daemon(const struct doctor *doctor)
{
	return daemon_state_is(&doctor->daemon, STATE_RUNNING) &&
	       family_needs_bus_alone(doctor->config.engine.family);
}

enum check_result check_answer(struct doctor *doctor)
{
	struct scan_result other = { 0 };
	struct bus_scan scan;
	struct error error;

	if (daemon_state_is(&doctor->daemon, STATE_WAITING))
		return doctor_report(doctor, RESULT_FAILED, "touchd is %s", doctor->daemon.text);
	if (daemon_state_is(&doctor->daemon, STATE_ASLEEP))
		return doctor_report(doctor, RESULT_FAILED,
				     "the chip is asleep; run 'touchctl wake'");
	if (wiring_uses_spi(&doctor->config.wiring) || would_disturb_daemon(doctor))
		return wake_chip(doctor, &other);

	int r = open_scan(doctor, &scan, &error);

	if (r >= 0)
		scan_configured_address(doctor, &scan, scan_deadline(doctor));
	if (r >= 0 && doctor->scan_result.status == SCAN_TIMEOUT)
		r = FAIL(&error, -ETIMEDOUT, "%s: " PORT_TIMEOUT_MESSAGE, doctor->bus);
	if (r >= 0 && doctor->scan_result.status != SCAN_RESPONDS)
		other = scan_other_addresses(doctor, &scan);
	bus_scan_close(&scan);
	if (r < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	return doctor->scan_result.status == SCAN_RESPONDS ? report_response(doctor)
							   : wake_chip(doctor, &other);
}

static enum check_result report_wrong_family(struct doctor *doctor)
{
	const struct scan_result *result = &doctor->scan_result;

	if (!result->match)
		return doctor_report(doctor, RESULT_FAILED,
				     "what answers at 0x%02x is not confirmed as %s, and that is "
				     "an address of %s "
				     "chips. 'touchctl probe --bus %s' tries the other families. "
				     "If you are sure "
				     "of the protocol, start touchd, which needs no id",
				     result->address, doctor->config.engine.family->title,
				     result->family->title, doctor->bus);
	return doctor_report(
		doctor, RESULT_FAILED,
		"the chip at 0x%02x %s %s, not %s; choose another model, or set protocol = %s",
		result->address, result->match == MATCH_CERTAIN ? "is" : "seems to be",
		result->family->title, doctor->config.engine.family->title, result->family->name);
}

static bool probe_disagrees(const struct doctor *doctor)
{
	const struct scan_result *result = &doctor->scan_result;

	return result->status == SCAN_RESPONDS &&
	       (!result->match || result->family != doctor->config.engine.family);
}

/*
 * A chip may have an id that no probe knows, so the configured protocol wins over a guess. It does
 * not win over another family's id, nor at an unusual address if anything points to another family.
 */
static bool is_wrong_family(const struct doctor *doctor)
{
	const struct chip_family *family = doctor->config.engine.family;
	const struct scan_result *result = &doctor->scan_result;
	const bool usual_address = family_may_be_at(family, result->address);

	return probe_disagrees(doctor) &&
	       (result->match == MATCH_CERTAIN || (result->family && !usual_address));
}

static enum check_result report_family(struct doctor *doctor)
{
	const struct chip_family *family = doctor->config.engine.family;
	const struct scan_result *result = &doctor->scan_result;
	const struct chip_identity *identity = &doctor->observer.status.identity;

	if (!family->probe)
		return doctor_report(doctor, RESULT_OK,
				     "it behaves as %s chips do; these have no id to confirm it",
				     family->title);
	if (probe_disagrees(doctor))
		return doctor_report(doctor, RESULT_WARNING,
				     "the chip at 0x%02x has no %s id (%s), but is driven as one; "
				     "if touch does not work, it may be another device, or SDA may "
				     "be stuck",
				     result->address, family->title, identity->details);
	if (result->status != SCAN_RESPONDS && identity->unknown_id)
		return doctor_report(
			doctor, RESULT_WARNING,
			"the chip has no %s id (%s), but is driven as one; if touch does not work, "
			"stop touchd, and run 'touchctl probe --bus %s'",
			family->title, identity->details, doctor->bus);
	return doctor_report(doctor, RESULT_OK, "%s (%s)%s", family->title, identity->details,
			     result->match == MATCH_POSSIBLE ? ", not confirmed by an id" : "");
}

enum check_result check_family(struct doctor *doctor)
{
	const struct scan_result *result = &doctor->scan_result;
	struct error error;

	/*
	 * Check this before starting the driver, which would write to the wrong chip's registers.
	 */
	if (is_wrong_family(doctor))
		return report_wrong_family(doctor);

	const int r = doctor_start_chip(doctor, &error);

	if (r == -ETIMEDOUT && result->match != MATCH_CERTAIN)
		return doctor_report(
			doctor, RESULT_FAILED,
			"the chip does not behave as %s chips do (%s); 'touchctl probe --bus "
			"%s' tries the other families",
			doctor->config.engine.family->title, error.text, doctor->bus);
	if (r < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	if (!result->match && !chip_has_responded(doctor))
		return doctor_report(doctor, RESULT_SKIPPED, "the chip has not answered");
	return report_family(doctor);
}
