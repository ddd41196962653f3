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

/* A bad value is an error and changes nothing, unless `keep_bad_value` stores it for
 * prism_properties_check() to find. */
gboolean prism_properties_set (PrismProperties *properties, guint id, const GValue *value,
    gboolean keep_bad_value, GError **error);
void prism_properties_get (const PrismProperties *properties, guint id, GValue *value);
gboolean prism_properties_check (const PrismProperties *properties, GError **error);
