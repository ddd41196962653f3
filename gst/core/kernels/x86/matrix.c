/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "samples.h"

TEMPLATE Vec
fixed_sum (const PrismKernelCall *call, const PrismKernelParams *params, gssize i, guint n_terms)
{
  const PrismFixedRow *row = params->fixed;
  Vec sum = words (row->offset);

  for (guint k = 0; k < n_terms; k++)
    sum = add_product (sum, centre (load (IN_16 (k) + i)), words (row->weights[k]));
  return sum_to_code (sum);
}

TEMPLATE Floats
float_sum (const PrismKernelCall *call, const PrismKernelParams *params, gssize i, guint n_terms)
{
  const float *row = params->matrix[0];
  Floats sum = floats (row[3]);

  for (guint k = 0; k < n_terms; k++)
    sum = multiply_add (load_as_floats (IN_16 (k) + i), floats (row[k]), sum, TRUE);
  return sum;
}

#define DOT_KERNELS(n) \
  BLOCK_KERNEL (fixed_dot##n, BYTES) \
  { \
    store_ahead (call->out[0] + i, \
        pack_words (fixed_sum (call, params, i, n), fixed_sum (call, params, i + WORDS, n))); \
  } \
  BLOCK_KERNEL (float_dot##n, WORDS) \
  { \
    store (OUT_16 (0) + i, \
        floats_to_samples ( \
            float_sum (call, params, i, n), float_sum (call, params, i + FLOATS, n))); \
  }

DOT_KERNELS (1)
DOT_KERNELS (2)
DOT_KERNELS (3)

BLOCK_KERNEL (scale_8, BYTES)
{
  const FixedRow row = spread_row (params->fixed);
  const Pair in = byte_samples (load_ahead (call->in[0] + i));
  const Pair codes = { sum_to_code (add_product (row.offset, centre (in.first), row.weights[0])),
    sum_to_code (add_product (row.offset, centre (in.second), row.weights[0])) };

  store_ahead (call->out[0] + i, weave_parities (pack_parities (codes)));
}

void
TIER (prism_kernels_add_matrix) (PrismKernelTable table)
{
  table[PRISM_KERNEL_FIXED_DOT1] = fixed_dot1;
  table[PRISM_KERNEL_FIXED_DOT2] = fixed_dot2;
  table[PRISM_KERNEL_FIXED_DOT3] = fixed_dot3;
  table[PRISM_KERNEL_SCALE_8] = scale_8;
  table[PRISM_KERNEL_FLOAT_DOT1] = float_dot1;
  table[PRISM_KERNEL_FLOAT_DOT2] = float_dot2;
  table[PRISM_KERNEL_FLOAT_DOT3] = float_dot3;
}
