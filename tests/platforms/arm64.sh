#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Cross-builds the core for arm64 and runs its tests under qemu-user, where ORC compiles to NEON.
# Arguments go to `meson test`.
# shellcheck source=tests/scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"

work=$root/build-arm64
sysroot=$work/sysroot

# An apt state of its own fetches the arm64 libraries without adding an architecture to the system.
fetch_sysroot() {
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "Dir::State::Lists=$work/apt/lists" -o "Dir::Cache=$work/apt" -o Dir::State::Status=/dev/null)
  local names deb
  mapfile -t names < <(packages arm64-sysroot)
  mkdir -p "$work/apt/lists/partial" "$sysroot.new"
  "${apt[@]}" update
  (cd "$work/apt" && "${apt[@]}" download "${names[@]}")
  for deb in "$work"/apt/*.deb; do
    dpkg-deb --extract "$deb" "$sysroot.new"
  done
  rm -r "$work/apt"
  mv "$sysroot.new" "$sysroot"
}

install_groups arm64
[ -d "$sysroot" ] || fetch_sysroot

libs=$sysroot/usr/lib/aarch64-linux-gnu
cat > "$work/cross.ini" << EOF
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$libs']

[properties]
sys_root = '$sysroot'
pkg_config_libdir = '$libs/pkgconfig'

[built-in options]
c_link_args = ['-Wl,-rpath-link,$libs']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
EOF

configure "$work/build" --cross-file "$work/cross.ini" --werror -Dplugins=disabled
ninja -C "$work/build"
run_tests "$work/build" --suite core --timeout-multiplier 10 "$@"
summarize "$work/build"
