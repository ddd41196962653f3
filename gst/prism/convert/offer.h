/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which caps one pad of the converter can have, given those of the other. */
#pragma once

#include "settings.h"

GstCaps *prism_offer_template (GstPadDirection direction);

/* Whether frames can only pass through: their memory is not the system's, or their format is one
 * that a newer GStreamer has and our table lacks. */
gboolean prism_caps_are_foreign (const GstCaps *caps, guint index);

/* As GstBaseTransform's transform_caps: `caps` are those of the pad with `direction`. */
GstCaps *prism_offer (
    const PrismSettings *settings, GstPadDirection direction, GstCaps *caps, GstCaps *filter);
