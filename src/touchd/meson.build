touchd_sources = files(
  'daemon.c',
  'idle.c',
  'light.c',
  'main.c',
  'monitor.c',
  'output.c',
  'printer.c',
  'replay.c',
  'saved-light.c',
  'service.c',
)
programs += { 'touchd': touchd_sources }
