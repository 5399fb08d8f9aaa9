# scripts/fuzz runs these, each starting from the files that seeds.txt names for it.
foreach target : [
  'config',
  'init-code',
  'recording',
  'reports',
]
  executable(
    'fuzz-' + target,
    target + '.c',
    'fuzz.c',
    '../support/viewer.c',
    target == 'reports' ? model_sources : [],
    c_args: test_flags,
    dependencies: core,
    include_directories: '..',
    link_args: '-fsanitize=fuzzer',
  )
endforeach

custom_target(
  'fuzz-panels',
  output: 'panels.stamp',
  command: link_panels + meson.current_build_dir(),
  capture: true,
  build_by_default: true,
)
