// SPDX-License-Identifier: MIT
/* The virtual board: one chip model, its timer, and the control device for tests. */
#include <linux/fs.h>
#include <linux/hrtimer.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/version.h>

#include "parts.h"

static DEFINE_RAW_SPINLOCK(chip_lock);
static DEFINE_MUTEX(parts_lock);
static struct model chip;
static struct hrtimer chip_timer;
static struct board_parts current_parts;
static struct miscdevice device;
static bool int_was_high = true;
static uint32_t glitches_seen;

struct model *board_lock(unsigned long *flags)
{
	raw_spin_lock_irqsave(&chip_lock, *flags);
	model_update(&chip, ktime_to_us(ktime_get()));
	return &chip;
}

void board_unlock(unsigned long flags)
{
	const ktime_t next = model_update(&chip, chip.now) * NSEC_PER_USEC;
	const bool high = model_int_is_high(&chip);
	const bool changed = high != int_was_high;
	const bool glitched =
		chip.counts.int_glitches > glitches_seen && chip.faults.wire == WIRE_GOOD;

	int_was_high = high;
	glitches_seen = chip.counts.int_glitches;
	if (!hrtimer_is_queued(&chip_timer) || next != hrtimer_get_expires(&chip_timer))
		hrtimer_start(&chip_timer, next, HRTIMER_MODE_ABS);
	raw_spin_unlock_irqrestore(&chip_lock, flags);
	if (changed)
		board_gpio_int_changed(high);
	if (glitched)
		board_gpio_int_glitched();
}

void board_wait_for_wire(u64 nanoseconds)
{
	ktime_t time = nanoseconds;

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&time, HRTIMER_MODE_REL);
}

static enum hrtimer_restart chip_timer_expired(struct hrtimer *timer)
{
	unsigned long flags;

	board_lock(&flags);
	board_unlock(flags);
	return HRTIMER_NORESTART;
}

static int replace_chip(const struct model_spec *spec)
{
	unsigned long flags;
	struct model *model = board_lock(&flags);
	const bool known = model_init(model, spec, model->now);

	board_unlock(flags);
	return known ? 0 : -EINVAL;
}

static int patch(const struct board_patch *change)
{
	unsigned long flags;

	if (change->length > sizeof(change->bytes) ||
	    change->offset > sizeof(chip) - change->length)
		return -EINVAL;
	memcpy((char *)board_lock(&flags) + change->offset, change->bytes, change->length);
	board_unlock(flags);
	return 0;
}

static int read_model(void __user *destination)
{
	static struct model copy;
	unsigned long flags;

	copy = *board_lock(&flags);
	board_unlock(flags);
	return copy_to_user(destination, &copy, sizeof(copy)) ? -EFAULT : 0;
}

static int set_parts(struct board_parts *parts)
{
	int r = 0;

	parts->kernel_driver[sizeof(parts->kernel_driver) - 1] = '\0';
	board_unbind();
	board_i2c_configure(parts);
	board_gpio_configure(parts);
	if (current_parts.adapter != parts->adapter || current_parts.twin != parts->twin) {
		board_i2c_remove();
		r = parts->adapter ? board_i2c_add(parts->adapter, parts->twin) : 0;
	}
	if (!r &&
	    (current_parts.gpio != parts->gpio || current_parts.gpio_style != parts->gpio_style)) {
		if (current_parts.gpio)
			board_gpio_remove();
		r = parts->gpio ? board_gpio_add(parts->gpio_style) : 0;
	}
	if (!r)
		r = board_spi_fit(device.this_device, parts);
	if (!r && current_parts.refuses_real_time != parts->refuses_real_time)
		r = board_refuse_real_time(parts->refuses_real_time);
	current_parts = *parts;
	if (!r && parts->kernel_driver[0])
		r = board_bind(parts->kernel_driver, &chip);
	return r;
}

static long run_command(unsigned int command, unsigned long argument)
{
	union {
		struct model_spec spec;
		struct board_parts parts;
		struct board_patch patch;
	} in;

	if (command == BOARD_GET_MODEL)
		return read_model((void __user *)argument);
	if (command == BOARD_GET_BIAS)
		return put_user(board_gpio_int_bias(), (enum board_bias __user *)argument);
	if (command == BOARD_SUSPEND)
		return board_suspend(argument);
	if (command != BOARD_SET_CHIP && command != BOARD_SET_PARTS && command != BOARD_PATCH)
		return -ENOTTY;
	if (copy_from_user(&in, (void __user *)argument, _IOC_SIZE(command)))
		return -EFAULT;
	if (command == BOARD_SET_CHIP)
		return replace_chip(&in.spec);
	return command == BOARD_SET_PARTS ? set_parts(&in.parts) : patch(&in.patch);
}

static long board_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	long r;

	mutex_lock(&parts_lock);
	r = run_command(command, argument);
	mutex_unlock(&parts_lock);
	return r;
}

static const struct file_operations operations = { .owner = THIS_MODULE,
						   .unlocked_ioctl = board_ioctl };

static struct miscdevice device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "touch-board",
	.fops = &operations,
};

/* There is no exit function, because the module is never unloaded. */
static int __init board_init(void)
{
	static const struct model_spec first = { "sitronix", 0x55, 5, 480, 480 };
	struct board_parts parts = { .adapter = ADAPTER_I2C, .gpio = true, .bus_hz = 400000 };

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 13, 0)
	hrtimer_setup(&chip_timer, chip_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&chip_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	chip_timer.function = chip_timer_expired;
#endif
	model_init(&chip, &first, ktime_to_us(ktime_get()));
	return board_i2c_init() ?: board_gpio_init() ?: misc_register(&device) ?: set_parts(&parts);
}
module_init(board_init);

MODULE_DESCRIPTION("A virtual board with a touch controller, for touchd's tests");
MODULE_LICENSE("Dual MIT/GPL");
