core_sources += files(
  'capture.c',
  'entry.c',
  'player.c',
  'reader.c',
  'reg-cache.c',
  'writer.c',
)
