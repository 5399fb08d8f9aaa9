touchctl_sources += files(
  'bus-scan.c',
  'chip-search.c',
  'inventory.c',
  'probe-rules.c',
  'probe.c',
  'spi-advice.c',
  'spi-scan.c',
)
