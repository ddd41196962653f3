/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What runs on several threads at once. These matter most under ThreadSanitizer. */
#include <gst/app/gstappsink.h>
#include <gst/check/gstcheck.h>

static GstElement *
launch (const char *description, GstAppSink **sink)
{
  g_autoptr (GError) error = NULL;
  GstElement *pipeline = gst_parse_launch (description, &error);

  fail_if (error, "%s: %s", description, error ? error->message : "");
  *sink = GST_APP_SINK (gst_bin_get_by_name (GST_BIN (pipeline), "sink"));
  return pipeline;
}

static GstSample *
pull (GstAppSink *sink)
{
  GstSample *sample = gst_app_sink_try_pull_sample (sink, 60 * GST_SECOND);

  fail_unless (sample);
  return sample;
}

static char *
checksum (GstSample *sample)
{
  GstBuffer *buffer = gst_sample_get_buffer (sample);
  GstMapInfo map;
  char *sum;

  fail_unless (gst_buffer_map (buffer, &map, GST_MAP_READ));
  sum = g_compute_checksum_for_data (G_CHECKSUM_MD5, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
  return sum;
}

static const char *const conversions[][2] = {
  { "video/x-raw,format=NV12", "format=BGRx" },
  { "video/x-raw,format=BGRx", "format=I420" },
  { "video/x-raw,format=I420,interlace-mode=interleaved", "format=YUY2" },
  { "video/x-raw,format=I420_10LE,colorimetry=bt2100-pq", "format=I420,colorimetry=bt709" },
  { "video/x-bayer,format=rggb", "format=NV12" },
};

static char *
convert (const char *const caps[2], guint n_threads)
{
  g_autofree char *description = g_strdup_printf (
      "videotestsrc pattern=circular num-buffers=3 ! %s,width=320,height=240 "
      "! prismconvert n-threads=%u ! video/x-raw,%s ! appsink name=sink sync=false",
      caps[0], n_threads, caps[1]);
  GstAppSink *sink;
  g_autoptr (GstElement) pipeline = launch (description, &sink);
  g_autoptr (GstSample) last = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  gst_sample_unref (pull (sink));
  gst_sample_unref (pull (sink));
  last = pull (sink);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (sink);
  return checksum (last);
}

GST_START_TEST (test_threaded_conversion)
{
  g_autofree char *on_four = convert (conversions[__i__], 4);
  g_autofree char *on_one = convert (conversions[__i__], 1);

  assert_equals_string (on_four, on_one);
}
GST_END_TEST

/* The application reads and sets properties, and holds a frame across each stop. */
GST_START_TEST (test_source_starts_and_stops)
{
  static const GstState stops[] = { GST_STATE_NULL, GST_STATE_PAUSED, GST_STATE_READY };
  GstAppSink *sink;
  g_autoptr (GstElement) pipeline = launch (
      "prismv4l2src name=source device=virtual ! video/x-raw,format=YUY2,width=320,height=180"
      " ! queue ! prismconvert name=convert n-threads=2 ! video/x-raw,format=BGRx"
      " ! appsink name=sink sync=false",
      &sink);
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (pipeline), "source");
  g_autoptr (GstElement) converter = gst_bin_get_by_name (GST_BIN (pipeline), "convert");

  for (guint cycle = 0; cycle < 18; cycle++) {
    g_autoptr (GstQuery) latency = gst_query_new_latency ();
    g_autoptr (GstStructure) stats = NULL;
    g_autoptr (GstBuffer) held = NULL;

    fail_if (gst_element_set_state (pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE);
    /* One time in four it is stopped while it is still starting. */
    for (guint i = 0; i < cycle % 4; i++) {
      g_autoptr (GstSample) sample = pull (sink);

      gst_buffer_replace (&held, gst_sample_get_buffer (sample));
      assert_equals_int (gst_buffer_get_size (held), 320 * 180 * 4);
      g_object_set (source, "brightness", 100 + (int) i, NULL);
      g_object_set (converter, "n-threads", 1 + i, NULL);
    }
    g_object_get (source, "stats", &stats, NULL);
    gst_element_query (source, latency);
    fail_if (gst_element_set_state (pipeline, stops[cycle % 3]) == GST_STATE_CHANGE_FAILURE);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (sink);
}
GST_END_TEST

static Suite *
threads_suite (void)
{
  Suite *suite = suite_create ("threads");
  TCase *cases = tcase_create ("general");

  suite_add_tcase (suite, cases);
  tcase_add_loop_test (cases, test_threaded_conversion, 0, G_N_ELEMENTS (conversions));
  tcase_add_test (cases, test_source_starts_and_stops);
  return suite;
}

GST_CHECK_MAIN (threads)
