/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "vector.h"

BLOCK_KERNEL (average_8, BYTES)
{
  store (call->out[0] + i, V (avg_epu8) (load (call->in[0] + i), load (call->in[1] + i)));
}

BLOCK_KERNEL (average_16, WORDS)
{
  store (OUT_16 (0) + i, mean (load (IN_16 (0) + i), load (IN_16 (1) + i)));
}

TEMPLATE Vec
blend_values (Vec a, Vec b, int phase)
{
  return V (add_epi16) (
      V (mullo_epi16) (a, words (256 - phase)), V (mullo_epi16) (b, words (phase)));
}

TEMPLATE Pair
blend_parities (const PrismKernelCall *call, gssize offset)
{
  const Pair a = byte_values (load (call->in[0] + offset));
  const Pair b = byte_values (load (call->in[1] + offset));

  return (Pair){ blend_values (a.first, b.first, call->phase),
    blend_values (a.second, b.second, call->phase) };
}

BLOCK_KERNEL (blend_8, BYTES)
{
  const Pair samples = blend_parities (call, i);
  const Vec even = V (srli_epi16) (V (add_epi16) (samples.first, words (128)), 8);
  const Vec odd = WHOLE (and) (V (add_epi16) (samples.second, words (128)), words (0xff00));

  store (call->out[0] + i, WHOLE (or) (even, odd));
}

BLOCK_KERNEL (blend_16, WORDS)
{
  const Vec a = load (IN_16 (0) + i), b = load (IN_16 (1) + i), weight = words (call->phase << 8);
  const Vec step = V (sub_epi16) (V (mulhi_epu16) (b, weight), V (mulhi_epu16) (a, weight));

  store (OUT_16 (0) + i, V (add_epi16) (a, step));
}

BLOCK_KERNEL (blend_widen, WORDS)
{
  const Vec a = V (cvtepu8_epi16) (load_half (call->in[0] + i));
  const Vec b = V (cvtepu8_epi16) (load_half (call->in[1] + i));

  store (OUT_16 (0) + i, blend_values (a, b, call->phase));
}

BLOCK_KERNEL (blend_split_widen, WORDS)
{
  const Pair samples = blend_parities (call, 2 * i);

  store (OUT_16 (0) + i, samples.first);
  store (OUT_16 (1) + i, samples.second);
}

BLOCK_KERNEL (up_cosited, WORDS)
{
  const Pair pixels = upsample (IN_16 (0) + i, TRUE);

  store_pair (OUT_16 (0) + 2 * i, merge_words (pixels.first, pixels.second));
}

BLOCK_KERNEL (up_centred, WORDS)
{
  const Pair pixels = upsample (IN_16 (0) + i, FALSE);

  store_pair (OUT_16 (0) + 2 * i, merge_words (pixels.first, pixels.second));
}

BLOCK_KERNEL (down_cosited, WORDS)
{
  const Pair pixels = split_words (load_pair (IN_16 (0) + 2 * i));
  const Vec before = previous_words (words (IN_16 (0)[2 * i - 1]), pixels.second);

  store (OUT_16 (0) + i, mean (pixels.first, mean (before, pixels.second)));
}

BLOCK_KERNEL (down_centred, WORDS)
{
  const Pair pixels = split_words (load_pair (IN_16 (0) + 2 * i));

  store (OUT_16 (0) + i, mean (pixels.first, pixels.second));
}

void
TIER (prism_kernels_add_resample) (PrismKernelTable table)
{
  table[PRISM_KERNEL_AVERAGE_8] = average_8;
  table[PRISM_KERNEL_AVERAGE_16] = average_16;
  table[PRISM_KERNEL_BLEND_8] = blend_8;
  table[PRISM_KERNEL_BLEND_16] = blend_16;
  table[PRISM_KERNEL_BLEND_WIDEN] = blend_widen;
  table[PRISM_KERNEL_BLEND_SPLIT_WIDEN] = blend_split_widen;
  table[PRISM_KERNEL_UP_COSITED] = up_cosited;
  table[PRISM_KERNEL_UP_CENTRED] = up_centred;
  table[PRISM_KERNEL_DOWN_COSITED] = down_cosited;
  table[PRISM_KERNEL_DOWN_CENTRED] = down_centred;
}
