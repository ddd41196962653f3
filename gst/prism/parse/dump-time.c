/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "dump-time.h"

#include <gst/video/video.h>

guint
prism_dump_buffers_per_frame (const PrismDump *dump)
{
  return dump->fields.storage == PRISM_FIELDS_ALTERNATE ? 2 : 1;
}

GstClockTime
prism_dump_buffer_time (const PrismDump *dump, guint64 index)
{
  if (!dump->fps_n)
    return GST_CLOCK_TIME_NONE;
  return gst_util_uint64_scale (
      index, GST_SECOND * dump->fps_d, (guint64) dump->fps_n * prism_dump_buffers_per_frame (dump));
}

/* The last buffer whose time, rounded down as it is, is not after `time`. */
static guint64
buffer_at_time (const PrismDump *dump, GstClockTime time)
{
  const guint64 started = gst_util_uint64_scale_ceil (time + 1,
      (guint64) dump->fps_n * prism_dump_buffers_per_frame (dump), GST_SECOND * dump->fps_d);

  return started - 1;
}

gboolean
prism_dump_convert (
    const PrismDump *dump, GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  guint64 index, converted;

  if (from == to || value == -1 || value == 0) {
    *result = value;
    return TRUE;
  }
  if (!dump->frame_size || value < 0)
    return FALSE;

  if (from == GST_FORMAT_BYTES)
    index = value / dump->frame_size;
  else if (from == GST_FORMAT_DEFAULT)
    index = value;
  else if (from == GST_FORMAT_TIME && dump->fps_n)
    index = buffer_at_time (dump, value);
  else
    return FALSE;

  if (to == GST_FORMAT_BYTES)
    converted = gst_util_uint64_scale (index, dump->frame_size, 1);
  else if (to == GST_FORMAT_DEFAULT)
    converted = index;
  else if (to == GST_FORMAT_TIME)
    converted = prism_dump_buffer_time (dump, index);
  else
    return FALSE;

  *result = (gint64) converted;
  return converted <= G_MAXINT64;
}

void
prism_dump_label_buffer (const PrismDump *dump, GstBuffer *buffer, guint64 index, GstClockTime pts)
{
  const GstClockTime time = prism_dump_buffer_time (dump, index);

  GST_BUFFER_OFFSET (buffer) = index;
  GST_BUFFER_OFFSET_END (buffer) = index + 1;
  if (!GST_CLOCK_TIME_IS_VALID (pts))
    pts = index ? time : 0;
  GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = pts;
  if (GST_CLOCK_TIME_IS_VALID (time))
    GST_BUFFER_DURATION (buffer) = prism_dump_buffer_time (dump, index + 1) - time;

  if (dump->fields.storage == PRISM_FIELDS_ALTERNATE) {
    const gboolean bottom = (index % 2 == 0) == dump->fields.bottom_first;

    GST_BUFFER_FLAG_SET (
        buffer, bottom ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  } else if (dump->fields.storage == PRISM_FIELDS_INTERLEAVED ||
      dump->fields.storage == PRISM_FIELDS_SEQUENTIAL) {
    GST_BUFFER_FLAG_SET (buffer,
        GST_VIDEO_BUFFER_FLAG_INTERLACED |
            (dump->fields.bottom_first ? 0 : GST_VIDEO_BUFFER_FLAG_TFF));
  }
}
