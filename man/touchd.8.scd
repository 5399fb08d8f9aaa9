touchd(8)

# NAME

touchd - turn a touch controller into a Linux touchscreen

# SYNOPSIS

*touchd* [*--config* _FILE_|_NAME_]++
*touchd* *--check* [*--json*|*--quiet*]++
*touchd* [*--dump* [*--json*]] [*--record* _FILE_]++
*touchd* *--replay* _FILE_ [*--dump*] [*--json*] [*--inject*]++
*touchd* *--restore-backlight*

# DESCRIPTION

touchd reads a touch controller through /dev/i2c-N or spidev when its INT line fires, and
writes multitouch protocol B to a uinput device. One process serves one panel.

It stays in the foreground and logs to stderr: one line for each change of
state, and at most 20 such lines a minute. *systemctl status touchd* shows the
latest.

*waiting*
	A device is missing, forbidden or busy. The message has the fix, and touchd
	tries again twice a second. If the configuration gives the size, the input
	device exists meanwhile.

*starting*
	The chip is being reset and initialised.

*running*
	Touch works, on interrupts or by polling.

*recovering*
	The chip has failed. All fingers are lifted, and it is reset and initialised
	until it works again. The rest of a touch that was lifted so is not passed on.

*paused*, *asleep*
	A command of *touchctl*(8) is using the chip, or has put the chip to sleep.

A touch that the chip flags as a palm or as water is cancelled, and nothing more is
passed on until the glass is clear. If it is flagged from its start, programs see
nothing of it. Otherwise they see a lift; see *cancel* in *touchd.conf*(5).

If touches keep being rejected, as with a wrong range, touchd logs one warning that
names the setting to try.

A second touchd on the same chip is refused.

Nothing has been run on hardware: touchd is tested under a real kernel, on chips
modelled from their datasheets.

# OPTIONS

*-c*, *--config* _FILE_|_NAME_
	The configuration, by default /etc/touchd/touchd.conf. A word without a slash
	or ".conf" means /etc/touchd/_NAME_.conf.

*--check*
	Check the configuration without touching any device, and print each setting
	in effect with where it came from. With *-q* or *--quiet*, print only
	errors.

*--dump*
	Print the chip's identity and state, then each report: the time, whether INT
	or a timer prompted the read, the raw bytes, and the contacts as _id_:_x_,_y_
	before and after the axes, with @_pressure_ if there is one. Flags, buttons and
	the gesture follow in brackets. A report that a timer finds unchanged is left
	out. For an XPT2046 or a TSC2007 the bytes are three results each of x, y, z1 and z2,
	or a lone z1. A resistive sample that waits for the next to agree is flagged as noise.

*--record* _FILE_
	Record the chip until SIGINT or SIGTERM. An existing file is replaced once
	the recording has begun. Touch positions are as private as key presses, so a
	new file is readable only by its owner.

	*--dump* and *--record* follow the daemon that runs the same configuration
	file, without disturbing it; a reload ends the recording. If none runs they
	open the chip themselves, and create no input device.

*--replay* _FILE_
	Run a recording, or stdin for "-", through the real driver and print the
	input events, or with *--dump* the reports. With *--config*, that file is used
	in place of the recorded configuration, for example to try other axes.

*--inject*
	With *--replay*: also create an input device, and play the touches into it in
	real time. Keys and right clicks are only printed.

*--restore-backlight*
	Light a screen that [idle] left dimmed or dark because the daemon was killed. The
	service runs this after each stop, and the daemon does the same when it starts. It
	works even if the configuration has errors: the old brightness is kept in a file
	beside the control socket. It does nothing while the daemon runs.

*--json*
	Print JSON, one object a line.

*-h*, *--help*, *--version*
	Print the help or the version.

# SIGNALS

*SIGTERM*, *SIGINT*
	Lift all fingers, undo what [idle] has done to the backlight, and exit with 0.

*SIGHUP*
	Read the configuration again and restart the chip. A touch that is under way is
	cancelled. The input device stays, unless its name or its axes' ranges change.
	A file with errors changes nothing.

# SERVICE

*touchd.service* runs the default configuration, and *touchd@*_NAME_*.service*
runs /etc/touchd/_NAME_.conf. They run as the user touchd, at real-time priority 49
if the kernel allows that. A udev rule makes that user the owner of the I2C, SPI, GPIO and
uinput nodes and of the backlights, where root owns them. Each node keeps its group; if that
is root, it may read and write. The group touchd gets none of these nodes, only the control
socket and any backlight that has no other group.

A service that runs as root without capabilities, as bluetoothd does, can open a node that has
another group only through an ACL. The rule adds one if *setfacl*(1) is installed.

systemd restarts a daemon that dies, or hangs for 5 seconds. It holds the input
devices meanwhile, so programs need not open them again, and the new process
releases any finger or key that was left down.

# INPUT DEVICES

The touchscreen has the bus type I2C, vendor 0x7464 and product 0x0001. Its phys is touchd
for a file named touchd.conf, and touchd@_NAME_ for _NAME_.conf. The device for [keys] has
product 0x0002, and the phys touchd-keys or touchd-keys@_NAME_. The one for right clicks
is an absolute mouse, with product 0x0003 and the phys touchd-pointer or
touchd-pointer@_NAME_. The vendor id is not registered anywhere.

udev links each as /dev/input/by-path/_PHYS_-event, such as touchd-event.

# CONTROL SOCKET

The daemon listens in /run/touchd, or in $XDG_RUNTIME_DIR/touchd if it may not
write there, under a name made from its configuration's path. The socket is for
root and for the daemon's user and group. Its protocol is private: scripts use
*touchctl --json*.

It serves 8 clients at once, and takes a new one at most every 10 ms. A request may
have 256 bytes and must come within 2 seconds. The daemon never waits for a client,
and drops one that falls behind. A command's own transfers do take bus time.

# JSON

*--check* prints one object with *file* and *settings*. Each setting has
*section*, *key*, *value* (text, or null), *source* (file, profile, default or
unset) and, if it came from a file, *file* and *line*.

Every other line has a *type*. Times are seconds since the start.

*state*
	*time*, *state*, *polling* and *text*. While running, *chip* has *protocol*,
	*details*, *size_x*, *size_y* and *contacts*. *warning* is there once touches keep
	being rejected.

*report*
	*time*, *interrupt*, *register*, *raw* (hex), *verdict* (accepted, held,
	rejected or failed), *reason*, *flags*, *buttons*, *gesture*, and *contacts* and
	*mapped*, which list *id*, *x*, *y* and perhaps *pressure* before and after the
	axes. The flags are noise, odd-bits, palm, water, proximity, message (an MSI
	chip has one), backlog (it has reports that were missed), stale (contacts that
	were there from the start) and outside (a contact is out of range).

*device*
	*name*, *size_x*, *size_y*, *resolution_x*, *resolution_y* and *slots*.

*event*
	*time*, *code* (such as ABS_MT_POSITION_X) and *value*.

# RECORDINGS

A recording is text, and replays with no other file. Lines of its body may be
deleted to trim it.

```
touchd recording 2

[touch]
protocol = focaltech
size-x = 800
size-y = 480

[chip]
identity = FocalTech (vendor 0x79, firmware 0x0b, X first), 800x480
interrupts = yes
bus = i2c
transfer = w a8 r 79

[events]
0.000000 start
1.204000 int fall, w 02 r 01 80 de 00 fc
1.214000 int fall, w 02 error ENXIO
1.219000 w 02 r 00 40 de 00 fc
end
```

The header has the configuration in effect, the *bus* (i2c or spi), and the chip's
latest reply to each request. Each line of the body is a time in seconds and what
happened then. A line that only repeats the reads of the one before is left out,
unless the chip is touched and gives each message or sample only once.

*w* _BYTES_ *r* _BYTES_
	A raw transfer: the bytes written, and the bytes read. On I2C either part may be
	missing. On SPI both go at once, and have the same length.

*w* _BYTES_ *error* _NAME_, *error* _NAME_
	The transfer failed with this errno. So do all others, until one is given that
	succeeds.

*int fall*, *int rise*
	An edge on INT. An INT that is active high is written as if it were active low.

*int low*, *int high*
	INT was found at that level, after the transfers that come before it in the line.

A driver may ask for other transfers than those recorded. It then gets the registers
as they were last read; those never read are 0. A message or a sample is never given twice.

Format 1 is still read. It has no *bus*, and holds registers in place of transfers:
*0x*_REG_*:* _BYTES_ in the body, and the same after *registers =* in the header.

A file without its *end* line, such as a power failure leaves, replays up to its
last whole line, with a warning. A line may have 16 KiB, and 256 transfers of 3200
bytes in all. The configuration may have 64 KiB, and the file any size.

The recorder notes each change of state in a comment. A replay repeats those that bus
errors or bad reports caused, but not a suspend, a chip that stopped scanning or
what *touchctl* did. It can miss a chip that lost its settings.

# EXIT STATUS

0 done, 1 failed, 2 wrong usage, 78 wrong configuration. systemd does not restart
touchd on 78.

# SEE ALSO

*touchd.conf*(5), *touchctl*(8), *panelctl*(8), *libinput*(1)
