/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "output.h"

#include <string.h>

#include "core/mapping/video-buffer.h"
#include "decoder.h"
#include "mjpeg.h"
#include "pool.h"
#include "s5c.h"

#define NOT_JPEG "not a whole JPEG image"

struct PrismOutput {
  const PrismMode *mode;
  gboolean video_meta;
  GstBufferPool *copies;
  gsize copy_size;
  PrismDecoder *decoder;
  GByteArray *scratch;
  guint8 palette[PRISM_PALETTE_SIZE];
  gboolean marks_key_frames; /* the driver has been seen to */

  GstBuffer *half_woven; /* has the first of two alternate fields */
  guint32 half_woven_sequence;
};

/* The payloads of a frame, mapped. */
typedef struct {
  guint n_maps;
  GstMapInfo maps[PRISM_MAX_PLANES];
  guint8 *data[PRISM_MAX_PLANES];
  const gsize *size;
} Bytes;

PrismOutput *
prism_output_new (const PrismMode *mode, const PrismSetup *setup, GError **error)
{
  PrismOutput *output = g_new0 (PrismOutput, 1);
  PrismDeviceFormat coded = mode->format;

  output->mode = mode;
  output->scratch = g_byte_array_new ();
  prism_palette_fill (output->palette);
  if (mode->offer->payload == PRISM_PAYLOAD_DECODED) {
    if (setup->settings.override_fourcc)
      coded.fourcc = setup->settings.override_fourcc;
    output->decoder = prism_decoder_new (setup->device, &coded, error);
    if (!output->decoder)
      g_clear_pointer (&output, prism_output_free);
  }
  return output;
}

void
prism_output_free (PrismOutput *output)
{
  gst_clear_buffer (&output->half_woven);
  g_clear_pointer (&output->copies, prism_pool_retire);
  g_clear_pointer (&output->decoder, prism_decoder_free);
  g_byte_array_unref (output->scratch);
  g_free (output);
}

void
prism_output_use_video_meta (PrismOutput *output, gboolean use)
{
  output->video_meta = use;
}

static gboolean
map_bytes (Bytes *bytes, const PrismCapturedFrame *frame)
{
  bytes->size = frame->reply.size;
  for (; bytes->n_maps < gst_buffer_n_memory (frame->buffer); bytes->n_maps++) {
    guint i = bytes->n_maps;

    if (!gst_buffer_map_range (frame->buffer, i, 1, &bytes->maps[i], GST_MAP_READ))
      return FALSE;
    bytes->data[i] = bytes->maps[i].data + frame->reply.offset[i];
  }
  return TRUE;
}

static void
unmap_bytes (Bytes *bytes, const PrismCapturedFrame *frame)
{
  while (bytes->n_maps)
    gst_buffer_unmap (frame->buffer, &bytes->maps[--bytes->n_maps]);
}

/* A buffer of `size` bytes, mapped for writing. */
static GstBuffer *
start_copy (PrismOutput *output, gsize size, GstMapInfo *map)
{
  GstBuffer *buffer = NULL;

  if (size > output->copy_size) {
    g_clear_pointer (&output->copies, prism_pool_retire);
    /* Compressed frames vary, so leave room for the next. */
    output->copy_size =
        prism_mode_sends_raw (output->mode) ? size : MIN (size + size / 2, G_MAXUINT);
    output->copies = prism_pool_new_for_copies (output->copy_size);
  }
  gst_buffer_pool_acquire_buffer (output->copies, &buffer, NULL);
  gst_buffer_set_size (buffer, (gssize) size);
  gst_buffer_map (buffer, map, GST_MAP_WRITE);
  return buffer;
}

static PrismDelivery
finish_copy (GstBuffer *buffer, GstMapInfo *map)
{
  gst_buffer_unmap (buffer, map);
  return (PrismDelivery){ buffer, .copied = TRUE };
}

static GstBuffer *
start_raw_copy (PrismOutput *output, GstMapInfo *map, PrismFrame *frame)
{
  const PrismLayout *layout = &output->mode->info.layout;
  GstBuffer *buffer = start_copy (output, layout->size, map);

  *frame = prism_frame_at (layout, map->data);
  return buffer;
}

static PrismDelivery
copy_frame (PrismOutput *output, const PrismFrame *in)
{
  const PrismMode *mode = output->mode;
  const PrismImage *image = &mode->info.image;
  GstMapInfo map;
  PrismFrame out;
  GstBuffer *buffer = start_raw_copy (output, &map, &out);

  if (mode->weaves)
    prism_frame_weave (
        image->format, image->width, image->height, mode->fields.bottom_first, in, &out);
  else
    prism_frame_copy (image->format, image->width, image->height, in, &out);
  return finish_copy (buffer, &map);
}

static void
copy_field (const PrismMode *mode, const PrismFrame *in, PrismFrame out, gboolean bottom)
{
  const PrismImage *image = &mode->info.image;

  for (guint plane = 0; plane < mode->geometry.layout.n_planes; plane++) {
    PrismPlaneShape shape = prism_plane_shape (image->format, plane, image->width, image->height);

    for (guint y = bottom; y < shape.rows; y += 2) {
      memcpy (out.data[plane] + y * out.stride[plane], in->data[plane] + y / 2 * in->stride[plane],
          shape.row_bytes);
    }
  }
  if (image->format->family == PRISM_FAMILY_PALETTE)
    memcpy (out.data[1], in->data[1], PRISM_PALETTE_SIZE);
}

static PrismDelivery
weave_field (PrismOutput *output, const PrismFrameReply *reply, const PrismFrame *in)
{
  const PrismMode *mode = output->mode;
  gboolean bottom = reply->field == V4L2_FIELD_BOTTOM;
  g_autoptr (GstBuffer) pending = g_steal_pointer (&output->half_woven);
  GstMapInfo map;
  PrismFrame out;

  if (bottom == mode->fields.bottom_first) {
    output->half_woven = start_raw_copy (output, &map, &out);
    output->half_woven_sequence = reply->sequence;
    copy_field (mode, in, out, bottom);
    gst_buffer_unmap (output->half_woven, &map);
    return (PrismDelivery){ .damage = pending ? "a field without its pair" : NULL };
  }
  /* The two fields share a number, though some drivers count each. */
  if (!pending || reply->sequence - output->half_woven_sequence > 1)
    return (PrismDelivery){ .damage = "a field without its pair" };
  gst_buffer_map (pending, &map, GST_MAP_WRITE);
  copy_field (mode, in, prism_frame_at (&mode->info.layout, map.data), bottom);
  return finish_copy (g_steal_pointer (&pending), &map);
}

static PrismDelivery
copy_raw (PrismOutput *output, const PrismCapturedFrame *frame, const Bytes *bytes)
{
  const PrismBufferGeometry *geometry = &output->mode->geometry;
  PrismFrame in = { { [1] = output->palette }, { [1] = PRISM_PALETTE_SIZE } };

  for (guint plane = 0; plane < geometry->layout.n_planes; plane++) {
    in.data[plane] =
        bytes->data[geometry->n_memories > 1 ? plane : 0] + geometry->layout.offset[plane];
    in.stride[plane] = geometry->layout.stride[plane];
  }
  if (output->mode->weaves && output->mode->fields.storage == PRISM_FIELDS_ALTERNATE)
    return weave_field (output, &frame->reply, &in);
  return copy_frame (output, &in);
}

/* A shell keeps its meta from frame to frame, and only the offsets can change. */
static void
set_video_meta (GstBuffer *buffer, const PrismVideoInfo *info, const PrismLayout *layout)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (!meta) {
    meta = prism_buffer_add_video_meta (buffer, info, layout);
    GST_META_FLAG_SET (meta, GST_META_FLAG_POOLED);
  }
  memcpy (meta->offset, layout->offset, sizeof layout->offset);
}

/* Makes a raw frame fit to be sent in the driver's own buffer, if it can be. */
static gboolean
prepare_in_place (const PrismOutput *output, const PrismCapturedFrame *frame)
{
  const PrismMode *mode = output->mode;
  const PrismBufferGeometry *geometry = &mode->geometry;
  PrismLayout layout = geometry->layout;
  gsize sizes[PRISM_MAX_PLANES], total = 0, offsets = 0;

  if (mode->weaves || mode->offer->format->family == PRISM_FAMILY_PALETTE ||
      (frame->scarce && !mode->offer->drm))
    return FALSE;
  for (guint i = 0; i < geometry->n_memories; i++) {
    sizes[i] = MIN (geometry->padded[i], frame->reply.size[i]);
    layout.offset[i] += total;
    total += sizes[i];
    offsets |= frame->reply.offset[i];
  }
  /* Downstream's buffers were checked to have the driver's layout already. */
  if (frame->imported)
    return offsets == 0;
  if (!output->video_meta && !mode->offer->drm &&
      (total < mode->info.layout.size || !prism_video_info_has_layout (&mode->info, &layout)))
    return FALSE;

  for (guint i = 0; i < geometry->n_memories; i++)
    gst_memory_resize (gst_buffer_peek_memory (frame->buffer, i), frame->reply.offset[i], sizes[i]);
  set_video_meta (frame->buffer, &mode->info, &layout);
  return TRUE;
}

static PrismDelivery
copy_bytes (PrismOutput *output, const Bytes *bytes)
{
  gsize total = 0;
  GstBuffer *buffer;
  GstMapInfo map;

  for (guint i = 0; i < bytes->n_maps; i++)
    total += bytes->size[i];
  buffer = start_copy (output, total, &map);
  total = 0;
  for (guint i = 0; i < bytes->n_maps; total += bytes->size[i++])
    memcpy (map.data + total, bytes->data[i], bytes->size[i]);
  return finish_copy (buffer, &map);
}

static PrismDelivery
copy_jpeg (PrismOutput *output, const guint8 *data, const PrismMjpegFrame *jpeg)
{
  GstMapInfo map;
  GstBuffer *buffer = start_copy (output, jpeg->size + PRISM_MJPEG_TABLES_SIZE, &map);
  gsize size = prism_mjpeg_repair (data, jpeg, map.data);
  PrismDelivery delivery = finish_copy (buffer, &map);

  gst_buffer_set_size (buffer, (gssize) size);
  return delivery;
}

static PrismDelivery
split_s5c (PrismOutput *output, const Bytes *bytes)
{
  const PrismMode *mode = output->mode;
  PrismMjpegFrame jpeg;
  PrismS5cFrame s5c;

  if (bytes->n_maps != 2 ||
      !prism_s5c_inspect (&s5c, bytes->data[0], bytes->size[0], bytes->data[1], bytes->size[1],
          mode->format.width, mode->format.height))
    return (PrismDelivery){ .damage = "without a valid table of S5C lines" };

  if (mode->offer->payload == PRISM_PAYLOAD_S5C_UYVY) {
    GstMapInfo map;
    PrismFrame out;
    GstBuffer *buffer = start_raw_copy (output, &map, &out);

    prism_s5c_read_uyvy (&s5c, out.data[0], out.stride[0]);
    return finish_copy (buffer, &map);
  }
  g_byte_array_set_size (output->scratch, s5c.size + 1);
  if (!prism_mjpeg_inspect (
          output->scratch->data, prism_s5c_read_jpeg (&s5c, output->scratch->data), &jpeg))
    return (PrismDelivery){ .damage = NOT_JPEG };
  return copy_jpeg (output, output->scratch->data, &jpeg);
}

/* Everything that reads the bytes. It gives neither buffer nor damage for a JPEG image that can
 * be sent in place, and leaves its size in `jpeg`. */
static PrismDelivery
read_payload (
    PrismOutput *output, const PrismCapturedFrame *frame, const Bytes *bytes, PrismMjpegFrame *jpeg)
{
  PrismFrame decoded;

  switch (output->mode->offer->payload) {
    case PRISM_PAYLOAD_RAW:
      return copy_raw (output, frame, bytes);
    case PRISM_PAYLOAD_BYTES:
      return copy_bytes (output, bytes);
    case PRISM_PAYLOAD_JPEG:
      if (!prism_mjpeg_inspect (bytes->data[0], bytes->size[0], jpeg))
        return (PrismDelivery){ .damage = NOT_JPEG };
      if (jpeg->lacks_tables || frame->scarce || bytes->n_maps > 1)
        return copy_jpeg (output, bytes->data[0], jpeg);
      return (PrismDelivery){ 0 };
    case PRISM_PAYLOAD_DECODED:
      if (!prism_decoder_run (output->decoder, bytes->data[0], bytes->size[0], &decoded))
        return (PrismDelivery){ .damage = "not decodable" };
      return copy_frame (output, &decoded);
    default:
      return split_s5c (output, bytes);
  }
}

static const char *
find_damage (const PrismMode *mode, const PrismFrameReply *reply)
{
  if (reply->flags & V4L2_BUF_FLAG_ERROR)
    return "flagged as corrupt by the driver";
  if (reply->size[0] == 0)
    return "empty";
  for (guint i = 0; i < mode->geometry.n_memories; i++) {
    if (reply->size[i] < mode->geometry.least[i])
      return "too short for its format; if the driver misreports that, set override-bytesperline "
             "or override-pixelformat";
  }
  return NULL;
}

static PrismDelivery
send_in_place (const PrismCapturedFrame *frame, gsize size)
{
  gst_buffer_resize (frame->buffer, (gssize) frame->reply.offset[0], (gssize) size);
  return (PrismDelivery){ frame->buffer };
}

static PrismDelivery
convert (PrismOutput *output, const PrismCapturedFrame *frame)
{
  PrismPayload payload = output->mode->offer->payload;
  PrismDelivery delivery = { .damage = find_damage (output->mode, &frame->reply) };
  PrismMjpegFrame jpeg = { 0 };
  Bytes bytes = { 0 };

  if (delivery.damage)
    return delivery;
  if (payload == PRISM_PAYLOAD_RAW && prepare_in_place (output, frame))
    return (PrismDelivery){ frame->buffer };
  if (payload == PRISM_PAYLOAD_BYTES && !frame->scarce && output->mode->format.n_memories == 1)
    return send_in_place (frame, frame->reply.size[0]);

  delivery = map_bytes (&bytes, frame) ? read_payload (output, frame, &bytes, &jpeg)
                                       : (PrismDelivery){ .damage = "impossible to map" };
  unmap_bytes (&bytes, frame);
  if (payload == PRISM_PAYLOAD_JPEG && !delivery.buffer && !delivery.damage)
    return send_in_place (frame, jpeg.size);
  return delivery;
}

static guint
buffer_flags (PrismOutput *output, const PrismFrameReply *reply)
{
  const PrismMode *mode = output->mode;
  gboolean key = (reply->flags & V4L2_BUF_FLAG_KEYFRAME) != 0;

  if (mode->offer->payload == PRISM_PAYLOAD_BYTES) {
    /* A driver that marks no frame says nothing of any. */
    output->marks_key_frames |=
        key || (reply->flags & (V4L2_BUF_FLAG_PFRAME | V4L2_BUF_FLAG_BFRAME));
    return output->marks_key_frames && !key ? GST_BUFFER_FLAG_DELTA_UNIT : 0;
  }
  if (!prism_mode_sends_raw (mode) || mode->fields.storage == PRISM_FIELDS_PROGRESSIVE ||
      mode->fields.storage == PRISM_FIELDS_SINGLE)
    return 0;
  if (mode->fields.storage == PRISM_FIELDS_ALTERNATE && !mode->weaves) {
    return GST_VIDEO_BUFFER_FLAG_INTERLACED |
        (reply->field == V4L2_FIELD_BOTTOM ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
                                           : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  }
  return GST_VIDEO_BUFFER_FLAG_INTERLACED |
      (mode->fields.bottom_first ? 0 : GST_VIDEO_BUFFER_FLAG_TFF);
}

PrismDelivery
prism_output_deliver (PrismOutput *output, const PrismCapturedFrame *frame)
{
  PrismDelivery delivery = convert (output, frame);

  if (delivery.buffer != frame->buffer)
    gst_buffer_unref (frame->buffer);
  if (delivery.buffer)
    GST_BUFFER_FLAG_SET (delivery.buffer, buffer_flags (output, &frame->reply));
  return delivery;
}
