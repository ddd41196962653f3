/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Caps, colorimetry strings and prismconvert's properties, and then the conversion that they ask
 * for. A line ">FIELD=VALUE" belongs to the input's caps and "<FIELD=VALUE" to the output's; the
 * field "media" is their name. */
#include "fuzz.h"

#include "core/mapping/caps-color.h"
#include "core/mapping/video-info.h"

#define MOST_PIXELS 20000

/* GStreamer's caps parser is not under test, so values are typed here. */
static void
set_field (GstStructure *structure, const char *name, const char *text)
{
  static const char *const media[] = { "video/x-raw", "video/x-bayer", "video/x-v4l2", NULL };
  g_auto (GStrv) fraction = g_strsplit (text, "/", 2);
  gint64 n, d;

  if (g_str_equal (name, "media")) {
    if (g_strv_contains (media, text))
      gst_structure_set_name (structure, text);
  } else if (g_ascii_string_to_signed (text, 10, G_MININT, G_MAXINT, &n, NULL)) {
    gst_structure_set (structure, name, G_TYPE_INT, (int) n, NULL);
  } else if (fraction[0] && fraction[1] &&
      g_ascii_string_to_signed (fraction[0], 10, -G_MAXINT, G_MAXINT, &n, NULL) &&
      g_ascii_string_to_signed (fraction[1], 10, 1, G_MAXINT, &d, NULL)) {
    gst_structure_set (structure, name, GST_TYPE_FRACTION, (int) n, (int) d, NULL);
  } else {
    gst_structure_set (structure, name, G_TYPE_STRING, text, NULL);
  }
}

static GstCaps *
script_caps (const Script *script, char mark)
{
  static const char *const fields[] = { "media", "format", "width", "height", "framerate",
    "pixel-aspect-ratio", "colorimetry", "v4l2-colorimetry", "chroma-site", "interlace-mode",
    "field-order", "mastering-display-info", "content-light-level", "multiview-mode", NULL };
  GstStructure *structure = gst_structure_new_empty ("video/x-raw");

  for (char **line = script->lines; *line; line++) {
    if (**line != mark || !g_utf8_validate (*line, -1, NULL))
      continue;
    g_auto (GStrv) parts = g_strsplit (*line + 1, "=", 2);
    if (parts[0] && parts[1] && g_strv_contains (fields, parts[0]))
      set_field (structure, parts[0], parts[1]);
  }
  return gst_caps_new_full (structure, NULL);
}

static void
parse_strings (const Script *script)
{
  for (char **line = script->lines; *line; line++) {
    const char *text = strchr (*line, '=') ? strchr (*line, '=') + 1 : *line;
    g_autoptr (GError) color_error = NULL, fourcc_error = NULL;
    const gboolean utf8 = g_utf8_validate (text, -1, NULL);
    PrismColor color;
    guint32 fourcc;

    if (!prism_color_parse (text, &color, &color_error))
      g_assert_true (!utf8 || g_utf8_validate (color_error->message, -1, NULL));
    if (!prism_fourcc_parse (text, &fourcc, &fourcc_error))
      g_assert_true (!utf8 || g_utf8_validate (fourcc_error->message, -1, NULL));
  }
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_auto (Script) script = script_parse (data, size);
  g_autoptr (GstCaps) in = script_caps (&script, '>'), out = script_caps (&script, '<');
  PrismVideoInfo info;
  const gboolean valid = prism_video_info_from_caps (&info, in, NULL);

  parse_strings (&script);
  if (valid && (guint64) info.image.width * info.image.height > MOST_PIXELS)
    return 0;

  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make ("prismconvert", NULL));
  script_set_properties (&script, element);
  g_object_set (element, "n-threads", 1, NULL);
  /* It refuses bad properties here, which a harness takes for a failure. */
  const GstStateChangeReturn start = gst_element_set_state (element, GST_STATE_PAUSED);
  gst_element_set_state (element, GST_STATE_NULL);
  if (start == GST_STATE_CHANGE_FAILURE)
    return 0;

  GstHarness *harness = checked_harness (element, "sink", size % 2);
  GstSegment segment;

  gst_harness_set_sink_caps (harness, gst_caps_ref (out));
  gst_pad_push_event (harness->srcpad, gst_event_new_caps (in));
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_pad_push_event (harness->srcpad, gst_event_new_segment (&segment));
  gst_harness_push (harness, script_buffer (&script, 0, valid ? info.layout.size : size));
  gst_harness_teardown (harness);
  return 0;
}
