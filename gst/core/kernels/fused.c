/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "fused-orc.h"
#include "tables.h"
#include "three-bytes.h"
#include "words-orc.h"

#define CHUNK 1024

static void
yuv444_to_rgb (const PrismKernelCall *call)
{
  const PrismFixedRow *rows = call->params->fixed;
  const PrismFusion how = call->params->fusion;
  guint16 front[CHUNK], back[CHUNK];
  guint32 pixels[CHUNK];

  for (gssize x = 0; x < call->n; x += CHUNK) {
    const int n = (int) MIN (call->n - x, CHUNK);
    guint8 *out = call->out[0] + x * how.pixel_bytes;

    (how.deep ? prism_orc_yuv16_to_pairs : prism_orc_yuv8_to_pairs) ((guint8 *) front,
        (guint8 *) back, call->in[0] + (x << how.deep), IN_16 (1) + x, IN_16 (2) + x,
        rows[0].weights[0], rows[0].weights[1], rows[1].weights[1], rows[1].weights[2],
        rows[2].weights[2], rows[0].offset, n);

    if (how.lead)
      prism_orc_merge_rotated (out, (const guint8 *) front, (const guint8 *) back, n);
    else
      prism_orc_merge2_16 (
          how.pixel_bytes == 4 ? (guint16 *) out : (guint16 *) pixels, front, back, n);
    if (how.pixel_bytes == 3)
      prism_drop_fourth_bytes (out, pixels, n);
  }
}

static void
split_422 (const PrismKernelCall *call)
{
  const PrismFusion how = call->params->fusion;
  const gboolean planar = how.layout == PRISM_YUV_PLANAR;
  guint16 pairs[CHUNK];

  for (gssize x = 0; x < call->n; x += CHUNK) {
    const int n = (int) MIN (call->n - x, CHUNK);
    guint8 *chroma = planar || how.swapped ? (guint8 *) pairs : call->out[1] + 2 * x;

    (how.chroma_first ? prism_orc_split_chroma_first : prism_orc_split_luma_first) (
        call->out[0] + 2 * x, call->out[3] + 2 * x, chroma, call->in[0] + 4 * x,
        call->in[1] + 4 * x, 2 * n);

    if (planar)
      prism_orc_split2_8 (
          call->out[1 + how.swapped] + x, call->out[2 - how.swapped] + x, chroma, n);
    else if (how.swapped)
      prism_orc_swap_16 (OUT_16 (1) + x, pairs, n);
  }
}

void
prism_kernels_add_fused (PrismKernelTable table)
{
  prism_orc_init_fused ();
  table[PRISM_KERNEL_YUV444_TO_RGB] = yuv444_to_rgb;
  table[PRISM_KERNEL_SPLIT_422] = split_422;
}
