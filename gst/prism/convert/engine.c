/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "engine.h"

#include "core/mapping/caps-format.h"
#include "core/mapping/video-buffer.h"
#include "crew.h"
#include "debug.h"

/* More slices than threads even out a late start; each costs a few rows of context. */
#define SLICES_PER_THREAD 4
#define MIN_SLICE_ROWS 64

typedef struct {
  PrismPlan *plan;
  PrismWorker *workers[PRISM_MAX_THREADS];
} Conversion;

struct PrismEngine {
  PrismVideoInfo in;
  PrismVideoInfo out;
  Conversion usual;
  Conversion woven; /* for the interlaced frames of a mixed stream */
  PrismCrew *crew;
  guint n_slices;
};

typedef struct {
  const Conversion *conversion;
  PrismMappedFrame in;
  PrismMappedFrame out;
} Job;

static void
clear_conversion (Conversion *conversion)
{
  for (guint i = 0; i < PRISM_MAX_THREADS; i++)
    g_clear_pointer (&conversion->workers[i], prism_worker_free);
  g_clear_pointer (&conversion->plan, prism_plan_free);
}

PrismEngine *
prism_engine_new (void)
{
  return g_new0 (PrismEngine, 1);
}

void
prism_engine_free (PrismEngine *engine)
{
  g_clear_pointer (&engine->crew, prism_crew_free);
  clear_conversion (&engine->usual);
  clear_conversion (&engine->woven);
  g_free (engine);
}

static gboolean
make_plan (const PrismEngine *engine, Conversion *conversion, gboolean interlaced,
    const PrismOptions *options, GError **error)
{
  PrismImage in = engine->in.image, out = engine->out.image;

  in.interlaced = out.interlaced = interlaced;
  conversion->plan = prism_plan_new (&in, &out, options, error);
  return conversion->plan != NULL;
}

static gboolean
make_threads (PrismEngine *engine, guint n_threads, GError **error)
{
  const guint rows = engine->out.image.height;

  if (n_threads == 0)
    n_threads = MIN (prism_plan_useful_threads (engine->usual.plan), g_get_num_processors ());
  n_threads =
      prism_engine_is_identity (engine) ? 1 : MIN (n_threads, MIN (rows, PRISM_MAX_THREADS));
  engine->n_slices = n_threads == 1
      ? 1
      : n_threads * CLAMP (rows / MIN_SLICE_ROWS / n_threads, 1, SLICES_PER_THREAD);

  for (guint i = 0; i < n_threads; i++) {
    engine->usual.workers[i] = prism_worker_new (engine->usual.plan);
    if (engine->woven.plan)
      engine->woven.workers[i] = prism_worker_new (engine->woven.plan);
  }
  if (engine->crew && prism_crew_size (engine->crew) != n_threads)
    g_clear_pointer (&engine->crew, prism_crew_free);
  if (!engine->crew)
    engine->crew = prism_crew_new (n_threads, error);
  return engine->crew != NULL;
}

static void
log_plan (const PrismEngine *engine, GstElement *owner)
{
  g_autofree char *stages = NULL;

  if (gst_debug_category_get_threshold (GST_CAT_DEFAULT) < GST_LEVEL_INFO)
    return;
  stages = g_strchomp (prism_plan_describe (engine->usual.plan));
  GST_INFO_OBJECT (owner, "%s %ux%u to %s, threads: %u, plan:\n%s",
      prism_format_caps_name (engine->in.image.format), engine->in.image.width,
      engine->in.image.height, prism_format_caps_name (engine->out.image.format),
      prism_crew_size (engine->crew), prism_engine_is_identity (engine) ? "passthrough" : stages);
}

gboolean
prism_engine_configure (PrismEngine *engine, GstElement *owner, const PrismVideoInfo *in,
    const PrismVideoInfo *out, const PrismOptions *options, guint n_threads, GError **error)
{
  clear_conversion (&engine->usual);
  clear_conversion (&engine->woven);
  engine->in = *in;
  engine->out = *out;

  if (!make_plan (engine, &engine->usual, in->image.interlaced, options, error))
    return FALSE;
  if (in->interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED &&
      !make_plan (engine, &engine->woven, TRUE, options, error))
    return FALSE;
  if (!make_threads (engine, n_threads, error))
    return FALSE;
  log_plan (engine, owner);
  return TRUE;
}

gboolean
prism_engine_is_identity (const PrismEngine *engine)
{
  return prism_plan_is_identity (engine->usual.plan) &&
      engine->in.video_format == engine->out.video_format &&
      prism_video_info_has_layout (&engine->in, &engine->out.layout);
}

static void
run_slice (gpointer data, guint thread, guint slice, guint n_slices)
{
  const Job *job = data;

  prism_worker_run (
      job->conversion->workers[thread], &job->in.frame, &job->out.frame, slice, n_slices);
}

gboolean
prism_engine_run (PrismEngine *engine, GstBuffer *in, GstBuffer *out, GError **error)
{
  const gboolean woven =
      engine->woven.plan && GST_BUFFER_FLAG_IS_SET (in, GST_VIDEO_BUFFER_FLAG_INTERLACED);
  gboolean mapped;
  Job job;

  job.conversion = woven ? &engine->woven : &engine->usual;
  if (!prism_buffer_map (&job.in, in, &engine->in, GST_MAP_READ, error))
    return FALSE;
  mapped = prism_buffer_map (&job.out, out, &engine->out, GST_MAP_WRITE, error);
  if (mapped) {
    prism_crew_run (engine->crew, run_slice, &job, engine->n_slices);
    prism_buffer_unmap (&job.out);
  }
  prism_buffer_unmap (&job.in);
  return mapped;
}
