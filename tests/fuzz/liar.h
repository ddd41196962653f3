/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A small, sound V4L2 driver in memory, whose replies are then falsified as an input says. */
#pragma once

#include "v4l2/door.h"

/* The input is this, its lies, and then the bytes of every frame. */
typedef struct {
  guint8 fourcc[4];
  guint8 width;
  guint8 height;
  guint8 traits; /* LiarTraits */
  guint8 n_lies;
} LiarHeader;

typedef enum {
  LIAR_MULTIPLANAR = 1 << 0,
  LIAR_TV = 1 << 1,
  LIAR_HDMI = 1 << 2,
} LiarTraits;

typedef struct {
  guint8 request; /* an index into those that the driver answers */
  guint8 when; /* 0: each time; else the nth */
  guint8 kind; /* replace a word, add to it, or return another errno value */
  guint8 word; /* of the reply; a buffer's planes follow it */
  guint8 value[4];
} Lie;

/* Posts an application message from `source` after a few frames. `data` must outlive the door. */
PrismDoor *liar_open (GstElement *source, const guint8 *data, gsize size);
