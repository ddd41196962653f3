/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How R'G'B' is stored: ranges, Y'CbCr and HSV. */
#include "model.h"

#include <math.h>

typedef struct {
  double zero;
  double span;
} Scale;

static gboolean
is_hsv (PrismEncoding encoding)
{
  return encoding == PRISM_ENCODING_HSV_180 || encoding == PRISM_ENCODING_HSV_256;
}

static Scale
component_scale (guint component, guint depth, PrismColor color)
{
  const double levels = 1U << depth, step = levels / 256;

  if (is_hsv (color.encoding) && component == 0)
    return (Scale){ 0, color.encoding == PRISM_ENCODING_HSV_180 ? 180 : 256 };
  if (is_hsv (color.encoding))
    return (Scale){ 0, levels - 1 };
  if (component > 0 && color.encoding != PRISM_ENCODING_RGB)
    return (Scale){ levels / 2, color.range == PRISM_RANGE_FULL ? levels - 1 : 224 * step };
  if (color.range == PRISM_RANGE_FULL)
    return (Scale){ 0, levels - 1 };
  return (Scale){ 16 * step, (color.range == PRISM_RANGE_BT878 ? 237 : 219) * step };
}

ModelPixel
model_dequantize (ModelPixel codes, guint depth, PrismColor color)
{
  for (guint c = 0; c < 3; c++) {
    const Scale scale = component_scale (c, depth, color);
    codes.v[c] = (codes.v[c] - scale.zero) / scale.span;
  }
  return codes;
}

ModelPixel
model_quantize (ModelPixel signal, guint depth, PrismColor color)
{
  const double top = (1U << depth) - 1;

  for (guint c = 0; c < 3; c++) {
    const Scale scale = component_scale (c, depth, color);
    const double code = scale.zero + signal.v[c] * scale.span;
    signal.v[c] = CLAMP (code, 0, top);
  }
  return signal;
}

static ModelPixel
luma_weights (PrismEncoding encoding)
{
  static const double kr_kb[][2] = {
    [PRISM_ENCODING_BT601] = { 0.299, 0.114 },
    [PRISM_ENCODING_BT709] = { 0.2126, 0.0722 },
    [PRISM_ENCODING_FCC] = { 0.30, 0.11 },
    [PRISM_ENCODING_SMPTE240M] = { 0.2122, 0.0865 },
    [PRISM_ENCODING_BT2020] = { 0.2627, 0.0593 },
    [PRISM_ENCODING_XV601] = { 0.299, 0.114 },
    [PRISM_ENCODING_XV709] = { 0.2126, 0.0722 },
  };
  const double kr = kr_kb[encoding][0], kb = kr_kb[encoding][1];

  g_assert (kr > 0);
  return (ModelPixel){ { kr, 1 - kr - kb, kb } };
}

static ModelPixel
hsv_to_rgb (ModelPixel hsv)
{
  ModelPixel rgb;

  for (guint c = 0; c < 3; c++) {
    const double sixths_away = fabs (remainder (6 * hsv.v[0] - 2 * c, 6));
    rgb.v[c] = hsv.v[2] * (1 - hsv.v[1] * CLAMP (sixths_away - 1, 0, 1));
  }
  return rgb;
}

static ModelPixel
rgb_to_hsv (ModelPixel rgb)
{
  guint top = 0;

  for (guint c = 1; c < 3; c++)
    if (rgb.v[c] > rgb.v[top])
      top = c;
  const double next = rgb.v[(top + 1) % 3], previous = rgb.v[(top + 2) % 3];
  const double value = rgb.v[top], chroma = value - fmin (next, previous);

  if (chroma <= 0)
    return (ModelPixel){ { 0, 0, value } };
  const double hue = (2 * top + (next - previous) / chroma) / 6;
  return (ModelPixel){ { hue - floor (hue), chroma / value, value } };
}

ModelPixel
model_to_rgb (ModelPixel signal, PrismEncoding encoding)
{
  if (encoding == PRISM_ENCODING_RGB)
    return signal;
  if (is_hsv (encoding))
    return hsv_to_rgb (signal);

  const ModelPixel k = luma_weights (encoding);
  const double r = signal.v[0] + 2 * (1 - k.v[0]) * signal.v[2];
  const double b = signal.v[0] + 2 * (1 - k.v[2]) * signal.v[1];
  return (ModelPixel){ { r, (signal.v[0] - k.v[0] * r - k.v[2] * b) / k.v[1], b } };
}

ModelPixel
model_from_rgb (ModelPixel rgb, PrismEncoding encoding)
{
  if (encoding == PRISM_ENCODING_RGB)
    return rgb;
  if (is_hsv (encoding))
    return rgb_to_hsv (model_clip (rgb));

  const ModelPixel k = luma_weights (encoding);
  const double y = model_dot (k, rgb);
  return (ModelPixel){ { y, (rgb.v[2] - y) / (2 * (1 - k.v[2])),
      (rgb.v[0] - y) / (2 * (1 - k.v[0])) } };
}
