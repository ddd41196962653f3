/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frames that must be read before they are sent: it copies, weaves, repairs or decodes them. */
#pragma once

#include "output.h"

typedef struct PrismCopier PrismCopier;

PrismCopier *prism_copier_new (const PrismMode *mode, const PrismSetup *setup, GError **error);
void prism_copier_free (PrismCopier *copier);

/* A raw `frame` holds all of its samples. A JPEG image that needs no copy gives neither buffer
 * nor damage, and its size in `jpeg_size`. */
PrismDelivery prism_copier_run (
    PrismCopier *copier, const PrismCapturedFrame *frame, gsize *jpeg_size);
