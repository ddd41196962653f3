/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The core's error domain. Each message names the offending value and the remedy. */
#pragma once

#include <glib.h>

#define PRISM_ERROR (prism_error_quark ())

typedef enum {
  PRISM_ERROR_INVALID, /* a value that makes no sense */
  PRISM_ERROR_TOO_LARGE, /* past PRISM_MAX_DIMENSION or PRISM_MAX_FRAME_SIZE */
  PRISM_ERROR_UNSUPPORTED,
} PrismError;

GQuark prism_error_quark (void);
