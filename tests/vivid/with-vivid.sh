#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Runs a command in a small virtual machine whose kernel has the V4L2 test driver, vivid:
#
#   tests/vivid/with-vivid.sh v4l2-ctl --list-devices
#
# The guest sees the host's files read-only and has no network. /dev/video0 is single-planar and
# /dev/video1 multi-planar; on both, input 0 is a webcam, 1 a TV tuner, 2 S-Video and 3 HDMI.
# The exit status is the command's, or 77 where there can be no such guest.
#
# VIVID_QEMU="-accel kvm" is faster where KVM works; under some nested hypervisors it hangs.
# VIVID_TIMEOUT is in seconds, and VIVID_CACHE is where the kernel is kept.
# shellcheck source=tests/scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"

cache=${VIVID_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gst-prism-vivid}
PATH=$PATH:/usr/sbin:/sbin

skip() {
  echo "ok # SKIP vivid: $*"
  exit 77
}

[ "$(uname -m)" = x86_64 ] || skip "the guest runs the host's programs, and is x86-64"
for tool in qemu-system-x86_64 busybox cpio depmod apt-get; do
  command -v $tool > /dev/null || skip "$tool is missing; see tests/vivid/packages.txt"
done

job=$(mktemp -d)
trap 'rm -rf "$job"' EXIT

fetch_kernel() {
  local package version module kept=$job/kept
  package=$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2 }')
  [ -n "$package" ] || die "apt knows no linux-image-amd64; run apt-get update"
  (cd "$job" && apt-get -qq -o APT::Sandbox::User=root download "$package" && dpkg-deb -x ./*.deb kernel)
  [ -d "$job/kernel/lib" ] || ln -s usr/lib "$job/kernel/lib"
  version=$(ls "$job/kernel/lib/modules")
  depmod -b "$job/kernel" "$version"

  mkdir -p "$kept/modules" "$(dirname "$cache")"
  modprobe -d "$job/kernel" -S "$version" --show-depends -a virtio_pci 9pnet_virtio 9p vivid |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
    cp "$module" "$kept/modules/"
    [[ $module != *.xz ]] || busybox unxz "$kept/modules/${module##*/}"
    basename "$module" .xz >> "$kept/modules/order"
  done
  cp "$job/kernel/boot/vmlinuz-$version" "$kept/vmlinuz"
  mv -T "$kept" "$cache"
  rm -rf "$job/kernel" "$job"/*.deb
}

[ -f "$cache/vmlinuz" ] || fetch_kernel

mkdir -p "$job/guest/"{bin,host} "$job/share"
cp -r "$cache/modules" "$job/guest/"
cp "$(command -v busybox)" "$job/guest/bin/"
install -m 755 "$root/tests/vivid/guest-init.sh" "$job/guest/init"
(cd "$job/guest" && find . | cpio -o -H newc --quiet) > "$job/initrd"

# Scanning the plugins would take the guest a minute, so it gets a finished registry.
export GST_REGISTRY_1_0=$job/registry.bin
gst-inspect-1.0 coreelements > /dev/null
{
  export -p | grep -E '^declare -x (PATH|HOME|(GST|ORC|G|CK|PRISM)_\w+|LD_LIBRARY_PATH)='
  echo 'export TMPDIR=/run/tmp TEMP=/run/tmp GST_REGISTRY_UPDATE=no PRISM_VIVID_GUEST=1'
  printf 'cd %q\n' "$PWD"
  printf '%q ' "$@"
} > "$job/share/script"

read -ra options <<< "${VIVID_QEMU:--accel tcg}"
timeout --foreground "${VIVID_TIMEOUT:-600}" qemu-system-x86_64 -cpu max -smp 2 -m 2G \
  "${options[@]}" -display none -nic none -no-reboot -serial "file:$job/console" \
  -kernel "$cache/vmlinuz" -initrd "$job/initrd" \
  -append 'console=ttyS0 quiet panic=-1 mitigations=off' \
  -virtfs local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap \
  -virtfs "local,path=$job/share,mount_tag=job,security_model=none" \
  < /dev/null 2> "$job/qemu" || true

[ ! -f "$job/share/output" ] || cat "$job/share/output"
if [ ! -s "$job/share/status" ]; then
  tail -n 20 "$job/qemu" "$job/console" >&2
  die "the guest did not finish"
fi
exit "$(cat "$job/share/status")"
