core_sources += files(
  'cli.c',
  'clock.c',
  'error.c',
  'file.c',
  'json.c',
  'log.c',
  'reply.c',
  'setting.c',
  'str.c',
  'text.c',
  'utf8.c',
  'wait.c',
)
