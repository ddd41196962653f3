/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* prismparse, with any properties, on any bytes in chunks of any size. */
#include "fuzz.h"

#define N_CHUNKS 5

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_auto (Script) script = script_parse (data, size);
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make ("prismparse", NULL));
  GstSegment segment;
  gsize offset = 0;
  gint64 position;

  script_set_properties (&script, element);
  GstHarness *harness = checked_harness (element, "sink", size % 2);
  gst_segment_init (&segment, GST_FORMAT_BYTES);
  gst_harness_push_event (harness, gst_event_new_segment (&segment));

  for (guint i = 0; i < N_CHUNKS; i++) {
    const gsize chunk = script.payload_size << (2 * i) >> 2;

    gst_harness_push (harness, script_buffer (&script, offset, MIN (chunk, 65536)));
    offset += MIN (chunk, 65536);
  }
  gst_element_query_duration (element, GST_FORMAT_TIME, &position);
  gst_element_query_convert (element, GST_FORMAT_BYTES, offset, GST_FORMAT_TIME, &position);
  gst_element_query_convert (element, GST_FORMAT_TIME, G_MAXINT64, GST_FORMAT_BYTES, &position);
  gst_harness_push_event (harness, gst_event_new_eos ());
  gst_harness_teardown (harness);
  return 0;
}
