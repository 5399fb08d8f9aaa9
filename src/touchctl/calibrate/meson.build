# The unit tests call these directly.
core_sources += files(
  'corner-fit.c',
  'fit.c',
)

touchctl_sources += files(
  'calibrate.c',
  'changes.c',
  'corners.c',
  'press.c',
)
