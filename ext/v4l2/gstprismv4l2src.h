/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/base/gstpushsrc.h>

#include "door.h"

#define GST_TYPE_PRISM_V4L2_SRC (gst_prism_v4l2_src_get_type ())
G_DECLARE_FINAL_TYPE (GstPrismV4l2Src, gst_prism_v4l2_src, GST, PRISM_V4L2_SRC, GstPushSrc)

GST_ELEMENT_REGISTER_DECLARE (prismv4l2src);

/* Makes the source open every path through `opener`. Call it in the NULL state. */
void prism_v4l2_src_set_opener (GstPrismV4l2Src *self, PrismDoorOpener opener, gpointer user_data);
