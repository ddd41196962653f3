/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Registers the static plugins, and runs the pipeline of its arguments to the end. */
#include <gst/gst.h>

GST_PLUGIN_STATIC_DECLARE (prism);
GST_PLUGIN_STATIC_DECLARE (prismv4l2);

int
main (int argc, char **argv)
{
  g_autoptr (GstElement) pipeline = NULL;
  g_autoptr (GstMessage) message = NULL;
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
  GST_PLUGIN_STATIC_REGISTER (prism);
  GST_PLUGIN_STATIC_REGISTER (prismv4l2);

  pipeline = gst_parse_launchv ((const char **) argv + 1, &error);
  if (!error) {
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    message = gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (pipeline), GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
      gst_message_parse_error (message, &error, NULL);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
  if (error)
    g_printerr ("%s\n", error->message);
  return error ? 1 : 0;
}
