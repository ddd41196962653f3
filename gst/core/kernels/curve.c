/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "curve.h"

#include <math.h>

#define SAMPLES_PER_SEGMENT 8
/* Of a segment. It spares the check the tiny flat that bridges the knee of BT.709's curve. */
#define EDGE_MARGIN 0.015
/* Added to a small number, it leaves a fixed-point integer in the low bits of the float. */
#define ROUNDING_BIAS 12582912.0F

typedef struct {
  double start, end;
} Interval;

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

/* Interpolates at the Chebyshev nodes, which comes close to the best fit. */
static void
fit_segment (PrismSpline *spline, guint segment, const PrismCurveSpec *spec, Interval interval)
{
  const guint n = spline->degree + 1;
  double x[4], differences[4], monomials[4] = { 0 };

  for (guint i = 0; i < n; i++) {
    const double position = 0.5 - 0.5 * cos (G_PI * (i + 0.5) / n);

    x[i] = interval.start + (interval.end - interval.start) * position;
    differences[i] = spec->evaluate (spec, x[i]);
  }
  for (guint order = 1; order < n; order++) {
    for (guint i = n - 1; i >= order; i--)
      differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - order]);
  }
  for (guint i = n; i-- > 0;) {
    for (guint k = n - 1; k > 0; k--)
      monomials[k] = monomials[k - 1] - (x[i] - spline->origin) * monomials[k];
    monomials[0] = differences[i] - (x[i] - spline->origin) * monomials[0];
  }
  for (guint k = 0; k < 4; k++)
    spline->coefficients[k][segment % PRISM_SPLINE_SEGMENTS] = (float) monomials[k];
}

/* Exactly as the kernel computes it. */
static float
evaluate_spline (const PrismSpline *spline, float x)
{
  guint segment;
  float y = 0;

  x = MAX (x, spline->min);
  segment = spline->shift ? (guint) (prism_float_bits (x) + spline->offset) >> spline->shift
                          : (guint) prism_float_bits (fmaf (x, spline->scale, spline->bias));
  for (guint k = spline->degree + 1; k-- > 0;)
    y = fmaf (y, x - spline->origin, spline->coefficients[k][segment % PRISM_SPLINE_SEGMENTS]);
  return y;
}

/* Equal segments, centred on the multiples of their width, with the knee between two. */
static guint
lay_out_evenly (PrismSpline *spline, const PrismCurveSpec *spec, Interval intervals[])
{
  double scale = (PRISM_SPLINE_SEGMENTS - 0.51) / spec->max;
  guint count = 0;

  if (spec->knee * scale >= 0.5)
    scale = (floor (spec->knee * scale - 0.5) + 0.5) / spec->knee;
  spline->scale = (float) scale;
  spline->bias = ROUNDING_BIAS;
  /* A cubic of a steep curve has terms that cancel, unless it is expanded near its top. */
  spline->origin = spline->degree == 3 ? (float) spec->max : 0;

  for (; (count - 0.5) / scale < spec->max + 1e-6; count++)
    intervals[count] = (Interval){ MAX (count - 0.5, 0) / scale, (count + 0.5) / scale };
  return count;
}

/* 1 << octave_bits segments to an octave, down from the maximum, with the knee between two. */
static guint
lay_out_by_octave (PrismSpline *spline, const PrismCurveSpec *spec, guint octave_bits,
    Interval intervals[], guint *first)
{
  const guint shift = PRISM_FLOAT_MANTISSA_BITS - octave_bits;
  const gint32 length = 1 << shift;
  const gint32 knee = prism_float_bits ((float) (spec->knee > 0 ? spec->knee : spec->max));

  spline->shift = shift;
  spline->offset = length - knee % length;
  *first = ((guint) (prism_float_bits ((float) spec->max) + spline->offset) >> shift) -
      (PRISM_SPLINE_SEGMENTS - 1);

  for (guint i = 0; i < PRISM_SPLINE_SEGMENTS; i++) {
    const gint32 start = (gint32) ((*first + i) << shift) - spline->offset;

    intervals[i] =
        (Interval){ prism_float_from_bits (start), prism_float_from_bits (start + length) };
  }
  spline->min = (float) intervals[0].start;
  return PRISM_SPLINE_SEGMENTS;
}

static gboolean
is_close (const PrismSpline *spline, const PrismCurveSpec *spec, float x, double absolute,
    double relative)
{
  const double exact = spec->evaluate (spec, x);

  return fabs (evaluate_spline (spline, x) - exact) <= absolute + relative * fabs (exact);
}

/* `octave_bits` of -1 asks for equal segments. */
static gboolean
try_spline (PrismSpline *spline, const PrismCurveSpec *spec, int octave_bits, double absolute,
    double relative)
{
  Interval intervals[PRISM_SPLINE_SEGMENTS];
  guint first = 0;
  const guint count = octave_bits < 0
      ? lay_out_evenly (spline, spec, intervals)
      : lay_out_by_octave (spline, spec, (guint) octave_bits, intervals, &first);

  for (guint i = 0; i < count; i++) {
    /* A sliver at the top would leave the fit ill-conditioned. */
    const double width = intervals[i].end - intervals[i].start;
    const double end = MIN (intervals[i].end, spec->max);
    const Interval interval = { MIN (intervals[i].start, end - width / 4), end };

    fit_segment (spline, first + i, spec, interval);
    for (guint k = 0; k <= SAMPLES_PER_SEGMENT; k++) {
      const double position =
          CLAMP ((double) k / SAMPLES_PER_SEGMENT, EDGE_MARGIN, 1 - EDGE_MARGIN);
      const double x = intervals[i].start + (end - intervals[i].start) * position;

      if (!is_close (spline, spec, (float) x, absolute, relative))
        return FALSE;
    }
  }
  return is_close (spline, spec, 0, absolute, relative);
}

void
prism_curve_fit_spline (
    PrismCurve *curve, const PrismCurveSpec *spec, double absolute, double relative)
{
  for (guint degree = 2; degree <= 3 && !spec->odd; degree++) {
    for (int octave_bits = -1; octave_bits <= 2; octave_bits++) {
      PrismSpline spline = { .degree = degree };

      if (try_spline (&spline, spec, octave_bits, absolute, relative)) {
        curve->spline = spline;
        return;
      }
    }
  }
}
