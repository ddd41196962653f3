/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's plane layouts as PrismLayout. Its stride of a tiled plane counts the tiles across
 * and down, and that of a palette means nothing. */
#pragma once

#include "video-info.h"

/* Fills info->layout from the rest of `info`. */
gboolean prism_video_layout_init (PrismVideoInfo *info, gboolean is_bayer_caps, GError **error);

/* `stride` must not be negative. */
gsize prism_stride_from_gst (const PrismVideoInfo *info, guint plane, int stride);
int prism_stride_to_gst (const PrismVideoInfo *info, guint plane, gsize stride);

PrismPlaneShape prism_video_info_plane_shape (const PrismVideoInfo *info, guint plane);
