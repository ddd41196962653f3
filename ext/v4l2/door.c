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
  GstPollFD fd = GST_POLL_FD_INIT;
  PrismDoorReady ready = PRISM_DOOR_TIMEOUT;
  int n_ready;

  fd.fd = door->fd;
  gst_poll_add_fd (poll, &fd);
  gst_poll_fd_ctl_read (poll, &fd, TRUE);
  gst_poll_fd_ctl_pri (poll, &fd, TRUE);
  n_ready = gst_poll_wait (poll, timeout);
  if (n_ready < 0 && errno == EBUSY) {
    ready = PRISM_DOOR_FLUSHING;
  } else if (n_ready > 0) {
    if (gst_poll_fd_can_read (poll, &fd))
      ready |= PRISM_DOOR_FRAME;
    if (gst_poll_fd_has_pri (poll, &fd))
      ready |= PRISM_DOOR_EVENT;
    if (gst_poll_fd_has_error (poll, &fd) || gst_poll_fd_has_closed (poll, &fd))
      ready |= PRISM_DOOR_FAULT;
  }
  gst_poll_remove_fd (poll, &fd);
  return ready;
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
  return gst_poll_wait (poll, duration) >= 0 || errno != EBUSY;
}
