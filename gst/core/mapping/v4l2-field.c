/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "v4l2-field.h"

/* V4L2_FIELD_INTERLACED, whose order is that of the TV standard. */
#define FIELD_BY_STANDARD 4

/* Indexed by enum v4l2_field. */
static const PrismFields meanings[] = {
  [1] = { PRISM_FIELDS_PROGRESSIVE, FALSE },
  [2] = { PRISM_FIELDS_SINGLE, FALSE },
  [3] = { PRISM_FIELDS_SINGLE, TRUE },
  [FIELD_BY_STANDARD] = { PRISM_FIELDS_INTERLEAVED, FALSE },
  [5] = { PRISM_FIELDS_SEQUENTIAL, FALSE },
  [6] = { PRISM_FIELDS_SEQUENTIAL, TRUE },
  [7] = { PRISM_FIELDS_ALTERNATE, FALSE },
  [8] = { PRISM_FIELDS_INTERLEAVED, FALSE },
  [9] = { PRISM_FIELDS_INTERLEAVED, TRUE },
};

gboolean
prism_fields_from_v4l2 (guint32 field, gboolean is_525_60, PrismFields *fields)
{
  gboolean valid = field > 0 && field < G_N_ELEMENTS (meanings);

  *fields = meanings[valid ? field : 1];
  if (field == FIELD_BY_STANDARD || fields->storage == PRISM_FIELDS_ALTERNATE)
    fields->bottom_first = !!is_525_60;
  return valid;
}
