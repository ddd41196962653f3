/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "crew.h"

#include <gst/gst.h>

typedef struct {
  PrismCrew *crew;
  guint thread;
  gpointer handle;
} Helper;

struct PrismCrew {
  GstTaskPool *pool;
  Helper *helpers;
  guint n_helpers;

  /* Published by the store to `unclaimed`, and read only after claiming a slice. */
  PrismSliceFunc func;
  gpointer job;
  guint n_slices;

  /* Atomic. The lock serves only to sleep on them. */
  int unclaimed;
  int unfinished;
  int quit;
  GMutex lock;
  GCond has_work;
  GCond finished;
};

static void
wake (PrismCrew *crew, GCond *cond)
{
  /* Passing through the lock orders this after a sleeper's last look at the counters. */
  g_mutex_lock (&crew->lock);
  g_mutex_unlock (&crew->lock);
  g_cond_broadcast (cond);
}

static void
take_slices (PrismCrew *crew, guint thread)
{
  int left;

  while ((left = g_atomic_int_get (&crew->unclaimed)) > 0) {
    if (!g_atomic_int_compare_and_exchange (&crew->unclaimed, left, left - 1))
      continue;
    crew->func (crew->job, thread, crew->n_slices - (guint) left, crew->n_slices);
    if (g_atomic_int_dec_and_test (&crew->unfinished) && thread != 0)
      wake (crew, &crew->finished);
  }
}

static void
help (gpointer data)
{
  const Helper *helper = data;
  PrismCrew *crew = helper->crew;

  while (!g_atomic_int_get (&crew->quit)) {
    take_slices (crew, helper->thread);
    g_mutex_lock (&crew->lock);
    while (!g_atomic_int_get (&crew->unclaimed) && !g_atomic_int_get (&crew->quit))
      g_cond_wait (&crew->has_work, &crew->lock);
    g_mutex_unlock (&crew->lock);
  }
}

static gboolean
hire (PrismCrew *crew, guint n_helpers, GError **error)
{
  GError *failure = NULL;

  crew->pool = gst_shared_task_pool_new ();
  crew->helpers = g_new0 (Helper, n_helpers);
  gst_shared_task_pool_set_max_threads (GST_SHARED_TASK_POOL (crew->pool), n_helpers);
  gst_task_pool_prepare (crew->pool, &failure);

  while (!failure && crew->n_helpers < n_helpers) {
    Helper *helper = &crew->helpers[crew->n_helpers++];

    *helper = (Helper){ crew, crew->n_helpers };
    helper->handle = gst_task_pool_push (crew->pool, help, helper, &failure);
  }
  if (!failure)
    return TRUE;
  g_propagate_prefixed_error (
      error, failure, "Cannot start %u threads; lower n-threads: ", n_helpers + 1);
  return FALSE;
}

PrismCrew *
prism_crew_new (guint size, GError **error)
{
  PrismCrew *crew = g_new0 (PrismCrew, 1);

  g_mutex_init (&crew->lock);
  g_cond_init (&crew->has_work);
  g_cond_init (&crew->finished);
  if (size > 1 && !hire (crew, size - 1, error))
    g_clear_pointer (&crew, prism_crew_free);
  return crew;
}

void
prism_crew_free (PrismCrew *crew)
{
  g_atomic_int_set (&crew->quit, TRUE);
  wake (crew, &crew->has_work);
  for (guint i = 0; i < crew->n_helpers; i++) {
    if (crew->helpers[i].handle)
      gst_task_pool_join (crew->pool, crew->helpers[i].handle);
  }
  if (crew->pool) {
    gst_task_pool_cleanup (crew->pool);
    gst_object_unref (crew->pool);
  }
  g_cond_clear (&crew->finished);
  g_cond_clear (&crew->has_work);
  g_mutex_clear (&crew->lock);
  g_free (crew->helpers);
  g_free (crew);
}

guint
prism_crew_size (const PrismCrew *crew)
{
  return crew->n_helpers + 1;
}

void
prism_crew_run (PrismCrew *crew, PrismSliceFunc func, gpointer job, guint n_slices)
{
  crew->func = func;
  crew->job = job;
  crew->n_slices = n_slices;
  g_atomic_int_set (&crew->unfinished, (int) n_slices);
  g_atomic_int_set (&crew->unclaimed, (int) n_slices);
  if (crew->n_helpers)
    wake (crew, &crew->has_work);

  take_slices (crew, 0);

  g_mutex_lock (&crew->lock);
  while (g_atomic_int_get (&crew->unfinished))
    g_cond_wait (&crew->finished, &crew->lock);
  g_mutex_unlock (&crew->lock);
}
