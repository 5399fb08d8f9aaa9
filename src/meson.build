# Each layer includes only from those before it; scripts/lint checks that.
core_sources = []
programs = {}

subdir('base')
subdir('hw')
subdir('chips')
subdir('engine')
subdir('display')
subdir('config')
subdir('record')
subdir('control')

subdir('panelctl')
subdir('touchctl')
subdir('touchd')
