# scripts/compare-tslib runs this. libts's plug-ins must find the ioctl() of chain.c.
tslib = dependency('tslib', required: false)
if tslib.found()
  executable(
    'compare-tslib',
    'chain.c',
    'compare.c',
    dependencies: [support, tslib],
    export_dynamic: true,
  )
endif
