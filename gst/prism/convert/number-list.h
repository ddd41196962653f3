/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <glib.h>

/* Reads exactly `count` finite numbers, whatever the locale. Commas, semicolons, colons, spaces
 * and brackets separate them, so GStreamer's "<(double)1.5, 1, 2>" will do. */
gboolean prism_number_list_parse (const char *text, double *numbers, guint count);

/* The same for two numbers, which may also be written "300-4000" or "300..4000". */
gboolean prism_number_range_parse (const char *text, double numbers[2]);
