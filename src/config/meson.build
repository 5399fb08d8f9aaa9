core_sources += files(
  'config.c',
  'display.c',
  'edit.c',
  'init-options.c',
  'keys.c',
  'parse.c',
  'print.c',
  'profile.c',
  'raw-text.c',
  'syntax.c',
  'values.c',
)
