#include "touchctl/probe/spi-scan.h"

#include "base/str.h"

enum {
	SPI_MODE_COUNT = 4,
	SCAN_HZ = 500000, /* slow enough for every family */
};

static int probe_family(const char *bus, const struct chip_family *family,
			struct scan_result *result, struct error *error)
{
	struct wiring_spec spec = { .spi_hz = SCAN_HZ };
	struct wiring wiring;

	str_copy(spec.bus, sizeof(spec.bus), bus);

	const int r = wiring_open(&wiring, &spec, &family->wiring, error);

	if (r < 0)
		return r;
	scan_result_probe(result, family, &wiring.port);
	wiring_close(&wiring);
	return 0;
}

/* Mode 0 comes first. Most chips have it, and a chip in another mode may misread a probe. */
int spi_scan(const char *bus, struct scan_result *result, struct error *error)
{
	int r = 0;

	*result = (struct scan_result){ .status = SCAN_RESPONDS };
	for (unsigned int mode = 0; mode < SPI_MODE_COUNT; mode++)
		for (const struct chip_family *const *family = chip_families; *family; family++)
			if (r >= 0 && result->match != MATCH_CERTAIN && (*family)->wiring.has_spi &&
			    (*family)->wiring.spi_mode == mode && (*family)->probe &&
			    !(*family)->probe_writes)
				r = probe_family(bus, *family, result, error);
	return r;
}
