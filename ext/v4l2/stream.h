/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The queue and the output that serve one mode. */
#pragma once

#include "output.h"
#include "timing.h"

typedef struct {
  PrismMode mode;
  PrismQueue *queue; /* NULL until it is opened */
  PrismOutput *output;
  PrismTiming timing;
} PrismStream;

/* Makes the buffers for a stream that has a mode, as downstream's allocation `query` allows. */
gboolean prism_stream_open (
    PrismStream *stream, const PrismSetup *setup, GstQuery *query, GError **error);
/* Takes note of another answer to that query. */
void prism_stream_update (PrismStream *stream, GstQuery *query);
/* Drops the mode too. Returns FALSE if the device captures on until it is closed. */
gboolean prism_stream_close (PrismStream *stream);

/* Of one buffer; GST_CLOCK_TIME_NONE if the rate is unknown. */
GstClockTime prism_stream_duration (const PrismStream *stream);
