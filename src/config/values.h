/* Value types that only configuration files use. The comments give the C type of the field. */
#pragma once

#include "base/setting.h"
#include "chips/family.h"

/* The value of a GPIO key whose signal is not wired. It overrides a profile's line. */
#define GPIO_NOT_WIRED "none"

extern const struct setting_type setting_protocol;	     /* const struct chip_family * */
extern const struct setting_type setting_bus;		     /* an array of char */
extern const struct setting_type setting_address;	     /* int32_t */
extern const struct setting_type setting_gpio;		     /* an array of char; empty for none */
extern const struct setting_type setting_matrix;	     /* struct matrix */
extern const struct setting_type setting_key;		     /* int32_t, a code such as KEY_BACK */
extern const struct setting_type setting_rotation;	     /* as setting_choice, of degrees */
extern const struct setting_type setting_key_or_right_click; /* setting_key, or BTN_RIGHT */

/* Returns the family of a chip name such as "GT911", or NULL. */
const struct chip_family *family_of_chip(const char *name);
