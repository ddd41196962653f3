/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whole conversions between packed RGB and subsampled Y'CbCr, bit-exact with the stages that they
 * replace. They work on even and odd pixels apart, which is how chroma pairs them up. A row's last
 * partial block goes through buffers on the stack. */
#include "pixels.h"

/* Far enough to hide a miss in the second-level cache. */
#define PREFETCH_DISTANCE 2048

TEMPLATE void
prefetch (const guint8 *address, gssize bytes)
{
  for (gssize i = 0; i < bytes; i += 64)
    __builtin_prefetch (address + PREFETCH_DISTANCE + i);
}

TEMPLATE Pair
load_luma (const guint8 *in, const PrismKernelParams *params, PrismYuvLayout layout)
{
  Pair pair;

  if (layout == PRISM_YUV_PLANAR)
    return byte_samples (load (in));

  pair = split_words (load_pair (in));
  return (Pair){ field_to_sample (pair.first, params->field),
    field_to_sample (pair.second, params->field) };
}

/* The first channel depends on in[1] alone, and the last on in[2]. */
TEMPLATE Channels
rgb_codes (Vec y, Vec near, Vec far, const PrismFixedRow rows[3])
{
  const Vec grey = add_product (words (rows[0].offset), centre (y), rows[0].weights[0]);
  const Vec a = centre (near), b = centre (far);

  return (Channels){ { sum_to_code (add_product (grey, a, rows[0].weights[1])),
      sum_to_code (add_product (add_product (grey, a, rows[1].weights[1]), b, rows[1].weights[2])),
      sum_to_code (add_product (grey, b, rows[2].weights[2])) } };
}

TEMPLATE void
yuv_to_rgb_block (
    guint8 *out, const guint8 *luma, const PrismKernelCall *call, gssize x, PrismFusion how)
{
  const Pair y = load_luma (luma, call->params, how.layout);
  const Pair a = upsample (IN_16 (1) + x / 2, how.cosited),
             b = upsample (IN_16 (2) + x / 2, how.cosited);
  const Channels even = rgb_codes (y.first, a.first, b.first, call->params->fixed);
  const Channels odd = rgb_codes (y.second, a.second, b.second, call->params->fixed);
  Channels bytes;

  for (guint c = 0; c < 3; c++)
    bytes.c[c] = pack_parities ((Pair){ even.c[c], odd.c[c] });
  store_pixels (out, bytes, how.pixel_bytes, how.lead, TRUE);
}

TEMPLATE void
yuv_to_rgb_as (const PrismKernelCall *original, PrismFusion how)
{
  const PrismKernelParams params = *original->params;
  const gssize luma_bytes = how.layout == PRISM_YUV_PLANAR ? 1 : 2;
  PrismKernelCall call = *original;
  gssize x = 0;

  call.params = &params;
  for (; x + BYTES <= call.n; x += BYTES) {
    prefetch (call.in[0] + x * luma_bytes + (luma_bytes - 1) * 2 * call.n, BYTES * luma_bytes);
    prefetch (call.out[0] + x * how.pixel_bytes, BYTES * how.pixel_bytes);
    yuv_to_rgb_block (
        call.out[0] + x * how.pixel_bytes, call.in[0] + x * luma_bytes, &call, x, how);
  }
  if (x < call.n) {
    guint8 luma[2 * BYTES] = { 0 }, pixels[4 * BYTES];

    memcpy (luma, call.in[0] + x * luma_bytes, (call.n - x) * luma_bytes);
    yuv_to_rgb_block (pixels, luma, &call, x, how);
    memcpy (call.out[0] + x * how.pixel_bytes, pixels, (call.n - x) * how.pixel_bytes);
  }
}

/* Calls `func` with the pixel's shape as constants. */
#define WITH_CONSTANT_PIXEL(func, call, how) \
  G_STMT_START \
  { \
    if ((how).pixel_bytes == 3) \
      func (call, (PrismFusion){ (how).layout, 3, 0, (how).cosited, (how).two_rows }); \
    else if ((how).lead) \
      func (call, (PrismFusion){ (how).layout, 4, 1, (how).cosited, (how).two_rows }); \
    else \
      func (call, (PrismFusion){ (how).layout, 4, 0, (how).cosited, (how).two_rows }); \
  } \
  G_STMT_END

static void
yuv_to_rgb (const PrismKernelCall *call)
{
  PrismFusion how = call->params->fusion;

  if (how.layout == PRISM_YUV_PLANAR) {
    WITH_CONSTANT_PIXEL (yuv_to_rgb_as, call, how);
  } else {
    how.layout = PRISM_YUV_LUMA_FIRST;
    WITH_CONSTANT_PIXEL (yuv_to_rgb_as, call, how);
  }
}

TEMPLATE Vec
fixed_code (const Vec centred[3], const PrismFixedRow *row)
{
  Vec sum = words (row->offset);

  for (guint c = 0; c < 3; c++)
    sum = add_product (sum, centred[c], row->weights[c]);
  return sum_to_code (sum);
}

typedef struct {
  Vec even[3], odd[3];
} Samples;

/* Gives the luma bytes. */
TEMPLATE Vec
read_row (const guint8 *in, const PrismFixedRow *luma, PrismFusion how, Samples *samples)
{
  const Channels channels = load_pixels (in, how.pixel_bytes, how.lead);
  Samples centred;

  for (guint c = 0; c < 3; c++) {
    const Pair pair = byte_samples (channels.c[c]);

    centred.even[c] = centre (samples->even[c] = pair.first);
    centred.odd[c] = centre (samples->odd[c] = pair.second);
  }
  return weave_parities (
      pack_parities ((Pair){ fixed_code (centred.even, luma), fixed_code (centred.odd, luma) }));
}

/* `before` holds the odd pixels of the block before, and gets this block's. */
TEMPLATE void
rgb_to_yuv_block (guint8 *const out[4], const guint8 *const in[2], const PrismFixedRow rows[3],
    PrismFusion how, Vec before[3])
{
  Samples upper, lower;
  const Vec luma = read_row (in[0], rows, how, &upper);
  Vec sited[3], chroma;

  if (how.two_rows) {
    store (out[3], read_row (in[1], rows, how, &lower));
    for (guint c = 0; c < 3; c++) {
      upper.even[c] = mean (upper.even[c], lower.even[c]);
      upper.odd[c] = mean (upper.odd[c], lower.odd[c]);
    }
  }
  for (guint c = 0; c < 3; c++) {
    const Vec odd = upper.odd[c];

    sited[c] = centre (
        mean (upper.even[c], how.cosited ? mean (odd, previous_words (before[c], odd)) : odd));
    before[c] = odd;
  }
  chroma = pack_parities ((Pair){ fixed_code (sited, &rows[1]), fixed_code (sited, &rows[2]) });

  if (how.layout == PRISM_YUV_PLANAR) {
    store (out[0], luma);
    store_half (out[1], gather_halves (chroma), FALSE);
    store_half (out[2], gather_halves (chroma), TRUE);
  } else if (how.layout == PRISM_YUV_SEMI_PLANAR) {
    store (out[0], luma);
    store (out[1], weave_parities (chroma));
  } else if (how.layout == PRISM_YUV_LUMA_FIRST) {
    store_pair (out[0], merge_bytes (luma, weave_parities (chroma)));
  } else {
    store_pair (out[0], merge_bytes (weave_parities (chroma), luma));
  }
}

/* The bytes that two pixels take in each output. */
static const guint8 pair_bytes[][4] = {
  [PRISM_YUV_PLANAR] = { 2, 1, 1, 2 },
  [PRISM_YUV_SEMI_PLANAR] = { 2, 2, 0, 2 },
  [PRISM_YUV_LUMA_FIRST] = { 4 },
  [PRISM_YUV_CHROMA_FIRST] = { 4 },
};

TEMPLATE void
rgb_to_yuv_tail (const PrismKernelCall *call, gssize x, PrismFusion how, Vec before[3])
{
  const gssize count = call->n - x, bytes = count * how.pixel_bytes;
  guint8 pixels[2][4 * BYTES] = { 0 }, results[4][2 * BYTES];

  for (guint row = 0; row <= (guint) how.two_rows; row++) {
    memcpy (pixels[row], call->in[row] + x * how.pixel_bytes, bytes);
    memcpy (pixels[row] + bytes, pixels[row] + bytes - how.pixel_bytes, how.pixel_bytes);
  }
  rgb_to_yuv_block ((guint8 *[]){ results[0], results[1], results[2], results[3] },
      (const guint8 *[]){ pixels[0], pixels[1] }, call->params->fixed, how, before);

  for (guint port = 0; port < (how.two_rows ? 4U : 3U); port++) {
    const gssize size = pair_bytes[how.layout][port];
    const gboolean luma_plane = size == 2 && port != 1;

    memcpy (
        call->out[port] + x / 2 * size, results[port], luma_plane ? count : (count + 1) / 2 * size);
  }
}

TEMPLATE void
rgb_to_yuv_as (const PrismKernelCall *original, PrismFusion how)
{
  const PrismKernelParams params = *original->params;
  const PrismKernelCall call = *original;
  const guint8 *lower = call.in[how.two_rows], *sizes = pair_bytes[how.layout];
  guint8 *out[4] = { call.out[0], call.out[1], call.out[2], call.out[3] };
  Vec before[3];
  gssize x = 0;

  for (guint c = 0; c < 3; c++)
    before[c] = words ((call.in[0][how.lead + c] + lower[how.lead + c]) << 7);

  for (; x + BYTES <= call.n; x += BYTES) {
    const guint8 *in[2] = { call.in[0] + x * how.pixel_bytes, lower + x * how.pixel_bytes };

    for (guint row = 0; row <= (guint) how.two_rows; row++)
      prefetch (in[row] + (how.two_rows ? 2 * call.n * how.pixel_bytes - PREFETCH_DISTANCE : 0),
          BYTES * how.pixel_bytes);
    rgb_to_yuv_block (out, in, params.fixed, how, before);
    for (guint port = 0; port < 4; port++)
      out[port] += WORDS * sizes[port];
  }
  if (x < call.n)
    rgb_to_yuv_tail (original, x, how, before);
}

static void
rgb_to_yuv (const PrismKernelCall *call)
{
  PrismFusion how = call->params->fusion;

  if (how.two_rows) {
    how.two_rows = TRUE;
    WITH_CONSTANT_PIXEL (rgb_to_yuv_as, call, how);
  } else {
    WITH_CONSTANT_PIXEL (rgb_to_yuv_as, call, how);
  }
}

void
TIER (prism_kernels_add_fused) (PrismKernelTable table)
{
  table[PRISM_KERNEL_YUV_TO_RGB] = yuv_to_rgb;
  table[PRISM_KERNEL_RGB_TO_YUV] = rgb_to_yuv;
}
