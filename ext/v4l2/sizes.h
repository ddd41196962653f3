/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frame sizes and rates of one format, as caps with a structure for each size or range. */
#pragma once

#include "device.h"

/* The name of those structures. */
#define PRISM_SIZES_NAME "size"

/* Enumerates, and tries no format. What the driver does not list is left open. */
GstCaps *prism_sizes_enumerate (PrismDevice *device, guint32 fourcc);

/* The one size and rate of `sizes` that `wanted` allows and that is nearest to those given, which
 * it replaces. Returns FALSE if there is none. */
gboolean prism_sizes_choose (
    const GstCaps *sizes, const GstStructure *wanted, int *width, int *height, PrismRate *rate);
