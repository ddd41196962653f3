/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "picture.h"

gboolean
prism_fuse (const PrismJob *job, const PrismStream components[PRISM_MAX_COMPONENTS])
{
  return FALSE;
}
