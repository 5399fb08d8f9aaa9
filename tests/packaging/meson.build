program_names = '-DPROGRAM_NAMES="@0@"'.format(' '.join(programs.keys()))

# scripts/check-package runs each suite on a board of its own, with systemd.
executable('install-tests', 'clone.c', 'install-checks.c', 'package.c', c_args: program_names, dependencies: rig)
