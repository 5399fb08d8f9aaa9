core_sources += files(
  'backlight.c',
  'gpio.c',
  libgpiod.version().version_compare('>= 2') ? 'gpio-v2.c' : 'gpio-v1.c',
  'busy-hint.c',
  'i2c-transfer.c',
  'i2c.c',
  'node.c',
  'regmap.c',
  'spi.c',
  'uinput.c',
  'wiring.c',
)
