/* Any bytes as a recording, played through the real drivers. */
#include "fuzz/fuzz.h"
#include "record/player.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = fuzz_open(data, size);
	struct recording *recording = recording_open(file, "fuzz");
	struct checked_engine checked;
	struct player player;
	struct record_entry entry;

	if (recording) {
		checked_engine_init(&checked, &recording->config.engine);
		player_init(&player, recording, &checked.engine);
		while (recording_next(recording, &entry) > 0)
			player_play(&player, &entry);
		player_finish(&player);
		fuzz_require(checked.viewer.count == 0, "a finger is left down");
	}
	recording_close(recording);
	fclose(file);
	return 0;
}
