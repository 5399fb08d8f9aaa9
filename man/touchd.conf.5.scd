touchd.conf(5)

# NAME

touchd.conf - which panel there is, and how it is wired

# DESCRIPTION

/etc/touchd/touchd.conf is an INI file. This is often all of it:

```
[panel]
model = dem480480f

[touch]
bus = /dev/i2c-1
int-gpio = GPIO27
reset-gpio = GPIO17
```

Letter case does not matter, and an underscore may stand for a hyphen. Lines may
be indented. A comment starts with # or ;, at the start of a line or after white
space; put a value in quotes to keep such a character. A switch is yes, on, true
or 1, or no, off, false or 0.

The file may be UTF-8, UTF-16 or Latin-1, with any line ends. It may have 1 MiB,
and a key with its value 196 bytes. An unknown key or section, a bad value and a
key given twice are errors. *touchd --check* shows them, up to 50 at once.

# [panel]

*model*
	A profile's name, or the part number on the module's label. A profile is a
	file like this one, _model_.conf in /etc/touchd/panels or among the installed
	ones in share/touchd/panels. The user's keys win over the profile's, but
	its [axes] are replaced as a whole. Without a profile, set *protocol*, *size-x* and *size-y*.
	A HAT's profile also has its bus and its lines. Choosing that model counts as
	naming them, so touchd requests them. *touchctl panels* lists the profiles.

*part-number*, *description*, *shape*
	For profiles: what the label says, a line for people, and rectangle or round.

*config-txt*, *config-note*, *kernel-driver*
	For profiles: advice for a Raspberry Pi, of up to 175 bytes each, which only people
	read. The first has the lines to add to config.txt, with spaces between them. The
	second says what else keeps the kernel's driver off the chip, and the third whether
	the kernel can drive the touch by itself. A recording leaves them out.

# [touch]

*protocol*
	sitronix, focaltech, msi (also called pixcir), goodix, hynitron, ilitek, eeti,
	maxtouch or cst328; and for resistive panels xpt2046 (also called ads7846), tsc2007
	(also called ns2009) or stmpe. A chip whose id touchd does not know is driven all the
	same, and the status shows the id.

*bus*
	The adapter's parent device, such as 1c2ac00.i2c; its name, if no other adapter has
	that; or /dev/i2c-_N_ or _N_. *touchctl probe* lists all three. The number can change
	between boots, and the parent device between models of board. An XPT2046 is on
	/dev/spidev_B_._C_ instead, and a Sitronix or STMPE chip may be.

*spi-hz*
	The clock of such an SPI bus, from 10000. By default 1000000, and 500000 for stmpe.
	At most 8000000 for sitronix, 3250000 for xpt2046 and 1000000 for stmpe.

*address*
	The 7-bit address, with 0x. By default 0x55 for sitronix, 0x38 for focaltech,
	0x5c for msi, 0x15 for hynitron, 0x41 for ilitek and stmpe, 0x2a for eeti, 0x1a for
	cst328 (a CST3240 needs 0x5a) and 0x48 for tsc2007 (at most 0x4b). Unless one is set here, both 0x4a and
	0x4b are tried for maxtouch, and both 0x5d and 0x14 for goodix. With both lines
	wired, a Goodix chip's reset selects it.

*int-gpio*, *reset-gpio*
	A line's name, or _CHIP_:_OFFSET_ with the GPIO chip's label, name or path; see GPIO
	NAMES. none means that it is not wired, and overrides a profile's line. The resistive
	chips have no reset pin, and their INT is often labelled PENIRQ or T_IRQ.
	Without *int-gpio*, or on a line that cannot interrupt, touchd polls. It also
	polls, until the next reload, if something else holds the line. Without
	*reset-gpio* it does without, and may then be unable to revive a chip that
	hangs. No other line is ever requested. INT is driven as an output to reset a
	Goodix chip, and to wake a chip that sleeps until then. Without *reset-gpio*
	that is also tried once if a Sitronix, MSI or Goodix chip is silent at the
	start, and a Goodix chip has INT held low for 50 ms before it is first read.

*int-bias*
	pull-up, pull-down, none or auto. auto, the default, pulls an active-low INT up and
	an active-high one down. A Goodix chip's is always pulled up, as Raspberry Pi's
	overlay does. A GPIO driver that cannot set a bias, such as Rockchip's in Linux 6.1,
	is no error: if INT needs one there, use a resistor or the device tree.

*size-x*, *size-y*
	The range of the chip's axes; the maximum is one less. FocalTech, MSI and Hynitron
	chips need them. For the others touchd knows the range, but without these keys the
	input device appears only once the chip answers. If a chip has another range than this,
	its points are scaled. A resistive chip's range is 4096. An EETI chip's is taken as
	16384, to which an EXC3000's points are scaled up unless *range-x* or *range-y* is set.

*range-x*, *range-y*
	The chip's real range, for a chip whose points do not fit the range that it
	reports. Its points are then scaled from this to *size-x* and *size-y*, which
	default to it. A contact more than a sixteenth outside the range is ignored, as
	a touch key beside the picture should be; the log says so once. *touchctl
	calibrate* measures the range.

*contacts*
	The number of slots, from 1 to 10. Further fingers are ignored until a slot
	is free. By default the chip's own number if the size comes from the chip
	too, and otherwise the most that its family has.

*width-mm*, *height-mm*
	The size of the touch area along the chip's X and Y, which gives the axes
	their resolution. With only one, both axes get the same.

*poll-hz*
	The rate of polling while touched, from 10 to 500; by default 125, and 250 for a
	resistive panel. Untouched, the chip is polled every 30 ms, or at this rate if it is
	slower. An XPT2046 or TSC2007 is sampled at this rate with INT too, as far as that
	leaves its bus free half of the time. Without INT it is polled every 20 ms when untouched.

*full-read*
	Always read the whole report in one transfer, for firmware that dislikes
	short reads. By default no.

*pressure*
	Pass on the pressure as ABS_MT_PRESSURE, from 1 to 255, for msi, cst328 and resistive
	panels. Only the last have a known scale; see *min-pressure*. On an MSI chip each read
	gets longer. By default no.

*palm-rejection*
	Cancel a touch that the chip flags as a palm or as water. Set it to no for
	firmware that flags fingers too. By default yes.

*wake-backlight*
	An entry of /sys/class/backlight. A touch while that backlight is off turns it
	on, and nothing of it reaches programs until all fingers have lifted. The same
	holds for any touch that begins in the next 300 ms. If the backlight cannot be
	turned on, touchd logs why and lets the touch through. It also lets it through if a
	compositor has turned all displays off, because only that can turn them on again.

# [axes]

These apply in the order given here. A swap or a quarter turn swaps the device's
ranges too.

If this file has any key under [axes], all of the profile's [axes] are left out. To
adjust a profile's axes, first copy them from *touchd --check*.

*invert-x*, *invert-y*, *swap-xy*
	Switches, as the device tree's touchscreen-inverted-x, touchscreen-inverted-y
	and touchscreen-swapped-x-y.

*rotate*
	0, 90, 180 or 270. Points turn clockwise: with 90, a touch at the top left
	comes out at the top right.

*calibration*
	Six numbers _a b c d e f_, as in libinput's calibration matrix. On axes that
	run from 0 to 1, x becomes _a_ x + _b_ y + _c_ and y becomes _d_ x + _e_ y +
	_f_. By default 1 0 0 0 1 0.

# [filter]

On a capacitive chip these are off unless set. On a resistive one they are on: *jitter* is 8,
*debounce-ms* 20 and *min-pressure* 22. 0 turns each off.

*jitter*
	How far the position of a resting finger strays to each side, in the chip's units, from
	0 to 255 and at most a sixteenth of an axis. Such a finger then gives no motion. A finger
	must move by more than twice this to be followed. It lags by less the faster it moves,
	and not at all from six times this in a scan. A landing is never changed.

	On a resistive panel a moving pen does not lag, and a resting one is moved once, to the
	mean of its samples. If the panel is noisier, the value rises by itself, up to four times.

*debounce-ms*
	Delay each lift by this time, from 0 to 200. A finger that comes back meanwhile, within
	an eighth of each axis, is the same contact. A landing is never delayed, and one at
	another place ends the wait. A double tap with a shorter gap becomes one tap.

*min-pressure*
	A contact that is lighter than this is no touch; from 0 to 255, for the chips that have
	*pressure*. *touchd --dump* shows the pressure after an @. On a resistive panel it is
	255 _Rx_ / (_Rx_ + _R_), where _R_ is the contact's resistance and _Rx_ the X plate's.

# [idle]

These act on the backlight that *wake-backlight* names, which must be set.

*dim-after*, *off-after*
	The seconds from the last touch until the backlight is dimmed, and until it is turned
	off: from 1 to 86400, or never, the default. If both are set, *off-after* must be the
	larger. A touch on a dimmed screen restores the brightness and reaches programs. One on
	a dark screen only lights it.

*dim-percent*
	The dimmed brightness, in percent of what it was, from 1 to 99; by default 20. It never
	goes below level 1, so a backlight that has only on and off cannot be dimmed.

The screen is also lit by a reload, when touchd stops, while *touchctl* calibrates or checks
the touches, by *touchctl wake*, and once the chip has been waiting or recovering for 5 seconds.
An inhibited touch does not light it, nor does one on a chip that sleeps.
If another program sets the brightness meanwhile, that brightness stays. If it turns the
backlight on, the times start again.

# [device]

*name*
	The input device's name, of up to 79 bytes. By default "touchd touchscreen".

*cancel*
	How programs are told that a touch was cancelled, as by a palm, an inhibit or a
	reload. With lift, the default, its fingers are lifted, which may be one click.
	With palm they first turn into MT_TOOL_PALM, which libinput passes on as a cancel.
	Use palm only with a program that is known to handle that: Weston then takes no
	more touches until it restarts, and sway and Qt lose the next tap.

# [keys]

Each value is the name of a key from linux/input-event-codes.h, such as KEY_BACK.
If any is set, there is a second input device, with " keys" after its name. A
button holds its key down, and any fault releases it. A gesture presses and
releases its key; its touch reaches programs all the same. Directions are those
on the screen, after [axes]. *touchd --dump* shows what a chip's firmware reports,
before the axes.

*button1*, *button2*, *button3*, *button4*, *button5*, *button6*, *button7*, *button8*
	Sitronix, MSI and Goodix, which has seven.

*swipe-left*, *swipe-right*, *swipe-up*, *swipe-down*
	Every family. One finger crosses a fifth of the screen, at least twice as far along as
	across, and lifts within 700 ms of its landing.

*long-press*
	Every family. One finger rests for 600 ms, within a twentieth of the screen's shorter side.

	Sitronix and Hynitron firmware may report swipes and long presses itself. Once the chip
	has reported any gesture, its firmware decides, until eight touches in a row have had
	none. A gesture that both find presses its key once. Sources disagree on Hynitron's up
	and down.

*long-press = BTN_RIGHT*
	A right click at the finger, from a further input device with " pointer" after its name.
	The firmware has no say in it. That press does not reach the touchscreen, so it makes no
	other click. To that end each touch is held back until the finger lifts or moves, or a
	second one lands.

*tap*
	Sitronix and Hynitron.

*double-tap*
	Hynitron, if it is switched on under [hynitron].

*drag*, *palm*, *zoom-in*, *zoom-out*, *clockwise*, *anticlockwise*
	Sitronix.

*wake-swipe-left*, *wake-swipe-right*, *wake-swipe-up*, *wake-swipe-down*, *wake-double-tap*
	Sitronix, after *touchctl sleep smart*. Each wakes the chip, mapped or not.

*wake-c*, *wake-e*, *wake-m*, *wake-o*, *wake-s*, *wake-v*, *wake-w*, *wake-z*
	The same, for a letter drawn on the glass.

# [display]

These are for *panelctl*(8). GPIO lines are named as under [touch], none
included. No line is requested that is not named.

*spi*
	The display's SPI device, /dev/spidev_B_._C_.

*sck-gpio*, *mosi-gpio*, *cs-gpio*
	In place of *spi*, three lines to bit-bang on. The clock and the data line are
	released afterwards, so they may be lines that touchd uses later.

*framing*
	How a write goes on the wire. reg-value: its bytes under one chip select.
	9bit: the same with a bit before each byte, 0 for the command and 1 for data.
	dc: the command with *dc-gpio* low, then under a second chip select the data
	with it high.

*packing*
	For 9bit. auto, the default, sends 9-bit words if the controller has them and
	otherwise does as no-ops. no-ops packs the words into bytes, and adds no-op
	commands up to a multiple of eight words. zeros only fills the last byte.

*mode*, *speed-hz*
	The SPI mode, 0 to 3, and the fastest clock. By default 0 and 1000000.
	Bit-banging stays below 500 kHz.

*reset-gpio*, *reset-pulse-us*, *reset-delay-ms*
	The display's active-low reset, how long it is low, and the wait before the
	first write. The defaults of 10000 and 120 are generous guesses. A line that
	resets the touch chip too is named here only.

*write-delay-us*
	The least time from one chip select to the next; by default 1.

*init*
	A file of init code, or none for a display that needs none. A relative path
	starts at the file that has this key. The service cannot read home
	directories, so keep it in /etc/touchd.

*sequence*, *layout*, *lines*
	The function or table to take, the table's layout, and the lines to take, such
	as 40-95. Each is like the option of that name in *panelctl*(8).

*define*, *undefine*, *include*
	Also like those options, but each is a list of up to 32 items with commas between
	them: define = LANDSCAPE, self.depth=16. If both keys have a name, the later
	line wins, and the user's file comes after the profile. A relative path in
	*include* starts at the directory of the init code.

	These six keys apply only to the file that *init* names. If the user's file
	sets *init*, a profile's values for them and for *init-note* are left out.

*backlight*
	An entry of /sys/class/backlight. By default the only one there is.

*backlight-gpio*, *backlight-active*
	In place of that, a line that switches the backlight, and its level for on:
	low or high, the default.

*link*, *data-mapping*
	rgb with rgb888, rgb666 or rgb565; lvds with vesa-24, jeida-24 or jeida-18;
	or dsi, for which panelctl can do nothing.

*clock-hz*, *hactive*, *hfront-porch*, *hsync-len*, *hback-porch*,
*vactive*, *vfront-porch*, *vsync-len*, *vback-porch*
	The video mode, as in the device tree: a back porch does not include the sync
	pulse.

*hsync-active*, *vsync-active*, *de-active*, *pixelclk-active*
	low or high. With *pixelclk-active* high, the host drives data on the rising
	edge. The defaults of low, low, high and high are guesses, and are printed as
	such.

*picture-width-mm*, *picture-height-mm*
	The picture's size. LVDS needs it.

*init-note*, *timing-note*
	For profiles: a caution that is printed with the init code or the video mode.

# [sitronix]

A family's keys are written to the chip again after every reset, and *touchctl set*
changes them while touchd runs. The status says if a Sitronix chip ignores one.

*stride*
	The bytes from one record to the next: 4, or 3 for the old ST1232. auto, the
	default, tells them apart by registers 0xF4 and 0x3E, as the vendor's driver does.

*idle-timeout*
	The seconds without a touch until the chip scans more slowly, from 0 to 254, or
	off. default leaves the firmware's own, which is usually 8.

*multi-touch*
	With no, an ST1236, ST1336, ST1530 or ST1536 reports one finger only.

*proximity*
	Switch on the proximity flag, which *touchd --dump* shows. By default no.

*pwm0*, *pwm1*, *pwm2*, *pwm3*
	The duty of an ST1912's or ST1727's PWM outputs in 64ths, from 0 to 64, or
	off, the default.

*pwm-hz*
	Their frequency: 1000, the default, 500, 250, 125 or 62.5.

# [focaltech]

*order*
	Which coordinate comes first in a record: xy, yx or auto. auto, the default,
	takes vendor 0x59 (Evervision) in register 0xA8 to mean yx.

*split-read*
	Read register 0x02 alone, and then four bytes for each point. Imitations of the
	Raspberry Pi's 7" panel need this. No other register then has to answer, and
	*full-read* has no effect. By default no.

# [msi]

*reset-polarity*
	low, high or auto. Sources disagree, and the wrong one holds the chip in
	reset. auto, the default, tries low and then high until the chip answers, and
	logs which worked. The pulse of 5 ms is a guess: the datasheet gives none.

*int-mode*
	When the chip asserts INT: touch, the default, holds it for the whole touch;
	moving and periodic pulse it for each scan with motion, or for every scan.

*int-polarity*
	low, the default, or high.

*int-width*
	The length of such a pulse, from 0 to 255, in a unit that the datasheet does
	not give. default leaves the firmware's own.

*idle-period*
	Untouched for this many times 16 scans, from 0 to 15, the chip slows to ten
	scans a second, and may then miss a short tap. By default off.

# [hynitron]

*doze*
	With yes, the chip dozes when untouched, and does not answer. That saves power,
	but a chip that has failed then looks the same and is not reset. With no, the
	default, silence counts as a fault once the chip has been seen to stay awake
	untouched for 4 seconds, or after 5 minutes if it was never seen to doze.

*double-tap*
	Have the chip recognise a double tap. By default no.

# GPIO NAMES

A name is looked for in these ways, and the first that finds it counts. A name that fits
several lines is refused.

. As the kernel names the line.
. As a part of that name, with other separators or leading zeros: P9.14 and ehrpwm1a both
  find "P9_14 [ehrpwm1a]". BCM27 stands for GPIO27.
. As the SoC's datasheet names the pin: GPIO0 to GPIO27 on a Raspberry Pi, PA7 on Allwinner and
  GPIO3_A5 on Rockchip. This follows Linux's drivers, and was not tried on such a board.

# SEE ALSO

*touchd*(8), *touchctl*(8), *panelctl*(8)
