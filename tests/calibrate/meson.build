unit_sources += files('fitting.c')
board_sources += files('calibrate.c')
