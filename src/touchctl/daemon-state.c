#include "touchctl/daemon-state.h"

#include <string.h>

#include "base/str.h"
#include "control/client.h"

/* Returns "" if the reply has no such key. The result is valid until `item` is reused. */
static const char *value_of(const struct reply *reply, const char *key, struct reply_item *item)
{
	return reply_find(reply, key, item) ? item->value : "";
}

int daemon_state_query(struct daemon_state *daemon, const char *config_path, struct error *error)
{
	struct reply reply = { 0 };
	struct reply_item item = { 0 };
	const int r =
		client_call(config_path, (const char *const[]){ "status", NULL }, &reply, error);

	daemon->running = r >= 0;
	daemon->inhibited = strcmp(value_of(&reply, "inhibited", &item), "yes") == 0;
	daemon->chip_has_responded = value_of(&reply, "firmware", &item)[0] != '\0';
	daemon->family = chip_family_find(value_of(&reply, "protocol", &item));
	str_copy(daemon->name, sizeof(daemon->name), value_of(&reply, "state", &item));
	str_copy(daemon->text, sizeof(daemon->text), value_of(&reply, "text", &item));
	return r == CLIENT_NO_DAEMON ? 0 : r;
}

bool daemon_state_is(const struct daemon_state *daemon, enum touch_state state)
{
	return strcmp(daemon->name, touch_state_name(state)) == 0;
}
