/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "expect.h"

#include <math.h>

Grid
grid_of (const Picture *picture)
{
  const PrismImage *image = &picture->image;

  return (Grid){ { picture->spec.shift_x, picture->spec.shift_y },
    { image->cosited_x, image->cosited_y }, image->interlaced };
}

double
grid_position (const Grid *grid, guint axis, guint index)
{
  const guint size = 1U << grid->shift[axis];

  if (!grid->cosited[axis])
    return index * size + (size - 1) / 2.0;
  /* On the first row of the block within its field. */
  return axis == 1 && grid->interlaced ? index / 2 * 2 * size + index % 2 : index * size;
}

/* The row or column, within one field, that gives output sample `index`. */
typedef struct {
  const double *first;
  gsize step;
  int length;
} Line;

static double
tap (const Line *line, int i)
{
  return line->first[CLAMP (i, 0, line->length - 1) * line->step];
}

static double
filter (Line line, const Grid *from, const Grid *to, guint axis, guint index)
{
  const guint fields = axis == 1 && from->interlaced ? 2 : 1, field = index % fields;
  const double origin = grid_position (from, axis, field);
  const double at = (grid_position (to, axis, index) - origin) / (fields << from->shift[axis]);
  const int before = (int) floor (at);

  /* Between two subsampled grids, only the place is specified when the site changes too. */
  if (from->shift[axis] > 0 && to->shift[axis] > from->shift[axis] &&
      from->cosited[axis] != to->cosited[axis])
    return NAN;

  /* The second field of a very short frame has no chroma of its own. */
  if (line.length > (int) field)
    line = (Line){ line.first + field * line.step, line.step * fields,
      (int) ((line.length - field + fields - 1) / fields) };

  if (to->shift[axis] > from->shift[axis] && to->cosited[axis])
    return (tap (&line, before - 1) + 2 * tap (&line, before) + tap (&line, before + 1)) / 4;
  return tap (&line, before) + (at - before) * (tap (&line, before + 1) - tap (&line, before));
}

static Samples
resample_axis (Samples in, const Grid *from, const Grid *to, guint axis, guint size)
{
  const Samples out = samples_new (axis == 0 ? size : in.width, axis == 1 ? size : in.height);

  for (guint y = 0; y < out.height; y++) {
    for (guint x = 0; x < out.width; x++) {
      const Line line = axis == 0 ? (Line){ sample (&in, 0, y), 1, (int) in.width }
                                  : (Line){ sample (&in, x, 0), in.width, (int) in.height };
      *sample (&out, x, y) = filter (line, from, to, axis, axis == 0 ? x : y);
    }
  }
  g_free (in.v);
  return out;
}

Samples
resample (Samples in, const Grid *from, const Grid *to, guint width, guint height)
{
  for (guint axis = 0; axis < 2; axis++) {
    Grid half = *to;

    if (from->shift[axis] == 0 && to->shift[axis] == 0)
      continue;
    half.shift[axis] = 1;
    const gboolean twice = to->shift[axis] == from->shift[axis] + 2;
    if (twice)
      in = resample_axis (in, from, &half, axis, ((axis == 0 ? in.width : in.height) + 1) / 2);
    in = resample_axis (in, twice ? &half : from, to, axis, axis == 0 ? width : height);
  }
  return in;
}
