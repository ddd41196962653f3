/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "liar.h"

#include <errno.h>
#include <sys/mman.h>

#include "v4l2/replies.h"

#define N_BUFFERS 6
#define N_WAITS 8
#define MOST_MAPPED (1 << 20)
/* A source that asks more than this of one device is in a loop that a driver can keep going. */
#define MOST_CALLS 2000000

static const unsigned long requests[] = { VIDIOC_QUERYCAP, VIDIOC_ENUM_FMT, VIDIOC_ENUM_FRAMESIZES,
  VIDIOC_ENUM_FRAMEINTERVALS, VIDIOC_G_FMT, VIDIOC_S_FMT, VIDIOC_G_PARM, VIDIOC_S_PARM,
  VIDIOC_REQBUFS, VIDIOC_CREATE_BUFS, VIDIOC_QUERYBUF, VIDIOC_QBUF, VIDIOC_DQBUF, VIDIOC_STREAMON,
  VIDIOC_STREAMOFF, VIDIOC_ENUMINPUT, VIDIOC_G_INPUT, VIDIOC_S_INPUT, VIDIOC_G_STD, VIDIOC_QUERYSTD,
  VIDIOC_QUERY_DV_TIMINGS, VIDIOC_G_DV_TIMINGS, VIDIOC_S_DV_TIMINGS, VIDIOC_CROPCAP,
  VIDIOC_G_SELECTION, VIDIOC_S_SELECTION, VIDIOC_QUERYCTRL, VIDIOC_G_CTRL, VIDIOC_DQEVENT };

typedef struct {
  PrismDoor door;
  GstElement *source;
  GMutex lock;
  const LiarHeader *header;
  const Lie *lies;
  guint n_lies;
  const guint8 *content;
  gsize content_size;

  PrismDeviceFormat format;
  guint queued; /* a bit for each buffer */
  guint32 sequence;
  guint n_waits;
  guint calls[G_N_ELEMENTS (requests)];
} Liar;

static guint32
read_word (const guint8 bytes[4])
{
  return v4l2_fourcc (bytes[0], bytes[1], bytes[2], bytes[3]);
}

static void
choose_format (Liar *liar)
{
  const LiarHeader *header = liar->header;
  const guint32 fourcc = read_word (header->fourcc);
  const PrismFormat *known = prism_format_from_fourcc (fourcc);
  const gboolean multiplanar = header->traits & LIAR_MULTIPLANAR;
  PrismDeviceFormat *format = &liar->format;
  PrismLayout layout;

  *format = (PrismDeviceFormat){ fourcc, header->width, header->height, V4L2_FIELD_NONE, 1,
    .sizeimage = { MAX (liar->content_size, 1), 4096 } };
  if (fourcc == V4L2_PIX_FMT_S5C_UYVY_JPG && multiplanar)
    format->n_memories = 2;
  if (!known || !prism_layout_init (&layout, known, format->width, format->height, 0, NULL))
    return;

  format->n_memories = known->separate_planes && multiplanar ? layout.n_planes : 1;
  for (guint i = 0; i < format->n_memories; i++) {
    format->bytesperline[i] = layout.stride[i];
    format->sizeimage[i] =
        (i + 1 < format->n_memories ? layout.offset[i + 1] : layout.size) - layout.offset[i];
  }
}

static int
describe_buffer (const Liar *liar, struct v4l2_buffer *buffer)
{
  if (!V4L2_TYPE_IS_MULTIPLANAR (buffer->type)) {
    buffer->bytesused = buffer->length = liar->format.sizeimage[0];
    return 0;
  }
  if (buffer->length < liar->format.n_memories)
    return EINVAL;
  for (guint i = 0; i < liar->format.n_memories; i++)
    buffer->m.planes[i].bytesused = buffer->m.planes[i].length = liar->format.sizeimage[i];
  return 0;
}

static int
dequeue (Liar *liar, struct v4l2_buffer *buffer)
{
  if (!liar->queued)
    return EAGAIN;
  buffer->index = g_bit_nth_lsf (liar->queued, -1);
  liar->queued &= liar->queued - 1;
  buffer->field = V4L2_FIELD_NONE;
  buffer->flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
  buffer->sequence = liar->sequence++;
  GST_TIME_TO_TIMEVAL (prism_monotonic_time (), buffer->timestamp);
  return describe_buffer (liar, buffer);
}

static int
answer_streaming (Liar *liar, unsigned long request, void *argument)
{
  struct v4l2_requestbuffers *buffers = argument;
  struct v4l2_buffer *buffer = argument;

  switch (request) {
    case VIDIOC_REQBUFS:
      buffers->count = MIN (buffers->count, N_BUFFERS);
      buffers->capabilities = V4L2_BUF_CAP_SUPPORTS_MMAP | V4L2_BUF_CAP_SUPPORTS_USERPTR;
      return 0;
    case VIDIOC_QUERYBUF:
      return describe_buffer (liar, buffer);
    case VIDIOC_QBUF:
      liar->queued |= 1U << buffer->index % 32;
      return 0;
    case VIDIOC_DQBUF:
      return dequeue (liar, buffer);
    case VIDIOC_STREAMOFF:
      liar->queued = 0;
      return 0;
    case VIDIOC_CREATE_BUFS:
    case VIDIOC_DQEVENT:
      return ENOENT;
    default:
      return 0;
  }
}

static int
answer_input (Liar *liar, unsigned long request, void *argument)
{
  const guint width = liar->format.width, height = liar->format.height;
  const struct v4l2_rect all = { 0, 0, width, height };
  struct v4l2_input *input = argument;
  struct v4l2_queryctrl *control = argument;

  switch (request) {
    case VIDIOC_ENUMINPUT:
      input->type = V4L2_INPUT_TYPE_CAMERA;
      input->std = liar->header->traits & LIAR_TV ? V4L2_STD_ALL : 0;
      input->capabilities = (input->std ? V4L2_IN_CAP_STD : 0) |
          (liar->header->traits & LIAR_HDMI ? V4L2_IN_CAP_DV_TIMINGS : 0);
      return input->index ? EINVAL : 0;
    case VIDIOC_G_STD:
    case VIDIOC_QUERYSTD:
      *(v4l2_std_id *) argument = V4L2_STD_NTSC;
      return 0;
    case VIDIOC_QUERY_DV_TIMINGS:
    case VIDIOC_G_DV_TIMINGS:
      *(struct v4l2_dv_timings *) argument =
          (struct v4l2_dv_timings){ .bt = { width, height, .pixelclock = 30ULL * width * height } };
      return 0;
    case VIDIOC_CROPCAP:
      *(struct v4l2_cropcap *) argument = (struct v4l2_cropcap){ 0, all, all, { 1, 1 } };
      return 0;
    case VIDIOC_G_SELECTION:
      ((struct v4l2_selection *) argument)->r = all;
      return 0;
    case VIDIOC_QUERYCTRL:
      if ((control->id & V4L2_CTRL_ID_MASK) + !!(control->id & V4L2_CTRL_FLAG_NEXT_CTRL) >
          V4L2_CID_BRIGHTNESS)
        return EINVAL;
      *control =
          (struct v4l2_queryctrl){ V4L2_CID_BRIGHTNESS, V4L2_CTRL_TYPE_INTEGER, "Light", 0, 9, 1 };
      return 0;
    default:
      return answer_streaming (liar, request, argument);
  }
}

static int
answer (Liar *liar, unsigned long request, void *argument)
{
  struct v4l2_fmtdesc *format = argument;
  struct v4l2_frmsizeenum *size = argument;
  struct v4l2_frmivalenum *interval = argument;
  struct v4l2_captureparm *capture = &((struct v4l2_streamparm *) argument)->parm.capture;

  switch (request) {
    case VIDIOC_QUERYCAP:
      *(struct v4l2_capability *) argument = (struct v4l2_capability){ "liar", "Liar",
        .capabilities = V4L2_CAP_STREAMING | V4L2_CAP_READWRITE | V4L2_CAP_EXT_PIX_FORMAT |
            (liar->header->traits & LIAR_MULTIPLANAR ? V4L2_CAP_VIDEO_CAPTURE_MPLANE
                                                     : V4L2_CAP_VIDEO_CAPTURE) };
      return 0;
    case VIDIOC_ENUM_FMT:
      format->pixelformat = format->index ? V4L2_PIX_FMT_YUYV : liar->format.fourcc;
      return format->index < 2 ? 0 : EINVAL;
    case VIDIOC_ENUM_FRAMESIZES:
      size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
      size->discrete = (struct v4l2_frmsize_discrete){ liar->format.width, liar->format.height };
      return size->index ? EINVAL : 0;
    case VIDIOC_ENUM_FRAMEINTERVALS:
      interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
      interval->discrete = (struct v4l2_fract){ 1, 30 };
      return interval->index ? EINVAL : 0;
    case VIDIOC_G_FMT:
    case VIDIOC_S_FMT:
      prism_device_format_write (&liar->format, argument);
      return 0;
    case VIDIOC_G_PARM:
    case VIDIOC_S_PARM:
      *capture = (struct v4l2_captureparm){ V4L2_CAP_TIMEPERFRAME, .timeperframe = { 1, 30 } };
      return 0;
    default:
      return answer_input (liar, request, argument);
  }
}

/* The kernel keeps the caller's pointer to a buffer's planes, whatever a driver does. */
static int
tell (const Lie *lie, unsigned long request, void *argument, int result)
{
  const gboolean is_buffer =
      request == VIDIOC_QUERYBUF || request == VIDIOC_QBUF || request == VIDIOC_DQBUF;
  const struct v4l2_buffer *buffer = argument;
  const guint32 value = read_word (lie->value);
  const gsize size = _IOC_SIZE (request), at = lie->word * sizeof value;
  guint8 *word = (guint8 *) argument + at % size;

  if (lie->kind % 3 == 2)
    return (int) (value % 128);
  if (!(_IOC_DIR (request) & _IOC_READ))
    return result;
  if (is_buffer) {
    const gsize m = G_STRUCT_OFFSET (struct v4l2_buffer, m);
    const gboolean multiplanar = V4L2_TYPE_IS_MULTIPLANAR (buffer->type);

    if (at >= size && multiplanar)
      word =
          (guint8 *) buffer->m.planes + (at - size) % (buffer->length * sizeof (struct v4l2_plane));
    else if (at % size == G_STRUCT_OFFSET (struct v4l2_buffer, type) ||
        (multiplanar && at % size >= m))
      return result;
  }
  *(guint32 *) word = value + (lie->kind % 3 ? *(guint32 *) word : 0);
  return result;
}

static int
liar_ioctl (PrismDoor *door, unsigned long request, void *argument)
{
  Liar *liar = (Liar *) door;
  guint index = 0;

  while (index < G_N_ELEMENTS (requests) && requests[index] != request)
    index++;
  if (index == G_N_ELEMENTS (requests))
    return ENOTTY;

  g_mutex_lock (&liar->lock);
  const guint call = ++liar->calls[index];
  int result = answer (liar, request, argument);
  g_assert_cmpuint (call, <, MOST_CALLS);
  for (const Lie *lie = liar->lies; lie < liar->lies + liar->n_lies; lie++)
    if (lie->request % G_N_ELEMENTS (requests) == index && (!lie->when || lie->when == call))
      result = tell (lie, request, argument, result);
  g_mutex_unlock (&liar->lock);
  return result;
}

static guint8 *
liar_mmap (PrismDoor *door, gsize length, guint32 offset)
{
  const Liar *liar = (Liar *) door;

  errno = ENOMEM;
  if (length > MOST_MAPPED)
    return NULL;
  guint8 *data = mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return data == MAP_FAILED ? NULL : memcpy (data, liar->content, MIN (length, liar->content_size));
}

static gssize
liar_read (PrismDoor *door, guint8 *data, gsize size)
{
  const Liar *liar = (Liar *) door;

  memcpy (data, liar->content, MIN (size, liar->content_size));
  return (gssize) MIN (size, liar->format.sizeimage[0]);
}

static PrismDoorReady
liar_wait (PrismDoor *door, GstPoll *poll, GstClockTime timeout)
{
  Liar *liar = (Liar *) door;

  if (++liar->n_waits < N_WAITS)
    return PRISM_DOOR_FRAME | (liar->n_waits == N_WAITS / 2 ? PRISM_DOOR_EVENT : 0);
  gst_element_post_message (liar->source,
      gst_message_new_application (GST_OBJECT (liar->source), gst_structure_new_empty ("done")));
  return prism_door_sleep (poll, timeout) ? PRISM_DOOR_TIMEOUT : PRISM_DOOR_FLUSHING;
}

static void
liar_close (PrismDoor *door)
{
  g_mutex_clear (&((Liar *) door)->lock);
  g_free (door);
}

PrismDoor *
liar_open (GstElement *source, const guint8 *data, gsize size)
{
  static const PrismDoorOps ops = { liar_ioctl, liar_mmap, liar_read, liar_wait, liar_close };

  errno = ENOENT;
  if (size < sizeof (LiarHeader))
    return NULL;

  Liar *liar = g_new (Liar, 1);
  *liar = (Liar){ { &ops, -1 }, source, .header = (const LiarHeader *) data,
    .lies = (const Lie *) (data + sizeof (LiarHeader)) };
  liar->n_lies = MIN (liar->header->n_lies, (size - sizeof (LiarHeader)) / sizeof (Lie));
  liar->content = (const guint8 *) (liar->lies + liar->n_lies);
  liar->content_size = data + size - liar->content;
  g_mutex_init (&liar->lock);
  choose_format (liar);
  return &liar->door;
}
