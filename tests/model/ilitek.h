/* The flags of spec.variant for the Ilitek model. Without them it is an ILI2511, protocol 3. */
#pragma once

enum {
	ILITEK_V6 = 1 << 0,	    /* an ILI2520, protocol 6 */
	ILITEK_QUEUES = 1 << 1,	    /* protocol 6: unread reports wait, and INT stays low */
	ILITEK_BOOTLOADER = 1 << 2, /* it has no firmware, even after a reset */
	ILITEK_NO_SIZE = 1 << 3,    /* the sizes read 0xFFFF */
	/* Protocol 6. These two are the bits of the report format. */
	ILITEK_PRESSURE = 1 << 4,
	ILITEK_WIDTH = 1 << 5,
};
