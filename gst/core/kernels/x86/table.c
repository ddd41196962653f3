/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "vector.h"

void
TIER (prism_kernels_add) (PrismKernelTable table)
{
  TIER (prism_kernels_add_words) (table);
  TIER (prism_kernels_add_resample) (table);
  TIER (prism_kernels_add_bayer) (table);
  TIER (prism_kernels_add_matrix) (table);
  TIER (prism_kernels_add_light) (table);
  TIER (prism_kernels_add_pixels) (table);
  TIER (prism_kernels_add_yuv_to_rgb) (table);
  TIER (prism_kernels_add_rgb_to_yuv) (table);
}
