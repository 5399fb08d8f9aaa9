unit_sources += files('config-edit.c', 'console.c', 'panel-search.c', 'setup-answers.c', 'touchctl-cli.c', 'watch.c')
board_sources += files(
  'console.c',
  'doctor-reset.c',
  'doctor.c',
  'fake-user.c',
  'service-setup.c',
  'setup-hat.c',
  'setup-mistakes.c',
  'setup-resistive.c',
  'shared-addresses.c',
  'touchctl-probe.c',
  'touchctl-setup.c',
)
