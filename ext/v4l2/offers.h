/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the source can send from a device: one offer for each format and each way to deliver it. */
#pragma once

#include "device.h"
#include "settings.h"

/* What becomes of the bytes of a driver's buffer. */
typedef enum {
  PRISM_PAYLOAD_RAW,
  PRISM_PAYLOAD_BYTES, /* a bitstream, or a format without a known layout */
  PRISM_PAYLOAD_JPEG,
  PRISM_PAYLOAD_S5C_UYVY,
  PRISM_PAYLOAD_S5C_JPEG,
  PRISM_PAYLOAD_DECODED, /* by libv4lconvert */
} PrismPayload;

typedef struct {
  guint32 fourcc; /* the driver's */
  guint32 flags; /* of struct v4l2_fmtdesc */
  PrismPayload payload;
  const PrismFormat *format; /* what is sent; NULL outside the table */
  gboolean drm; /* it travels as DMA_DRM */
  GstCaps *identity; /* caps that say no more than the format */
  GstCaps *sizes; /* see sizes.h; offers with equal sizes share them */
} PrismOffer;

/* An array of PrismOffer, which is never empty. Those for `first_fourcc` come first. */
GArray *prism_offers_enumerate (
    PrismDevice *device, const PrismSettings *settings, guint32 first_fourcc, GError **error);

/* `alternate` adds the caps for one field in each buffer. */
GstCaps *prism_offers_to_caps (const GArray *offers, gboolean with_sizes, gboolean alternate);

/* Everything that any device could offer. */
GstCaps *prism_offers_template (void);
