/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "output.h"

#include <string.h>

#include "copier.h"
#include "core/mapping/video-buffer.h"

struct PrismOutput {
  const PrismMode *mode;
  PrismCopier *copier;
  gboolean video_meta;
  gboolean marks_key_frames; /* the driver has been seen to */
};

PrismOutput *
prism_output_new (const PrismMode *mode, const PrismSetup *setup, GError **error)
{
  PrismCopier *copier = prism_copier_new (mode, setup, error);
  PrismOutput *output;

  if (!copier)
    return NULL;
  output = g_new (PrismOutput, 1);
  *output = (PrismOutput){ mode, copier };
  return output;
}

void
prism_output_free (PrismOutput *output)
{
  prism_copier_free (output->copier);
  g_free (output);
}

void
prism_output_use_video_meta (PrismOutput *output, gboolean use)
{
  output->video_meta = use;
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
  gsize jpeg_size;

  if (delivery.damage)
    return delivery;
  if (payload == PRISM_PAYLOAD_RAW && prepare_in_place (output, frame))
    return (PrismDelivery){ frame->buffer };
  if (payload == PRISM_PAYLOAD_BYTES && !frame->scarce && output->mode->format.n_memories == 1)
    return send_in_place (frame, frame->reply.size[0]);

  delivery = prism_copier_run (output->copier, frame, &jpeg_size);
  if (payload == PRISM_PAYLOAD_JPEG && !delivery.buffer && !delivery.damage)
    return send_in_place (frame, jpeg_size);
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
