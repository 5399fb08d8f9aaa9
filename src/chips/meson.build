core_sources += files(
  'chip.c',
  'drivers/focaltech.c',
  'drivers/goodix.c',
  'drivers/hynitron.c',
  'drivers/msi.c',
  'drivers/sitronix.c',
  'family.c',
  'registry.c',
  'reset-test.c',
)
