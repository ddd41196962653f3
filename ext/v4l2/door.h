/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The one way to a device. The kernel and the virtual camera implement it, and tests wrap either
 * to play a faulty driver. */
#pragma once

#include <gst/gst.h>
#include <linux/videodev2.h>

#define PRISM_VIRTUAL_PATH "virtual"

typedef enum {
  PRISM_DOOR_TIMEOUT = 0,
  PRISM_DOOR_FRAME = 1 << 0,
  PRISM_DOOR_EVENT = 1 << 1,
  PRISM_DOOR_FAULT = 1 << 2,
  PRISM_DOOR_FLUSHING = 1 << 3,
} PrismDoorReady;

typedef struct PrismDoor PrismDoor;

/* Only `wait` blocks. Any thread may call `ioctl`. */
typedef struct {
  /* Returns 0 or an errno value. */
  int (*ioctl) (PrismDoor *door, unsigned long request, void *argument);
  /* Returns NULL and sets errno, or a mapping that lasts until munmap(), whatever else closes. */
  guint8 *(*mmap) (PrismDoor *door, gsize length, guint32 offset);
  /* Returns -1 and sets errno on failure. */
  gssize (*read) (PrismDoor *door, guint8 *data, gsize size);
  /* `poll` is a timer, whose control is raised while the source is flushing. That ends the wait. */
  PrismDoorReady (*wait) (PrismDoor *door, GstPoll *poll, GstClockTime timeout);
  void (*close) (PrismDoor *door);
} PrismDoorOps;

struct PrismDoor {
  const PrismDoorOps *ops;
  int fd; /* -1 where there is none */
};

/* Returns NULL and sets errno on failure. */
typedef PrismDoor *(*PrismDoorOpener) (const char *path, gpointer user_data);

PrismDoor *prism_door_open_kernel (const char *path);
PrismDoor *prism_door_open_virtual (gboolean multiplanar);

/* Returns FALSE, at once, if the source is flushing. */
gboolean prism_door_sleep (GstPoll *poll, GstClockTime duration);

/* CLOCK_MONOTONIC, on which drivers stamp their frames. */
static inline GstClockTime
prism_monotonic_time (void)
{
  return (GstClockTime) g_get_monotonic_time () * GST_USECOND;
}
