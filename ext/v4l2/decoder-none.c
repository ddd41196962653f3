/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For a build without libv4lconvert: nothing is offered decoded, so no decoder is asked for. */
#include "decoder.h"

const PrismFormat *
prism_decoder_output (const PrismFormat *format)
{
  return NULL;
}

PrismDecoder *
prism_decoder_new (PrismDevice *device, const PrismDeviceFormat *source, GError **error)
{
  g_return_val_if_reached (NULL);
}

void
prism_decoder_free (PrismDecoder *decoder)
{
  g_return_if_reached ();
}

gboolean
prism_decoder_run (PrismDecoder *decoder, const guint8 *data, gsize size, PrismFrame *frame)
{
  g_return_val_if_reached (FALSE);
}
