/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each kernel alone, on rows in the first-level cache: does an override earn its place? */
#include "benchmark.h"

#include "core/kernels/kernels.h"

#include <math.h>

#define N 512
#define CALLS 200
#define LEAST_GAIN 1.5

/* An input or an output, with room for edges. */
typedef struct {
  _Alignas(64) float before[16];
  float samples[N + 48];
} Row;

static double
gamma_curve (const PrismCurveSpec *spec, double x)
{
  return pow (x, 2.4);
}

static const PrismCurveSpec spec = { gamma_curve, 0x1p-16, 1, .octave_bits = 8 };

static double
ns_a_call (PrismKernelFunc func, const PrismKernelCall *call, guint rounds)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint round = 0; round < rounds; round++) {
    const double start = now_ms ();

    for (guint i = 0; i < CALLS; i++)
      func (call);

    const double ns = (now_ms () - start) * 1e6 / CALLS;
    g_array_append_val (samples, ns);
  }
  return median (samples);
}

static void
report_kernel (
    PrismKernelId id, const PrismKernelCall *call, PrismCurve *curve, const Settings *settings)
{
  g_autofree char *name = g_ascii_strdown (prism_kernel_info (id)->name, -1);
  double portable = 0;

  g_print ("| %s |", name);
  for (PrismTier tier = PRISM_TIER_ORC; tier <= PRISM_TIER_AVX512; tier++) {
    const PrismKernel kernel = prism_kernel_find (id, MIN (tier, settings->best_tier), N);

    prism_curve_fit_spline (
        curve, &spec, tier == PRISM_TIER_AVX2 ? PRISM_SPLINE_AVX2 : PRISM_SPLINE_AVX512, 2e-5, 0);
    if (kernel.func && kernel.tier == tier) {
      const double ns = ns_a_call (kernel.func, call, settings->rounds);

      g_print (" %.0f", ns);
      if (portable > 0)
        g_print (" (%.1fx %s)", portable / ns, verdict (portable / ns >= LEAST_GAIN));
      if (tier == PRISM_TIER_ORC)
        portable = ns;
    }
    g_print (" |");
  }
  g_print ("\n");
}

void
report_kernels (const Settings *settings)
{
  static Row in[PRISM_KERNEL_MAX_INPUTS], out[PRISM_KERNEL_MAX_OUTPUTS];
  g_autofree PrismCurve *curve = prism_curve_new (&spec);
  const PrismKernelParams params = {
    .curve = curve,
    .matrix = { { 0.5F, 0.3F, 0.2F }, { 0.2F, 0.5F, 0.3F }, { 0.3F, 0.2F, 0.5F } },
    .field = { 6, 10 },
    .shuffle = { { 2, 1, 0, 0xff }, 3, 4 },
    .fusion = { PRISM_YUV_SEMI_PLANAR, 4, .cosited = TRUE, .two_rows = TRUE },
    .packing = PRISM_PACKING_MIPI12,
    .element = 4,
    .limit = 1,
  };
  PrismKernelCall call = { .params = &params, .n = N };

  for (guint k = 0; k < PRISM_KERNEL_MAX_INPUTS; k++) {
    for (guint i = 0; i < G_N_ELEMENTS (in[k].samples); i++)
      in[k].samples[i] = (float) ((i * 37 + k * 11) % 100 + 1) / 100;
    call.in[k] = (const guint8 *) in[k].samples;
  }
  for (guint k = 0; k < PRISM_KERNEL_MAX_OUTPUTS; k++)
    call.out[k] = (guint8 *) out[k].samples;

  g_print (
      "ns for %d elements. Target: an override is %.1fx the portable kernel.\n\n", N, LEAST_GAIN);
  print_header ("Kernel | ORC | AVX2 | AVX-512");
  for (PrismKernelId id = 0; id < PRISM_N_KERNELS; id++) {
    if (g_regex_match_simple (settings->filter, prism_kernel_info (id)->name, G_REGEX_CASELESS, 0))
      report_kernel (id, &call, curve, settings);
  }
}
