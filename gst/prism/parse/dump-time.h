/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The times of a dump's buffers. Each follows from its index, so none drifts and seeks are exact.
 */
#pragma once

#include <gst/gst.h>

#include "dump.h"

/* 2 where each buffer is one of two alternating fields, else 1. */
guint prism_dump_buffers_per_frame (const PrismDump *dump);

/* GST_CLOCK_TIME_NONE if the rate is unknown. */
GstClockTime prism_dump_buffer_time (const PrismDump *dump, guint64 index);

/* Between bytes, time and buffers (GST_FORMAT_DEFAULT), rounding down to the start of a buffer. */
gboolean prism_dump_convert (
    const PrismDump *dump, GstFormat from, gint64 value, GstFormat to, gint64 *result);

/* Sets times, offsets and field flags. A valid `pts` takes the place of the index's time. */
void prism_dump_label_buffer (
    const PrismDump *dump, GstBuffer *buffer, guint64 index, GstClockTime pts);
