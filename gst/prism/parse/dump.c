/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "dump.h"

#include "core/error.h"
#include "core/mapping/caps-color.h"
#include "core/mapping/v4l2-color.h"
#include "dump-planes.h"

static gboolean
is_given (const char *text)
{
  return text && *text;
}

static gboolean
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, PRISM_ERROR, PRISM_ERROR_INVALID, message);
  return FALSE;
}

static gboolean
init_blob (PrismDump *dump, const PrismDumpSettings *settings, PrismDataspace dataspace,
    guint64 stream_size, GError **error)
{
  const guint given_size = settings->sizeimage ? settings->sizeimage : settings->width;

  if (dataspace != PRISM_DATASPACE_JFIF && dataspace != PRISM_DATASPACE_DEPTH)
    return refuse (error, "A BLOB needs dataspace=JFIF for JPEG, or DEPTH for depth points.");
  if (!settings->sizeimage && settings->height > 1)
    return refuse (error,
        "A BLOB has a height of 1, and its size in bytes as its width. Set those, or sizeimage.");
  if (!given_size && !stream_size)
    return refuse (error, "The size of each BLOB is unknown. Set sizeimage.");

  dump->content = dataspace == PRISM_DATASPACE_JFIF ? PRISM_DUMP_JPEG : PRISM_DUMP_DEPTH_POINTS;
  return prism_dump_set_frame_size (dump, given_size ? given_size : stream_size, error);
}

/* V4L2's names come first; GStreamer's reach the formats that V4L2 lacks. */
static const PrismFormat *
parse_pixelformat (const char *text, GError **error)
{
  g_autoptr (GError) not_fourcc = NULL;
  const PrismFormat *format = NULL;
  char name[PRISM_FOURCC_STRING_SIZE];
  guint32 fourcc = 0;

  if (prism_fourcc_parse (text, &fourcc, &not_fourcc))
    format = prism_format_from_fourcc (fourcc);
  if (!format)
    format = prism_format_from_gst_name (text);

  if (!format && not_fourcc) {
    g_propagate_error (error, g_steal_pointer (&not_fourcc));
  } else if (!format) {
    g_set_error (error, PRISM_ERROR, PRISM_ERROR_UNSUPPORTED,
        "The layout of pixel format \"%s\" is unknown. Check the spelling: a fourcc is "
        "case-sensitive.",
        prism_fourcc_to_string (fourcc, name));
  }
  return format;
}

static gboolean
init_layout (
    PrismDump *dump, const PrismDumpSettings *settings, const PrismHalFormat *hal, GError **error)
{
  const PrismImage *image = &dump->image;
  gboolean valid;

  if (!image->width || !image->height)
    return refuse (error, "A raw dump does not state its size. Set width and height.");
  if (hal && hal->kind == PRISM_HAL_FLEXIBLE)
    return prism_dump_place_components (dump, settings, error);
  if (settings->chroma_step)
    return refuse (error, "chroma-step is only for Android's flexible formats. Unset it.");

  if (hal) {
    valid = prism_hal_layout_init (&dump->layout, hal, image->format, image->width, image->height,
        settings->bytesperline, error);
  } else {
    valid = prism_layout_init (
        &dump->layout, image->format, image->width, image->height, settings->bytesperline, error);
  }
  return valid && prism_dump_place_planes (dump, settings, error);
}

static gboolean
init_fields (PrismDump *dump, guint32 field, GError **error)
{
  const guint height = dump->image.height;

  /* A dump does not name its TV standard, but these heights, of a frame or a field, give it away.
   */
  prism_fields_from_v4l2 (
      field, height == 480 || height == 486 || height == 240 || height == 243, &dump->fields);

  if (dump->fields.storage == PRISM_FIELDS_SEQUENTIAL &&
      (dump->image.format->tiling || dump->scattered))
    return refuse (error, "Sequential fields cannot be woven in this layout. Use field=none.");
  return TRUE;
}

static gboolean
init_color (PrismImage *image, const char *colorimetry, PrismDataspace dataspace, GError **error)
{
  const PrismV4l2Color unlabelled = { 0 };
  PrismColor label;

  if (!prism_color_parse (colorimetry, &label, error))
    return FALSE;
  image->color = prism_color_override (prism_color_from_v4l2 (&unlabelled, image->format, NULL),
      prism_dataspace_color (dataspace, image->format));
  image->color = prism_color_relabel (image->color, label, image->format);
  return TRUE;
}

gboolean
prism_dump_init (
    PrismDump *dump, const PrismDumpSettings *settings, guint64 stream_size, GError **error)
{
  PrismDataspace dataspace = PRISM_DATASPACE_UNKNOWN;
  const PrismHalFormat *hal = NULL;

  *dump = (PrismDump){
    .fps_n = settings->fps_n,
    .fps_d = settings->fps_d,
    .image = { .width = settings->width, .height = settings->height },
  };

  if (is_given (settings->pixelformat) == is_given (settings->hal_format))
    return refuse (error, "Set either pixelformat (V4L2) or hal-format (Android), and not both.");
  if (is_given (settings->dataspace) &&
      !prism_dataspace_parse (settings->dataspace, &dataspace, error))
    return FALSE;
  if (is_given (settings->transform)) {
    dump->orientation = prism_hal_transform_parse (settings->transform, error);
    if (!dump->orientation)
      return FALSE;
  }

  if (is_given (settings->hal_format)) {
    hal = prism_hal_format_parse (settings->hal_format, error);
    if (!hal)
      return FALSE;
    if (hal->kind == PRISM_HAL_BLOB)
      return init_blob (dump, settings, dataspace, stream_size, error);
    dump->image.format = prism_hal_format_resolve (
        hal, dataspace, settings->bayer_order, settings->bit_depth, error);
  } else {
    dump->image.format = parse_pixelformat (settings->pixelformat, error);
  }

  /* JFIF centres its chroma; nothing else says where it lies. */
  dump->chroma_site_is_known = dataspace == PRISM_DATASPACE_JFIF;
  return dump->image.format && init_layout (dump, settings, hal, error) &&
      init_fields (dump, settings->field, error) &&
      init_color (&dump->image, settings->colorimetry, dataspace, error);
}
