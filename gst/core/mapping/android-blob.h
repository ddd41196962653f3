/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The contents of Android's BLOB buffers, which are larger than what they hold.
 * Both functions take any bytes at any alignment. */
#pragma once

#include <glib.h>

typedef struct {
  gsize size; /* of the contents, from the start of the buffer */
  guint width; /* these two are 0 for depth points */
  guint height;
} PrismBlob;

/* Finds the end and the picture size of a JPEG. */
gboolean prism_blob_read_jpeg (const guint8 *data, gsize size, PrismBlob *blob, GError **error);

/* Validates a little-endian android_depth_points: the points must fit, their coordinates be
 * finite, and their confidences lie in 0..1. */
gboolean prism_blob_read_depth_points (
    const guint8 *data, gsize size, PrismBlob *blob, GError **error);
