/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "samples.h"

BLOCK_KERNEL (split2_8, BYTES)
{
  const Pair members = split_bytes (load_pair_ahead (call->in[0] + 2 * i));

  store_ahead (call->out[0] + i, members.first);
  store_ahead (call->out[1] + i, members.second);
}

BLOCK_KERNEL (split2_16, WORDS)
{
  const Pair members = split_words (load_pair_ahead (IN_16 (0) + 2 * i));

  store (OUT_16 (0) + i, members.first);
  store (OUT_16 (1) + i, members.second);
}

BLOCK_KERNEL (merge2_8, BYTES)
{
  store_pair_ahead (call->out[0] + 2 * i,
      merge_bytes (load_ahead (call->in[0] + i), load_ahead (call->in[1] + i)));
}

BLOCK_KERNEL (merge2_16, WORDS)
{
  store_pair_ahead (OUT_16 (0) + 2 * i, merge_words (load (IN_16 (0) + i), load (IN_16 (1) + i)));
}

BLOCK_KERNEL (merge4_8, BYTES)
{
  const Pair front = merge_bytes (load (call->in[0] + i), load (call->in[1] + i));
  const Pair back = merge_bytes (load (call->in[2] + i), load (call->in[3] + i));

  store_pair_ahead (call->out[0] + 4 * i, merge_words (front.first, back.first));
  store_pair_ahead (call->out[0] + 4 * i + 2 * BYTES, merge_words (front.second, back.second));
}

BLOCK_KERNEL (widen, WORDS)
{
  prefetch (call->in[0] + i, WORDS);
  store (OUT_16 (0) + i, V (slli_epi16) (V (cvtepu8_epi16) (load_half (call->in[0] + i)), 8));
}

BLOCK_KERNEL (split_widen, WORDS)
{
  const Pair members = byte_samples (load_ahead (call->in[0] + 2 * i));

  store (OUT_16 (0) + i, members.first);
  store (OUT_16 (1) + i, members.second);
}

TEMPLATE Vec
round_to_code (Vec samples)
{
  return V (srli_epi16) (V (adds_epu16) (samples, words (128)), 8);
}

BLOCK_KERNEL (narrow, BYTES)
{
  const Pair samples = load_pair (IN_16 (0) + i);

  store (
      call->out[0] + i, pack_words (round_to_code (samples.first), round_to_code (samples.second)));
}

BLOCK_KERNEL (get_16, WORDS)
{
  store (OUT_16 (0) + i, field_to_sample (load_ahead (IN_16 (0) + i), params->field));
}

BLOCK_KERNEL (put_16, WORDS)
{
  const PrismField field = params->field;
  const Vec rounded = V (adds_epu16) (load (IN_16 (0) + i), words (prism_field_half_step (field)));
  const Vec code = WHOLE (and) (rounded, words (prism_field_mask (field)));

  store_ahead (OUT_16 (0) + i, V (srl_epi16) (code, _mm_cvtsi32_si128 (field.headroom)));
}

/* Each lane makes eight samples of ten bytes: a word of each high byte over its group's low bits,
 * from which a multiplication lifts the sample's own two. */
TEMPLATE Vec
unpack_mipi10 (const guint8 *in)
{
  const __m128i order = _mm_setr_epi8 (4, 0, 4, 1, 4, 2, 4, 3, 9, 5, 9, 6, 9, 7, 9, 8);
  const Vec lifts = every_lane (_mm_setr_epi16 (64, 16, 4, 1, 64, 16, 4, 1));
#ifdef __AVX512F__
  const Vec starts = _mm512_setr_epi64 (0, 0, 0x0a0a0a0a0a0a0a0a, 0x0a0a0a0a0a0a0a0a,
      0x1414141414141414, 0x1414141414141414, 0x1e1e1e1e1e1e1e1e, 0x1e1e1e1e1e1e1e1e);
  const Vec pairs = _mm512_permutexvar_epi8 (
      _mm512_add_epi8 (every_lane (order), starts), _mm512_maskz_loadu_epi8 ((1ULL << 40) - 1, in));
#else
  /* The second lane is loaded six bytes early, so as to end with the block. */
  const Vec pairs =
      _mm256_shuffle_epi8 (_mm256_loadu2_m128i ((const __m128i *) (in + 4), (const __m128i *) in),
          _mm256_set_m128i (_mm_add_epi8 (order, _mm_set1_epi8 (6)), order));
#endif

  return WHOLE (or) (WHOLE (and) (pairs, words (0xff00)),
      WHOLE (and) (V (mullo_epi16) (pairs, lifts), words (0xc0)));
}

static void
decode_mipi10 (const PrismKernelCall *call)
{
  const gssize last = (call->n + 3) / 4 * 4 - WORDS;
  const guint8 *in = call->in[0];
  guint16 *out = OUT_16 (0);

  for (gssize i = 0; i < last; i += WORDS)
    store (out + i, unpack_mipi10 (in + i / 4 * 5));
  store (out + last, unpack_mipi10 (in + last / 4 * 5));
}

void
TIER (prism_kernels_add_words) (PrismKernelTable table)
{
  table[PRISM_KERNEL_SPLIT2_8] = split2_8;
  table[PRISM_KERNEL_SPLIT2_16] = split2_16;
  table[PRISM_KERNEL_MERGE2_8] = merge2_8;
  table[PRISM_KERNEL_MERGE2_16] = merge2_16;
  table[PRISM_KERNEL_MERGE4_8] = merge4_8;
  table[PRISM_KERNEL_WIDEN] = widen;
  table[PRISM_KERNEL_SPLIT_WIDEN] = split_widen;
  table[PRISM_KERNEL_NARROW] = narrow;
  table[PRISM_KERNEL_DECODE_MIPI10] = decode_mipi10;
  if (GAINS_ON_TRIVIAL_LOOPS) {
    table[PRISM_KERNEL_GET_16] = get_16;
    table[PRISM_KERNEL_PUT_16] = put_16;
  }
}
