// SPDX-License-Identifier: MIT
/*
 * Simulates a suspend for user space. The guest's 9p root does not survive a real suspend, so this
 * only suspends and resumes the kernel's timekeeping, with nothing else running in between.
 * CLOCK_MONOTONIC stops, and CLOCK_BOOTTIME jumps.
 */
#include <asm/tsc.h>
#include <linux/irqflags.h>
#include <linux/syscore_ops.h>

#include "parts.h"

/* A busy loop. QEMU runs it much faster than mdelay(), which reads the clock all the time. */
static void spin(unsigned int milliseconds)
{
	const u64 end = rdtsc() + (u64)tsc_khz * milliseconds;

	while (rdtsc() < end)
		for (int i = 0; i < 1000; i++)
			asm volatile(".rept 100; nop; .endr");
}

int board_suspend(unsigned int milliseconds)
{
	int r;

	local_irq_disable();
	r = syscore_suspend();
	if (!r) {
		spin(milliseconds);
		syscore_resume();
	}
	local_irq_enable();
	return r;
}
