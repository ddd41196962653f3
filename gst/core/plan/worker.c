/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a plan: asks each root for its rows from top to bottom, and the roots pull the rest. */
#include "worker.h"

#include "../geometry.h"
#include "planes.h"

#include <string.h>

#define CACHE_LINE 64
/* For a row's edges, and for kernels that finish their last block. */
#define ROW_MARGIN (2 * PRISM_KERNEL_BLOCK)

typedef struct {
  PrismKernelCall call; /* its outputs are where row y is */
  guint8 *buffers[PRISM_KERNEL_MAX_OUTPUTS];
  int y;
} Slot;

typedef struct {
  Slot *slots;
  PrismScratch scratch;
} NodeState;

typedef struct {
  guint first, end;
  gsize alignment_mask;
} PlaneSlice;

struct PrismWorker {
  const PrismPlan *plan;
  NodeState *states;
  GPtrArray *blocks;

  const PrismFrame *in, *out;
  PlaneSlice planes[PRISM_MAX_PLANES];
};

/* A block each, so that a sanitiser can tell them apart. */
static guint8 *
allocate (PrismWorker *worker, gsize bytes)
{
  const gsize size = 2 * CACHE_LINE + bytes + ROW_MARGIN;
  guint8 *block = g_malloc0 (size);

  g_ptr_array_add (worker->blocks, block);
  return block + 2 * CACHE_LINE - (guintptr) block % CACHE_LINE;
}

PrismWorker *
prism_worker_new (const PrismPlan *plan)
{
  const GPtrArray *nodes = plan->graph.nodes;
  PrismWorker *worker = g_new0 (PrismWorker, 1);

  worker->plan = plan;
  worker->blocks = g_ptr_array_new_with_free_func (g_free);
  worker->states = (NodeState *) allocate (worker, nodes->len * sizeof (NodeState));

  for (guint i = 0; i < nodes->len; i++) {
    const PrismNode *node = nodes->pdata[i];
    const PrismRecipe *recipe = &node->recipe;
    NodeState *state = &worker->states[i];

    state->slots = (Slot *) allocate (worker, node->n_slots * sizeof (Slot));
    if (recipe->scratch_bytes)
      state->scratch.bytes = allocate (worker, recipe->scratch_bytes);

    for (Slot *slot = state->slots; slot < state->slots + node->n_slots; slot++) {
      slot->call = (PrismKernelCall){ .params = &recipe->params, recipe->n, recipe->phase };
      for (guint port = 0; port < recipe->n_outputs; port++)
        slot->call.out[port] = slot->buffers[port] = allocate (worker, recipe->output_bytes);
    }
  }
  return worker;
}

void
prism_worker_free (PrismWorker *worker)
{
  if (worker)
    g_ptr_array_unref (worker->blocks);
  g_free (worker);
}

/* Rows that a slice makes only for their neighbours' sake belong to another thread. */
static guint8 *
bound_row (const PrismWorker *worker, const PrismBinding *binding, int y)
{
  const PlaneSlice *slice = &worker->planes[binding->plane];
  const guint row = (guint) (y * binding->row_scale + binding->row_offset);

  if (!binding->row_scale || row < slice->first || row >= slice->end)
    return NULL;
  return worker->out->data[binding->plane] + row * worker->out->stride[binding->plane];
}

static void
make_row_in_frame (PrismWorker *worker, const PrismNode *node, Slot *slot, int y)
{
  const PrismRecipe *recipe = &node->recipe;
  /* A kernel that doubles samples stores two at a time, and ORC needs its stores aligned. */
  const guint unit = prism_kernel_info (recipe->kernel_id)->output_bytes;
  const gsize unit_mask = unit == 2 || unit == 4 ? unit - 1 : 0;
  guint8 *rows[PRISM_KERNEL_MAX_OUTPUTS] = { NULL };

  for (guint port = 0; port < recipe->n_outputs; port++) {
    const PrismBinding *binding = &node->bindings[port];
    guint8 *row = rows[port] = bound_row (worker, binding, y);
    const gboolean direct =
        row && !((guintptr) row & (worker->planes[binding->plane].alignment_mask | unit_mask));

    slot->call.out[port] = direct ? row : slot->buffers[port];
  }

  recipe->run (node, worker, &slot->call, y);

  for (guint port = 0; port < recipe->n_outputs; port++) {
    const PrismImage *out = &worker->plan->out;

    if (rows[port] && rows[port] != slot->call.out[port]) {
      memcpy (rows[port], slot->call.out[port],
          prism_plane_shape (out->format, node->bindings[port].plane, out->width, 1).row_bytes);
    }
  }
}

static inline const Slot *
pull (PrismWorker *worker, const PrismNode *node, int y)
{
  Slot *slot = &worker->states[node->index].slots[y & (node->n_slots - 1)];

  if (slot->y == y)
    return slot;
  slot->y = y;

  if (node->root_shift >= 0) {
    make_row_in_frame (worker, node, slot, y);
  } else {
    slot->call.out[0] = slot->buffers[0];
    node->recipe.run (node, worker, &slot->call, y);
  }
  return slot;
}

#define FILL_EDGES(type, row, tap) \
  G_STMT_START \
  { \
    type *words = (type *) (row); \
    const int last = (tap)->width - 1; \
    const type first_word = words[0], last_word = words[last]; \
\
    if ((tap)->mirror) { \
      for (int i = 1; i <= PRISM_EDGE_SAMPLES; i++) { \
        words[-i] = words[prism_mirror (-i, last + 1)]; \
        words[last + i] = words[prism_mirror (last + i, last + 1)]; \
      } \
    } else { \
      for (int i = 0; i < PRISM_EDGE_SAMPLES; i++) \
        words[i - PRISM_EDGE_SAMPLES] = first_word; \
      for (int i = 0; i < PRISM_EDGE_SAMPLES; i++) \
        words[last + 1 + i] = last_word; \
    } \
  } \
  G_STMT_END

const guint8 *
prism_worker_read (PrismWorker *worker, const PrismTap *tap, int row)
{
  const int rows = (int) tap->node->recipe.rows;
  guint8 *data;

  if (G_UNLIKELY (row < 0 || row >= rows))
    row = tap->mirror ? prism_mirror (row, rows) : CLAMP (row, 0, rows - 1);
  data = pull (worker, tap->node, row)->call.out[tap->port];

  if (tap->edges && tap->size == 1) {
    FILL_EDGES (guint8, data, tap);
  } else if (tap->edges) {
    FILL_EDGES (guint16, data, tap);
  }
  return data + (gssize) tap->shift * tap->size;
}

void
prism_worker_read_taps (const PrismNode *node, PrismWorker *worker, PrismKernelCall *call, int y)
{
  for (guint t = 0; t < node->recipe.n_taps; t++) {
    const PrismTap *tap = &node->recipe.taps[t];

    call->in[t] = prism_worker_read (worker, tap, y * tap->row_scale + tap->row_offset);
  }
}

void
prism_run_kernel (const PrismNode *node, PrismWorker *worker, PrismKernelCall *call, int y)
{
  prism_worker_read_taps (node, worker, call, y);
  node->kernel.func (call);
}

void
prism_run_bayer_kernel (const PrismNode *node, PrismWorker *worker, PrismKernelCall *call, int y)
{
  call->phase = node->recipe.phase ^ (y & 1) << 1;
  prism_run_kernel (node, worker, call, y);
}

const PrismFrame *
prism_worker_input (const PrismWorker *worker)
{
  return worker->in;
}

const PrismFrame *
prism_worker_output (const PrismWorker *worker)
{
  return worker->out;
}

/* A turned or tiled frame makes this a wrong guess, which does no harm. */
PrismLookahead
prism_worker_lookahead (const PrismWorker *worker, int y, gboolean output)
{
  const PrismFormat *format = output ? worker->plan->out.format : worker->plan->in.format;
  const PrismFrame *frame = output ? worker->out : worker->in;
  PrismLookahead ahead;

  for (guint c = 0; c < 3; c++) {
    const PrismComponent *place = &format->components[format->components[c].depth ? c : 0];
    const guint plane = place->plane % PRISM_MAX_PLANES,
                shift = prism_component_shift_y (format, c);
    const guint bytes = place->step * prism_packing_shape (format->packing)->word_size;
    /* Upsampling reads a chroma row early. */
    const gsize row = ((guint) (y + 1) >> shift) + (output ? 0 : shift);

    ahead.rows[c] = (guintptr) frame->data[plane] + row * frame->stride[plane];
    ahead.pixel_256ths[c] = 256 * bytes >> prism_component_shift_x (format, c);
  }
  return ahead;
}

PrismScratch *
prism_worker_scratch (PrismWorker *worker, const PrismNode *node)
{
  return &worker->states[node->index].scratch;
}

static void
forget_rows (PrismWorker *worker)
{
  const GPtrArray *nodes = worker->plan->graph.nodes;

  for (guint i = 0; i < nodes->len; i++) {
    const PrismNode *node = nodes->pdata[i];

    worker->states[i].scratch.tag = -1;
    for (guint slot = 0; slot < node->n_slots; slot++)
      worker->states[i].slots[slot].y = -1;
  }
}

static void
write_palette (const PrismWorker *worker)
{
  if (worker->plan->keeps_coding)
    memcpy (worker->out->data[1], worker->in->data[1], PRISM_PALETTE_SIZE);
  else
    prism_palette_fill (worker->out->data[1]);
}

void
prism_worker_run (
    PrismWorker *worker, const PrismFrame *in, const PrismFrame *out, guint slice, guint n_slices)
{
  const PrismImage *image = &worker->plan->out;
  const GPtrArray *roots = worker->plan->graph.roots;
  const guint shift = image->format->chroma_shift_y;
  const guint64 blocks = prism_shift_up (image->height, shift);
  const guint first = (guint) (blocks * slice / n_slices) << shift;
  const guint end = MIN ((guint) (blocks * (slice + 1) / n_slices) << shift, image->height);

  worker->in = in;
  worker->out = out;
  forget_rows (worker);
  for (guint plane = 0; plane < PRISM_MAX_PLANES; plane++) {
    worker->planes[plane] = (PlaneSlice){ prism_plane_rows (image->format, plane, first),
      prism_plane_rows (image->format, plane, end),
      prism_plane_alignment (image->format, plane) - 1 };
  }
  if (image->format->family == PRISM_FAMILY_PALETTE && slice == 0)
    write_palette (worker);

  /* A subsampled row comes after the last luma row of its block, whose inputs it shares. */
  for (guint y = first; y < end; y++) {
    for (guint i = 0; i < roots->len; i++) {
      const PrismNode *root = roots->pdata[i];

      if ((y + 1) >> root->root_shift != y >> root->root_shift || y + 1 == end)
        pull (worker, root, (int) (y >> root->root_shift));
    }
  }
}
