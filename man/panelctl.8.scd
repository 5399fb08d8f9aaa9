panelctl(8)

# NAME

panelctl - bring up the display of a bare LCD module

# SYNOPSIS

*panelctl init* [*--hold*] [*--wait* _SECONDS_]++
*panelctl show* [_FILE_] [*--framing* _NAME_] [*--json*]++
*panelctl convert* [_FILE_] [*--format* text|firmware] [*--output* _FILE_]++
*panelctl timing* [_MODEL_] [*--format* table|modeline|overlay|dts] [*--json*]++
*panelctl backlight* on|off|_PERCENT_ [*--hold*]

# DESCRIPTION

Many panels stay blank until they receive their init code over SPI. panelctl
sends that code from the vendor's file, unchanged. It also prints the video mode
that the host needs. It reads the same configuration file as touchd:
see [display] in *touchd.conf*(5).

panelctl has not been run on hardware. It is tested under a real kernel, with a
simulated SPI controller and GPIO chip. The TST421GGU's framing is a guess.

# COMMANDS

*init*
	Read and check all of the init code, pulse the reset line if there is one,
	send the code, and release every line.

	A released reset line may float and blank the panel, and a bit-banged chip select
	may fall. With *--hold*, panelctl keeps running and holds both until SIGTERM, SIGINT
	or SIGHUP. It does not hold a chip select that is also named under [touch]. With
	*--wait*, it waits up to _SECONDS_ for a device that is missing or that it
	has no permission to open.

	A display that needs no init code is only reset. For a DSI display, init
	fails and says what to use instead.

*show* [_FILE_]
	Print each step with its line number and the SPI words that it sends. The first
	line says which function or table was taken, at which line, and by which layout.
	No device is opened. _FILE_, or "-" for stdin, overrides the init code in the
	configuration. *--framing* overrides the framing.

*convert* [_FILE_]
	Convert the init code for Linux's panel-mipi-dbi driver. The result goes to
	stdout, or to the file given with *-o* or *--output*. The default format is
	firmware if that file's name ends in .bin, and text otherwise.

	The driver cannot send more than 255 bytes of data in one write. It also
	cannot write a single byte to register 0, which the TST421GGU needs. convert
	fails for such code. It also fails if the output file is the input file.

*timing* [_MODEL_]
	Print the video mode of the profile _MODEL_, or else of the configuration.
	The output has a table with the refresh rate, a modeline, and a panel-dpi or
	panel-lvds device tree node. For RGB panels it also has the lines for a
	Raspberry Pi's vc4-kms-dpi-generic overlay. *--format* prints only one of
	these. The output says which values are guesses.

*backlight* on|off|_PERCENT_
	Set the kernel's backlight device, or the GPIO line *backlight-gpio*. "on"
	restores the last brightness. A GPIO line cannot dim, so any percentage above
	0 turns it fully on. If the board does not keep the level of a released line,
	use *--hold*, or preferably the kernel's gpio-backlight driver.

# OPTIONS

*-c*, *--config* _FILE_|_NAME_
	The configuration, as for *touchd*(8). It is optional for backlight, and
	not needed when a command is given a _FILE_ or a _MODEL_.

*-h*, *--help*, *--version*
	Print the help or the version.

The following options tell init, show and convert how to read the init code.
Where a file leaves a choice open, the error lists the choices, each with its
line and the options that take it.

*--sequence* _NAME_
	The function or table to take. Separate several with commas, to send them in
	that order.

*--layout* _NAME_
	The layout of the table, if several fit.

*--define* _NAME_=_VALUE_, *--define* _NAME_
	Give a name a value, to decide a condition or to supply a constant. _NAME_
	alone has the value 1. It may be a macro, a variable, or a member such as
	self.flip or 'ctx->mode'. The shell needs the quotes around the last one. With
	nothing after the "=", calls to _NAME_ are ignored.

*--undefine* _NAME_
	Take a name as not defined.

*--include* _FILE_
	Read the constants of a header. A relative path is tried beside the init code
	first. A header that the code includes and that lies beside it is read without
	this option.

*--lines* _A_-_B_
	Take only the code in lines _A_ to _B_. The first line is 1.

*--define*, *--undefine* and *--include* may each be given up to 32 times. If a
name is defined or undefined more than once, the last one wins.

Each of these options is also a key under [display]. The keys apply to the
configuration's own init code, and not to a _FILE_. *--define*, *--undefine* and
*--include* add to their keys and come after them; the limit of 32 counts both.
The other options replace their keys.

# INIT CODE

The format is detected from the file's content. Text may be UTF-8, UTF-16 or
Latin-1, with any line endings, and comments may be in GBK. Nothing in a file is
executed. Commands and data are bytes: code for 16-bit registers is refused.
Code that leaves the display off or asleep gives a warning.

The file and its headers may add up to 1 MiB, and the delays to 60 s. Brackets,
blocks, #if, macros and calls may nest about 64 deep. A file may have 100000
different words, and 255 headers. An include loop is refused, and so are macros
and calls that expand to many times the file's size.

## Listings in hex

*SPIW 03 F1* writes a value to a register. *RB0 01 02* is the command B0 with its
data. *delay 120* waits 120 ms. Copying from a PDF often joins lines, so a //
comment ends at the next SPIW. A # comment runs to the end of the line. Numbered
headings are ignored.

## panel-mipi-dbi

Text with *command 0x3A 0x55*, *delay 120* and # comments, or the firmware file
that is made from it.

## Device trees

A source file, or a compiled .dtb or .dtbo, with one of these properties. If there
are several, select one with *--lines*, or in a compiled file with *--sequence*
and the node's name.

*init*
	Words for Linux's fbtft. Bit 24 marks a command and bit 25 a wait in ms. The
	other words are data. A *regwidth* above 8 gives a warning, because panelctl
	does not widen the bytes.

*panel-init-sequence*
	Rockchip's packets. The types may be 05, 15 and 39, or 00 and 01. Generic DSI
	writes, such as 23 and 29, are errors.

## C and Python: what is taken

Only one sequence is sent. panelctl looks for a function with "init" in its name,
or writes outside functions, whose name is top-level. If there is none, it looks
for the function with many commands, and then for any that writes. It takes a
table instead if the file has only one, and no function has eight commands or
more. If a function sends the table, the writes around it are sent too. Where
they need a value that the file does not have, the table is sent alone.

Several candidates are an error, and so is code that wakes the display and turns
it on twice. A warning names the functions and tables that are skipped, and each
write that is left out in a function that uses the sequence.

Values may be numbers, macros, constants, variables, arrays, and the common
MIPI_DCS and LCD_CMD names of Linux and ESP-IDF. #if, if and switch are decided
where the file or the options give the values. A name that nothing defines is
unknown, and not 0. For info[port].format, define the name format. An #if around the whole sequence counts as true. A write under
an undecided condition is an error. A wait under one is kept. A return under one
is ignored, with a warning unless it returns an error value.

A header is read if it lies in the file's directory. Only the last part of the
name in #include counts, in any case of letters.

## C and Python: calls

Each call is classified by the words in the function's name:

Command
	WriteComm, write_command, LCD_WR_REG, W_C, mipi_dbi_command and similar, or a
	function that the file defines as write(command, ...). Any further arguments
	are the command's data. A handle may come first.

Data
	WriteData, LCD_WR_DATA8, W_D and similar. The arguments are bytes, lists, or
	an array and its length. A function with INDEX in its name sends a command,
	unless the file uses it for the data after a command.

Either
	put(0x3A, CMD) and put(0x55, DATA), with the two names at either end. Also
	9-bit words: put(0x3A) is a command if put(0x155) sends data.

Delay
	delay_ms, usleep, time.sleep, vTaskDelay(pdMS_TO_TICKS(...)) and similar.
	Delay and Sleep are assumed to take milliseconds, unless the file shows
	another unit. So are rt_thread_delay and OSTimeDly, which really count ticks.

Ignored
	Declarations, log messages, chip select, backlight, and the set-up of pins.

Calls to the file's other functions are followed. Any other statement is an error
if it stands between two writes, or if it looks like a write, as send(0x3A) does.
Before the first write and after the last one, it is left out with a warning; a
reset or a pin change before the first write needs none. Drawing, such as
LCD_Clear(), is left out with a warning anywhere. Loops are not repeated, so a
write in a loop is an error unless the loop sends a table.

To say what a function does, define its name: *--define SEND=write_command*,
*--define SEND=write_data*, or *--define SEND=* if it sends nothing.

If the file defines a function for commands or data, panelctl checks the
definition. A length parameter must match the data, and is not sent. A call is an
error if the definition is seen to split a value into two bytes, or to add or
change bytes.
Without a definition, a number such as 0x0033, or an argument that looks like a
length, is sent as one byte, with a warning.

## C and Python: tables

panelctl tries each layout. A layout fits if it ends exactly at the table's end.
If two fit and give different steps, select one with *--layout*. A layout that
would take a decimal number as a command loses to one that would not.

In the packed layouts, each write is a command, a length and the data.

*packed*
	Bit 7 of the length means that a wait follows the data, where 255 is 500 ms.
	CircuitPython has this as bytes or a tuple.

*packed-end-ff*
	The same, and FF FF ends it. LovyanGFX.

*packed-counted*
	The same, and the number of commands comes first. Adafruit ST77xx.

*packed-end-0*
	Bit 7 means a wait that is not in the table, and the command 0 ends it.
	Adafruit ILI9341.

*packed-marker*
	A name with DELAY in it, and a number, are a wait. LCDWIKI.

*opcodes*
	WRITE_COMMAND_8, WRITE_C8_D8, DELAY and the other operations of Arduino_GFX
	that have 8-bit commands.

*9bit-words*
	0x03A is a command, 0x155 is data, and -1 is a wait that is not in the table.

*fbtft*
	The number -1 comes before a command and -2 before a wait, and -3 ends it.

*rows-data-length-wait*
	{0x3A, (uint8_t[]){0x55}, 1, 10}

*rows-data-flags*
	{0x3A, {0x55}, 0x81}. Bit 7 of the length means a wait that is not in the
	table, and the length FF ends it.

*rows-length-data*
	{0x3A, 1, {0x55}}. Names with DELAY and END in them mark a wait and the end.
	The rows need no declaration around them.

*rows-pairs*
	{0x3A, 0x55}. The second number is always read as data. A table of commands and
	waits has the same shape, and is read wrongly without a warning.

*rows-data-wait*
	In Python: (0x3A, b"\\x55"), with an optional wait as the third item, or
	row(0x3A, 0x55) + row(0x29).

A loop that uses a table is taken to send it by its layout. A warning names any
other command or wait in the loop, and any code that changes the table. A last row
of only 00 or FF is an end mark if the code does not count the rows; this gives a
warning too.

A wait that is not in the table is read from the file's loop. If the loop is in
another file, panelctl warns, and waits as the library that is known for the
layout does: 150 ms for packed-end-0, 120 ms for 9bit-words and 100 ms for
rows-data-flags.

# JSON

*show* prints one object with *file*, *form*, *sequence*, *sequence_line*,
*table*, *layout*, *note*, *framing*, *mode*, *speed_hz* and *steps*. If there is
a reset line, it also has *reset_pulse_us* and *reset_delay_ms*.

*sequence* is the function or table that was taken, and *sequence_line* is its
line. *table* is the first table that is sent, also where a function sends it, and
*layout* is that table's layout. Each of the four is null if there is none.

Each step has its *line*. A delay has *delay_ms*. A write has *command*, *data*
and *wire*. *wire* is a list with one entry for each assertion of the chip
select. An entry has *bits* and *words*, and with the dc framing also *dc*.
*packed* is the same list for an SPI controller without 9-bit words.

*timing* prints one object with *label*, *link*, *data_mapping*, *clock_hz*,
*refresh_hz*, *horizontal*, *vertical*, *de_active_high*, *pixelclk_active_high*,
*notes*, and the strings *modeline*, *overlay* and *dts*.

# SERVICE

*panelctl.service* runs *panelctl init --hold* at boot, before touchd and the
display manager. It runs in a sandbox as the user touchd, and waits up to 15 s
for its devices. *panelctl@*_NAME_*.service* does the same for
/etc/touchd/_NAME_.conf.

The user touchd must be able to read the init code, so keep the file and its
headers in /etc/touchd with mode 644. The service holds its lines, so use
*systemctl restart* and not *panelctl init* to send the code again.

# EXIT STATUS

0 done, 1 failed, 2 wrong usage, 78 an error in the configuration or in the
init code that it names.

# SEE ALSO

*touchd*(8), *touchd.conf*(5)
