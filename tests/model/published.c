/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the model itself against figures that the standards print. */
#include "model.h"

#include <math.h>

static const PrismColor bt709 = { PRISM_PRIMARIES_BT709, PRISM_TRANSFER_BT709, PRISM_ENCODING_BT709,
  PRISM_RANGE_LIMITED };

static PrismColor
rgb (PrismPrimaries primaries, PrismTransfer transfer)
{
  return (PrismColor){ primaries, transfer, PRISM_ENCODING_RGB, PRISM_RANGE_FULL };
}

static void
assert_pixel (ModelPixel pixel, double a, double b, double c, double tolerance)
{
  g_assert_cmpfloat_with_epsilon (pixel.v[0], a, tolerance);
  g_assert_cmpfloat_with_epsilon (pixel.v[1], b, tolerance);
  g_assert_cmpfloat_with_epsilon (pixel.v[2], c, tolerance);
}

static ModelPixel
grey (PrismTransfer from, PrismTransfer to, double level)
{
  const ModelConversion conversion = model_conversion (
      rgb (PRISM_PRIMARIES_BT2020, from), rgb (PRISM_PRIMARIES_BT2020, to), MODEL_VIEWING_DEFAULT);

  return model_convert (&conversion, (ModelPixel){ { level, level, level } });
}

/* The 75% bars of SMPTE RP 219. */
static void
test_colour_bars (void)
{
  const ModelPixel yellow = { { 0.75, 0.75, 0 } }, blue = { { 0, 0, 0.75 } };

  assert_pixel (
      model_quantize (model_from_rgb (yellow, bt709.encoding), 10, bt709), 674, 176, 543, 0.5);
  assert_pixel (
      model_quantize (model_from_rgb (blue, bt709.encoding), 10, bt709), 111, 848, 481, 0.5);
}

static void
test_gamut (void)
{
  const ModelMatrix bt2087 = model_gamut (PRISM_PRIMARIES_BT709, PRISM_PRIMARIES_BT2020);
  const ModelMatrix adapted = model_gamut (PRISM_PRIMARIES_DCI_P3, PRISM_PRIMARIES_BT709);

  assert_pixel (bt2087.row[0], 0.6274, 0.3293, 0.0433, 5e-5);
  assert_pixel (bt2087.row[1], 0.0691, 0.9195, 0.0114, 5e-5);
  assert_pixel (bt2087.row[2], 0.0164, 0.0880, 0.8956, 5e-5);
  assert_pixel (model_luminance (PRISM_PRIMARIES_BT2020), 0.2627, 0.6780, 0.0593, 5e-5);
  assert_pixel (model_apply (&adapted, (ModelPixel){ { 1, 1, 1 } }), 1, 1, 1, 1e-12);
}

/* BT.2408 puts 203 nits at 58% PQ and 75% HLG, and 1000 nits at 75% PQ. */
static void
test_hdr_levels (void)
{
  assert_pixel (grey (PRISM_TRANSFER_SRGB, PRISM_TRANSFER_PQ, 1), 0.58, 0.58, 0.58, 1e-3);
  assert_pixel (grey (PRISM_TRANSFER_SRGB, PRISM_TRANSFER_HLG, 1), 0.75, 0.75, 0.75, 1e-3);
  assert_pixel (grey (PRISM_TRANSFER_HLG, PRISM_TRANSFER_PQ, 1), 0.75, 0.75, 0.75, 2e-3);
  assert_pixel (grey (PRISM_TRANSFER_HLG, PRISM_TRANSFER_LINEAR, 1), 1, 1, 1, 1e-6);
}

/* BT.2124 scales the difference so that a step of PQ's 720 is 1. */
static void
test_delta_e (void)
{
  const ModelPixel a = { { 0.5, 0.5, 0.5 } };
  const PrismColor pq = rgb (PRISM_PRIMARIES_BT2020, PRISM_TRANSFER_PQ);

  g_assert_cmpfloat_with_epsilon (
      model_delta_e_itp (a, model_scale (a, 1 + 2.0 / 720), pq, &MODEL_VIEWING_DEFAULT), 1, 1e-6);
}

static void
test_inverses (void)
{
  const ModelPixel light = { { 0.7, 0.2, 0.05 } };
  const ModelViewing viewing = MODEL_VIEWING_DEFAULT;
  PrismColor color = bt709;

  for (color.transfer = PRISM_TRANSFER_LINEAR; color.transfer <= PRISM_TRANSFER_HLG;
       color.transfer++)
    for (color.encoding = PRISM_ENCODING_RGB; color.encoding <= PRISM_ENCODING_HSV_256;
         color.encoding++)
      assert_pixel (model_to_light (model_from_light (light, color, &viewing), color, &viewing),
          0.7, 0.2, 0.05, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/model/colour-bars", test_colour_bars);
  g_test_add_func ("/model/gamut", test_gamut);
  g_test_add_func ("/model/hdr-levels", test_hdr_levels);
  g_test_add_func ("/model/delta-e", test_delta_e);
  g_test_add_func ("/model/inverses", test_inverses);
  return g_test_run ();
}
