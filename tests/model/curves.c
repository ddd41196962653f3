/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Transfer functions, from V4L2's colorspace chapter, H.273 and BT.2100. All are odd. */
#include "model.h"

#include <math.h>

#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 4096 * 128)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 4096 * 32)
#define PQ_C3 (2392.0 / 4096 * 32)

#define HLG_A 0.17883277
#define HLG_B (1 - 4 * HLG_A)
#define HLG_C (0.5 - HLG_A * log (4 * HLG_A))

/* A straight toe, then (1 + offset) L^(1 / gamma) - offset. */
typedef struct {
  double gamma;
  double offset;
  double slope;
  double linear_knee;
  double signal_knee;
} PowerCurve;

static PowerCurve
power_curve (PrismTransfer transfer, gboolean display_light)
{
  static const double gammas[] = {
    [PRISM_TRANSFER_LINEAR] = 1,
    [PRISM_TRANSFER_OPRGB] = 2.19921875,
    [PRISM_TRANSFER_GAMMA18] = 1.8,
    [PRISM_TRANSFER_GAMMA20] = 2.0,
    [PRISM_TRANSFER_GAMMA22] = 2.2,
    [PRISM_TRANSFER_GAMMA26] = 2.6,
    [PRISM_TRANSFER_GAMMA28] = 2.8,
  };
  const PowerCurve bt1886 = { .gamma = 2.4 };

  switch (transfer) {
    case PRISM_TRANSFER_BT709:
    case PRISM_TRANSFER_BT601:
    case PRISM_TRANSFER_BT2020_10:
    case PRISM_TRANSFER_BT2020_12:
      return display_light ? bt1886 : (PowerCurve){ 1 / 0.45, 0.099, 4.5, 0.018, 0.081 };
    case PRISM_TRANSFER_SMPTE240M:
      return display_light ? bt1886 : (PowerCurve){ 1 / 0.45, 0.1115, 4, 0.0228, 0.0913 };
    case PRISM_TRANSFER_SRGB:
      return (PowerCurve){ 2.4, 0.055, 12.92, 0.0031308, 0.04045 };
    default:
      g_assert (transfer < G_N_ELEMENTS (gammas) && gammas[transfer] > 0);
      return (PowerCurve){ .gamma = gammas[transfer] };
  }
}

static double
decode (PrismTransfer transfer, gboolean display_light, double e)
{
  switch (transfer) {
    case PRISM_TRANSFER_LOG100:
      return e > 0 ? pow (10, 2 * (e - 1)) : 0;
    case PRISM_TRANSFER_LOG316:
      return e > 0 ? pow (10, 2.5 * (e - 1)) : 0;
    case PRISM_TRANSFER_PQ: {
      const double p = pow (e, 1 / PQ_M2);
      return pow (fmax (p - PQ_C1, 0) / (PQ_C2 - PQ_C3 * p), 1 / PQ_M1);
    }
    case PRISM_TRANSFER_HLG:
      return e <= 0.5 ? e * e / 3 : (exp ((e - HLG_C) / HLG_A) + HLG_B) / 12;
    default: {
      const PowerCurve c = power_curve (transfer, display_light);
      return e < c.signal_knee ? e / c.slope : pow ((e + c.offset) / (1 + c.offset), c.gamma);
    }
  }
}

static double
encode (PrismTransfer transfer, gboolean display_light, double l)
{
  switch (transfer) {
    case PRISM_TRANSFER_LOG100:
      return fmax (1 + log10 (l) / 2, 0);
    case PRISM_TRANSFER_LOG316:
      return fmax (1 + log10 (l) / 2.5, 0);
    case PRISM_TRANSFER_PQ: {
      const double p = pow (l, PQ_M1);
      return pow ((PQ_C1 + PQ_C2 * p) / (1 + PQ_C3 * p), PQ_M2);
    }
    case PRISM_TRANSFER_HLG:
      return l <= 1.0 / 12 ? sqrt (3 * l) : HLG_A * log (12 * l - HLG_B) + HLG_C;
    default: {
      const PowerCurve c = power_curve (transfer, display_light);
      return l < c.linear_knee ? l * c.slope : (1 + c.offset) * pow (l, 1 / c.gamma) - c.offset;
    }
  }
}

double
model_curve_decode (PrismTransfer transfer, gboolean display_light, double signal)
{
  return copysign (decode (transfer, display_light, fabs (signal)), signal);
}

double
model_curve_encode (PrismTransfer transfer, gboolean display_light, double linear)
{
  return copysign (encode (transfer, display_light, fabs (linear)), linear);
}
