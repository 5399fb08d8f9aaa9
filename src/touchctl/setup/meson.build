# The unit tests call this directly.
core_sources += files('answers.c')

touchctl_sources += files(
  'discover.c',
  'next-step.c',
  'questions-panel.c',
  'questions-wiring.c',
  'questions.c',
  'rollback.c',
  'setup.c',
  'verify.c',
)
