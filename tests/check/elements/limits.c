/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sizes at and past the stated limits, under a cap on memory and on processor time. An element that
 * allocates or loops before it checks is killed. */
#include <gst/check/gstcheck.h>
#include <sys/resource.h>

#define MOST_MORE_BYTES (256 << 20)
#define MOST_SECONDS 10

#define SCRAP "fakesrc num-buffers=2 sizetype=fixed sizemax=4096 filltype=zero ! "
#define CONVERT(from, to) \
  SCRAP "video/x-raw,framerate=1/1," from " ! prismconvert ! video/x-raw," to " ! fakesink"
#define PARSE(properties) SCRAP "prismparse " properties " ! prismconvert ! fakesink"
#define CAPTURE(properties) "prismv4l2src device=virtual num-buffers=1 " properties " ! fakesink"

static const char *const refusals[][2] = {
  { CONVERT ("format=GRAY8,width=32769,height=2", "format=RGB"), "1 to 32768" },
  { CONVERT ("format=GRAY8,width=2,height=32769", "format=RGB"), "1 to 32768" },
  { CONVERT ("format=NV12,width=2147483647,height=2147483647", "format=RGB"), "1 to 32768" },
  { CONVERT ("format=RGBA,width=32768,height=16385", "format=GRAY8"), "2 GiB" },
  { CONVERT ("format=GRAY8,width=32768,height=16385", "format=RGBA"), "2 GiB" },
  { CONVERT ("format=GRAY8,width=32768,height=16384", "format=RGBA"), "4096 bytes" },
  { PARSE ("pixelformat=GREY width=32769 height=1"), "1 to 32768" },
  { PARSE ("pixelformat=XR24 width=32768 height=16385"), "2 GiB" },
  { PARSE ("pixelformat=GREY width=2 height=2 bytesperline=4294967295"), "2 GiB" },
  { PARSE ("pixelformat=GREY width=2 height=2 sizeimage=4294967295"), "2 GiB" },
  { PARSE ("pixelformat=GREY width=32768 height=32768"), "frames of 1073741824 bytes" },
  { CAPTURE ("override-bytesperline=2147483647"), "2 GiB" },
};

static const char *const longest_sides[] = { "width=32768,height=16", "width=16,height=32768" };

/* A sanitizer has mapped terabytes by now, so the cap is on what is added. */
static void
cap_resources (void)
{
  g_autofree char *status = NULL;
  rlim_t bytes;

  fail_unless (g_file_get_contents ("/proc/self/status", &status, NULL, NULL));
  bytes = 1024 * g_ascii_strtoull (strstr (status, "VmData:") + strlen ("VmData:"), NULL, 10) +
      MOST_MORE_BYTES;
  fail_if (setrlimit (RLIMIT_DATA, &(struct rlimit){ bytes, bytes }));
  fail_if (setrlimit (RLIMIT_CPU, &(struct rlimit){ MOST_SECONDS, MOST_SECONDS }));
}

/* The text of the first error or warning, or NULL at the end of the stream. */
static char *
run (const char *description)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, &error);
  g_autoptr (GstBus) bus = NULL;
  g_autoptr (GstMessage) message = NULL;

  fail_if (error, "%s: %s", description, error ? error->message : "");
  bus = gst_element_get_bus (pipeline);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (
      bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING | GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    return NULL;
  gst_structure_get (gst_message_get_structure (message), "gerror", G_TYPE_ERROR, &error, NULL);
  return g_strdup (error->message);
}

GST_START_TEST (refuses_within_the_caps)
{
  g_autofree char *error = run (refusals[__i__][0]);

  fail_unless (error && strstr (error, refusals[__i__][1]), "%s gave: %s", refusals[__i__][0],
      GST_STR_NULL (error));
}
GST_END_TEST

GST_START_TEST (converts_the_longest_side_within_the_caps)
{
  g_autofree char *description = g_strdup_printf (
      "fakesrc num-buffers=1 sizetype=fixed sizemax=%d filltype=zero ! video/x-raw,format=I420,%s,"
      "framerate=1/1,colorimetry=bt2100-pq ! prismconvert video-direction=90r n-threads=2 "
      "! video/x-raw,format=RGBA ! fakesink",
      32768 * 16 * 3 / 2, longest_sides[__i__]);
  g_autofree char *error = run (description);

  fail_if (error, "%s", error);
}
GST_END_TEST

static Suite *
limits_suite (void)
{
  Suite *suite = suite_create ("limits");
  TCase *cases = tcase_create ("general");

  tcase_add_checked_fixture (cases, cap_resources, NULL);
  tcase_add_loop_test (cases, refuses_within_the_caps, 0, G_N_ELEMENTS (refusals));
  tcase_add_loop_test (
      cases, converts_the_longest_side_within_the_caps, 0, G_N_ELEMENTS (longest_sides));
  suite_add_tcase (suite, cases);
  return suite;
}

GST_CHECK_MAIN (limits)
