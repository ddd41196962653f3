/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "android-blob.h"

#include "core/error.h"

#include <math.h>
#include <string.h>

#define POINTS_HEADER_SIZE 36 /* the count and eight reserved words */
#define POINT_SIZE 16

enum {
  JPEG_TEM = 0x01,
  JPEG_SOF0 = 0xc0,
  JPEG_DHT = 0xc4,
  JPEG_JPG = 0xc8,
  JPEG_DAC = 0xcc,
  JPEG_SOF15 = 0xcf,
  JPEG_RST0 = 0xd0,
  JPEG_RST7 = 0xd7,
  JPEG_SOI = 0xd8,
  JPEG_EOI = 0xd9,
  JPEG_SOS = 0xda,
  JPEG_MARK = 0xff,
};

static guint
read_be16 (const guint8 *data)
{
  return (guint) data[0] << 8 | data[1];
}

static guint32
read_le32 (const guint8 *data)
{
  guint32 word;

  memcpy (&word, data, sizeof word);
  return GUINT32_FROM_LE (word);
}

static float
read_float (const guint8 *data)
{
  const union {
    guint32 bits;
    float value;
  } word = { read_le32 (data) };

  return word.value;
}

static gboolean
is_frame_header (guint8 marker)
{
  return marker >= JPEG_SOF0 && marker <= JPEG_SOF15 && marker != JPEG_DHT && marker != JPEG_JPG &&
      marker != JPEG_DAC;
}

/* Stuffing, fill bytes and the markers that no length follows. */
static gboolean
stands_alone (guint8 marker)
{
  return marker <= JPEG_TEM || marker == JPEG_MARK || (marker >= JPEG_RST0 && marker <= JPEG_RST7);
}

gboolean
prism_blob_read_jpeg (const guint8 *data, gsize size, PrismBlob *blob, GError **error)
{
  PrismBlob found = { 0 };
  gboolean has_scan = FALSE;

  if (size < 2 || data[0] != JPEG_MARK || data[1] != JPEG_SOI) {
    g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
        "The BLOB does not start as a JPEG does. Check dataspace and the buffer size.");
    return FALSE;
  }

  /* Segments are stepped over whole, as Exif's thumbnail has an end marker of its own. */
  for (gsize at = 2; at + 1 < size;) {
    const guint8 marker = data[at + 1];

    if (data[at] != JPEG_MARK || stands_alone (marker)) {
      at++;
      continue;
    }
    if (marker == JPEG_EOI && has_scan && found.width && found.height) {
      found.size = at + 2;
      *blob = found;
      return TRUE;
    }
    if (marker == JPEG_EOI || marker == JPEG_SOI || size - at < 4)
      break;

    if (is_frame_header (marker) && size - at >= 9) {
      found.height = read_be16 (data + at + 5);
      found.width = read_be16 (data + at + 7);
    }
    has_scan |= marker == JPEG_SOS;
    at += 2 + read_be16 (data + at + 2);
  }

  g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
      "The BLOB of %" G_GSIZE_FORMAT " bytes holds no complete JPEG. Check the buffer size.", size);
  return FALSE;
}

gboolean
prism_blob_read_depth_points (const guint8 *data, gsize size, PrismBlob *blob, GError **error)
{
  const guint32 count = size < POINTS_HEADER_SIZE ? 0 : read_le32 (data);
  const guint64 needed = POINTS_HEADER_SIZE + (guint64) count * POINT_SIZE;

  if (needed > size) {
    g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
        "A list of %u depth points takes %" G_GUINT64_FORMAT " bytes, but the BLOB has "
        "%" G_GSIZE_FORMAT ". Check dataspace and the buffer size.",
        count, needed, size);
    return FALSE;
  }

  for (gsize i = 0; i < count; i++) {
    const guint8 *point = data + POINTS_HEADER_SIZE + i * POINT_SIZE;
    const float x = read_float (point), y = read_float (point + 4), z = read_float (point + 8);
    const float confidence = read_float (point + 12);

    if (!(isfinite (x) && isfinite (y) && isfinite (z) && confidence >= 0 && confidence <= 1)) {
      g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
          "Depth point %" G_GSIZE_FORMAT " is (%g, %g, %g) with confidence %g. Coordinates must "
          "be finite and the confidence 0 to 1. Check dataspace and the buffer size.",
          i, x, y, z, confidence);
      return FALSE;
    }
  }
  *blob = (PrismBlob){ .size = needed };
  return TRUE;
}
