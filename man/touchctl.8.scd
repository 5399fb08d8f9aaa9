touchctl(8)

# NAME

touchctl - set up, check and control a touch panel

# SYNOPSIS

*touchctl* [_OPTION_...] _COMMAND_ [_ARGUMENT_...]

# DESCRIPTION

touchctl configures a wired panel, finds what is wrong when touch does not
work, and controls the chip. It needs no display server. It talks to
the running *touchd*(8), and opens the chip itself only if no daemon is running.
Most commands need root.

It never requests or drives a GPIO line that you did not name, or choose with a
HAT's model, and makes no transfer on a bus that you did not name or confirm.

Nothing has been run on hardware: touchctl is tested under a real kernel, on
chips modelled from their datasheets.

# OPTIONS

Options may come before or after the command. An option that the command does
not take is an error. The common options are listed here, and the others under
their commands.

*-c*, *--config* _FILE_|_NAME_
	The configuration, by default /etc/touchd/touchd.conf. A word without a slash
	or ".conf" means /etc/touchd/_NAME_.conf.

*--json*
	Print one JSON object. Not for *setup*, *rotate* and *watch*.

*-y*, *--yes*
	Do not prompt: confirm every action, and use the default answers.

*--timeout* _SECONDS_
	How long *doctor*, *calibrate* and *setup* wait for a finger. The default is
	30.

*-h*, *--help*, *--version*
	Print the help, or the version. With a command, the help is that command's alone.
	*help* [_COMMAND_] does the same.

# SETTING UP

## setup

*setup* asks how the panel is wired, looks for its chip, and saves the
configuration. It then runs the checks of *doctor*, offers *calibrate*, and
enables and starts the service. Each question defaults to the value in the file.
Enter or "y" takes the default, and that is enough for a chip that can be
identified. A size may be typed as 320x480, 320\*480 or 320,480, a shape as
"square" or "circle", and a line that is not wired as "none" or "no".

The first question is for the panel's model or its chip. Other words, such as
"waveshare 3.5", search the profiles as *panels* does. With "unknown", setup asks
for the bus and looks for the chip there; *--bus* does the same. XPT2046 and TSC2007
chips have no id, so you must name them. A chip without a reset pin gets no
_reset-gpio_.

A HAT's profile names its bus and its lines. Choosing that model counts as naming
them. Setup shows them, with what a Raspberry Pi's config.txt needs, and then offers
each as the default of its question. It saves only what differs from the profile,
"none" included. The lines of another panel in the file are dropped. Setup never
chooses such a model by itself.

If no chip is found or a check fails, setup says why, and offers these choices.
The first letter is enough.

*retry*
	Search or check again, once you have fixed the fault. You may edit the file
	meanwhile.

*change*
	Answer again, even what a flag has answered. The answers so far are the
	defaults.

*skip*
	After a fault of INT or RST, go on without that line. After a search, name the
	panel yourself. Otherwise go on despite the failed check; setup then keeps the
	answers, but exits with 1.

*quit*
	Stop.

When the same step fails a second time, the default is *skip* or *quit*.

If setup fails or is stopped before it comes to the service, and the file had a
panel and a bus before, the old file is put back and the daemon reloads it. The
answers are then in the file with ".bak" added to its name. Any other file keeps
what was saved, so you can run setup again to continue.

Each question has a flag. Without a terminal, or with *--yes*, setup does not
prompt. It takes the bus and the GPIO lines from the flags, or else from the
file, or else from the model's profile. It uses the panel that it finds, but keeps a
HAT or a chip without an id that the file names. It calibrates only with *--calibrate*,
and never guesses the bus. A line that is named nowhere is treated as not wired. It stops at the first failure.

*--bus* _BUS_
	As *bus* in *touchd.conf*(5). In place of a number, setup saves the adapter's parent
	device, or else its name, because those survive a renumbering. An adapter that has
	neither, such as the channel of a mux, keeps its number.

*--int-gpio* _LINE_, *--reset-gpio* _LINE_
	A line's name, _CHIP_:_OFFSET_, or "none".

*--model* _MODEL_
	A profile, or a part number. With this or *--protocol*, the bus is not
	searched. If the panel changes, the old panel's keys and its _calibration_ are commented out.

*--protocol* _NAME_, *--size* _WIDTH_x_HEIGHT_, *--shape* rectangle|round
	For a panel that has no profile. The size is needed if the chip does not
	report it.

*--address* _ADDRESS_
	The chip's I2C address, if it is not the default for its family.

*--calibrate*, *--no-calibrate*
	Whether to calibrate. Setup shows what will change and asks before it saves,
	unless it does not prompt at all. A wrong range is a failed check until a
	calibration is saved.

*--corners*, *--framebuffer* _DEVICE_
	As for *calibrate*.

*--no-service*
	Leave the service as it is. This is needed for a file outside /etc/touchd.

## panels

*panels* [_WORD_...] lists the profiles, including your own in /etc/touchd/panels.

With words it lists those that match all of them, and exits with 1 if there are none.
A word is a part of the model, the part number or the description, a chip or a protocol,
"resistive", "capacitive" or "round", or a size such as 3.5, 3.5inch or 480x320. Case
does not matter, nor the order of a size's sides. A model's exact name matches only that
model. For a single match it also shows the wiring, what a Raspberry Pi's config.txt
needs, and whether the kernel's own driver works.

JSON: _panels_, each with _model_, _part_number_, _description_, _shape_,
_protocol_, _size_x_, _size_y_, _contacts_ (0 if not given) and _file_; and _bus_,
_int_gpio_, _reset_gpio_, _config_txt_, _config_note_ and _kernel_driver_ (null if not
given).

## probe

*probe* lists the I2C buses with the addresses that kernel drivers hold, the SPI
chip selects, and the GPIO chips with their named and used lines. It makes no bus transfer and
requests no line.

With *--bus* _BUS_ it tries the addresses of all families and profiles on that bus, or
only *--address* _ADDRESS_, and identifies each chip that answers. Its whole output
is a configuration file, with the scan results as comments and any guesses
marked. It exits with 1 if it identifies no touch chip, and stops at once if the bus
times out.

FocalTech chips are looked for at 0x38, 0x48 and 0x15; at 0x15 the id tells them
from Hynitron's. A Goodix chip may start at 0x5d or 0x14, so it gets no _address_,
unless another device has the second one.

It changes no setting of a touch chip, but *other chips share these addresses*:

- Reading a register sets the chip's address pointer. A simple GPIO expander,
  such as a PCF8574A at 0x38, sets its outputs to that byte.
- The pointer of a Goodix or maXTouch chip has two bytes, and an EETI or CST328 chip
  must be sent a command. Most other chips treat that as a register write. So probe
  asks for confirmation first. Without a terminal it needs *--yes*. In *setup* the default
  answer is yes if no other touch chip was found.
- A chip without an id, such as MSI's, is reported as "perhaps".
- Sensors and codecs are common at 0x1a, 0x2a, 0x40 to 0x4f and 0x5a. There a chip is
  taken only if its id is known, or with *--address*. If the panel seems to be at another
  address, probe does not ask about these and sends them no write, even with *--yes*.
- Ilitek and STMPE chips share 0x41. A register's number can be a command that erases an
  Ilitek's flash, so no other family's probe is sent there, by *doctor* either. The
  address of an EETI chip, 0x2a, is treated the same.
- A TSC2007 or NS2009 has no id. Probe says that something answers at 0x48 to 0x4b, and
  how to name the chip, but never chooses it.

With *--bus* /dev/spidev_B_._C_ it reads the ids of STMPE and Sitronix chips on that chip
select. An XPT2046 has none. Do not name the display's chip select.

A board may hold RST low until a program drives it. With *--reset-gpio* _LINE_,
probe pulses that line low and then holds it high during the scan, which then takes
as long as the slowest chip needs to start. If that finds no
chip, it scans again with the line low, for a chip whose reset is active high. Of
those, touchd can reset only MSI's. Without that option,
a chip that dozes answers only while it is touched.

JSON without a bus: _buses_, each with _path_, _name_, _parent_ and _drivers_ (_address_,
_driver_); _spi_devices_, each with _name_, _path_ (null without spidev) and _driver_; and
_gpio_chips_, each with _path_, _error_, _label_ and _lines_
(_offset_, _name_, _consumer_). With a bus: _bus_, _config_, and _addresses_,
each with _address_ (null on SPI), _protocol_, _text_ and a _result_ of "certain", "possible",
"unknown", "unasked", "held", "timeout" or "silent".

## doctor

*doctor* runs these checks in order. It stops at the first failure, and says how
to fix it.

[[ *Check*
:[ *Passes if*
|  config
:  The file has no errors.
|  modules
:  i2c-dev (or spidev) and uinput are loaded.
|  nodes
:  The bus, the GPIO lines and /dev/uinput exist.
|  permissions
:  You and the service's user can open them.
|  daemon
:  A running daemon has loaded the file's settings, and touch is not inhibited.
|  driver
:  No kernel driver or other program holds the address.
|  lines
:  Nothing else uses the lines. For INT that is only a warning.
|  answer
:  A chip answers. If not, one byte is read at the other known addresses.
|  family
:  It is of the configured family, if it has an id, and can be initialised.
|  reset
:  A pulse on the reset line silences the chip, or clears its settings.
|  interrupt
:  INT fires on a touch, and is neither stuck nor storming.
|  range
:  Touches fill the range and stay inside it, and the daemon rejects none. A resistive panel without a _calibration_ is a warning.
|  service
:  The unit is running and enabled, and has real-time priority.
|  udev
:  The input device counts as a touchscreen.

If a spidev node is missing, _nodes_ says whether a kernel driver holds its chip select.
For a missing bus and for a kernel driver, doctor adds what the profile says about
config.txt. It does not read a chip beside a running touchd if that could take a report away.

_reset_ is skipped for a chip that has no reset pin. Otherwise, silence counts only if the chip answers before and after the pulse,
so a chip that dozes proves nothing. That a chip in reset does not answer is a
guess, unconfirmed on hardware. A running touchd does the test itself, which ends
any touch and takes as long as the chip needs to start. A chip that can give no sign, or an older
touchd, is a warning.

For _interrupt_ and _range_ it asks you to slide a finger once round the edge.
Other programs do not receive this touch. Without a terminal it skips the slide.
If touchd is not running, doctor resets and initialises the chip as touchd would,
unless it belongs to another family. An id that fits no family is only a warning.

JSON: _healthy_, and _checks_, each with _check_, _text_ and a _result_ of "ok",
"skipped", "warning" or "failed". A warning does not change the exit status.

## calibrate

*calibrate* makes touches land where the finger is. It draws targets on the
panel if a framebuffer is free. Otherwise it says why not, and names the corners
to touch. It needs no display server. Other programs do not receive the touches.

*--framebuffer* _DEVICE_
	Draw on this framebuffer, such as /dev/fb1, and fail if it is not free.

*--corners*
	Draw nothing, and use the corners. Not with *--framebuffer*.

*--dry-run*
	Show the result, and save nothing.

It changes only the keys that need it:

- _invert-x_, _invert-y_ and _swap-xy_. _rotate_ is taken into account, but
  never changed.
- _size-x_ and _size-y_, if the chip does not report its range and they are
  wrong. A measured size that is near a common size is rounded to that size.
- _range-x_ and _range-y_, if the picture reaches beyond the range that the chip
  reports.
- _calibration_, for what those keys cannot correct.

If it changes any [axes] key, it also copies those that came from the profile.

It shows the old and the new values, and asks before it saves, unless *--yes* is
given. The file keeps its comments, encoding and line endings. The old file is
kept with ".bak" added to its name. The daemon then reloads.

*With targets*, six touches give the full matrix, and a seventh checks it. A
touch that does not fit the others is asked for again. The check must land
within 20 pixels, or 3% of the diagonal if that is more, in one of three tries.
No matrix is written if the scatter of the touches explains the error.

Touch is fitted to the framebuffer, whichever way the console's text is turned.
That is right for a driver that turns the framebuffer, and for a compositor that
turns touch with its output. If _rotate_ is set, or if [axes] already turns touch
away from the framebuffer, one more touch says where the top of your program's
picture is.

A framebuffer must have 16 or 32 bits a pixel, in true colour. It is not free if
its card has a DRM master, if another program has it open, or if the active
virtual terminal is in graphics mode. One of the sensor's size is tried first,
and then the smallest. If the first target is not on the panel, press Enter or
wait for the timeout: the next framebuffer is tried, and at last the corners. A
framebuffer that displays of different sizes share is used only if it has the
sensor's size, or with *--framebuffer*.

The picture and the console are restored on any exit, even after SIGKILL or a
crash. Ctrl-Z restores them too, and calibration starts again when it continues.

*With the corners*, it asks for a touch at each corner, or at the top, right,
bottom and left of a round panel, and checks the result with a fifth. A finger
cannot reach the very edge, so a touch that falls short by up to 10 mm counts as
right. That figure is an estimate. It is at most 30% of the axis, and is 30% if
_width-mm_ or _height-mm_ does not give the length. Only an edge that is further
off is corrected. An existing _calibration_ is kept if the touches agree with it
that closely; to start afresh, remove the key. The corners are those of your program's
picture, after _rotate_. A size that is too large by 60 units or less is not noticed,
unless the length is known.

A resistive panel always gets a _calibration_ from the corners. Touch them with a stylus or
a fingernail. Its tip is taken to be 2 mm from the edge, or 2.5% of an axis of unknown length.

JSON: _file_, _framebuffer_ (null for the corners), _saved_, and _changes_, each
with _section_, _key_, _value_ and _old_value_ (null if the key was not set).

## rotate

*rotate* 0|90|180|270 sets _rotate_ under [axes], saves the file as *calibrate* does, and
makes the daemon reload. The angle is clockwise, and replaces the last one. _calibration_ is
turned with it, so it stays right, and a profile's [axes] keys are copied. The picture is
not turned.

A quarter turn swaps the ranges of the input device, so the device is replaced unless the panel
is square. A program that opens it only once must then be restarted.

## watch

*watch* draws the panel in the terminal, with the fingers, two seconds of their
trails, and the report rate. Other programs still receive the touches. Press *q*
or Ctrl-C to quit. It uses Braille dots in a UTF-8 locale, and ASCII otherwise.

*--replay* _FILE_
	Play a recording of *touchd --record* in real time. With *--config*, that
	file is used instead of the recording's settings.

# CHIP COMMANDS

The daemon runs these commands between two frames. If no daemon is running with
the configuration, touchctl opens the chip itself and initialises it as the daemon
would, which also wakes it. If the chip is still starting, the command waits.
Numbers are decimal, or hex with 0x. A command that the chip or its wiring does
not support fails with status 1.

With *--json*, the fields are the labels of the plain output, with
underscores for spaces; for *settings* they are the configuration keys.
*status* has *state*, *text*,
*daemon*, *pid* (with a daemon), *protocol*, *chip*, *firmware*, *polling*, *inhibited*,
*reports_per_second*, *reads*, *errors*, *rejected_frames* and *resets*, and
*warning* if touches keep being rejected. *read* and
*eeprom* give *address* and *bytes*, and the raw commands *rows*.

*status*
	Show the chip, its firmware, the state, whether it is polled, and the report
	rate of the latest touch. Also show the numbers of reads, errors, rejected
	frames and recovery resets since the last start or reload.

*inhibit* on|off|_SECONDS_
	Ignore all touches and keys, for example to clean the glass. Active touches
	are cancelled, as *cancel* in *touchd.conf*(5) says. It lasts through a reload, but
	not through a restart. Needs the daemon.

	With _SECONDS_, from 2 to 3600, it ends by itself; the command returns at once. 1 and 0
	mean on and off. The latest command counts. A touch that is under way at the end is
	ignored until it lifts.

*reload*
	Reload the configuration, like SIGHUP, but fail if the daemon cannot use
	the file. Needs the daemon.

*sleep* [_MODE_], *wake*
	Put the chip to sleep until *wake*, a reload or a restart; a system suspend
	does not end it. The first 200 ms of touch after *wake* are ignored if a finger
	was down at *sleep*. A mode is refused if the wiring has no way to wake the
	chip from it. See SLEEP MODES.

*reset*
	Pulse the reset line, and set the chip up again.

*settings*, *set* _KEY_ _VALUE_
	Show or change the keys of the family's section in *touchd.conf*(5). A change
	survives any reset of the chip, and lasts until the daemon reads its file again;
	without a daemon, until the next command. Setting a key back to "default" needs
	a reset, so on an MSI chip it needs the reset line.

*read* _REGISTER_ [_COUNT_], *write* _REGISTER_ _BYTE_...
	Read or write any register, even if the chip cannot be initialised. A read is
	limited to 256 bytes. *write* asks for confirmation, unless *--yes* is given.
	If you change a register that the daemon checks, the daemon restores it.
	Ilitek, EETI, XPT2046 and TSC2007 chips have no registers.

*info*
	Show the chip's ids, firmware and modes. For Sitronix, also describe its
	state and error code. XPT2046 and TSC2007 chips have nothing to show.

## Sitronix

*scan-rate*
	Count the chip's scans for a second. The count can be off by one.

*soft-reset*
	Reset the chip through its control register.

## MSI

Touch pauses during *calibrate-sensor*, *crc* and the raw commands. *eeprom* and
the raw commands do not work on an SMBus adapter.

*levels*, *pinch*
	*levels* shows the water, noise, palm, signal and button levels. *pinch* shows
	the distance between two fingers, the initial distance, and the ratio of the
	two. All values are in the chip's own units.

*calibrate-sensor*
	Take the untouched glass as the new baseline. It asks for confirmation,
	unless *--yes* is given.

*crc*, *eeprom* _ADDRESS_ [_COUNT_]
	The firmware's checksum, or up to 256 bytes of the EEPROM.

*raw* [_KIND_...], *raw-map* _COLUMNS_ _ROWS_ [_KIND_...], *raw-node* _X_ _Y_ [_KIND_...]
	Raw data of the sensor's 70 lines, of up to 70 by 70 crossings, or of one
	crossing. The chip does not report its sensor's size. *--heat-map* draws the
	values as shades. Each _KIND_ is one of:

	- offset, sensitivity: apply that correction
	- large: use the large pattern
	- no-algorithm: stop finger detection during the read
	- sense-x, system-info

# SLEEP MODES

The first mode of each family is its default. If a mode has several wake sources,
the first one that is wired is used. The protocols eeti and hynitron have no
sleep mode; for hynitron, see *doze* in *touchd.conf*(5).

[[ *Family*
:[ *Mode*
:[ *What the chip does*
:[ *Wake source*
|  sitronix
:  power-down
:  stops scanning
:  the bus
|  sitronix
:  power-down-int
:  the same; ST1x56, ST1x64, ST1x72
:  INT, reset
|  sitronix
:  deep
:  loses its memory; ST1912, ST1727
:  reset
|  sitronix
:  smart
:  waits for a wake gesture; needs INT
:  the bus
|  focaltech
:  hibernate
:  stops
:  reset
|  msi
:  deep
:  scans once a second
:  the bus
|  msi
:  light
:  scans ten times a second
:  the bus
|  msi
:  freeze
:  stops its clock
:  INT, reset
|  goodix
:  sleep
:  stops scanning
:  INT, reset
|  ilitek
:  sleep
:  stops scanning
:  the bus, reset
|  maxtouch
:  sleep
:  stops scanning
:  the bus, reset
|  cst328
:  sleep
:  stops scanning
:  reset
|  stmpe, tsc2007, xpt2046
:  sleep
:  stops sampling
:  the bus

# ENVIRONMENT

*NO_COLOR*
	If it is not empty, nothing is printed in colour.

# EXIT STATUS

0 done, 1 failed, 2 wrong usage, 78 wrong configuration.

# SEE ALSO

*touchd*(8), *touchd.conf*(5), *panelctl*(8)
