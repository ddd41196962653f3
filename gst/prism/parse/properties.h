/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* prismparse's properties, as GObject sees them. The caller locks. */
#pragma once

#include <gst/gst.h>

#include "dump.h"

void prism_parse_install_properties (GObjectClass *object_class);

void prism_dump_settings_init (PrismDumpSettings *settings);
void prism_dump_settings_clear (PrismDumpSettings *settings);
void prism_dump_settings_set (PrismDumpSettings *settings, guint id, const GValue *value);
void prism_dump_settings_get (const PrismDumpSettings *settings, guint id, GValue *value);
