unit_sources += files('config-edit.c', 'console.c', 'fitting.c', 'touchctl-cli.c', 'watch.c')
board_sources += files(
  'calibrate.c',
  'console.c',
  'doctor.c',
  'fake-user.c',
  'service-setup.c',
  'touchctl-probe.c',
  'touchctl-setup.c',
)
