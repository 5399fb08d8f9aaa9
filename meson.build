project(
  'touchd',
  'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: [
    'buildtype=debugoptimized',
    'c_std=gnu11',
    'sysconfdir=/etc',
    'warning_level=2',
  ],
)

cc = meson.get_compiler('c')

prefix = get_option('prefix')
bin_dir = prefix / get_option('bindir')
config_dir = prefix / get_option('sysconfdir') / 'touchd'
data_dir = prefix / get_option('datadir') / 'touchd'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DTOUCHD_VERSION="@0@"'.format(meson.project_version()),
  '-DCONFIG_DIR="@0@"'.format(config_dir),
  '-DDATA_DIR="@0@"'.format(data_dir),
  # Functions in an ops table take parameters that not all of them need.
  '-Wno-unused-parameter',
  language: 'c',
)

strict_warnings = cc.get_supported_arguments(
  '-Wcast-qual',
  '-Wconversion',
  '-Wduplicated-cond',
  '-Wformat=2',
  '-Wimplicit-fallthrough',
  '-Wlogical-op',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
  # Our integer constants are enums, and newer versions of clang dislike them beside a double.
  '-Wno-enum-float-conversion',
)

libgpiod = dependency('libgpiod', version: '>= 1.6')
libsystemd = dependency('libsystemd', required: get_option('systemd'))
# The linker leaves out what a program does not use. Only panelctl needs libfdt, for .dtb files.
# Debian 12 has no pkg-config file for it.
libraries = [
  cc.find_library('fdt', has_headers: 'libfdt.h'),
  cc.find_library('i2c', has_headers: 'i2c/smbus.h'),
  cc.find_library('m'),
  dependency('inih'),
  dependency('libevdev'),
  libgpiod,
  libsystemd,
]

subdir('src')

core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    c_args: strict_warnings,
    dependencies: libraries,
    include_directories: 'src',
  ),
  dependencies: libraries,
  include_directories: 'src',
)

executables = []
foreach name, sources : programs
  executables += executable(name, sources, c_args: strict_warnings, dependencies: core, install: true)
endforeach

# The programs look for "panels" beside themselves, so that they work before they are installed.
link_panels = ['ln', '-sf', meson.current_source_dir() / 'conf/panels', '-t']
panels_link = custom_target(
  'panels',
  output: 'panels.stamp',
  command: link_panels + meson.current_build_dir(),
  capture: true,
  build_by_default: true,
)

subdir('completion')
subdir('conf')
subdir('man')
if libsystemd.found()
  subdir('systemd')
endif
subdir('udev')
subdir('tests')
if check.found()
  subdir('tests/packaging')
endif

meson.add_install_script('scripts/post-install', config_dir, data_dir)
