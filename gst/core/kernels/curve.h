/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A function of one float, in the forms that kernels evaluate. */
#pragma once

#include <glib.h>

#define PRISM_SPLINE_SEGMENTS 32
#define PRISM_FLOAT_MANTISSA_BITS 23

typedef struct PrismCurveSpec PrismCurveSpec;

/* Embed it first in a struct to give `evaluate` more to go on. */
struct PrismCurveSpec {
  double (*evaluate) (const PrismCurveSpec *spec, double x); /* for 0 <= x <= max */
  double min; /* from 0 to here, a straight line will do */
  double max; /* larger input is clipped */
  double knee; /* where the function is not smooth; 0 for nowhere */
  guint octave_bits; /* log2 of the table's segments to an octave */
  gboolean odd; /* f(-x) = -f(x); otherwise negative input is clipped */
};

typedef struct {
  float intercept;
  float slope;
} PrismLine;

/* Polynomials few enough to stay in registers. The segment of x is the low five bits of
 * either x * scale + bias, or, if `shift` is not 0, of (bits of x + offset) >> shift. */
typedef struct {
  guint degree; /* 2 or 3; 0 if there is no spline */
  float min; /* smaller input is clipped */
  float scale;
  float bias;
  float origin; /* not 0 only for cubics on equal segments */
  gint32 offset;
  guint shift;
  float coefficients[4][PRISM_SPLINE_SEGMENTS]; /* of the powers of x - origin */
} PrismSpline;

/* The line for x is lines[max ((bits of x >> shift) - first, 0)]. */
typedef struct {
  float max;
  gboolean odd;
  int shift;
  int first;
  PrismSpline spline;
  _Alignas(8) PrismLine lines[];
} PrismCurve;

/* Free it with g_free(). */
PrismCurve *prism_curve_new (const PrismCurveSpec *spec);

/* Adds the cheapest spline whose error is within both `absolute` and `relative` times the value
 * put together, if there is one. */
void prism_curve_fit_spline (
    PrismCurve *curve, const PrismCurveSpec *spec, double absolute, double relative);

static inline gint32
prism_float_bits (float value)
{
  return (union {
    float f;
    gint32 i;
  }){ .f = value }
      .i;
}

static inline float
prism_float_from_bits (gint32 bits)
{
  return (union {
    float f;
    gint32 i;
  }){ .i = bits }
      .f;
}
