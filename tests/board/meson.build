# These programs run inside the guest; see tests/board/run.
rig = declare_dependency(
  dependencies: support,
  link_with: static_library('rig', 'run-touchctl.c', 'costs.c', 'installed.c', 'rig.c', 'scenarios.c', dependencies: support),
)

# scripts/test runs a suite under systemd if its name starts with "service".
executable(
  'board-tests',
  'buses.c',
  'control.c',
  'daemon.c',
  'economy.c',
  'faults.c',
  'functions.c',
  'idle.c',
  'kernels.c',
  'kiosk.c',
  'lines.c',
  'oracle.c',
  'power.c',
  'quirks.c',
  'spi-touch.c',
  'service-access.c',
  'service.c',
  'soak.c',
  board_sources,
  dependencies: rig,
)

shared_module('allocation-marks', 'allocation-marks.c', name_prefix: '')

foreach program : ['bench', 'demo', 'fault-table']
  executable(program, program + '.c', dependencies: rig)
endforeach
