/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a conversion of a whole picture should give: the model, with chroma resampling and
 * demosaicing in double precision. */
#pragma once

#include "core/plan.h"
#include "model/model.h"
#include "picture.h"

/* How a plane's samples lie on the luma grid. */
typedef struct {
  guint shift[2]; /* x, y */
  gboolean cosited[2];
  gboolean interlaced;
} Grid;

Grid grid_of (const Picture *picture);
/* The luma column (axis 0) or row of the frame on which a chroma sample lies. */
double grid_position (const Grid *grid, guint axis, guint index);

/* Frees `in`. The sizes are those of the result. */
Samples resample (Samples in, const Grid *from, const Grid *to, guint width, guint height);

/* R'G'B' codes at a pixel of a mosaic, without clipping. */
ModelPixel demosaic (const Picture *mosaic, guint x, guint y, PrismDemosaic method);

ModelViewing viewing_of (const PrismOptions *options, const PrismImage *in);

/* Unrounded codes. It follows `light`, `tone_map`, `reference_white` and `demosaic`, and takes
 * the other options at their defaults, and alpha as straight.
 *
 * Through linear light, samples near the black of a steep curve are NaN: codes are a poor
 * measure there, and subsampled output has no whole pixels to measure otherwise. */
Picture *expect (const Picture *in, const PrismImage *out, const PrismOptions *options);
