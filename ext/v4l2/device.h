/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open capture device. Errors are in GST_RESOURCE_ERROR and name the device and the remedy. */
#pragma once

#include "door.h"
#include "replies.h"

GST_DEBUG_CATEGORY_EXTERN (prism_v4l2_debug);
#define GST_CAT_DEFAULT prism_v4l2_debug

/* No driver lists this many of anything; one that never ends a list is cut off here. */
#define PRISM_MAX_ENUMERATION 1024

typedef struct {
  PrismDoor *door;
  char *path;
  char *card;
  char *driver;
  char *bus_info;
  guint32 capabilities; /* of this node */
  enum v4l2_buf_type type;
} PrismDevice;

void prism_v4l2_debug_init (void);

/* A NULL `opener` gives the kernel's device, or the virtual camera for PRISM_VIRTUAL_PATH. */
PrismDevice *prism_device_open (
    const char *path, PrismDoorOpener opener, gpointer opener_data, GError **error);
PrismDevice *prism_device_ref (PrismDevice *device);
void prism_device_unref (PrismDevice *device);

/* Returns 0 or an errno value. */
int prism_device_ioctl (PrismDevice *device, unsigned long request, void *argument);
/* Sets `error` for the errno value `code`, met when trying to `action`. Returns FALSE. */
gboolean prism_device_fail (PrismDevice *device, int code, const char *action, GError **error);
/* Makes `cause`, which it frees, the reason why the device's reply is unusable. Returns FALSE. */
gboolean prism_device_reject_reply (PrismDevice *device, GError *cause, GError **error);
gboolean prism_device_is_gone (PrismDevice *device);
/* Its buffers only pass for dmabufs, so they are exported on request alone. */
gboolean prism_device_is_virtual (const PrismDevice *device);

/* NULL for a fourcc outside the table. */
const PrismFormat *prism_device_look_up_format (const PrismDevice *device, guint32 fourcc);

gboolean prism_device_get_format (PrismDevice *device, PrismDeviceFormat *format, GError **error);
/* Replaces the request in `format` by the driver's answer. */
gboolean prism_device_set_format (PrismDevice *device, PrismDeviceFormat *format, GError **error);

/* Frames a second; 0/1 if unknown. */
typedef struct {
  int n;
  int d;
} PrismRate;

PrismRate prism_rate_from_interval (guint64 numerator, guint64 denominator);
PrismRate prism_device_get_rate (PrismDevice *device);
/* Returns the rate that the device has afterwards. */
PrismRate prism_device_set_rate (PrismDevice *device, PrismRate rate);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PrismDevice, prism_device_unref)
