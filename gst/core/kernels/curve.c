/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "curve.h"

PrismCurve *
prism_curve_new (const PrismCurveSpec *spec)
{
  const int shift = PRISM_FLOAT_MANTISSA_BITS - (int) spec->octave_bits;
  const int first = prism_float_bits ((float) spec->min) >> shift;
  const int count = (prism_float_bits ((float) spec->max) >> shift) - first + 1;
  PrismCurve *curve = g_malloc0 (sizeof (PrismCurve) + count * sizeof (PrismLine));
  double x0 = 0, y0 = spec->evaluate (spec, 0);

  curve->max = (float) spec->max;
  curve->odd = spec->odd;
  curve->shift = shift;
  curve->first = first;

  /* Chords meet at their ends, so a monotonic function stays so. */
  for (int i = 0; i < count; i++) {
    const double x1 = MIN (prism_float_from_bits ((first + i + 1) << shift), curve->max);
    const double y1 = spec->evaluate (spec, x1);
    const double slope = x1 > x0 ? (y1 - y0) / (x1 - x0) : 0;

    curve->lines[i] = (PrismLine){ (float) (y0 - slope * x0), (float) slope };
    x0 = x1;
    y0 = y1;
  }
  return curve;
}
