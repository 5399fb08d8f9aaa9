# The unit tests call these directly.
core_sources += files('fit.c')

touchctl_sources += files(
  'calibrate.c',
  'press.c',
)
