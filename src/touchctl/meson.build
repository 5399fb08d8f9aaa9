# The unit tests call these directly.
core_sources += files(
  'remote.c',
  'render.c',
)

touchctl_sources = files(
  'catalog-search.c',
  'catalog.c',
  'changes.c',
  'daemon-state.c',
  'help.c',
  'main.c',
  'observer.c',
  'panels.c',
  'profile-notes.c',
  'rotate.c',
  'save.c',
  'term/canvas.c',
  'term/log-buffer.c',
  'term/prompt.c',
  'term/terminal.c',
  'subprocess.c',
  'unit.c',
  'usage.c',
  'watch/scene.c',
  'watch/watch.c',
)
subdir('calibrate')
subdir('doctor')
subdir('probe')
subdir('setup')

programs += { 'touchctl': touchctl_sources }
