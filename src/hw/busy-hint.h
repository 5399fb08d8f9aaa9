/* Hints on how to free a GPIO line or an I2C address that another program is using. */
#pragma once

/* Returns how to stop `holder` if it is touchd or panelctl. For any other, returns `otherwise`. */
const char *busy_hint(const char *holder, const char *otherwise);
