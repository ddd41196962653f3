/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/base/gstbaseparse.h>

G_BEGIN_DECLS

#define GST_TYPE_PRISM_PARSE (gst_prism_parse_get_type ())
G_DECLARE_FINAL_TYPE (GstPrismParse, gst_prism_parse, GST, PRISM_PARSE, GstBaseParse)

GST_ELEMENT_REGISTER_DECLARE (prismparse);

G_END_DECLS
