/* It has no variants but those of the panel. */
#pragma once

#include "resistive.h"
