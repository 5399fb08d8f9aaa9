# The unit tests call these directly.
core_sources += files(
  'corner-fit.c',
  'draw.c',
  'fit.c',
  'scans.c',
  'target-fit.c',
)

touchctl_sources += files(
  'calibrate.c',
  'corners.c',
  'method.c',
  'press.c',
  'takeover.c',
  'targets.c',
)
