/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/base/gstbasetransform.h>

#define GST_TYPE_PRISM_CONVERT (gst_prism_convert_get_type ())
G_DECLARE_FINAL_TYPE (GstPrismConvert, gst_prism_convert, GST, PRISM_CONVERT, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (prismconvert);
