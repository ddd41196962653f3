/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "stream.h"

#include <string.h>

#include "allocation.h"
#include "choice.h"
#include "core/error.h"
#include "core/mapping/caps-color.h"
#include "core/mapping/video-buffer.h"
#include "debug.h"
#include "offer.h"

void
prism_stream_clear (PrismStream *stream)
{
  g_clear_pointer (&stream->engine, prism_engine_free);
  g_clear_error (&stream->unusable);
  *stream = (PrismStream){ 0 };
}

/* Foreign frames are never mapped, so all that can be checked is that no change is asked for. */
static gboolean
check_foreign (const PrismSettings *settings, GstCaps *caps, GError **error)
{
  static const PrismColor no_color;
  const PrismOptions options = prism_settings_get_options (settings);
  g_autofree char *text = NULL;

  if (options.orientation == PRISM_ORIENTATION_IDENTITY &&
      options.alpha_mode == PRISM_ALPHA_MODE_COPY &&
      memcmp (&settings->input_color, &no_color, sizeof no_color) == 0)
    return TRUE;
  text = gst_caps_to_string (caps);
  g_set_error (error, PRISM_ERROR, PRISM_ERROR_UNSUPPORTED,
      "Frames of %s can only pass through, but video-direction, alpha-mode or input-colorimetry "
      "asks for a change; bring them to system memory and a known format first",
      text);
  return FALSE;
}

static void
check_colorimetry (GstElement *owner, const GstCaps *caps)
{
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  PrismColor color;

  if (!prism_structure_get_color (structure, &color)) {
    GST_ELEMENT_WARNING (owner, STREAM, FORMAT,
        ("The colorimetry \"%s\" in the caps is unknown, so the default is used; write a name "
         "such as bt709 or sRGB, minding its case, or four numbers such as 1:4:7:1",
            gst_structure_get_string (structure, "colorimetry")),
        (NULL));
  }
}

static gboolean
configure_engine (PrismStream *stream, GstElement *owner, const PrismSettings *settings,
    GstCaps *incaps, GstCaps *outcaps, GError **error)
{
  const PrismOptions options = prism_settings_get_options (settings);
  PrismVideoInfo out;
  guint width, height;

  if (!prism_read_input (&stream->in, settings, incaps, error) ||
      !prism_video_info_from_caps (&out, outcaps, error))
    return FALSE;

  if (stream->in.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE &&
      prism_settings_transpose (settings)) {
    g_set_error (error, PRISM_ERROR, PRISM_ERROR_UNSUPPORTED,
        "Alternate fields cannot be turned by 90 degrees; put deinterlace before the converter");
    return FALSE;
  }
  prism_output_size (&stream->in.image, &options, &width, &height);
  if (width != out.image.width || height != out.image.height) {
    g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
        "After view and video-direction the picture is %ux%u, but the output is %ux%u; "
        "put videoscale after the converter",
        width, height, out.image.width, out.image.height);
    return FALSE;
  }
  stream->moves_pixels =
      options.orientation != PRISM_ORIENTATION_IDENTITY || width != stream->in.image.width;
  stream->swaps_fields = stream->in.interlace_mode != GST_VIDEO_INTERLACE_MODE_PROGRESSIVE &&
      prism_settings_swap_fields (settings, stream->in.frame_height);
  return prism_engine_configure (
      stream->engine, owner, &stream->in, &out, &options, settings->n_threads, error);
}

gboolean
prism_stream_configure (PrismStream *stream, GstElement *owner, const PrismSettings *settings,
    GstCaps *incaps, GstCaps *outcaps)
{
  g_clear_error (&stream->unusable);
  stream->peer_layout = PRISM_PEER_NOT_ASKED;
  stream->foreign = prism_caps_are_foreign (incaps, 0);
  if (stream->foreign) {
    check_foreign (settings, incaps, &stream->unusable);
    return TRUE;
  }
  check_colorimetry (owner, incaps);
  check_colorimetry (owner, outcaps);
  if (!stream->engine)
    stream->engine = prism_engine_new ();
  return configure_engine (stream, owner, settings, incaps, outcaps, &stream->unusable) &&
      prism_engine_is_identity (stream->engine);
}

/* Interleaved frames need no flag where the caps give their order. */
static gboolean
starts_with_top_field (const PrismVideoInfo *info, const GstBuffer *buffer)
{
  if (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED &&
      info->field_order != GST_VIDEO_FIELD_ORDER_UNKNOWN)
    return info->field_order == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST;
  return GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF);
}

gboolean
prism_stream_convert (PrismStream *stream, GstBuffer *in, GstBuffer *out, GError **error)
{
  if (stream->swaps_fields) {
    GST_BUFFER_FLAG_UNSET (out, GST_VIDEO_BUFFER_FLAG_TFF);
    if (!starts_with_top_field (&stream->in, in))
      GST_BUFFER_FLAG_SET (out, GST_VIDEO_BUFFER_FLAG_TFF);
  }
  return prism_engine_run (stream->engine, in, out, error);
}

GstBuffer *
prism_stream_pass (PrismStream *stream, GstPad *srcpad, GstBuffer *buffer, GError **error)
{
  g_autoptr (GstBuffer) copy = NULL;
  PrismLayout layout;

  if (stream->foreign)
    return buffer;
  if (!prism_buffer_get_layout (buffer, &stream->in, &layout, error))
    return NULL;
  if (prism_video_info_has_layout (&stream->in, &layout))
    return buffer;

  if (stream->peer_layout == PRISM_PEER_NOT_ASKED) {
    stream->peer_layout = prism_peer_takes_video_meta (srcpad) ? PRISM_PEER_TAKES_META
                                                               : PRISM_PEER_NEEDS_DEFAULT_LAYOUT;
  }
  if (stream->peer_layout == PRISM_PEER_TAKES_META)
    return buffer;

  copy = gst_buffer_new_allocate (NULL, stream->in.layout.size, NULL);
  return prism_engine_run (stream->engine, buffer, copy, error) ? g_steal_pointer (&copy) : NULL;
}

gboolean
prism_stream_keeps_meta (const PrismStream *stream, GType api)
{
  for (const char *const *tag = gst_meta_api_type_get_tags (api); tag && *tag; tag++) {
    const gboolean geometric = g_str_equal (*tag, GST_META_TAG_VIDEO_SIZE_STR) ||
        g_str_equal (*tag, GST_META_TAG_VIDEO_ORIENTATION_STR);

    if (geometric ? stream->moves_pixels : !g_str_equal (*tag, GST_META_TAG_VIDEO_STR))
      return FALSE;
  }
  return TRUE;
}
