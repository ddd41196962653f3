/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The codings of old webcams, through libv4lconvert. A build without it decodes nothing. */
#pragma once

#include "device.h"

typedef struct PrismDecoder PrismDecoder;

/* What `format`, which may be NULL, decodes to; or NULL. */
const PrismFormat *prism_decoder_output (const PrismFormat *format);

/* `source` has a fourcc that decodes. The device must outlive the decoder. */
PrismDecoder *prism_decoder_new (
    PrismDevice *device, const PrismDeviceFormat *source, GError **error);
void prism_decoder_free (PrismDecoder *decoder);

/* Returns FALSE for a damaged frame. `frame` holds until the next call. */
gboolean prism_decoder_run (
    PrismDecoder *decoder, const guint8 *data, gsize size, PrismFrame *frame);
