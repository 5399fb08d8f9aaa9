#include "control/server.h"

#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/str.h"

/* Rate limit for new connections, so that clients cannot keep the daemon busy. */
#define ACCEPT_PERIOD MSEC(10)

enum {
	DIRECTORY_MODE = 0755,
	/* Touch positions are as private as key presses. */
	SOCKET_MODE = 0660,
};

void server_init(struct server *server, const struct command_host *host)
{
	*server = (struct server){ .host = *host, .fd = -1 };
}

/* Creates the directory, and removes a stale socket. Fails if a daemon still listens on it. */
static int prepare_socket_path(const struct sockaddr_un *address)
{
	char directory[sizeof(address->sun_path)];

	if (control_is_listening(address))
		return -EADDRINUSE;
	str_copy(directory, sizeof(directory), address->sun_path);
	*strrchr(directory, '/') = '\0';
	if (mkdir(directory, DIRECTORY_MODE) == 0)
		chmod(directory, DIRECTORY_MODE);
	else if (errno != EEXIST)
		return -errno;
	unlink(address->sun_path);
	return 0;
}

static int listen_at(const struct sockaddr_un *address)
{
	int r = prepare_socket_path(address);

	if (r < 0)
		return r;

	const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	if (fd < 0)
		return -errno;

	const mode_t mask = umask(FILE_MODE_PERMISSIONS & ~SOCKET_MODE);

	r = bind(fd, (const struct sockaddr *)address, sizeof(*address));
	umask(mask);
	if (r == 0 && listen(fd, CONTROL_MAX_CLIENTS) == 0)
		return fd;
	r = -errno;
	close(fd);
	return r;
}

int server_listen(struct server *server, struct error *error)
{
	const char *config = server->host.config->path;

	for (unsigned int choice = 0; control_address(config, choice, &server->address); choice++) {
		server->fd = listen_at(&server->address);
		if (server->fd >= 0)
			return 0;
		error_set(error, "%s: %s; touchctl cannot reach this daemon",
			  server->address.sun_path, strerror(-server->fd));
		if (server->fd == -EADDRINUSE)
			break;
	}
	return server->fd;
}

void server_close(struct server *server)
{
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++) {
		peer_refuse(&server->peers[i], -ESHUTDOWN, "the daemon has stopped");
		peer_close(&server->peers[i]);
	}
	if (server->fd < 0)
		return;
	unlink(server->address.sun_path);
	close(server->fd);
	server->fd = -1;
}

usec_t server_prepare(const struct server *server, struct pollfd fds[static SERVER_POLL_COUNT],
		      usec_t now)
{
	const bool accepts = now >= server->accept_at;
	usec_t deadline = accepts ? NEVER : server->accept_at;

	if (server->inhibits_for_command)
		deadline = usec_min(deadline, server->host.inhibited_until);
	fds[CONTROL_MAX_CLIENTS] =
		(struct pollfd){ .fd = accepts ? server->fd : -1, .events = POLLIN };
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++) {
		const struct peer *peer = &server->peers[i];

		fds[i] = (struct pollfd){ .fd = peer->connected ? peer->fd : -1, .events = POLLIN };
		deadline = usec_min(deadline, peer_deadline(peer));
	}
	return deadline;
}

static void accept_client(struct server *server, usec_t now)
{
	const int fd = accept4(server->fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
	struct peer extra = { 0 };
	struct error error;

	server->accept_at = now + ACCEPT_PERIOD;
	if (fd < 0)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++) {
		if (peer_is_free(&server->peers[i])) {
			peer_open(&server->peers[i], fd, now);
			return;
		}
	}
	peer_open(&extra, fd, now);
	error_set(&error, "the daemon has its limit of %d clients; close one", CONTROL_MAX_CLIENTS);
	peer_refuse(&extra, -EUSERS, error.text);
}

void server_step(struct server *server, const struct pollfd fds[static SERVER_POLL_COUNT])
{
	const usec_t now = clock_now();

	server->is_muted = false;
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++)
		peer_step(&server->peers[i], &server->host, fds[i].revents != 0, now);
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++) {
		peer_record(&server->peers[i], &server->host);
		server->is_muted |= server->peers[i].mutes;
	}
	server->inhibits_for_command = now < server->host.inhibited_until;
	engine_inhibit(&server->host.session->engine,
		       server->inhibits_for_command || server->is_muted, now);
	if (fds[CONTROL_MAX_CLIENTS].revents)
		accept_client(server, now);
}

void server_handle_status(struct server *server, const struct engine_status *status)
{
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++)
		peer_handle_status(&server->peers[i], status);
}

void server_handle_report(struct server *server, const struct engine_report *report)
{
	rate_handle_report(&server->host.rate, report);
	for (size_t i = 0; i < ARRAY_SIZE(server->peers); i++)
		peer_handle_report(&server->peers[i], report);
}
