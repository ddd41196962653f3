/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of the queue: a slot is one of the driver's buffer numbers, with its memory. */
#pragma once

#include "queue.h"

typedef struct {
  PrismQueue *queue;
  guint index;
  gboolean queued;
  gsize capacity[PRISM_MAX_PLANES];
  guint8 *address[PRISM_MAX_PLANES]; /* for all but dmabufs */

  /* The slot holds a reference on each memory that is not away. */
  GstMemory *memory[PRISM_MAX_PLANES];
  guint away; /* a bit for each memory that the pipeline has */

  /* Instead of memory of its own, it may borrow a buffer for one frame. */
  GstBuffer *imported;
  GstMapInfo maps[PRISM_MAX_PLANES];
} PrismSlot;

struct PrismQueue {
  GMutex lock;
  PrismDevice *device; /* NULL once the queue has stopped */
  PrismQueueConfig config;
  enum v4l2_memory memory;
  GstAllocator *dmabuf_allocator;
  GstBufferPool *shells;

  PrismSlot slots[VIDEO_MAX_FRAME];
  guint n_slots;
  guint n_queued;
  gboolean streaming;
  gboolean cannot_grow;
  int queue_error; /* the errno value of a failed VIDIOC_QBUF */
  guint32 n_read; /* stands in for the sequence number that read() lacks */
};

/* A struct v4l2_buffer for either API. Do not copy it. */
typedef struct {
  struct v4l2_buffer buffer;
  struct v4l2_plane planes[VIDEO_MAX_PLANES];
} PrismBufferMessage;

void prism_buffer_message_init (PrismBufferMessage *message, const PrismQueue *queue, guint index);

/* Each memory of a slot holds a reference on the queue. */
void prism_queue_unref (PrismQueue *queue);

/* These need the lock. */
gboolean prism_slot_allocate (PrismSlot *slot, GError **error);
/* Hands the slot to the driver if it has its memory, or can borrow some. */
void prism_slot_enqueue (PrismSlot *slot);
/* The pipeline's share of a dequeued slot. */
GstBuffer *prism_slot_lend (PrismSlot *slot);
/* Moves mappings that are away into private memory, for a driver that cannot orphan them. */
void prism_slot_detach (PrismSlot *slot);

/* Drops what the slot holds. The queue has stopped, and is not locked. */
void prism_slot_release (PrismSlot *slot);
