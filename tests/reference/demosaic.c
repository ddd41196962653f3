/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear interpolation, and the filters of Malvar, He and Cutler (ICASSP 2004, figure 2). */
#include "expect.h"

typedef enum {
  GREEN_AT_OTHER,
  FROM_ROW, /* red or blue at green, where the row holds it */
  FROM_DIAGONALS,
} Filter;

/* In sixteenths, by the distance in rows and in columns. */
static const int weights[][3][3][3] = {
  [PRISM_DEMOSAIC_BILINEAR] = {
    [GREEN_AT_OTHER] = { { 0, 4 }, { 4 } },
    [FROM_ROW] = { { 0, 8 } },
    [FROM_DIAGONALS] = { { 0 }, { 0, 4 } },
  },
  [PRISM_DEMOSAIC_GRADIENT] = {
    [GREEN_AT_OTHER] = { { 8, 4, -2 }, { 4 }, { -2 } },
    [FROM_ROW] = { { 10, 8, -2 }, { 0, -2 }, { 1 } },
    [FROM_DIAGONALS] = { { 12, 0, -3 }, { 0, 4 }, { -3 } },
  },
};

static guint
mirror (int i, int size)
{
  while (size > 1 && (i < 0 || i >= size))
    i = i < 0 ? -i : 2 * (size - 1) - i;
  return size > 1 ? i : 0;
}

ModelPixel
demosaic (const Picture *mosaic, guint x, guint y, PrismDemosaic method)
{
  const Samples *samples = &mosaic->c[0];
  const guint *row = mosaic->spec.mosaic[y % 2], own = row[x % 2], beside = row[1 - x % 2];
  ModelPixel rgb = { 0 };

  for (guint c = 0; c < 3; c++) {
    const Filter filter = c == 1 ? GREEN_AT_OTHER : own == 1 ? FROM_ROW : FROM_DIAGONALS;
    const gboolean transposed = filter == FROM_ROW && beside != c;

    for (int dy = -2; dy <= 2 && c != own; dy++) {
      for (int dx = -2; dx <= 2; dx++) {
        const int weight =
            weights[method][filter][ABS (transposed ? dx : dy)][ABS (transposed ? dy : dx)];
        rgb.v[c] += weight / 16.0 *
            *sample (samples, mirror ((int) x + dx, samples->width),
                mirror ((int) y + dy, samples->height));
      }
    }
  }
  rgb.v[own] = *sample (samples, x, y);
  return rgb;
}
