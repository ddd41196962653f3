/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the plan for a pair of caps on buffers, with its threads. */
#pragma once

#include "core/mapping/video-info.h"
#include "core/plan.h"

#define PRISM_MAX_THREADS 64

typedef struct PrismEngine PrismEngine;

PrismEngine *prism_engine_new (void);
void prism_engine_free (PrismEngine *engine);

/* Replaces the conversion, and logs its plan for `owner`. `n_threads` 0 is automatic. After a
 * failure the engine must be configured again before it runs. */
gboolean prism_engine_configure (PrismEngine *engine, GstElement *owner, const PrismVideoInfo *in,
    const PrismVideoInfo *out, const PrismOptions *options, guint n_threads, GError **error);

/* Whether an input buffer is a valid output buffer as it is. */
gboolean prism_engine_is_identity (const PrismEngine *engine);

gboolean prism_engine_run (PrismEngine *engine, GstBuffer *in, GstBuffer *out, GError **error);
