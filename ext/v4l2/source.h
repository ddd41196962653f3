/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of the element share. */
#pragma once

#include "gstprismv4l2src.h"
#include "negotiate.h"
#include "stream.h"

typedef struct {
  guint64 captured;
  guint64 lost;
  guint64 damaged;
  guint64 copied;
  guint64 reconnects;
} PrismStats;

typedef struct {
  gboolean was_open; /* since the NULL state, at this path */
  gboolean needs_input;
  gboolean needs_survey;
  gboolean resumes; /* the device was reopened, and has forgotten `last_start` */
  PrismStart last_start;
  /* What the application was last told. */
  gboolean device_lost;
  gboolean signal_lost;
} PrismConnection;

struct _GstPrismV4l2Src {
  GstPushSrc parent;
  GstPoll *poll; /* its control ends every wait */
  PrismDoorOpener opener;
  gpointer opener_data;

  /* Under the object lock. */
  PrismSettings settings;
  gboolean settings_changed;
  GstStructure *extra_controls;
  GstStructure *controls; /* all that were set through the element, for the next open */
  GList *channels; /* of GstColorBalance */
  GstCaps *caps; /* on offer; NULL before the device has been seen */
  struct v4l2_rect crop_bounds;
  GstClockTime min_latency; /* GST_CLOCK_TIME_NONE until it has negotiated, or begun to wait */
  GstClockTime max_latency;
  PrismStats stats;

  /* The streaming thread's, or the state change's while there is none. Changing `setup.device`
   * takes the object lock too, so that others can take a reference. */
  PrismSetup setup;
  PrismConnection connection;
  PrismStream stream;
  GstClockTime duration;
  GstClockTime last_pts;
  GstClockTime last_running_time; /* at which that was chosen */
  GstClockTime next_signal_check;
  guint64 offset;
  gboolean discont;
  char *last_warning;
};

/* gstprismv4l2src.c */

/* Posts `error` as it is, so that its text reaches the user. */
void prism_src_post (GstPrismV4l2Src *self, GstMessageType type, const GError *error);
/* Posts a warning, unless it repeats the last one. */
void prism_src_warn (GstPrismV4l2Src *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* connection.c */

/* Brings the setup up to date with the properties, the device and its signal. No stream is open.
 * Returns FALSE after posting an error. */
gboolean prism_src_connect (GstPrismV4l2Src *self);
/* Whether the last prism_src_connect() found both a device and a signal. */
gboolean prism_src_is_connected (const GstPrismV4l2Src *self);
void prism_src_disconnect (GstPrismV4l2Src *self);
void prism_src_close_stream (GstPrismV4l2Src *self);
/* Closes the stream. Returns TRUE if the source is to wait for the device, and otherwise posts
 * the error. */
gboolean prism_src_recover (GstPrismV4l2Src *self, const GError *error);
PrismStart prism_src_starting_point (GstPrismV4l2Src *self);
/* For any thread. NULL if none is open. */
PrismDevice *prism_src_ref_device (GstPrismV4l2Src *self);

/* capture.c */

GstFlowReturn prism_src_capture (GstPushSrc *source, GstBuffer **buffer);

/* properties.c */

void prism_src_install_properties (GObjectClass *klass);

/* interfaces.c */

void prism_src_add_interfaces (GType type);
/* Lists the colour balance channels of the open device, unless there is a list. */
void prism_src_list_channels (GstPrismV4l2Src *self);
/* These work with no device too: the values wait for one. */
gboolean prism_src_set_controls (GstPrismV4l2Src *self, const GstStructure *values);
gboolean prism_src_set_control (GstPrismV4l2Src *self, guint32 id, int value);
gboolean prism_src_get_control (GstPrismV4l2Src *self, guint32 id, int *value);
