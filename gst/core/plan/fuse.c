/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recognises the graphs that a fused kernel computes bit for bit, and puts the kernel in their
 * place. It matches nodes rather than formats, so that any option which changes the arithmetic
 * also prevents the match. */
#include "../geometry.h"
#include "picture.h"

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
  how->pixel_bytes = step;
  how->lead = MIN (offsets[0], offsets[2]);
  return (step == 3 || step == 4) && offsets[1] == how->lead + 1 &&
      MAX (offsets[0], offsets[2]) == how->lead + 2;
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

/* Luma that is bytes, or a field of 16-bit words: one of which is a byte of packed 4:2:2. */
static PrismStream
match_luma (PrismStream luma, PrismKernelParams *params)
{
  params->fusion.layout = PRISM_YUV_LUMA_FIRST;
  params->field = (PrismField){ 0, 16 };
  if (prism_stream_is (luma, PRISM_KERNEL_GET_16)) {
    params->field = luma.node->recipe.params.field;
    return input (luma, 0);
  }
  if (prism_stream_is (luma, PRISM_KERNEL_SPLIT_WIDEN)) {
    params->field =
        (PrismField){ (luma.port == 0) == (G_BYTE_ORDER == G_LITTLE_ENDIAN) ? 8 : 0, 8 };
    return input (luma, 0);
  }
  if (prism_stream_is (luma, PRISM_KERNEL_WIDEN)) {
    params->fusion.layout = PRISM_YUV_PLANAR;
    return input (luma, 0);
  }
  return luma;
}

static gboolean
fuse_yuv_to_rgb (const PrismJob *job, const PrismStream components[])
{
  const PrismComponent *places = job->out->format->components;
  const guint offsets[3] = { places[0].offset, places[1].offset, places[2].offset };
  const gboolean blue_first = offsets[2] < offsets[0];
  const PrismStream green = components[1];
  PrismRecipe recipe = prism_recipe (PRISM_KERNEL_YUV_TO_RGB, job->out->width, job->out->height);
  PrismKernelParams *params = &recipe.params;
  PrismKernelId upsampler;

  if (job->out->format->family != PRISM_FAMILY_RGB || !is_opaque (components[PRISM_ALPHA]) ||
      !match_pixel (offsets, places[0].step, &params->fusion) ||
      !prism_stream_is (green, PRISM_KERNEL_FIXED_DOT3))
    return FALSE;

  params->fusion.cosited = prism_stream_is (input (green, 1), PRISM_KERNEL_UP_COSITED);
  upsampler = params->fusion.cosited ? PRISM_KERNEL_UP_COSITED : PRISM_KERNEL_UP_CENTRED;
  params->fixed[1] = green.node->recipe.params.fixed[0];
  prism_recipe_add (&recipe, prism_tap (job->graph, match_luma (input (green, 0), params)));

  /* Blue goes with Cb, which is green's input 1, and red with Cr. */
  for (guint side = 0; side < 2; side++) {
    const gboolean blue = blue_first == (side == 0);
    const PrismStream channel = components[blue ? 2 : 0], chroma = input (green, blue ? 1 : 2);
    const PrismFixedRow *row;

    if (!prism_stream_is (channel, PRISM_KERNEL_FIXED_DOT2) ||
        !prism_stream_is (chroma, upsampler) ||
        !prism_stream_equal (input (channel, 0), input (green, 0)) ||
        !prism_stream_equal (input (channel, 1), chroma))
      return FALSE;

    row = channel.node->recipe.params.fixed;
    if (row->offset != params->fixed[1].offset || row->weights[0] != params->fixed[1].weights[0])
      return FALSE;
    params->fixed[side ? 2 : 0] =
        (PrismFixedRow){ { row->weights[0], row->weights[1], row->weights[1] }, row->offset };
    params->fixed[1].weights[1 + side] = green.node->recipe.params.fixed[0].weights[blue ? 1 : 2];
    prism_recipe_add (&recipe, chroma.node->recipe.taps[0]);
  }
  return add_fused_plane (job, &recipe);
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
  return prism_row_map_halves (&rows.node->recipe.map) && rows.node->recipe.map.first[0] > 0 &&
      prism_stream_equal (found.rows, wanted.rows) && found.offset == wanted.offset;
}

static gboolean
match_yuv_layout (const PrismFormat *format, PrismFusion *how)
{
  const guint n_planes = prism_format_n_planes (format);

  how->two_rows = format->chroma_shift_y == 1;
  if (n_planes == 1)
    how->layout = format->components[0].offset ? PRISM_YUV_CHROMA_FIRST : PRISM_YUV_LUMA_FIRST;
  else
    how->layout = n_planes == 2 ? PRISM_YUV_SEMI_PLANAR : PRISM_YUV_PLANAR;
  return format->family == PRISM_FAMILY_YUV && format->chroma_shift_x == 1 &&
      !prism_format_has_alpha (format);
}

static gboolean
fuse_rgb_to_yuv (const PrismJob *job, const PrismStream components[])
{
  const PrismFormat *format = job->out->format;
  const PrismComponent *cb = &format->components[1], *cr = &format->components[2];
  const gboolean cr_first = cr->plane < cb->plane || cr->offset < cb->offset;
  const guint shift = format->chroma_shift_y, n_planes = prism_format_n_planes (format);
  const int rows = 1 << shift;
  const PrismBinding bindings[] = { { 0, rows, 0 }, { 1, n_planes > 1, 0 }, { 2, n_planes > 2, 0 },
    { 0, shift ? rows : 0, 1 } };
  PrismRecipe recipe = prism_recipe (
      PRISM_KERNEL_RGB_TO_YUV, job->out->width, prism_shift_up (job->out->height, shift));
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
  for (int row = 0; row < rows; row++) {
    PrismTap tap = prism_tap (job->graph, bytes[0].rows);

    tap.row_scale = rows;
    tap.row_offset = row;
    prism_recipe_add (&recipe, tap);
  }
  recipe.span = (guint) rows;
  recipe.output_bytes = 2 * (job->out->width + 1);
  return add_fused (job, &recipe, bindings, shift);
}

gboolean
prism_fuse (const PrismJob *job, const PrismStream components[PRISM_MAX_COMPONENTS])
{
  return has_plain_bytes (job->out->format) && job->out->format->components[2].depth &&
      (fuse_shuffle (job, components) || fuse_yuv_to_rgb (job, components) ||
          fuse_rgb_to_yuv (job, components));
}
