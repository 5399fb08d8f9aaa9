/* How tests control the virtual board, through /dev/touch-board. */
#pragma once

#include <linux/ioctl.h>

#include "model/model.h"

#define BOARD_DEVICE "/dev/touch-board"
#define BOARD_ADAPTER_NAME "virtual board"
#define BOARD_ADAPTER_PARENT "1c2ac00.i2c"
#define BOARD_TWIN_PARENT "1c2b000.i2c"
#define BOARD_SPI_NODE "/dev/spidev1.0"
#define BOARD_SPI_DISPLAY_NODE "/dev/spidev1.1"
#define BOARD_GPIO_LABEL "board-gpio"

enum {
	BOARD_BUS_NUMBER = 1,
	BOARD_OTHER_BUS_NUMBER = 2,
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

/* A second adapter with the same name, and with nothing on its bus. */
enum board_twin {
	TWIN_NONE,
	TWIN_SECOND,
	TWIN_FIRST, /* it has taken BOARD_BUS_NUMBER, and the chip's adapter has the other */
};

/* SCL is held low. */
enum board_jam {
	JAM_NONE,
	JAM_CONTROLLER, /* the adapter sleeps for a second, and gives ETIMEDOUT */
	JAM_BIT_BANGED, /* the transfer goes to the kernel's own i2c-algo-bit */
};

/* Whose label, driver and line names the GPIO chip has. */
enum board_gpio_style {
	STYLE_DEFAULT,
	STYLE_BEAGLEBONE,
	STYLE_MAINLINE_PI,
	STYLE_ALLWINNER,
	STYLE_ROCKCHIP,
};

enum board_bias {
	BIAS_PULL_DOWN, /* as a line starts */
	BIAS_PULL_UP,
	BIAS_NONE,
};

/* What the GPIO driver does when it is asked for a bias. */
enum board_bias_support {
	BIAS_SUPPORTED,
	BIAS_IGNORED, /* ENOTSUPP, which the kernel does not pass on */
	BIAS_REFUSED, /* EINVAL */
};

/* The parts that are present. Removing a part blocks until its users have released it. */
struct board_parts {
	enum board_adapter adapter;
	bool gpio;
	uint32_t bus_hz;	/* of I2C. With 0, transfers take no time, on SPI either. */
	char kernel_driver[20]; /* the device id that binds a driver to the chip, or empty */
	bool no_spi;		/* the SPI controller is absent */
	bool spi_display;	/* BOARD_SPI_DISPLAY_NODE shares the chip's SPI bus */
	/* Oddities of real boards. Zero is none. */
	enum board_twin twin;
	enum board_jam jam;
	uint16_t max_read; /* the adapter refuses a longer read */
	enum board_gpio_style gpio_style;
	enum board_bias_support bias_support;
	bool int_is_open_drain; /* INT stays low without a pull-up */
	bool refuses_real_time; /* as with CONFIG_RT_GROUP_SCHED */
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
/* Gets INT's bias. */
#define BOARD_GET_BIAS _IOR('T', 0xE5, enum board_bias)
