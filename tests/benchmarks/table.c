/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The main table: every tier beside every peer, on one thread. */
#include "benchmark.h"

#include <math.h>

#define N_TIERS (PRISM_TIER_AVX512 + 1)
/* In codes. Peers differ in chroma, rounding and curves, but one that is further off than this
 * is not doing the same job. */
#define MOST_DIFFERENCE 24

typedef enum {
  PEER_STOCK,
  PEER_LIBYUV,
  PEER_SWSCALE,
  PEER_ZIMG,
  N_PEERS,
} Peer;

static const struct {
  const char *name;
  Contender *(*enter) (Race *race);
  double margin; /* the least that the best tier must lead by */
} peers[N_PEERS] = {
  { "GStreamer", enter_stock, 1.2 },
  { "libyuv", enter_libyuv, 1.2 },
  { "swscale", enter_swscale, 1.2 },
  { "zimg", enter_zimg, 2 },
};

/* In ms; 0 for one that did not run. */
typedef struct {
  double tier[N_TIERS];
  double peer[N_PEERS];
  double copy;
} Times;

static Times
measure (const Settings *settings, const Case *row)
{
  g_autoptr (Race) race = race_new (row, settings->width, settings->height);
  Contender *tier[N_TIERS] = { enter_prism (race, PRISM_TIER_ORC, 1) }, *peer[N_PEERS];
  const Contender *copy = enter_copy (race);
  Times times;

  for (PrismTier t = PRISM_TIER_AVX2; t <= settings->best_tier; t++)
    tier[t] = enter_prism (race, t, 1);
  for (Peer p = 0; p < N_PEERS; p++) {
    peer[p] = peers[p].enter (race);
    const double difference = peer[p] ? race_difference (tier[PRISM_TIER_ORC], peer[p]) : 0;
    /* No peer tone-maps. */
    if (difference > MOST_DIFFERENCE && !prism_transfer_is_hdr (race->in.info.image.color.transfer))
      g_printerr ("%s: %s's picture is %.0f codes from prismconvert's\n", row->name, peers[p].name,
          difference);
  }
  race_run (race, settings->rounds);

  for (PrismTier t = 0; t < N_TIERS; t++)
    times.tier[t] = tier[t] ? tier[t]->ms : 0;
  for (Peer p = 0; p < N_PEERS; p++)
    times.peer[p] = peer[p] ? peer[p]->ms : 0;
  times.copy = copy->ms;
  return times;
}

static void
print_ms (double ms)
{
  if (ms > 0)
    g_print (" %.*f |", ms < 1 ? 3 : 2, ms);
  else
    g_print (" |");
}

static void
print_lead (double theirs, double ours, gboolean judged, gboolean met)
{
  if (theirs > 0 && ours > 0)
    g_print (" %.2fx%s%s |", theirs / ours, judged ? " " : "", judged ? verdict (met) : "");
  else
    g_print (" |");
}

static void
print_row (const Case *row, const Times *times, PrismTier best_tier)
{
  const double best = times->tier[best_tier], avx2 = times->tier[PRISM_TIER_AVX2];
  const double orc = times->tier[PRISM_TIER_ORC], *peer = times->peer;
  Peer fastest = PEER_STOCK;

  g_print ("| %s |", row->name);
  for (PrismTier t = 0; t < N_TIERS; t++)
    print_ms (times->tier[t]);
  for (Peer p = 0; p < N_PEERS; p++) {
    print_ms (peer[p]);
    if (peer[p] > 0 && peer[p] < peer[fastest])
      fastest = p;
  }
  print_ms (times->copy);
  g_print (" %.2f |", best / times->copy);
  print_lead (peer[fastest], best, row->targets & TARGET_BEST,
      peer[fastest] >= peers[fastest].margin * best || best <= 1.15 * times->copy);
  print_lead (peer[PEER_LIBYUV], avx2, row->targets & TARGET_BEST, peer[PEER_LIBYUV] >= avx2);
  print_lead (peer[PEER_STOCK], orc, row->targets & TARGET_ORC, peer[PEER_STOCK] >= 0.9 * orc);
  g_print ("\n");
}

void
report_table (const Settings *settings)
{
  double log_sum = 0;
  guint n_judged = 0;

  g_print ("%ux%u, one thread, ms a frame. Targets: the best tier leads the fastest peer by 1.2x\n"
           "(zimg by 2x) or is within 15%% of the copy; AVX2 matches libyuv; ORC is at least 0.9x\n"
           "GStreamer.\n\n",
      settings->width, settings->height);
  print_header ("Case | ORC | AVX2 | AVX-512 | GStreamer | libyuv | swscale | zimg | Copy | "
                "Best / copy | Best vs fastest peer | AVX2 vs libyuv | ORC vs GStreamer");
  for (const Case **row = settings->rows; *row; row++) {
    const Times times = measure (settings, *row);

    print_row (*row, &times, settings->best_tier);
    if ((*row)->targets & TARGET_ORC) {
      log_sum += log (times.peer[PEER_STOCK] / times.tier[PRISM_TIER_ORC]);
      n_judged++;
    }
  }
  if (n_judged > 0) {
    const double mean = exp (log_sum / n_judged);
    g_print ("\nORC vs GStreamer, geometric mean of %u rows (target 3x): %.2fx %s\n", n_judged,
        mean, verdict (mean >= 3));
  }
}
