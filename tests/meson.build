check = dependency('check', required: get_option('tests'))
if not check.found()
  subdir_done()
endif

test_flags = [
  '-DBUILD_DIR="@0@"'.format(meson.project_build_root()),
  '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
  '-Wno-missing-field-initializers',
]

model_sources = files(
  'model/cst328.c',
  'model/eeti.c',
  'model/focaltech.c',
  'model/goodix.c',
  'model/hynitron.c',
  'model/ilitek.c',
  'model/maxtouch.c',
  'model/model.c',
  'model/msi.c',
  'model/resistive.c',
  'model/sitronix.c',
  'model/stmpe.c',
  'model/tsc2007.c',
  'model/xpt2046.c',
)

support = declare_dependency(
  compile_args: test_flags,
  dependencies: [check, core],
  include_directories: '.',
  link_with: static_library(
    'support',
    model_sources,
    'support/harness.c',
    'support/panels.c',
    'support/process.c',
    'support/random-faults.c',
    'support/sim.c',
    'support/viewer.c',
    c_args: test_flags,
    dependencies: [check, core],
  ),
)

# The tests find the profiles as the programs do: beside themselves.
test_panels_link = custom_target(
  'test-panels',
  output: 'panels.stamp',
  command: link_panels + meson.current_build_dir(),
  capture: true,
  build_by_default: true,
)

unit_sources = []
board_sources = []
subdir('calibrate')
subdir('display')
subdir('touchctl')

unit_tests = executable(
  'unit-tests',
  unit_sources,
  'packaging/completion.c',
  'unit/acquire.c',
  'unit/axes.c',
  'unit/base.c',
  'unit/cancel.c',
  'unit/config-compat.c',
  'unit/config-syntax.c',
  'unit/config.c',
  'unit/confirm.c',
  'unit/cst328.c',
  'unit/debounce.c',
  'unit/doze.c',
  'unit/drivers.c',
  'unit/eeti.c',
  'unit/filter-input.c',
  'unit/filter.c',
  'unit/gestures.c',
  'unit/ghosts.c',
  'unit/goodix.c',
  'unit/gpio-name.c',
  'unit/hynitron.c',
  'unit/i2c-adapter.c',
  'unit/ilitek.c',
  'unit/init-options.c',
  'unit/irq-monitor.c',
  'unit/jitter.c',
  'unit/keys.c',
  'unit/kiosk-config.c',
  'unit/maxtouch.c',
  'unit/profile-axes.c',
  'unit/profiles.c',
  'unit/quirks.c',
  'unit/random-sequences.c',
  'unit/reading.c',
  'unit/recipes.c',
  'unit/recording.c',
  'unit/recovery.c',
  'unit/resistive.c',
  'unit/sanitize.c',
  'unit/stmpe.c',
  'unit/suppress.c',
  'unit/touchd-cli.c',
  'unit/tracker.c',
  'unit/tsc2007.c',
  'unit/xpt2046.c',
  dependencies: support,
)
test('unit', unit_tests, depends: [executables, panels_link, test_panels_link], timeout: 600)

executable('ghost-rate', 'measure/ghost-rate.c', dependencies: support)

subdir('board')
subdir('programs')
subdir('tslib')
if get_option('fuzz')
  subdir('fuzz')
endif
