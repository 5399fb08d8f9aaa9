unit_sources += files('corner-fit.c', 'draw.c', 'sensor.c', 'target-fit.c')
board_sources += files('calibrate.c', 'calibrate-targets.c', 'display.c', 'sensor.c')
