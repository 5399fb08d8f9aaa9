unit_sources += files('config-edit.c', 'console.c', 'setup-answers.c', 'touchctl-cli.c', 'watch.c')
board_sources += files(
  'console.c',
  'doctor-reset.c',
  'doctor.c',
  'fake-user.c',
  'service-setup.c',
  'setup-mistakes.c',
  'touchctl-probe.c',
  'touchctl-setup.c',
)
