/* The fixed words of a recording. touchd(8) describes the format. */
#pragma once

#define RECORDING_MAGIC "touchd recording "
#define RECORDING_CHIP_SECTION "[chip]"
#define RECORDING_BODY_SECTION "[events]"
#define RECORDING_END "end"

#define RECORDING_IDENTITY_KEY "identity"
#define RECORDING_INTERRUPTS_KEY "interrupts"
#define RECORDING_REGISTERS_KEY "registers" /* format 1 only */
#define RECORDING_BUS_KEY "bus"		    /* since format 2 */
#define RECORDING_TRANSFER_KEY "transfer"   /* since format 2 */

#define RECORDING_BUS_I2C "i2c"
#define RECORDING_BUS_SPI "spi"

enum recording_format {
	RECORDING_FORMAT_REGISTERS = 1, /* holds the registers that changed */
	RECORDING_FORMAT_TRANSFERS = 2, /* holds raw transfers; this one is written */
};
