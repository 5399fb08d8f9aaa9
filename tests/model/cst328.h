/* The flags of spec.variant for the CST328 model. */
#pragma once

enum {
	CST328_CST226SE = 1 << 0,
	CST328_NO_FIRMWARE = 1 << 1,
	CST328_CST3240 = 1 << 2,
};
