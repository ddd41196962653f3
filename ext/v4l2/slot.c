/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "slot.h"

#include <errno.h>
#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static GQuark
slot_quark (void)
{
  static GQuark quark;

  if (!g_atomic_int_get (&quark))
    g_atomic_int_set (&quark, g_quark_from_static_string ("prism-v4l2-slot"));
  return g_atomic_int_get (&quark);
}

void
prism_buffer_message_init (PrismBufferMessage *message, const PrismQueue *queue, guint index)
{
  *message = (PrismBufferMessage){ { index, queue->device->type, .memory = queue->memory } };
  if (V4L2_TYPE_IS_MULTIPLANAR (queue->device->type)) {
    message->buffer.m.planes = message->planes;
    message->buffer.length = queue->config.format.n_memories;
  }
}

/* The last reference to a memory has gone. Returns whether to free it. */
static gboolean
memory_returns (GstMiniObject *object)
{
  PrismSlot *slot = gst_mini_object_get_qdata (object, slot_quark ());
  PrismQueue *queue = slot->queue;
  GstMemory *memory = GST_MEMORY_CAST (object);
  gboolean stopped;
  guint plane = 0;

  g_mutex_lock (&queue->lock);
  while (slot->memory[plane] != memory)
    plane++;
  stopped = !queue->device;
  if (stopped) {
    if (slot->address[plane])
      munmap (slot->address[plane], slot->capacity[plane]);
    slot->memory[plane] = NULL;
    slot->address[plane] = NULL;
  } else {
    gst_memory_ref (memory);
    gst_memory_resize (memory, -(gssize) memory->offset, slot->capacity[plane]);
    slot->away &= ~(1u << plane);
    prism_slot_enqueue (slot);
  }
  g_mutex_unlock (&queue->lock);
  return stopped;
}

static void
memory_is_freed (gpointer data)
{
  prism_queue_unref (((PrismSlot *) data)->queue);
}

static guint8 *
map_private (gsize size)
{
  guint8 *data = mmap (NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  return data == MAP_FAILED ? NULL : data;
}

static GstMemory *
export_memory (PrismSlot *slot, guint plane, GError **error)
{
  PrismQueue *queue = slot->queue;
  struct v4l2_exportbuffer request = { queue->device->type, slot->index, plane,
    O_CLOEXEC | O_RDWR };
  int code = prism_device_ioctl (queue->device, VIDIOC_EXPBUF, &request);

  if (code) {
    prism_device_fail (queue->device, code, "export a dmabuf (VIDIOC_EXPBUF)", error);
    return NULL;
  }
  return gst_dmabuf_allocator_alloc_with_flags (
      queue->dmabuf_allocator, request.fd, slot->capacity[plane], GST_FD_MEMORY_FLAG_KEEP_MAPPED);
}

static GstMemory *
map_memory (PrismSlot *slot, guint plane, guint32 offset, GError **error)
{
  PrismDevice *device = slot->queue->device;
  gsize size = slot->capacity[plane];

  slot->address[plane] = slot->queue->config.io_mode == PRISM_IO_MMAP
      ? device->door->ops->mmap (device->door, size, offset)
      : map_private (size);
  if (!slot->address[plane]) {
    prism_device_fail (device, errno, "map a buffer", error);
    return NULL;
  }
  return gst_memory_new_wrapped (0, slot->address[plane], size, 0, size, NULL, NULL);
}

/* Reads the size of each of the driver's memories, and the offset at which to map it. */
static gboolean
query_memories (PrismSlot *slot, guint32 *offsets, GError **error)
{
  const PrismQueueConfig *config = &slot->queue->config;
  PrismDevice *device = slot->queue->device;
  gboolean multiplanar = V4L2_TYPE_IS_MULTIPLANAR (device->type);
  PrismBufferMessage reply;
  int code;

  prism_buffer_message_init (&reply, slot->queue, slot->index);
  code = prism_device_ioctl (device, VIDIOC_QUERYBUF, &reply.buffer);
  if (code)
    return prism_device_fail (device, code, "describe a buffer (VIDIOC_QUERYBUF)", error);
  for (guint i = 0; i < config->format.n_memories; i++) {
    slot->capacity[i] = multiplanar ? reply.planes[i].length : reply.buffer.length;
    offsets[i] = multiplanar ? reply.planes[i].m.mem_offset : reply.buffer.m.offset;
    if (slot->capacity[i] < MAX (config->least_size[i], 1) ||
        slot->capacity[i] > PRISM_MAX_FRAME_SIZE) {
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
          "Device '%s' has buffers of %" G_GSIZE_FORMAT " bytes for frames that take "
          "%" G_GSIZE_FORMAT ". If its driver misreports the format, set override-bytesperline "
          "or override-pixelformat.",
          device->path, slot->capacity[i], config->least_size[i]);
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
prism_slot_allocate (PrismSlot *slot, GError **error)
{
  PrismQueue *queue = slot->queue;
  const PrismQueueConfig *config = &queue->config;
  guint32 offsets[PRISM_MAX_PLANES] = { 0 };

  if (config->import)
    return TRUE;
  /* Until it is whole, the slot must not be queued. */
  slot->away = 1u << PRISM_MAX_PLANES;
  for (guint i = 0; i < config->format.n_memories; i++)
    slot->capacity[i] = MAX (config->format.sizeimage[i], config->least_size[i]);
  if (queue->memory == V4L2_MEMORY_MMAP && !query_memories (slot, offsets, error))
    return FALSE;

  for (guint i = 0; i < config->format.n_memories; i++) {
    GstMemory *memory = config->io_mode == PRISM_IO_DMABUF
        ? export_memory (slot, i, error)
        : map_memory (slot, i, offsets[i], error);

    if (!memory)
      return FALSE;
    slot->memory[i] = memory;
    slot->queue = g_atomic_rc_box_acquire (queue);
    gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), slot_quark (), slot, memory_is_freed);
    GST_MINI_OBJECT (memory)->dispose = memory_returns;
  }
  slot->away = 0;
  return TRUE;
}

/* Takes the borrowed buffer out of the slot. */
static GstBuffer *
give_up_import (PrismSlot *slot)
{
  for (guint i = 0; i < PRISM_MAX_PLANES; i++) {
    if (slot->address[i])
      gst_buffer_unmap (slot->imported, &slot->maps[i]);
    slot->address[i] = NULL;
  }
  return g_steal_pointer (&slot->imported);
}

static gboolean
borrow_buffer (PrismSlot *slot)
{
  GstBufferPoolAcquireParams params = { .flags = GST_BUFFER_POOL_ACQUIRE_FLAG_DONTWAIT };
  PrismQueue *queue = slot->queue;
  guint n_memories = queue->config.format.n_memories;
  gboolean usable;

  if (gst_buffer_pool_acquire_buffer (queue->config.import, &slot->imported, &params) !=
      GST_FLOW_OK)
    return FALSE;
  usable = gst_buffer_n_memory (slot->imported) == n_memories;
  for (guint i = 0; usable && i < n_memories; i++) {
    GstMemory *memory = gst_buffer_peek_memory (slot->imported, i);

    slot->capacity[i] = memory->size;
    if (queue->memory == V4L2_MEMORY_DMABUF)
      usable = gst_is_dmabuf_memory (memory) && memory->offset == 0;
    else if (gst_buffer_map_range (slot->imported, i, 1, &slot->maps[i], GST_MAP_WRITE))
      slot->address[i] = slot->maps[i].data;
    else
      usable = FALSE;
  }
  if (!usable) {
    gst_buffer_unref (give_up_import (slot));
    queue->queue_error = EINVAL;
  }
  return usable;
}

/* Tells the driver where memory is that is not its own. */
static void
describe_memories (const PrismSlot *slot, PrismBufferMessage *message)
{
  const PrismQueue *queue = slot->queue;

  for (guint i = 0; i < queue->config.format.n_memories; i++) {
    message->planes[i].length = slot->capacity[i];
    if (queue->memory == V4L2_MEMORY_USERPTR)
      message->planes[i].m.userptr = (guintptr) slot->address[i];
    else
      message->planes[i].m.fd =
          gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (slot->imported, i));
  }
  if (V4L2_TYPE_IS_MULTIPLANAR (queue->device->type))
    return;
  message->buffer.length = message->planes[0].length;
  if (queue->memory == V4L2_MEMORY_USERPTR)
    message->buffer.m.userptr = message->planes[0].m.userptr;
  else
    message->buffer.m.fd = message->planes[0].m.fd;
}

void
prism_slot_enqueue (PrismSlot *slot)
{
  PrismQueue *queue = slot->queue;
  PrismBufferMessage message;

  if (slot->queued || slot->away || queue->queue_error ||
      (queue->config.import && !borrow_buffer (slot)))
    return;
  if (queue->config.io_mode != PRISM_IO_RW) {
    prism_buffer_message_init (&message, queue, slot->index);
    if (queue->memory != V4L2_MEMORY_MMAP)
      describe_memories (slot, &message);
    queue->queue_error = prism_device_ioctl (queue->device, VIDIOC_QBUF, &message.buffer);
  }
  slot->queued = !queue->queue_error;
  queue->n_queued += slot->queued;
}

GstBuffer *
prism_slot_lend (PrismSlot *slot)
{
  GstBuffer *buffer = NULL;

  slot->queued = FALSE;
  slot->queue->n_queued--;
  if (slot->imported)
    return give_up_import (slot);

  gst_buffer_pool_acquire_buffer (slot->queue->shells, &buffer, NULL);
  for (guint i = 0; i < slot->queue->config.format.n_memories; i++) {
    gst_buffer_append_memory (buffer, slot->memory[i]);
    slot->away |= 1u << i;
  }
  return buffer;
}

void
prism_slot_detach (PrismSlot *slot)
{
  for (guint i = 0; i < PRISM_MAX_PLANES; i++) {
    gsize size = slot->capacity[i];
    guint8 *copy = slot->address[i] ? map_private (size) : NULL;

    if (!copy)
      continue;
    memcpy (copy, slot->address[i], size);
    /* This swaps the pages in one step, so a reader on another thread notices nothing. */
    if (mremap (copy, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, slot->address[i]) == MAP_FAILED)
      munmap (copy, size);
  }
}

void
prism_slot_release (PrismSlot *slot)
{
  if (slot->imported)
    gst_buffer_unref (give_up_import (slot));
  for (guint i = 0; i < PRISM_MAX_PLANES; i++) {
    if (!(slot->away & 1u << i) && slot->memory[i])
      gst_memory_unref (slot->memory[i]);
  }
}
