/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Commits the fault that GST_CHECKS names, to prove that the checker for it is at work. */
#include <gst/check/gstcheck.h>

static volatile int shared = G_MAXINT;

static gpointer
write_shared (gpointer data)
{
  shared = 1;
  return NULL;
}

GST_START_TEST (overflow)
{
  g_autofree guint8 *bytes = g_malloc0 (G_MAXINT - shared + 1);

  shared = bytes[1];
}
GST_END_TEST

GST_START_TEST (undefined)
{
  shared++;
}
GST_END_TEST

GST_START_TEST (lost_memory)
{
  for (guint i = 0; i < 8; i++)
    fail_unless (g_string_new ("lost"));
}
GST_END_TEST

/* The pointer is kept, so that only GStreamer's tracer can tell. */
GST_START_TEST (kept_buffer)
{
  static GstBuffer *kept;

  kept = gst_buffer_new ();
  fail_unless (kept);
}
GST_END_TEST

GST_START_TEST (race)
{
  GThread *thread = g_thread_new (NULL, write_shared, NULL);

  /* Nothing orders the two writes; the pause only keeps them from being too close to notice. */
  g_usleep (G_USEC_PER_SEC / 10);
  write_shared (NULL);
  g_thread_join (thread);
}
GST_END_TEST

static Suite *
canary_suite (void)
{
  Suite *suite = suite_create ("canary");
  TCase *cases = tcase_create ("faults");

  suite_add_tcase (suite, cases);
  tcase_add_test (cases, overflow);
  tcase_add_test (cases, undefined);
  tcase_add_test (cases, lost_memory);
  tcase_add_test (cases, kept_buffer);
  tcase_add_test (cases, race);
  return suite;
}

GST_CHECK_MAIN (canary)
