/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* enum v4l2_field, as how the fields are stored and which is older. */
#pragma once

#include <glib.h>

typedef enum {
  PRISM_FIELDS_PROGRESSIVE,
  PRISM_FIELDS_SINGLE, /* every buffer is the same one field, and travels as a progressive frame */
  PRISM_FIELDS_INTERLEAVED,
  PRISM_FIELDS_SEQUENTIAL, /* one field after the other; it travels woven */
  PRISM_FIELDS_ALTERNATE, /* one field in each buffer; V4L2's height is half that of the caps */
} PrismFieldStorage;

typedef struct {
  PrismFieldStorage storage;
  gboolean bottom_first; /* for SINGLE, whether it is the bottom field */
} PrismFields;

/* `is_525_60` is whether the TV standard is one of V4L2_STD_525_60, which sends the bottom field
 * first. For V4L2_FIELD_ANY and invalid values it returns FALSE, and `fields` is progressive. */
gboolean prism_fields_from_v4l2 (guint32 field, gboolean is_525_60, PrismFields *fields);
