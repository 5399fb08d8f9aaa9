unit_sources += files('corner-fit.c')
board_sources += files('calibrate.c')
