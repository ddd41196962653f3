/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between a vector's worth of 3- or 4-byte pixels and a vector for each of three channels. A 4-byte
 * pixel has a spare byte before its channels (`lead` is 1) or after them; it is written as 0xff. */
#pragma once

#include "samples.h"

typedef struct {
  Vec c[3];
} Channels;

/* Byte permutations. Under AVX2 they stay within a lane, and there is one for each source. */
#ifdef __AVX512F__
#define SPAN 64
#else
#define SPAN 16
#endif

typedef struct {
  guint8 from[4][4][SPAN]; /* [result][source]; 0x80 where another source gives the byte */
  guint8 merged[4][SPAN];
} __attribute__ ((aligned (64))) Routes;

typedef struct {
  Routes split3, split4[2]; /* [lead] */
  Routes merge3[2], merge4[2]; /* [whether the channels are in pack_parities() order], [lead] */
} PixelRoutes;

#define pixel_routes TIER (prism_pixel_routes)
extern PixelRoutes pixel_routes;

/* `v`, with the bytes of `result` that come from `source`. `mask` says which those are. */
TEMPLATE Vec
route (Vec v, const Routes *routes, guint result, guint source, Vec bytes, guint64 mask)
{
#ifdef __AVX512F__
  return _mm512_mask_permutexvar_epi8 (v, mask, load (routes->merged[result]), bytes);
#else
  return _mm256_or_si256 (
      v, _mm256_shuffle_epi8 (bytes, every_lane (load_half (routes->from[result][source]))));
#endif
}

/* The pixels whose byte `offset` lies in part k or a later one. */
TEMPLATE guint64
pixels_from_part (guint k, guint offset, guint pixel_bytes)
{
  return k ? G_MAXUINT64 << (64 * k - offset + pixel_bytes - 1) / pixel_bytes : G_MAXUINT64;
}

/* The bytes of part k that are byte `offset` of a pixel. */
TEMPLATE guint64
bytes_at_offset (guint k, guint offset, guint pixel_bytes)
{
  return pixel_bytes == 4 ? 0x1111111111111111ULL << offset
                          : 0x9249249249249249ULL << (offset + 2 * k) % 3;
}

/* Part k of the pixels, arranged so that each span of the result has all its bytes in one span. */
TEMPLATE Vec
load_part (const guint8 *in, gssize k, gssize pixel_bytes)
{
#ifdef __AVX512F__
  return load (in + k * BYTES);
#else
  return _mm256_loadu2_m128i ((const __m128i *) in + pixel_bytes + k, (const __m128i *) in + k);
#endif
}

TEMPLATE Channels
load_pixels (const guint8 *in, guint pixel_bytes, guint lead)
{
  const Routes *routes = pixel_bytes == 3 ? &pixel_routes.split3 : &pixel_routes.split4[lead];
  Channels channels;
  Vec parts[4];

  for (guint k = 0; k < pixel_bytes; k++)
    parts[k] = load_part (in, k, pixel_bytes);

#ifndef __AVX512F__
  if (pixel_bytes == 4) {
    const Vec order = _mm256_add_epi8 (_mm256_set1_epi8 ((char) lead),
        every_lane (_mm_setr_epi8 (0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 0, 0, 0, 0)));
    Vec front[2], back[2];

    for (gsize k = 0; k < 2; k++) {
      const Vec a = _mm256_shuffle_epi8 (parts[2 * k], order);
      const Vec b = _mm256_shuffle_epi8 (parts[2 * k + 1], order);

      front[k] = _mm256_unpacklo_epi32 (a, b);
      back[k] = _mm256_unpackhi_epi32 (a, b);
    }
    return (Channels){ { _mm256_unpacklo_epi64 (front[0], front[1]),
        _mm256_unpackhi_epi64 (front[0], front[1]), _mm256_unpacklo_epi64 (back[0], back[1]) } };
  }
#endif
  for (guint c = 0; c < 3; c++) {
    channels.c[c] = WHOLE (setzero) ();
    for (guint k = 0; k < pixel_bytes; k++)
      channels.c[c] = route (
          channels.c[c], routes, c, k, parts[k], pixels_from_part (k, lead + c, pixel_bytes));
  }
  return channels;
}

TEMPLATE Vec
merge_part (const Routes *routes, Channels channels, guint k, guint pixel_bytes, guint lead)
{
  Vec part = words (pixel_bytes == 4 ? -1 : 0);

  for (guint c = 0; c < 3; c++)
    part = route (part, routes, k, c, channels.c[c], bytes_at_offset (k, lead + c, pixel_bytes));
  return part;
}

/* 4-byte pixels always come from channels in pack_parities() order. */
TEMPLATE void
store_pixels (guint8 *out, Channels channels, guint pixel_bytes, guint lead, gboolean by_parity)
{
  const Routes *routes =
      pixel_bytes == 3 ? &pixel_routes.merge3[by_parity] : &pixel_routes.merge4[lead];

#ifdef __AVX512F__
  for (guint k = 0; k < pixel_bytes; k++)
    store (out + k * BYTES, merge_part (routes, channels, k, pixel_bytes, lead));
#else
  Vec parts[4];

  if (pixel_bytes == 4) {
    Vec bytes[5] = { words (-1), weave_parities (channels.c[0]), weave_parities (channels.c[1]),
      weave_parities (channels.c[2]), words (-1) };
    const Vec *in = bytes + 1 - lead;
    const Vec front[2] = { _mm256_unpacklo_epi8 (in[0], in[1]),
      _mm256_unpackhi_epi8 (in[0], in[1]) };
    const Vec back[2] = { _mm256_unpacklo_epi8 (in[2], in[3]),
      _mm256_unpackhi_epi8 (in[2], in[3]) };

    for (gsize k = 0; k < 2; k++) {
      parts[2 * k] = _mm256_unpacklo_epi16 (front[k], back[k]);
      parts[2 * k + 1] = _mm256_unpackhi_epi16 (front[k], back[k]);
    }
  } else {
    for (guint k = 0; k < 3; k++)
      parts[k] = merge_part (routes, channels, k, 3, 0);
  }
  /* In the order of their addresses, which the store buffer merges best. */
  for (guint k = 0; k < 2 * pixel_bytes; k++)
    store_half (out + (gsize) k * SPAN, parts[k % pixel_bytes], k >= pixel_bytes);
#endif
}

/* Calls `func` with the shape of the pixels in `how` made constant, so that it is specialised. */
#define WITH_CONSTANT_PIXEL(func, call, params, how) \
  G_STMT_START \
  { \
    if ((how).pixel_bytes == 3) \
      func (call, params, with_pixel (how, 3, 0)); \
    else if ((how).lead) \
      func (call, params, with_pixel (how, 4, 1)); \
    else \
      func (call, params, with_pixel (how, 4, 0)); \
  } \
  G_STMT_END

TEMPLATE PrismFusion
with_pixel (PrismFusion how, guint16 pixel_bytes, guint16 lead)
{
  how.pixel_bytes = pixel_bytes;
  how.lead = lead;
  return how;
}
