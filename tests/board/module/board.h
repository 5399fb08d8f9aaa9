/* How tests control the virtual board, through /dev/touch-board. */
#pragma once

#include <linux/ioctl.h>

#include "model/model.h"

#define BOARD_DEVICE "/dev/touch-board"
#define BOARD_ADAPTER_NAME "virtual board"
#define BOARD_SPI_NODE "/dev/spidev1.0"
#define BOARD_GPIO_LABEL "board-gpio"

enum {
	BOARD_BUS_NUMBER = 1
};

/* Named as on a Raspberry Pi, so that the README's configuration works unchanged. */
enum board_line {
	LINE_INT,      /* GPIO27 */
	LINE_RESET,    /* GPIO17 */
	LINE_SPARE,    /* GPIO22: wired to nothing */
	LINE_EXPANDER, /* EXPANDER: follows INT, but cannot interrupt */
	LINE_TWIN_A,   /* both are named TWIN */
	LINE_TWIN_B,
	LINE_COUNT,
};

enum board_adapter {
	ADAPTER_NONE,
	ADAPTER_I2C,
	ADAPTER_SMBUS_BLOCK,
	ADAPTER_SMBUS_BYTE
};

/* The parts that are present. Removing a part blocks until its users have released it. */
struct board_parts {
	enum board_adapter adapter;
	bool gpio;
	uint32_t bus_hz;
	char kernel_driver[20]; /* an I2C id to bind at the chip's address, or empty */
};

/* Overwrites a range of bytes in the struct model. */
struct board_patch {
	uint32_t offset;
	uint32_t length;
	uint8_t bytes[256];
};

#define BOARD_SET_CHIP _IOW('T', 0xE0, struct model_spec)
#define BOARD_SET_PARTS _IOW('T', 0xE1, struct board_parts)
#define BOARD_PATCH _IOW('T', 0xE2, struct board_patch)
#define BOARD_GET_MODEL _IOR('T', 0xE3, struct model)
/* Suspends the kernel for this many milliseconds. */
#define BOARD_SUSPEND _IO('T', 0xE4)
