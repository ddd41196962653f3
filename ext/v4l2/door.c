/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The door to a kernel driver. */
#include "door.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static int
kernel_ioctl (PrismDoor *door, unsigned long request, void *argument)
{
  while (ioctl (door->fd, request, argument) < 0) {
    if (errno != EINTR)
      return errno;
  }
  return 0;
}

static guint8 *
kernel_mmap (PrismDoor *door, gsize length, guint32 offset)
{
  guint8 *data = mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED, door->fd, offset);

  return data == MAP_FAILED ? NULL : data;
}

static gssize
kernel_read (PrismDoor *door, guint8 *data, gsize size)
{
  return read (door->fd, data, size);
}

static PrismDoorReady
kernel_wait (PrismDoor *door, GstPoll *poll, GstClockTime timeout)
{
  GPollFD fds[2] = { { door->fd, G_IO_IN | G_IO_PRI } };

  gst_poll_get_read_gpollfd (poll, &fds[1]);
  if (g_poll (fds, G_N_ELEMENTS (fds), (int) GST_TIME_AS_MSECONDS (timeout + GST_MSECOND - 1)) <= 0)
    return PRISM_DOOR_TIMEOUT;
  if (fds[1].revents)
    return PRISM_DOOR_FLUSHING;
  return (fds[0].revents & G_IO_IN ? PRISM_DOOR_FRAME : 0) |
      (fds[0].revents & G_IO_PRI ? PRISM_DOOR_EVENT : 0) |
      (fds[0].revents & ~fds[0].events ? PRISM_DOOR_FAULT : 0);
}

static void
kernel_close (PrismDoor *door)
{
  close (door->fd);
  g_free (door);
}

PrismDoor *
prism_door_open_kernel (const char *path)
{
  static const PrismDoorOps ops = { kernel_ioctl, kernel_mmap, kernel_read, kernel_wait,
    kernel_close };
  int fd = open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
  PrismDoor *door;

  if (fd < 0)
    return NULL;
  door = g_new (PrismDoor, 1);
  *door = (PrismDoor){ &ops, fd };
  return door;
}

gboolean
prism_door_sleep (GstPoll *poll, GstClockTime duration)
{
  return gst_poll_wait (poll, duration) <= 0;
}
