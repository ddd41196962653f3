/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* These serve only chains that need not be exact, so they may take an input below the start of a
 * curve's table, which is a 16-bit code at most, for 0. */
#include "fused-light-orc.h"
#include "light-orc.h"
#include "tables.h"

#define CHUNK PRISM_KERNEL_CHUNK

static void
ycbcr_to_light (const PrismKernelCall *call)
{
  const PrismKernelParams *params = call->params;
  const float (*m)[4] = params->matrix, (*mix)[4] = params->matrix_after;
  float rgb[3][CHUNK];

  prism_orc_decode_ycbcr (rgb[0], rgb[1], rgb[2], IN_16 (0), IN_16 (1), IN_16 (2), m[0][0],
      m[0][3] + m[0][2] * PRISM_NEUTRAL_CHROMA, m[0][2], m[1][1], m[1][2], m[2][1],
      prism_curve_zero_bits (params->curve), prism_float_bits (params->curve->max), call->n);
  for (guint c = 0; c < 3; c++)
    prism_curve_look_up (params->curve, rgb[c], rgb[c], rgb[c], call->n);
  prism_orc_mix (OUT_FLOAT (0), OUT_FLOAT (1), OUT_FLOAT (2), rgb[0], rgb[1], rgb[2], mix[0][1],
      mix[0][2], mix[1][2], mix[1][0], mix[2][0], mix[2][1], call->n);
}

static void
light_to_ycbcr (const PrismKernelCall *call)
{
  const PrismCurve *curve = call->params->curve;
  const float (*m)[4] = call->params->matrix_after;
  const float y_scale = m[0][0] + m[0][1] + m[0][2];
  const float k_red = m[0][0] / y_scale, k_blue = m[0][2] / y_scale;
  float rgb[3][CHUNK];

  for (guint c = 0; c < 3; c++) {
    prism_orc_clip_between (rgb[c], IN_FLOAT (c), prism_curve_zero_bits (curve),
        prism_float_bits (curve->max), call->n);
    prism_curve_look_up (curve, rgb[c], rgb[c], rgb[c], call->n);
  }
  prism_orc_encode_ycbcr (OUT_16 (0), OUT_16 (1), OUT_16 (2), rgb[0], rgb[1], rgb[2], k_red, k_blue,
      y_scale, m[0][3] + PRISM_ROUNDING_BIAS, m[1][2] / (1 - k_blue), m[2][0] / (1 - k_red),
      m[1][3] + PRISM_ROUNDING_BIAS, call->n);
}

void
prism_kernels_add_fused_light (PrismKernelTable table)
{
  prism_orc_init_fused_light ();
  table[PRISM_KERNEL_YCBCR_TO_LIGHT] = ycbcr_to_light;
  table[PRISM_KERNEL_LIGHT_TO_YCBCR] = light_to_ycbcr;
}
