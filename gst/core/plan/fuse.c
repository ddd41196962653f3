/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recognises the graphs that a fused kernel computes bit for bit, and puts the kernel in their
 * place. It matches nodes rather than formats, so that any option which changes the arithmetic
 * also prevents the match. */
#include "../geometry.h"
#include "picture.h"
#include "worker.h"

/* Byte `offset` of every `step` bytes of `rows`. */
typedef struct {
  PrismStream rows;
  guint offset;
  guint step;
} Bytes;

static PrismStream
input (PrismStream stream, guint tap)
{
  return prism_stream_of_tap (&stream.node->recipe.taps[tap]);
}

static gboolean
splits_bytes (PrismStream stream)
{
  return prism_stream_is (stream, PRISM_KERNEL_SPLIT2_8) ||
      prism_stream_is (stream, PRISM_KERNEL_SPLIT3_8) ||
      prism_stream_is (stream, PRISM_KERNEL_SPLIT_WIDEN) ||
      prism_stream_is (stream, PRISM_KERNEL_BLEND_SPLIT_WIDEN);
}

/* Goes back through one step that picks or widens bytes, and any plain splits before it. */
static Bytes
trace_bytes (PrismStream stream)
{
  Bytes bytes = { stream, 0, 1 };

  if (prism_stream_is (stream, PRISM_KERNEL_WIDEN) ||
      prism_stream_is (stream, PRISM_KERNEL_BLEND_WIDEN))
    bytes.rows = input (stream, 0);
  while (splits_bytes (bytes.rows) && !bytes.rows.node->recipe.taps[0].edges) {
    const guint count = bytes.rows.node->recipe.n_outputs;

    bytes = (Bytes){ input (bytes.rows, 0), bytes.offset * count + bytes.rows.port,
      bytes.step * count };
  }
  return bytes;
}

static gboolean
is_widened (PrismStream stream)
{
  return prism_stream_is (stream, PRISM_KERNEL_WIDEN) ||
      prism_stream_is (stream, PRISM_KERNEL_SPLIT_WIDEN);
}

static gboolean
is_opaque (PrismStream alpha)
{
  return !alpha.width || (!alpha.node && alpha.value >= 0xff00);
}

static gboolean
has_plain_bytes (const PrismFormat *format)
{
  return format->packing == PRISM_PACKING_8 && !format->tiling && prism_format_depth (format) == 8;
}

/* Whether the three channels are neighbours in a pixel of 3 or 4 bytes, with the second in the
 * middle. Says how many bytes lead up to them. */
static gboolean
match_pixel (const guint offsets[3], guint step, PrismFusion *how)
{
  how->pixel_bytes = (guint16) step;
  how->lead = (guint16) MIN (offsets[0], offsets[2]);
  return (step == 3 || step == 4) && offsets[1] == how->lead + 1U &&
      MAX (offsets[0], offsets[2]) == how->lead + 2U;
}

static gboolean
add_fused (
    const PrismJob *job, const PrismRecipe *recipe, const PrismBinding bindings[], guint shift)
{
  PrismNode *node;

  if (!prism_kernel_find (recipe->kernel_id, job->graph->tier, (guint) recipe->n).func)
    return FALSE;

  job->graph->stage = "fused";
  node = prism_graph_add (job->graph, recipe);
  for (guint port = 0; port < recipe->n_outputs; port++)
    node->bindings[port] = bindings[port];
  prism_graph_add_root (job->graph, node, shift);
  return TRUE;
}

static gboolean
add_fused_plane (const PrismJob *job, PrismRecipe *recipe)
{
  recipe->output_bytes = prism_plane_words (job->out->format, 0, job->out->width);
  return add_fused (job, recipe, &(PrismBinding){ 0, 1, 0 }, 0);
}

/* Every byte of a packed output is a byte of the same group of the input, or 0xff. */
static gboolean
fuse_shuffle (const PrismJob *job, const PrismStream components[])
{
  const PrismFormat *format = job->out->format;
  const guint out_bytes = format->components[1].step;
  const Bytes chroma = trace_bytes (components[1]);
  PrismShuffle shuffle = { { 0xff, 0xff, 0xff, 0xff }, (guint16) chroma.step, (guint16) out_bytes };
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_SHUFFLE, components[1].width, job->out->height);

  if (prism_format_n_planes (format) > 1 || out_bytes < 3 || chroma.step < 3 || chroma.step > 4 ||
      job->out->width % (1U << format->chroma_shift_x))
    return FALSE;

  for (guint c = 0; c < PRISM_MAX_COMPONENTS; c++) {
    const PrismComponent *place = &format->components[c];
    const Bytes bytes = trace_bytes (components[c]);

    if (c == PRISM_ALPHA && is_opaque (components[c]))
      continue;
    if (!prism_stream_equal (bytes.rows, chroma.rows) ||
        bytes.step * out_bytes != chroma.step * place->step)
      return FALSE;
    for (guint k = 0; k < out_bytes / place->step; k++)
      shuffle.sources[place->offset + k * place->step] = (guint8) (bytes.offset + k * bytes.step);
  }

  recipe.params.shuffle = shuffle;
  prism_recipe_add (&recipe, prism_tap (job->graph, chroma.rows));
  return add_fused_plane (job, &recipe);
}

/* Finds luma and the two chroma rows, in the order of the channels that they feed, and the rows of
 * the matrix. */
static gboolean
match_rgb_sums (const PrismJob *job, const PrismStream components[], PrismKernelParams *params,
    PrismStream yuv[3])
{
  const PrismComponent *places = job->out->format->components;
  const guint offsets[3] = { places[0].offset, places[1].offset, places[2].offset };
  const gboolean blue_first = offsets[2] < offsets[0];
  const PrismStream green = components[1];

  if (job->out->format->family != PRISM_FAMILY_RGB || !is_opaque (components[PRISM_ALPHA]) ||
      !match_pixel (offsets, places[0].step, &params->fusion) ||
      !prism_stream_is (green, PRISM_KERNEL_FIXED_DOT3))
    return FALSE;

  yuv[0] = input (green, 0);
  params->fixed[1] = green.node->recipe.params.fixed[0];

  /* Blue goes with Cb, which is green's input 1, and red with Cr. */
  for (guint side = 0; side < 2; side++) {
    const gboolean blue = blue_first == (side == 0);
    const PrismStream channel = components[blue ? 2 : 0];
    const PrismFixedRow *row;

    yuv[1 + side] = input (green, blue ? 1 : 2);
    if (!prism_stream_is (channel, PRISM_KERNEL_FIXED_DOT2) ||
        !prism_stream_equal (input (channel, 0), yuv[0]) ||
        !prism_stream_equal (input (channel, 1), yuv[1 + side]))
      return FALSE;

    row = channel.node->recipe.params.fixed;
    if (row->offset != params->fixed[1].offset || row->weights[0] != params->fixed[1].weights[0])
      return FALSE;
    params->fixed[side ? 2 : 0] =
        (PrismFixedRow){ { row->weights[0], row->weights[1], row->weights[1] }, row->offset };
    params->fixed[1].weights[1 + side] = green.node->recipe.params.fixed[0].weights[blue ? 1 : 2];
  }
  return TRUE;
}

static gboolean
is_row_blend (PrismStream stream)
{
  return stream.node->recipe.run == prism_run_row_blend && !stream.node->recipe.phase;
}

static void
take_row_map (PrismRecipe *recipe, PrismStream blend)
{
  recipe->map = blend.node->recipe.map;
  recipe->span = blend.node->recipe.span;
}

/* Chroma in two planes, or as the members of one's pairs. */
static void
read_planes (const PrismJob *job, PrismRecipe *recipe, PrismStream luma,
    const PrismStream chroma[2], gboolean pairs)
{
  recipe->params.fusion.layout = pairs ? PRISM_YUV_SEMI_PLANAR : PRISM_YUV_PLANAR;
  prism_recipe_add (recipe, prism_tap (job->graph, luma));
  for (guint k = 0; k < (pairs ? 1U : 2U); k++)
    prism_recipe_add (recipe, prism_tap (job->graph, chroma[k]));
}

static gboolean
read_bytes (const PrismJob *job, PrismRecipe *recipe, PrismStream luma, const PrismStream chroma[2])
{
  const Bytes y = trace_bytes (luma), first = trace_bytes (chroma[0]),
              second = trace_bytes (chroma[1]);
  const gboolean blended = is_row_blend (chroma[0]),
                 together = prism_stream_equal (first.rows, second.rows);
  PrismFusion *how = &recipe->params.fusion;

  if (!is_widened (luma) || !(blended ? first.rows.size == 1 : is_widened (chroma[0])))
    return FALSE;

  how->swapped = first.offset > second.offset;
  if (y.step == 2 && first.step == 4 && together && !blended &&
      prism_stream_equal (y.rows, first.rows)) {
    how->layout = PRISM_YUV_PACKED;
    how->chroma_first = (guint16) y.offset;
    recipe->run = prism_run_kernel;
    prism_recipe_add (recipe, prism_tap (job->graph, y.rows));
    return TRUE;
  }
  if (y.step != 1 || first.step != (together ? 2 : 1))
    return FALSE;

  if (blended)
    take_row_map (recipe, chroma[0]);
  read_planes (job, recipe, y.rows, (PrismStream[]){ first.rows, second.rows }, together);
  return TRUE;
}

/* This one cannot fail: at worst it reads the samples that the other nodes make. */
static void
read_words (
    const PrismJob *job, PrismRecipe *recipe, PrismStream luma, const PrismStream samples[2])
{
  const PrismRowMap *map = &samples[0].node->recipe.map;
  const gboolean blended = is_row_blend (samples[0]) && !map->interlaced &&
      map->first[0] % 64 == 0 && map->step % 64 == 0;
  PrismStream chroma[2];
  gboolean pairs;

  recipe->params.fusion.deep = TRUE;
  recipe->params.field = (PrismField){ 0, 16 };
  for (guint k = 0; k < 2; k++)
    chroma[k] = blended ? input (samples[k], 0) : samples[k];
  if (!prism_stream_is (luma, PRISM_KERNEL_GET_16) ||
      !prism_stream_is (chroma[0], PRISM_KERNEL_GET_16)) {
    read_planes (job, recipe, luma, samples, FALSE);
    return;
  }

  if (blended)
    take_row_map (recipe, samples[0]);
  recipe->params.field = luma.node->recipe.params.field;
  for (guint k = 0; k < 2; k++)
    chroma[k] = input (chroma[k], 0);
  pairs = prism_stream_is (chroma[0], PRISM_KERNEL_SPLIT2_16) && chroma[0].node == chroma[1].node;
  recipe->params.fusion.swapped = (guint16) chroma[0].port;
  if (pairs)
    chroma[0] = input (chroma[0], 0);
  read_planes (job, recipe, input (luma, 0), chroma, pairs);
}

static gboolean
fuse_subsampled_to_rgb (
    const PrismJob *job, const PrismKernelParams *params, const PrismStream yuv[3])
{
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_YUV_TO_RGB, job->out->width, job->out->height);
  const gboolean cosited = prism_stream_is (yuv[1], PRISM_KERNEL_UP_COSITED);
  PrismStream chroma[2];

  for (guint k = 0; k < 2; k++) {
    if (!prism_stream_is (yuv[1 + k], cosited ? PRISM_KERNEL_UP_COSITED : PRISM_KERNEL_UP_CENTRED))
      return FALSE;
    chroma[k] = input (yuv[1 + k], 0);
  }
  /* The kernel repeats the edge from the last sample that a pixel belongs to. */
  if (chroma[0].width != prism_shift_up (job->out->width, 1))
    return FALSE;

  recipe.params = *params;
  recipe.params.fusion.cosited = (guint16) cosited;
  recipe.run = prism_run_row_blend;
  recipe.map.step = PRISM_WHOLE_ROW;
  if (!read_bytes (job, &recipe, yuv[0], chroma))
    read_words (job, &recipe, yuv[0], chroma);
  return add_fused_plane (job, &recipe);
}

static gboolean
fuse_yuv_to_rgb (const PrismJob *job, const PrismStream components[])
{
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_YUV444_TO_RGB, job->out->width, job->out->height);
  PrismStream yuv[3];

  if (!match_rgb_sums (job, components, &recipe.params, yuv))
    return FALSE;
  if (fuse_subsampled_to_rgb (job, &recipe.params, yuv))
    return TRUE;
  /* An override of the plain sums is quicker than ORC's fused program. */
  if (components[1].node->kernel.tier > PRISM_TIER_ORC)
    return FALSE;

  recipe.params.fusion.deep = !prism_stream_is (yuv[0], PRISM_KERNEL_WIDEN);
  if (!recipe.params.fusion.deep)
    yuv[0] = input (yuv[0], 0);
  for (guint k = 0; k < 3; k++)
    prism_recipe_add (&recipe, prism_tap (job->graph, yuv[k]));
  return add_fused_plane (job, &recipe);
}

/* Whether row y is the mean of rows 2 y and 2 y + 1. */
static gboolean
averages_own_rows (PrismStream stream)
{
  const PrismRowMap *map = &stream.node->recipe.map;

  return prism_row_map_halves (map) && map->step == 2 * PRISM_WHOLE_ROW &&
      map->first[0] == PRISM_WHOLE_ROW / 2;
}

/* Whether `chroma` is `pixels` halved in width and, for two rows, in height by their mean. */
static gboolean
is_subsampled (PrismStream chroma, PrismStream pixels, PrismFusion how)
{
  const Bytes wanted = trace_bytes (pixels);
  PrismStream rows;
  Bytes found;

  if (!prism_stream_is (
          chroma, how.cosited ? PRISM_KERNEL_DOWN_COSITED : PRISM_KERNEL_DOWN_CENTRED))
    return FALSE;
  rows = input (chroma, 0);
  if (!how.two_rows)
    return prism_stream_equal (rows, pixels);

  found = trace_bytes (rows);
  return averages_own_rows (rows) && prism_stream_equal (found.rows, wanted.rows) &&
      found.offset == wanted.offset;
}

static gboolean
match_yuv_layout (const PrismFormat *format, PrismFusion *how)
{
  static const PrismYuvLayout layouts[] = { PRISM_YUV_PACKED, PRISM_YUV_SEMI_PLANAR,
    PRISM_YUV_PLANAR };
  const guint n_planes = prism_format_n_planes (format);

  how->two_rows = format->chroma_shift_y == 1;
  how->layout = layouts[MIN (n_planes, 3) - 1];
  how->chroma_first = format->components[0].offset;
  return format->family == PRISM_FAMILY_YUV && format->chroma_shift_x == 1 &&
      !prism_format_has_alpha (format);
}

static gboolean
has_cr_first (const PrismFormat *format)
{
  const PrismComponent *cb = &format->components[1], *cr = &format->components[2];

  return cr->plane < cb->plane || cr->offset < cb->offset;
}

/* For a kernel that makes every plane from the one or two rows of `pixels` in a chroma row. */
static gboolean
add_fused_planes (const PrismJob *job, PrismRecipe *recipe, PrismStream pixels)
{
  const guint shift = job->out->format->chroma_shift_y,
              n_planes = prism_format_n_planes (job->out->format);
  const int rows = 1 << shift;
  const PrismBinding bindings[] = { { 0, rows, 0 }, { 1, n_planes > 1, 0 }, { 2, n_planes > 2, 0 },
    { 0, shift ? rows : 0, 1 } };

  for (int row = 0; row < rows; row++) {
    PrismTap tap = prism_tap (job->graph, pixels);

    tap.row_scale = rows;
    tap.row_offset = row;
    prism_recipe_add (recipe, tap);
  }
  recipe->rows = prism_shift_up (job->out->height, shift);
  recipe->span = (guint) rows;
  recipe->output_bytes = 2 * (job->out->width + 1);
  return add_fused (job, recipe, bindings, shift);
}

static gboolean
fuse_rgb_to_yuv (const PrismJob *job, const PrismStream components[])
{
  const PrismFormat *format = job->out->format;
  const gboolean cr_first = has_cr_first (format);
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_RGB_TO_YUV, job->out->width, 0);
  PrismFusion *how = &recipe.params.fusion;
  Bytes bytes[3];
  guint offsets[3];

  for (guint c = 0; c < 3; c++) {
    if (!prism_stream_is (components[c], PRISM_KERNEL_FIXED_DOT3))
      return FALSE;
  }
  if (!match_yuv_layout (format, how))
    return FALSE;
  how->cosited = prism_stream_is (input (components[1], 0), PRISM_KERNEL_DOWN_COSITED);

  for (guint k = 0; k < 3; k++) {
    const PrismStream pixels = input (components[0], k);

    bytes[k] = trace_bytes (pixels);
    offsets[k] = bytes[k].offset;
    if (!is_widened (pixels) || !prism_stream_equal (bytes[k].rows, bytes[0].rows) ||
        !is_subsampled (input (components[1], k), pixels, *how) ||
        !is_subsampled (input (components[2], k), pixels, *how))
      return FALSE;
  }
  if (!match_pixel (offsets, bytes[0].step, how))
    return FALSE;

  for (guint c = 0; c < 3; c++) {
    const PrismFixedRow *row = components[c].node->recipe.params.fixed;
    PrismFixedRow *sorted = &recipe.params.fixed[c && cr_first ? 3 - c : c];

    sorted->offset = row->offset;
    for (guint k = 0; k < 3; k++)
      sorted->weights[offsets[k] - how->lead] = row->weights[k];
  }
  return add_fused_planes (job, &recipe, bytes[0].rows);
}

/* Packed 4:2:2 to 4:2:0, where only the chroma rows change, by their mean. */
static gboolean
fuse_split_422 (const PrismJob *job, const PrismStream components[])
{
  const Bytes luma = trace_bytes (components[0]);
  const Bytes cb = trace_bytes (components[1]), cr = trace_bytes (components[2]);
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_SPLIT_422, job->out->width / 2, 0);
  PrismFusion *how = &recipe.params.fusion;
  Bytes pairs;

  if (job->out->width % 2 || !match_yuv_layout (job->out->format, how) || !how->two_rows ||
      luma.step != 2 || cb.step != 2 || !prism_stream_equal (cb.rows, cr.rows) ||
      !prism_stream_is (cb.rows, PRISM_KERNEL_AVERAGE_8) || !averages_own_rows (cb.rows))
    return FALSE;

  pairs = trace_bytes (input (cb.rows, 0));
  how->chroma_first = (guint16) luma.offset;
  how->swapped = (cr.offset < cb.offset) != has_cr_first (job->out->format);
  return pairs.step == 2 && prism_stream_equal (pairs.rows, luma.rows) &&
      add_fused_planes (job, &recipe, luma.rows);
}

gboolean
prism_fuse (const PrismJob *job, const PrismStream components[PRISM_MAX_COMPONENTS])
{
  return has_plain_bytes (job->out->format) && job->out->format->components[2].depth &&
      (fuse_shuffle (job, components) || fuse_yuv_to_rgb (job, components) ||
          fuse_rgb_to_yuv (job, components) || fuse_split_422 (job, components));
}
