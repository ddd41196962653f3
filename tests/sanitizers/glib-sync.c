/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells ThreadSanitizer of GLib's locks and thread pools, which rest on futexes that it cannot see.
 * Linked into a program, these take the place of GLib's functions for every library and plugin. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glib.h>
#include <sanitizer/tsan_interface.h>

#define OVERRIDE __attribute__ ((visibility ("default"), no_sanitize ("thread")))

/* The function that this one hides. */
#define REAL(name) \
  ({ \
    static __typeof__ (name) *real; \
    if (!real) \
      real = (__typeof__ (name) *) dlsym (RTLD_NEXT, #name); \
    real; \
  })

OVERRIDE void
g_mutex_lock (GMutex *mutex)
{
  REAL (g_mutex_lock) (mutex);
  __tsan_acquire (mutex);
}

OVERRIDE gboolean
g_mutex_trylock (GMutex *mutex)
{
  const gboolean locked = REAL (g_mutex_trylock) (mutex);

  if (locked)
    __tsan_acquire (mutex);
  return locked;
}

OVERRIDE void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_mutex_unlock) (mutex);
}

OVERRIDE void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_cond_wait) (cond, mutex);
  __tsan_acquire (mutex);
}

OVERRIDE gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  gboolean signalled;

  __tsan_release (mutex);
  signalled = REAL (g_cond_wait_until) (cond, mutex, end_time);
  __tsan_acquire (mutex);
  return signalled;
}

#undef g_once_init_enter
#undef g_once_init_leave

OVERRIDE gboolean
g_once_init_enter (volatile void *location)
{
  const gboolean first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((void *) location);
  return first;
}

OVERRIDE void
g_once_init_leave (volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  REAL (g_once_init_leave) (location, result);
}

typedef struct {
  GFunc func;
  gpointer user_data;
} PoolTarget;

__attribute__ ((no_sanitize ("thread"))) static void
run_in_pool (gpointer task, gpointer data)
{
  const PoolTarget *target = data;

  __tsan_acquire (task);
  target->func (task, target->user_data);
}

/* The target is never freed: a pool's threads may outlive it, and leaks are not sought here. */
OVERRIDE GThreadPool *
g_thread_pool_new (
    GFunc func, gpointer user_data, gint max_threads, gboolean exclusive, GError **error)
{
  PoolTarget *target = g_new (PoolTarget, 1);

  *target = (PoolTarget){ func, user_data };
  return REAL (g_thread_pool_new) (run_in_pool, target, max_threads, exclusive, error);
}

OVERRIDE gboolean
g_thread_pool_push (GThreadPool *pool, gpointer task, GError **error)
{
  __tsan_release (task);
  return REAL (g_thread_pool_push) (pool, task, error);
}
