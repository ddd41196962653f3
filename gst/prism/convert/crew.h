/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Threads that share the slices of a frame. They stay in a GstTaskPool between frames, so a frame
 * costs one wake-up and no allocation. */
#pragma once

#include <glib.h>

typedef struct PrismCrew PrismCrew;

/* `thread` is below the crew's size, and no two calls run at once with the same one. */
typedef void (*PrismSliceFunc) (gpointer job, guint thread, guint slice, guint n_slices);

/* `size` counts the calling thread. */
PrismCrew *prism_crew_new (guint size, GError **error);
void prism_crew_free (PrismCrew *crew);
guint prism_crew_size (const PrismCrew *crew);

/* Returns when every slice is done. The caller takes slices too, so a helper that is slow to wake
 * delays nothing. */
void prism_crew_run (PrismCrew *crew, PrismSliceFunc func, gpointer job, guint n_slices);
