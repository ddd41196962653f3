/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every pair of the commonest formats, against videoconvert. */
#include "benchmark.h"

#include <math.h>

static const char *const formats[] = { "I420", "YV12", "NV12", "NV21", "NV16", "YUY2", "UYVY",
  "YVYU", "Y42B", "Y444", "P010_10LE", "I420_10LE", "GRAY8", "GRAY16_LE", "RGB", "BGR", "RGBx",
  "BGRx", "RGBA", "BGRA" };

#define N_FORMATS G_N_ELEMENTS (formats)

/* How many times faster than videoconvert; 0 if not run. */
typedef struct {
  double lead[N_FORMATS][N_FORMATS];
} Grid;

/* All share primaries and a curve, as videoconvert converts neither by default. */
static char *
format_caps (const char *format)
{
  const GstVideoFormatInfo *info =
      gst_video_format_get_info (gst_video_format_from_string (format));
  const char *colorimetry = GST_VIDEO_FORMAT_INFO_IS_RGB (info) ? "sRGB"
      : GST_VIDEO_FORMAT_INFO_IS_GRAY (info)                    ? "1:4:7:1"
                                                                : "2:4:7:1";

  return g_strdup_printf ("video/x-raw,format=%s,colorimetry=(string)%s", format, colorimetry);
}

static void
measure (const Settings *settings, guint from, guint to, Grid grids[])
{
  g_autofree char *name = g_strdup_printf ("%s -> %s", formats[from], formats[to]);
  g_autofree char *in = format_caps (formats[from]), *out = format_caps (formats[to]);
  const Case row = { name, in, out, 0, "videoconvert" };
  const Contender *tiers[PRISM_TIER_AVX512 + 1];

  if (from == to || !g_regex_match_simple (settings->filter, name, 0, 0))
    return;

  g_autoptr (Race) race = race_new (&row, settings->width, settings->height);
  const Contender *stock = enter_stock (race);
  for (PrismTier t = 0; t <= settings->best_tier; t++)
    tiers[t] = enter_prism (race, t, 1);
  race_run (race, settings->rounds);
  for (PrismTier t = 0; t <= settings->best_tier; t++)
    grids[t].lead[from][to] = stock->ms / tiers[t]->ms;
}

static void
print_grid (const Grid *grid, PrismTier tier)
{
  g_autoptr (GString) header = g_string_new ("From \\ to");
  g_autoptr (GString) losses = g_string_new (NULL);
  double log_sum = 0, least = INFINITY;
  guint n_pairs = 0, n_losses = 0;

  for (guint to = 0; to < N_FORMATS; to++)
    g_string_append_printf (header, " | %s", formats[to]);
  print_header (header->str);
  for (guint from = 0; from < N_FORMATS; from++) {
    g_print ("| %s |", formats[from]);
    for (guint to = 0; to < N_FORMATS; to++) {
      const double lead = grid->lead[from][to];

      if (lead == 0) {
        g_print (" |");
        continue;
      }
      g_print (lead < 1 ? " **%.2f** |" : " %.1f |", lead);
      log_sum += log (lead);
      least = MIN (least, lead);
      n_pairs++;
      if (lead < 1)
        g_string_append_printf (
            losses, "%s %s -> %s %.2fx", n_losses++ ? "," : "", formats[from], formats[to], lead);
    }
    g_print ("\n");
  }
  g_print ("\n%s: %u pairs, geometric mean %.2fx, least %.2fx, %u slower: %s.%s\n\n",
      prism_tier_name (tier), n_pairs, exp (log_sum / n_pairs), least, n_losses,
      verdict (n_losses == 0), losses->str);
}

void
report_sweep (const Settings *settings)
{
  Grid grids[PRISM_TIER_AVX512 + 1] = { 0 };

  for (guint from = 0; from < N_FORMATS; from++)
    for (guint to = 0; to < N_FORMATS; to++)
      measure (settings, from, to, grids);
  g_print ("%ux%u, one thread, times faster than videoconvert. Target: no pair is slower.\n\n",
      settings->width, settings->height);
  for (PrismTier t = 0; t <= settings->best_tier; t++)
    print_grid (&grids[t], t);
}
