touchctl_sources += files(
  'bus-scan.c',
  'chip-search.c',
  'inventory.c',
  'probe.c',
)
