touchctl_sources += files(
  'discover.c',
  'questions-panel.c',
  'questions-wiring.c',
  'questions.c',
  'setup.c',
)
