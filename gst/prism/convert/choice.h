/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picks the output caps among those that downstream takes. */
#pragma once

#include "core/mapping/video-info.h"
#include "settings.h"

/* The input as the converter takes it: what its caps say, and `input-colorimetry` over that. */
gboolean prism_read_input (
    PrismVideoInfo *info, const PrismSettings *settings, const GstCaps *caps, GError **error);

/* Fixed caps from `candidates` with the format that loses least, or empty caps. */
GstCaps *prism_choose_output (const PrismSettings *settings, GstCaps *input, GstCaps *candidates);
