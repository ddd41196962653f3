/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Android's JPEG and depth-point blobs. */
#include "fuzz.h"

#include "core/mapping/android-blob.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  PrismBlob blob;

  if (prism_blob_read_jpeg (data, size, &blob, NULL))
    g_assert_true (blob.size <= size && blob.width > 0 && blob.height > 0);
  if (prism_blob_read_depth_points (data, size, &blob, NULL))
    g_assert_cmpuint (blob.size, <=, size);
  return 0;
}
