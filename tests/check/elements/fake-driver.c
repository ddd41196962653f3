/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "fake-driver.h"

#include <sys/mman.h>

#include "v4l2/gstprismv4l2src.h"

typedef struct {
  PrismDoor door;
  PrismDoor *inner;
  Fake *fake;
} FakeDoor;

static guint32 *
fourcc_in (unsigned long request, void *argument)
{
  G_STATIC_ASSERT (offsetof (struct v4l2_pix_format, pixelformat) ==
      offsetof (struct v4l2_pix_format_mplane, pixelformat));

  if (request == VIDIOC_S_FMT || request == VIDIOC_G_FMT)
    return &((struct v4l2_format *) argument)->fmt.pix.pixelformat;
  return request == VIDIOC_ENUM_FMT ? &((struct v4l2_fmtdesc *) argument)->pixelformat : NULL;
}

static void
edit_frame (const FakeDoor *self, struct v4l2_buffer *buffer)
{
  guint8 *planes[VIDEO_MAX_PLANES] = { 0 };
  gsize lengths[VIDEO_MAX_PLANES] = { 0 };
  gboolean multiplanar = self->fake->multiplanar;

  for (guint i = 0; i < (multiplanar ? buffer->length : 1); i++) {
    lengths[i] = multiplanar ? buffer->m.planes[i].length : buffer->length;
    planes[i] = self->inner->ops->mmap (
        self->inner, lengths[i], multiplanar ? buffer->m.planes[i].m.mem_offset : buffer->m.offset);
  }
  self->fake->on_frame (self->fake, buffer, planes);
  for (guint i = 0; planes[i]; i++)
    munmap (planes[i], lengths[i]);
}

static int
answer_first (Fake *fake, unsigned long request, void *argument)
{
  if (g_atomic_int_get (&fake->unplugged))
    return ENODEV;
  g_atomic_int_add (&fake->n_set_formats, request == VIDIOC_S_FMT);
  g_atomic_int_add (&fake->n_try_formats, request == VIDIOC_TRY_FMT);
  for (guint i = 0; fake->missing[i]; i++) {
    if (request == fake->missing[i])
      return ENOTTY;
  }
  if (request == VIDIOC_DQEVENT &&
      g_atomic_int_compare_and_exchange (&fake->source_changed, 1, 0)) {
    ((struct v4l2_event *) argument)->type = V4L2_EVENT_SOURCE_CHANGE;
    return 0;
  }
  if (fake->fourcc && request == VIDIOC_ENUM_FMT && ((struct v4l2_fmtdesc *) argument)->index > 0)
    return EINVAL;
  return fake->before ? fake->before (fake, request, argument) : PASS;
}

static int
fake_ioctl (PrismDoor *door, unsigned long request, void *argument)
{
  const FakeDoor *self = (FakeDoor *) door;
  Fake *fake = self->fake;
  guint32 *fourcc = fake->fourcc ? fourcc_in (request, argument) : NULL;
  int code = answer_first (fake, request, argument);

  if (code != PASS)
    return code;
  if (fourcc)
    *fourcc = fake->carrier ? fake->carrier : fake->fourcc;
  code = self->inner->ops->ioctl (self->inner, request, argument);
  if (code)
    return code;

  if (fourcc)
    *fourcc = fake->fourcc;
  if (fake->on_format && (request == VIDIOC_S_FMT || request == VIDIOC_G_FMT))
    fake->on_format (fake, &((struct v4l2_format *) argument)->fmt.pix);
  if (fake->on_frame && request == VIDIOC_DQBUF)
    edit_frame (self, argument);
  if (fake->after)
    fake->after (fake, request, argument);
  return 0;
}

static guint8 *
fake_mmap (PrismDoor *door, gsize length, guint32 offset)
{
  PrismDoor *inner = ((FakeDoor *) door)->inner;

  return inner->ops->mmap (inner, length, offset);
}

static gssize
fake_read (PrismDoor *door, guint8 *data, gsize size)
{
  PrismDoor *inner = ((FakeDoor *) door)->inner;

  return inner->ops->read (inner, data, size);
}

static PrismDoorReady
fake_wait (PrismDoor *door, GstPoll *poll, GstClockTime timeout)
{
  const FakeDoor *self = (FakeDoor *) door;

  if (g_atomic_int_get (&self->fake->unplugged))
    return PRISM_DOOR_FAULT | PRISM_DOOR_EVENT;
  if (g_atomic_int_get (&self->fake->source_changed))
    return PRISM_DOOR_EVENT;
  if (g_atomic_int_get (&self->fake->silent))
    return prism_door_sleep (poll, timeout) ? PRISM_DOOR_TIMEOUT : PRISM_DOOR_FLUSHING;
  return self->inner->ops->wait (self->inner, poll, timeout);
}

static void
fake_close (PrismDoor *door)
{
  FakeDoor *self = (FakeDoor *) door;

  self->inner->ops->close (self->inner);
  g_atomic_int_add (&self->fake->n_open, -1);
  g_free (self);
}

static PrismDoor *
open_fake (const char *path, gpointer data)
{
  static const PrismDoorOps ops = { fake_ioctl, fake_mmap, fake_read, fake_wait, fake_close };
  Fake *fake = data;
  int code = g_atomic_int_get (&fake->unplugged) ? ENOENT : g_atomic_int_get (&fake->open_error);
  FakeDoor *self;

  fail_unless_equals_string (path, FAKE_PATH);
  if (code) {
    errno = code;
    return NULL;
  }
  self = g_new (FakeDoor, 1);
  *self = (FakeDoor){ { &ops, -1 }, prism_door_open_virtual (fake->multiplanar), fake };
  g_atomic_int_inc (&fake->n_open);
  return &self->door;
}

Capture *
capture_fake (Fake *fake, const char *description)
{
  Capture *capture = capture_new ("device=" FAKE_PATH " %s", description);

  prism_v4l2_src_set_opener (GST_PRISM_V4L2_SRC (capture->source), open_fake, fake);
  return capture;
}

Suite *
fake_suite_new (const char *name, TCase **tcase)
{
  Suite *suite = suite_create (name);

  GST_ELEMENT_REGISTER (prismv4l2src, NULL);
  *tcase = tcase_create ("general");
  suite_add_tcase (suite, *tcase);
  return suite;
}
