#include "control/protocol.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/str.h"

#define SYSTEM_RUNTIME_DIR "/run"

uint32_t control_version(void)
{
	const size_t sizes[] = { sizeof(struct engine_status), sizeof(struct engine_report) };

	return hash_bytes(TOUCHD_VERSION, sizeof(TOUCHD_VERSION)) +
	       hash_bytes(sizes, sizeof(sizes));
}

/* The socket is named after the file. A hash of the full path keeps equal names apart. */
bool control_address(const char *config_path, unsigned int choice, struct sockaddr_un *address)
{
	const char *directory = choice == 0 ? SYSTEM_RUNTIME_DIR : getenv("XDG_RUNTIME_DIR");
	char real[PATH_MAX];

	if (choice > 1 || !directory)
		return false;
	if (!realpath(config_path, real))
		str_copy(real, sizeof(real), config_path);
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	return str_format(address->sun_path, sizeof(address->sun_path),
			  "%s/touchd/%.32s-%08" PRIx32 ".sock", directory, str_base_name(real),
			  hash_bytes(real, strlen(real)));
}

int control_connect(const struct sockaddr_un *address, usec_t timeout)
{
	const struct timeval time = { .tv_sec = (time_t)(timeout / SEC(1)),
				      .tv_usec = (suseconds_t)(timeout % SEC(1)) };
	const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &time, sizeof(time));
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &time, sizeof(time));
	if (connect(fd, (const struct sockaddr *)address, sizeof(*address)) == 0)
		return fd;

	const int r = -errno;

	close(fd);
	return r;
}

bool control_is_listening(const struct sockaddr_un *address)
{
	const int fd = control_connect(address, MSEC(1));

	if (fd >= 0)
		close(fd);
	return fd >= 0 || fd == -EAGAIN;
}
