unit_sources += files(
  'init-calls.c',
  'init-choices.c',
  'init-code.c',
  'init-tables.c',
  'panelctl-cli.c',
  'reading.c',
)
board_sources += files('display.c', 'analyser.c', 'service-display.c')
