/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "resample-orc.h"
#include "tables.h"

static void
average_8 (const PrismKernelCall *call)
{
  prism_orc_average_8 (call->out[0], call->in[0], call->in[1], call->n);
}

static void
average_16 (const PrismKernelCall *call)
{
  prism_orc_average_16 (OUT_16 (0), IN_16 (0), IN_16 (1), call->n);
}

static void
blend_8 (const PrismKernelCall *call)
{
  prism_orc_blend_8 (
      call->out[0], call->in[0], call->in[1], 256 - call->phase, call->phase, call->n);
}

static void
blend_16 (const PrismKernelCall *call)
{
  prism_orc_blend_16 (OUT_16 (0), IN_16 (0), IN_16 (1), call->phase << 8, call->n);
}

static void
blend_widen (const PrismKernelCall *call)
{
  prism_orc_blend_widen (
      OUT_16 (0), call->in[0], call->in[1], 256 - call->phase, call->phase, call->n);
}

static void
blend_split_widen (const PrismKernelCall *call)
{
  prism_orc_blend_split_widen (OUT_16 (LOW_BYTE), OUT_16 (1 - LOW_BYTE), call->in[0], call->in[1],
      256 - call->phase, call->phase, call->n);
}

static void
up_cosited (const PrismKernelCall *call)
{
  prism_orc_up_cosited (OUT_16 (0), IN_16 (0), IN_16 (0) + 1, call->n);
}

static void
up_centred (const PrismKernelCall *call)
{
  prism_orc_up_centred (OUT_16 (0), IN_16 (0) - 1, IN_16 (0), IN_16 (0) + 1, call->n);
}

static void
down_cosited (const PrismKernelCall *call)
{
  prism_orc_down_cosited (OUT_16 (0), IN_16 (0) - 2, IN_16 (0), call->n);
}

static void
down_centred (const PrismKernelCall *call)
{
  prism_orc_down_centred (OUT_16 (0), IN_16 (0), call->n);
}

void
prism_kernels_add_resample (PrismKernelTable table)
{
  prism_orc_init_resample ();
  table[PRISM_KERNEL_AVERAGE_8] = average_8;
  table[PRISM_KERNEL_AVERAGE_16] = average_16;
  table[PRISM_KERNEL_BLEND_8] = blend_8;
  table[PRISM_KERNEL_BLEND_16] = blend_16;
  table[PRISM_KERNEL_BLEND_WIDEN] = blend_widen;
  table[PRISM_KERNEL_BLEND_SPLIT_WIDEN] = blend_split_widen;
  table[PRISM_KERNEL_UP_COSITED] = up_cosited;
  table[PRISM_KERNEL_UP_CENTRED] = up_centred;
  table[PRISM_KERNEL_DOWN_COSITED] = down_cosited;
  table[PRISM_KERNEL_DOWN_CENTRED] = down_centred;
}
