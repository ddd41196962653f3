/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "tables.h"

#include <orc/orc.h>

#define N_TIERS (PRISM_TIER_AVX512 + 1)

static const char *const tier_names[N_TIERS] = { "orc", "avx2", "avx512" };

#define KERNEL(id, ...) [PRISM_KERNEL_##id] = { #id, __VA_ARGS__ }
#define C_KERNEL(id, ...) KERNEL (id, __VA_ARGS__, .plain_c = TRUE)
#define JOINS .joins_rows = TRUE

/* clang-format off */
static const PrismKernelInfo infos[PRISM_N_KERNELS] = {
  C_KERNEL (COPY, 1, 1, JOINS), KERNEL (OR, 1, 1),
  KERNEL (SPLIT2_8, 2, 1, JOINS), C_KERNEL (SPLIT3_8, 3, 1, JOINS),
  KERNEL (SPLIT2_16, 2, 2, JOINS),
  KERNEL (MERGE2_8, 1, 2, JOINS), C_KERNEL (MERGE3_8, 1, 3, JOINS),
  KERNEL (MERGE4_8, 1, 4, JOINS), KERNEL (MERGE2_16, 1, 4, JOINS),
  C_KERNEL (REVERSE, 1, 0), KERNEL (SWAP_16, 1, 2, JOINS), KERNEL (SWAP_32, 1, 4, JOINS),

  KERNEL (WIDEN, 1, 2, JOINS), KERNEL (SPLIT_WIDEN, 2, 2), KERNEL (NARROW, 1, 1),
  KERNEL (GET_16, 1, 2), KERNEL (GET_32, 1, 2), KERNEL (PUT_16, 1, 2), KERNEL (PUT_32, 1, 4),
  KERNEL (DITHER, 1, 2),
  C_KERNEL (DECODE, 1, 0), C_KERNEL (DECODE_MIPI10, 1, 2), C_KERNEL (ENCODE, 1, 0),

  KERNEL (AVERAGE_8, 1, 1), KERNEL (AVERAGE_16, 1, 2),
  KERNEL (BLEND_8, 1, 1), KERNEL (BLEND_16, 1, 2),
  KERNEL (BLEND_WIDEN, 1, 2), KERNEL (BLEND_SPLIT_WIDEN, 2, 2),
  KERNEL (UP_COSITED, 1, 4), KERNEL (UP_CENTRED, 1, 4),
  KERNEL (DOWN_COSITED, 1, 2), KERNEL (DOWN_CENTRED, 1, 2),

  KERNEL (DEMOSAIC_BILINEAR, 3, 2), KERNEL (DEMOSAIC_GRADIENT, 3, 2),
  KERNEL (DEMOSAIC_BILINEAR_8, 3, 1), KERNEL (DEMOSAIC_GRADIENT_8, 3, 1), KERNEL (MOSAIC, 1, 2),

  KERNEL (FIXED_DOT1, 1, 1), KERNEL (FIXED_DOT2, 1, 1), KERNEL (FIXED_DOT3, 1, 1),
  KERNEL (SCALE_8, 1, 1, JOINS),
  KERNEL (FLOAT_DOT1, 1, 2), KERNEL (FLOAT_DOT2, 1, 2), KERNEL (FLOAT_DOT3, 1, 2),

  C_KERNEL (LOOK_UP, 1, 4), C_KERNEL (QUANTIZE, 1, 1), C_KERNEL (COLOR_MAP, 1, 4),

  KERNEL (TO_FLOAT, 3, 4), KERNEL (FROM_FLOAT, 3, 2), KERNEL (MATRIX, 3, 4),
  KERNEL (MIX, 3, 4), KERNEL (CLIP, 3, 4),
  KERNEL (CURVE, 3, 4), KERNEL (GAIN_BY_MAX, 3, 4), KERNEL (GAIN_BY_DOT, 3, 4),
  KERNEL (SCALE_BY_SIGN, 3, 4), KERNEL (MULTIPLY, 3, 4), KERNEL (DIVIDE, 3, 4),
  KERNEL (HSV_TO_RGB, 3, 4), KERNEL (RGB_TO_HSV, 3, 4),

  KERNEL (UP_8, 1, 2, .rereads = TRUE), KERNEL (DOWN_8, 1, 1, .rereads = TRUE),
  KERNEL (SHUFFLE, 1, 0, JOINS), KERNEL (YUV_TO_RGB, 1, 0), KERNEL (YUV444_TO_RGB, 1, 0),
  KERNEL (RGB_TO_YUV, 4, 0), KERNEL (SPLIT_422, 4, 2), KERNEL (BAYER_TO_RGB, 1, 0),
  KERNEL (TO_LIGHT, 3, 4), KERNEL (FROM_LIGHT, 3, 2),
  KERNEL (YCBCR_TO_LIGHT, 3, 4), KERNEL (LIGHT_TO_YCBCR, 3, 2),
};
/* clang-format on */

static PrismKernelTable tables[N_TIERS];

static PrismTier
processor_tier (void)
{
#ifdef HAVE_X86_SIMD
  if (!__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("fma"))
    return PRISM_TIER_ORC;
  /* VBMI marks the processors on which 512-bit code no longer lowers the clock by much. */
  if (__builtin_cpu_supports ("avx512bw") && __builtin_cpu_supports ("avx512dq") &&
      __builtin_cpu_supports ("avx512vl") && __builtin_cpu_supports ("avx512vbmi"))
    return PRISM_TIER_AVX512;
  return PRISM_TIER_AVX2;
#else
  return PRISM_TIER_ORC;
#endif
}

static void
fill_tables (void)
{
  PrismKernelFunc *portable = tables[PRISM_TIER_ORC];

  orc_init ();
  prism_kernels_add_words (portable);
  prism_kernels_add_resample (portable);
  prism_kernels_add_bayer (portable);
  prism_kernels_add_matrix (portable);
  prism_kernels_add_light (portable);
  prism_kernels_add_fused (portable);
  prism_kernels_add_fused_light (portable);
  prism_kernels_add_rgb_to_yuv (portable);
  prism_kernels_add_shuffle (portable);
  prism_kernels_add_three_bytes (portable);
  prism_kernels_add_packing (portable);
  prism_kernels_add_palette (portable);
  prism_kernels_add_reverse (portable);
#ifdef HAVE_X86_SIMD
  if (processor_tier () >= PRISM_TIER_AVX2)
    prism_kernels_add_avx2 (tables[PRISM_TIER_AVX2]);
  if (processor_tier () >= PRISM_TIER_AVX512)
    prism_kernels_add_avx512 (tables[PRISM_TIER_AVX512]);
#endif
}

const PrismKernelInfo *
prism_kernel_info (PrismKernelId id)
{
  return &infos[id];
}

PrismKernel
prism_kernel_find (PrismKernelId id, PrismTier max_tier, guint n)
{
  static gsize filled;
  PrismTier tier = n >= PRISM_KERNEL_BLOCK ? max_tier : PRISM_TIER_ORC;

  if (g_once_init_enter (&filled)) {
    fill_tables ();
    g_once_init_leave (&filled, 1);
  }
  while (tier > PRISM_TIER_ORC && !tables[tier][id])
    tier--;
  return (PrismKernel){ tables[tier][id], tier };
}

void
prism_kernel_describe (PrismKernelId id, PrismKernel kernel, GString *text)
{
  g_autofree char *name = g_ascii_strdown (infos[id].name, -1);
  const gboolean in_c = kernel.tier == PRISM_TIER_ORC && infos[id].plain_c;

  g_string_append_printf (text, "%s [%s]", name, in_c ? "c" : tier_names[kernel.tier]);
}

PrismTier
prism_tier_best (void)
{
  static gint warned;
  g_autofree char *cap = g_strdup (g_getenv ("PRISM_CPU"));

  if (!cap || !*g_strstrip (cap))
    return processor_tier ();

  for (PrismTier tier = PRISM_TIER_ORC; tier < N_TIERS; tier++) {
    if (g_ascii_strcasecmp (cap, tier_names[tier]) == 0)
      return MIN (tier, processor_tier ());
  }
  if (g_atomic_int_compare_and_exchange (&warned, FALSE, TRUE))
    g_message ("Ignoring PRISM_CPU=%s. Use orc, avx2 or avx512.", cap);
  return processor_tier ();
}

const char *
prism_tier_name (PrismTier tier)
{
  return tier_names[tier];
}
