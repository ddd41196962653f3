/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The buffers that circulate between a driver and the pipeline, in any io-mode.
 *
 * A buffer goes back to the driver when its memory is released, from whichever thread does that.
 * Memory that is out when the queue stops stays valid, and keeps nothing else alive. */
#pragma once

#include "device.h"
#include "settings.h"

typedef struct PrismQueue PrismQueue;

typedef struct {
  PrismIoMode io_mode; /* PRISM_IO_AUTO takes the first that works */
  PrismDeviceFormat format;
  gsize least_size[PRISM_MAX_PLANES]; /* that each memory must hold */
  guint n_buffers;
  GstBufferPool *import; /* downstream's, which the queue takes; or NULL */
} PrismQueueConfig;

typedef struct {
  GstBuffer *buffer; /* one untrimmed memory for each of the format's */
  PrismFrameReply reply;
  gboolean imported; /* the buffer is downstream's */
  gboolean scarce; /* the driver would run dry without it */
} PrismCapturedFrame;

PrismQueue *prism_queue_new (PrismDevice *device, const PrismQueueConfig *config, GError **error);
/* Stops streaming and frees the driver's buffers. After PRISM_IO_RW only closing the device does.
 */
void prism_queue_free (PrismQueue *queue);

PrismIoMode prism_queue_io_mode (const PrismQueue *queue);
guint prism_queue_length (const PrismQueue *queue);

/* Starts streaming unless it has started, and reports a failure to take a buffer back.
 * `starved` is whether the pipeline holds every buffer. */
gboolean prism_queue_run (PrismQueue *queue, gboolean *starved, GError **error);

/* frame->buffer is NULL if no frame is ready. */
gboolean prism_queue_dequeue (PrismQueue *queue, PrismCapturedFrame *frame, GError **error);
