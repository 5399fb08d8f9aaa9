/* Inside a guest that runs systemd: the project as "meson install" leaves it. */
#pragma once

#include "board/rig.h"

/* Copies BUILD_DIR/stage into place, and runs the installation's last step as meson would. */
void service_install(void);

/* Installs if need be, stops the units, plugs the panel in and writes the default configuration. */
void service_prepare(const struct panel *panel);

/* Enables the service, waits for it to run, and opens its device. */
void service_launch(void);

/* service_prepare(), then service_launch(). */
void service_start(const struct panel *panel);

pid_t service_pid(void);
const char *service_device_properties(void);

/* Two fingers go down, move and lift. Returns the output of "libinput debug-events". */
const char *service_gesture_through_libinput(void);
