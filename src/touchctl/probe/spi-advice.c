#include "touchctl/probe/spi-advice.h"

#include <unistd.h>

#include "base/file.h"
#include "base/str.h"
#include "touchctl/probe/inventory.h"

#define NEEDS_SPIDEV "touchd needs spidev on that chip select"

enum {
	NAME_SIZE = 64
};

void spi_explain_missing_node(const char *path, struct error *error)
{
	const char *number = str_skip_prefix(path, "/dev/spidev");
	char device[NODE_PATH_SIZE];
	char link[PATH_MAX];
	char driver[NAME_SIZE] = "";
	char others[ERROR_SIZE];

	str_format(device, sizeof(device), SPI_DEVICES "/spi%s", number ? number : "");
	str_format(link, sizeof(link), "%s/driver", device);
	inventory_list_spi_nodes(others, sizeof(others));
	if (file_link_name(link, driver, sizeof(driver)) >= 0 && !str_same_word(driver, "spidev"))
		error_set(error,
			  "%s does not exist, because the kernel driver %s holds its chip select; "
			  "remove that driver's overlay and reboot, as " NEEDS_SPIDEV,
			  path, driver);
	else if (driver[0])
		error_set(error,
			  "%s does not exist, though spidev has its chip select; in a container, "
			  "pass the device in",
			  path);
	else if (access(device, F_OK) == 0)
		error_set(error,
			  "%s does not exist, because spidev is not bound to its chip select; run "
			  "'sudo modprobe spidev', or remove the overlay that names another chip "
			  "there and reboot",
			  path);
	else if (others[0])
		error_set(
			error,
			"%s does not exist; enable that chip select in the device tree, or set bus "
			"to the one that the touch chip is wired to: %s",
			path, others);
	else
		error_set(error,
			  "%s does not exist; enable SPI on the board and reboot, as " NEEDS_SPIDEV,
			  path);
}
