/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-prismparse
 *
 * Cuts a raw V4L2 or Android dump into frames, and labels them with their layout and colour.
 *
 * |[
 * gst-launch-1.0 filesrc location=frames.raw ! prismparse pixelformat=pRAA width=1920 \
 *     height=1080 bytesperline=2432 ! prismconvert ! autovideosink
 * ]|
 */
#include "gstprismparse.h"

#include "core/mapping/android-blob.h"
#include "core/mapping/caps-format.h"
#include "dump-output.h"
#include "dump-time.h"
#include "properties.h"

#define MEDIA_JPEG "image/jpeg"
#define MEDIA_DEPTH_POINTS "application/x-android-depth-points"

GST_DEBUG_CATEGORY_STATIC (prism_parse_debug);
#define GST_CAT_DEFAULT prism_parse_debug

struct _GstPrismParse {
  GstBaseParse parent;

  PrismDumpSettings settings; /* under the object lock */
  /* Written by the streaming thread under the object lock. frame_size is 0 until the first data. */
  PrismDump dump;

  /* The streaming thread's. */
  PrismVideoInfo info;
  gboolean downstream_reads_meta;
  gboolean upstream_is_timed;
  gboolean warned_of_remainder;
};

G_DEFINE_TYPE_WITH_CODE (GstPrismParse, gst_prism_parse, GST_TYPE_BASE_PARSE,
    GST_DEBUG_CATEGORY_INIT (prism_parse_debug, "prismparse", 0, "Raw dump parser"))
GST_ELEMENT_REGISTER_DEFINE (prismparse, "prismparse", GST_RANK_NONE, GST_TYPE_PRISM_PARSE)

static void
warn_of_remainder (GstPrismParse *self, guint64 stream_size)
{
  const gsize frame_size = self->dump.frame_size;

  if (self->warned_of_remainder || stream_size % frame_size == 0)
    return;
  self->warned_of_remainder = TRUE;
  GST_ELEMENT_WARNING (self, STREAM, FORMAT,
      ("The input has %" G_GUINT64_FORMAT " bytes, which is not a whole number of frames of "
       "%" G_GSIZE_FORMAT " bytes: the last %" G_GUINT64_FORMAT " are left out. "
       "Check the format, width, height, bytesperline and sizeimage.",
          stream_size, frame_size, stream_size % frame_size),
      (NULL));
}

/* Takes `caps`, and adds the rate. */
static gboolean
set_caps (GstPrismParse *self, GstCaps *caps)
{
  GstPad *pad = GST_BASE_PARSE_SRC_PAD (self);
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (pad);
  g_autoptr (GstCaps) wanted = caps;

  gst_caps_set_simple (
      wanted, "framerate", GST_TYPE_FRACTION, self->dump.fps_n, self->dump.fps_d, NULL);
  if (current && gst_caps_is_equal (current, wanted))
    return TRUE;

  GST_INFO_OBJECT (self, "%" G_GSIZE_FORMAT " bytes a frame, as %" GST_PTR_FORMAT,
      self->dump.frame_size, (gpointer) wanted);
  gst_pad_mark_reconfigure (pad);
  return gst_pad_set_caps (pad, wanted);
}

static gboolean
configure (GstPrismParse *self)
{
  GstBaseParse *parse = GST_BASE_PARSE (self);
  g_autoptr (GError) error = NULL;
  GstCaps *caps = NULL;
  gint64 stream_size = 0;
  PrismDump dump;

  if (self->upstream_is_timed ||
      !gst_pad_peer_query_duration (parse->sinkpad, GST_FORMAT_BYTES, &stream_size) ||
      stream_size < 0)
    stream_size = 0;

  GST_OBJECT_LOCK (self);
  if (prism_dump_init (&dump, &self->settings, stream_size, &error) &&
      dump.content == PRISM_DUMP_RAW)
    caps = prism_dump_new_caps (&dump, &self->info, &error);
  if (!error)
    self->dump = dump;
  GST_OBJECT_UNLOCK (self);

  if (error) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS, ("%s", error->message), (NULL));
    return FALSE;
  }

  /* A refusal shows when the first frame is pushed, where it can be told from a flush. */
  if (caps)
    set_caps (self, caps);
  gst_base_parse_set_min_frame_size (parse, dump.frame_size);
  if (stream_size && dump.fps_n) {
    gst_base_parse_set_duration (parse, GST_FORMAT_TIME,
        (gint64) prism_dump_buffer_time (&dump, stream_size / dump.frame_size), 0);
  }
  if (dump.orientation) {
    g_autoptr (GstTagList) tags =
        gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, dump.orientation, NULL);

    gst_base_parse_merge_tags (parse, tags, GST_TAG_MERGE_REPLACE);
  }
  warn_of_remainder (self, stream_size);
  return TRUE;
}

static gboolean
downstream_reads_meta (GstPrismParse *self)
{
  GstPad *pad = GST_BASE_PARSE_SRC_PAD (self);

  if (gst_pad_check_reconfigure (pad)) {
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
    g_autoptr (GstQuery) query = gst_query_new_allocation (caps, FALSE);

    self->downstream_reads_meta = caps && gst_pad_peer_query (pad, query) &&
        gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  }
  return self->downstream_reads_meta;
}

static GstBuffer *
new_blob_buffer (GstPrismParse *self, GstBuffer *input, const guint8 *data, GError **error)
{
  PrismBlob blob;

  if (self->dump.content == PRISM_DUMP_JPEG) {
    if (!prism_blob_read_jpeg (data, self->dump.frame_size, &blob, error))
      return NULL;
    set_caps (self,
        gst_caps_new_simple (MEDIA_JPEG, "width", G_TYPE_INT, blob.width, "height", G_TYPE_INT,
            blob.height, "parsed", G_TYPE_BOOLEAN, TRUE, NULL));
  } else {
    if (!prism_blob_read_depth_points (data, self->dump.frame_size, &blob, error))
      return NULL;
    set_caps (self, gst_caps_new_empty_simple (MEDIA_DEPTH_POINTS));
  }
  return gst_buffer_copy_region (input, GST_BUFFER_COPY_MEMORY, 0, blob.size);
}

static GstFlowReturn
push_frame (GstPrismParse *self, GstBaseParseFrame *frame)
{
  const GstFlowReturn flow =
      gst_base_parse_finish_frame (GST_BASE_PARSE (self), frame, (gint) self->dump.frame_size);

  if (flow == GST_FLOW_NOT_NEGOTIATED) {
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (GST_BASE_PARSE_SRC_PAD (self));
    g_autofree char *text = gst_caps_to_string (caps);

    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("Downstream cannot take %s. Put prismconvert, or for JPEG a decoder, after prismparse. "
         "Another size needs videoscale, and progressive frames need deinterlace.",
            text),
        (NULL));
  }
  return flow;
}

static GstFlowReturn
gst_prism_parse_handle_frame (GstBaseParse *parse, GstBaseParseFrame *frame, gint *skipsize)
{
  GstPrismParse *self = GST_PRISM_PARSE (parse);
  const gsize available = gst_buffer_get_size (frame->buffer);
  g_autoptr (GError) error = NULL;
  gsize frame_size;
  guint64 index;
  GstMapInfo map;

  if (!self->dump.frame_size && !configure (self))
    return GST_FLOW_ERROR;
  frame_size = self->dump.frame_size;
  index = frame->offset / frame_size;

  /* A seek in bytes may end within a frame. */
  if (!self->upstream_is_timed && frame->offset % frame_size) {
    *skipsize = (gint) MIN (available, frame_size - frame->offset % frame_size);
    return GST_FLOW_OK;
  }
  if (available < frame_size) {
    if (GST_BASE_PARSE_DRAINING (parse)) {
      warn_of_remainder (self, frame->offset + available);
      *skipsize = (gint) available;
    }
    return GST_FLOW_OK;
  }

  if (!gst_buffer_map (frame->buffer, &map, GST_MAP_READ)) {
    GST_ELEMENT_ERROR (self, RESOURCE, READ, ("The input's memory cannot be read."), (NULL));
    return GST_FLOW_ERROR;
  }
  frame->out_buffer = self->dump.content == PRISM_DUMP_RAW
      ? prism_dump_new_buffer (
            &self->dump, &self->info, downstream_reads_meta (self), frame->buffer, map.data, &error)
      : new_blob_buffer (self, frame->buffer, map.data, &error);
  gst_buffer_unmap (frame->buffer, &map);

  if (error) {
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("Frame %" G_GUINT64_FORMAT " is left out. %s", index, error->message), (NULL));
    *skipsize = (gint) frame_size;
    return GST_FLOW_OK;
  }
  prism_dump_label_buffer (&self->dump, frame->out_buffer, index,
      self->upstream_is_timed ? GST_BUFFER_PTS (frame->buffer) : GST_CLOCK_TIME_NONE);
  if (GST_BUFFER_IS_DISCONT (frame->buffer))
    GST_BUFFER_FLAG_SET (frame->out_buffer, GST_BUFFER_FLAG_DISCONT);
  return push_frame (self, frame);
}

static gboolean
gst_prism_parse_convert (
    GstBaseParse *parse, GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  GstPrismParse *self = GST_PRISM_PARSE (parse);
  PrismDump dump;

  GST_OBJECT_LOCK (self);
  dump = self->dump;
  GST_OBJECT_UNLOCK (self);
  return prism_dump_convert (&dump, from, value, to, result);
}

static gboolean
gst_prism_parse_sink_event (GstBaseParse *parse, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT) {
    const GstSegment *segment;

    gst_event_parse_segment (event, &segment);
    GST_PRISM_PARSE (parse)->upstream_is_timed = segment->format == GST_FORMAT_TIME;
  }
  return GST_BASE_PARSE_CLASS (gst_prism_parse_parent_class)->sink_event (parse, event);
}

/* GstBaseParse plays backwards in runs of frames that go forwards, for a decoder to reorder. */
static gboolean
gst_prism_parse_src_event (GstBaseParse *parse, GstEvent *event)
{
  gdouble rate = 1;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK)
    gst_event_parse_seek (event, &rate, NULL, NULL, NULL, NULL, NULL, NULL);
  if (rate > 0)
    return GST_BASE_PARSE_CLASS (gst_prism_parse_parent_class)->src_event (parse, event);
  gst_event_unref (event);
  return FALSE;
}

static gboolean
gst_prism_parse_start (GstBaseParse *parse)
{
  GstPrismParse *self = GST_PRISM_PARSE (parse);

  GST_OBJECT_LOCK (self);
  self->dump.frame_size = 0;
  GST_OBJECT_UNLOCK (self);
  self->upstream_is_timed = FALSE;
  self->warned_of_remainder = FALSE;
  return TRUE;
}

static void
gst_prism_parse_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  prism_dump_settings_set (&GST_PRISM_PARSE (object)->settings, id, value);
  GST_OBJECT_UNLOCK (object);
}

static void
gst_prism_parse_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  prism_dump_settings_get (&GST_PRISM_PARSE (object)->settings, id, value);
  GST_OBJECT_UNLOCK (object);
}

static void
gst_prism_parse_finalize (GObject *object)
{
  prism_dump_settings_clear (&GST_PRISM_PARSE (object)->settings);
  G_OBJECT_CLASS (gst_prism_parse_parent_class)->finalize (object);
}

static void
gst_prism_parse_class_init (GstPrismParseClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseParseClass *parse_class = GST_BASE_PARSE_CLASS (klass);
  g_autoptr (GstCaps) sink_caps = gst_caps_new_any ();
  g_autoptr (GstCaps) src_caps = prism_caps_new_template (prism_format_is_raw);

  object_class->set_property = gst_prism_parse_set_property;
  object_class->get_property = gst_prism_parse_get_property;
  object_class->finalize = gst_prism_parse_finalize;
  prism_parse_install_properties (object_class);

  gst_caps_append (src_caps, gst_caps_from_string (MEDIA_JPEG "; " MEDIA_DEPTH_POINTS));
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, sink_caps));
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, src_caps));
  gst_element_class_set_static_metadata (element_class, "Raw dump parser", "Codec/Parser/Video",
      "Frames a raw V4L2 or Android dump, with its stride, fields and colour",
      "The gst-prism authors");

  parse_class->start = gst_prism_parse_start;
  parse_class->handle_frame = gst_prism_parse_handle_frame;
  parse_class->convert = gst_prism_parse_convert;
  parse_class->sink_event = gst_prism_parse_sink_event;
  parse_class->src_event = gst_prism_parse_src_event;
}

static void
gst_prism_parse_init (GstPrismParse *self)
{
  prism_dump_settings_init (&self->settings);
}
