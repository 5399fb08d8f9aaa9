unit_sources += files('init-code.c', 'panelctl-cli.c')
board_sources += files('display.c', 'analyser.c', 'service-display.c')
