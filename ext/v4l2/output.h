/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns what a driver captured into what the caps promise: checks it, and passes it on as it is
 * where it can, or else copied, woven, repaired or decoded. */
#pragma once

#include "mode.h"
#include "queue.h"

typedef struct PrismOutput PrismOutput;

typedef struct {
  GstBuffer *buffer; /* NULL for a damaged frame, or a field that waits for its pair */
  const char *damage; /* what was wrong with it, as words that follow "was"; or NULL */
  gboolean copied;
} PrismDelivery;

/* `mode` and the device must outlive it. */
PrismOutput *prism_output_new (const PrismMode *mode, const PrismSetup *setup, GError **error);
void prism_output_free (PrismOutput *output);

/* Whether downstream reads GstVideoMeta. Until this is called, it does not. */
void prism_output_use_video_meta (PrismOutput *output, gboolean use);

/* Takes frame->buffer. */
PrismDelivery prism_output_deliver (PrismOutput *output, const PrismCapturedFrame *frame);
