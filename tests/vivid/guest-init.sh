#!/bin/busybox sh
# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=dash
# The guest's first process: mounts the host's files, loads vivid, runs the job and powers off.
/bin/busybox --install -s /bin
while read -r module; do
  if [ "$module" = vivid.ko ]; then
    insmod /modules/vivid.ko n_devs=2 node_types=0x1,0x1 multiplanar=1,2
  else
    insmod "/modules/$module"
  fi
done < /modules/order

share() {
  mount -t 9p -o "trans=virtio,version=9p2000.L,msize=512000,$3" "$1" "$2"
}
share root /host ro,cache=loose
mount -t proc proc /host/proc
mount -t sysfs sys /host/sys
mount -t devtmpfs dev /host/dev
mount -t tmpfs run /host/run
mkdir /host/run/job /host/run/tmp
share job /host/run/job rw

chroot /host /bin/bash /run/job/script > /host/run/job/output 2>&1 < /host/dev/null
echo $? > /host/run/job/status
sync
poweroff -f
