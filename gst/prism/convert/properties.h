/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The converter's GObject properties. */
#pragma once

#include "settings.h"

#define PRISM_N_TEXT_PROPERTIES 4

typedef struct {
  PrismSettings settings;
  char *texts[PRISM_N_TEXT_PROPERTIES]; /* as they were typed, even if wrongly */
} PrismProperties;

/* The class must implement GstVideoDirection, and has no properties of its own. */
void prism_properties_install (GObjectClass *klass);
void prism_properties_init (PrismProperties *properties, GObjectClass *klass);
void prism_properties_clear (PrismProperties *properties);

/* Text that cannot be read is an error and leaves `settings` alone. It is kept, for
 * prism_properties_check() to find, if `keep_bad_text` is set. */
gboolean prism_properties_set (PrismProperties *properties, guint id, const GValue *value,
    gboolean keep_bad_text, GError **error);
void prism_properties_get (const PrismProperties *properties, guint id, GValue *value);
gboolean prism_properties_check (const PrismProperties *properties, GError **error);
