/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What happens to the frames of one negotiated pair of caps. Only the streaming thread uses it. */
#pragma once

#include "engine.h"
#include "settings.h"

typedef enum {
  PRISM_PEER_NOT_ASKED,
  PRISM_PEER_TAKES_META,
  PRISM_PEER_NEEDS_DEFAULT_LAYOUT,
} PrismPeerLayout;

typedef struct {
  PrismEngine *engine;
  GError *unusable; /* why no frame can be converted with these caps and settings */
  PrismVideoInfo in;
  gboolean foreign;
  gboolean moves_pixels;
  gboolean swaps_fields;
  PrismPeerLayout peer_layout;
} PrismStream;

/* A zeroed stream is ready to be configured, and this zeroes it again. */
void prism_stream_clear (PrismStream *stream);

/* Returns whether frames pass through. A failure is kept in `unusable` for the next frame, since
 * by then a tag or a renegotiation may have cured it. */
gboolean prism_stream_configure (PrismStream *stream, GstElement *owner,
    const PrismSettings *settings, GstCaps *incaps, GstCaps *outcaps);

/* Converts a frame. `out` has the flags of `in`, and they are corrected. */
gboolean prism_stream_convert (PrismStream *stream, GstBuffer *in, GstBuffer *out, GError **error);

/* Checks a frame that is to pass through, and returns it without a new reference. If it is padded
 * and the peer of `srcpad` ignores GstVideoMeta, returns a new copy of its samples instead. */
GstBuffer *prism_stream_pass (
    PrismStream *stream, GstPad *srcpad, GstBuffer *buffer, GError **error);

/* A meta survives unless it is about the memory, the colour, or a geometry that changes. */
gboolean prism_stream_keeps_meta (const PrismStream *stream, GType api);
