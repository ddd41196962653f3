/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "samples.h"

BLOCK_KERNEL (average_8, BYTES)
{
  store_ahead (
      call->out[0] + i, V (avg_epu8) (load_ahead (call->in[0] + i), load_ahead (call->in[1] + i)));
}

BLOCK_KERNEL (average_16, WORDS)
{
  store (OUT_16 (0) + i, mean (load (IN_16 (0) + i), load (IN_16 (1) + i)));
}

TEMPLATE Pair
blend_parities (const PrismKernelCall *call, gssize offset)
{
  const Pair a = byte_values (load (call->in[0] + offset));
  const Pair b = byte_values (load_ahead (call->in[1] + offset));

  return (Pair){ blend_values (a.first, b.first, call->phase),
    blend_values (a.second, b.second, call->phase) };
}

/* See ../resample.orc. */
BLOCK_KERNEL (blend_quarter_8, BYTES)
{
  const Vec near = load_ahead (call->in[call->phase > 128] + i);
  const Vec far = load_ahead (call->in[call->phase < 128] + i);
  const Vec odd = WHOLE (and) (WHOLE (xor) (near, far), words (0x0101));

  store (call->out[0] + i, V (avg_epu8) (near, V (sub_epi8) (V (avg_epu8) (near, far), odd)));
}

BLOCK_KERNEL (blend_any_8, BYTES)
{
  const Pair samples = blend_parities (call, i);
  const Vec even = V (srli_epi16) (V (add_epi16) (samples.first, words (128)), 8);
  const Vec odd = WHOLE (and) (V (add_epi16) (samples.second, words (128)), words (0xff00));

  store (call->out[0] + i, WHOLE (or) (even, odd));
}

static void
blend_8 (const PrismKernelCall *call)
{
  (call->phase % 128 == 64 ? blend_quarter_8 : blend_any_8) (call);
}

BLOCK_KERNEL (blend_16, WORDS)
{
  const Vec a = load (IN_16 (0) + i), b = load (IN_16 (1) + i), weight = words (call->phase << 8);
  const Vec step = V (sub_epi16) (V (mulhi_epu16) (b, weight), V (mulhi_epu16) (a, weight));

  store (OUT_16 (0) + i, V (add_epi16) (a, step));
}

BLOCK_KERNEL (blend_widen, WORDS)
{
  prefetch (call->in[0] + i, WORDS);
  prefetch (call->in[1] + i, WORDS);
  store (OUT_16 (0) + i, blend_bytes (call->in[0] + i, call->in[1] + i, call->phase));
}

BLOCK_KERNEL (blend_split_widen, WORDS)
{
  const Pair samples = blend_parities (call, 2 * i);

  store (OUT_16 (0) + i, samples.first);
  store (OUT_16 (1) + i, samples.second);
}

TEMPLATE void
up (const PrismKernelCall *call, gssize i, gboolean cosited)
{
  const guint16 *in = IN_16 (0) + i;
  const Pair pixels = upsample (load (in - 1), load (in), load (in + 1), cosited);

  store_pair (OUT_16 (0) + 2 * i, merge_words (pixels.first, pixels.second));
}

BLOCK_KERNEL (up_cosited, WORDS)
{
  up (call, i, TRUE);
}

BLOCK_KERNEL (up_centred, WORDS)
{
  up (call, i, FALSE);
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

TEMPLATE Vec
quarter_of (Vec sum)
{
  return V (mulhrs_epi16) (sum, words (0x8000 / 4));
}

BLOCK_KERNEL (up_8, WORDS)
{
  const guint8 *in = call->in[0];
  const Vec here = V (cvtepu8_epi16) (load_half (in + i));
  const Vec next = next_words (here, words (in[MIN (i + WORDS, call->n - 1)]));
  Pair codes = { here, mean (here, next) };

  if (!params->fusion.cosited) {
    const Vec previous = previous_words (words (in[MAX (i - 1, 0)]), here);
    const Vec thrice = V (mullo_epi16) (here, words (3));

    codes = (Pair){ quarter_of (V (add_epi16) (thrice, previous)),
      quarter_of (V (add_epi16) (thrice, next)) };
  }
  store_ahead (call->out[0] + 2 * i, WHOLE (or) (codes.first, V (slli_epi16) (codes.second, 8)));
}

TEMPLATE Vec
halve_bytes (const guint8 *in, gssize x, gboolean cosited)
{
  const Vec bytes = load_ahead (in + x);
  const Vec before = previous_words (words (in[MAX (x - 1, 0)]), byte_values (bytes).second);

  return quarter_of (cosited ? V (add_epi16) (V (maddubs_epi16) (bytes, words (0x0102)), before)
                             : V (maddubs_epi16) (bytes, words (0x0202)));
}

BLOCK_KERNEL (down_8, BYTES)
{
  store_ahead (call->out[0] + i,
      pack_words (halve_bytes (call->in[0], 2 * i, params->fusion.cosited),
          halve_bytes (call->in[0], 2 * i + BYTES, params->fusion.cosited)));
}

BLOCK_KERNEL (split_422, WORDS)
{
  const __m128i order = order_422 (params->fusion);
  const Pair upper = load_split (call->in[0] + 4 * i, order);
  const Pair lower = load_split (call->in[1] + 4 * i, order);
  const Vec chroma = V (avg_epu8) (upper.second, lower.second);

  for (gsize row = 0; row < 2; row++) {
    prefetch (call->in[row] + 4 * i, 2 * BYTES);
    prefetch (call->out[3 * row] + 2 * i, BYTES);
  }
  store (call->out[0] + 2 * i, upper.first);
  store (call->out[3] + 2 * i, lower.first);
  if (params->fusion.layout == PRISM_YUV_PLANAR) {
    const Vec members = gather_halves (V (shuffle_epi8) (chroma, every_lane (even_bytes_first ())));

    store_half (call->out[1] + i, members, FALSE);
    store_half (call->out[2] + i, members, TRUE);
  } else {
    store (call->out[1] + 2 * i, chroma);
  }
}

void
TIER (prism_kernels_add_resample) (PrismKernelTable table)
{
  if (GAINS_ON_TRIVIAL_LOOPS) {
    table[PRISM_KERNEL_AVERAGE_8] = average_8;
    table[PRISM_KERNEL_UP_8] = up_8;
  }
  table[PRISM_KERNEL_AVERAGE_16] = average_16;
  table[PRISM_KERNEL_BLEND_8] = blend_8;
  table[PRISM_KERNEL_BLEND_16] = blend_16;
  table[PRISM_KERNEL_BLEND_WIDEN] = blend_widen;
  table[PRISM_KERNEL_BLEND_SPLIT_WIDEN] = blend_split_widen;
  table[PRISM_KERNEL_UP_COSITED] = up_cosited;
  table[PRISM_KERNEL_UP_CENTRED] = up_centred;
  table[PRISM_KERNEL_DOWN_COSITED] = down_cosited;
  table[PRISM_KERNEL_DOWN_CENTRED] = down_centred;
  table[PRISM_KERNEL_DOWN_8] = down_8;
  table[PRISM_KERNEL_SPLIT_422] = split_422;
}
