touchctl_sources += files(
  'check-board.c',
  'check-chip.c',
  'check-daemon.c',
  'check-kernel.c',
  'check-reset.c',
  'check-system.c',
  'check-touch.c',
  'check.c',
  'doctor.c',
)
