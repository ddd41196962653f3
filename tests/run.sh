#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Installs what is missing (Debian; as root or through sudo), builds, and runs every test.
# Arguments go to `meson test`, as in: tests/run.sh --suite core
# shellcheck source=tests/scripts/common.sh
. "$(dirname "$0")/scripts/common.sh"

install_groups build run test
mapfile -t vivid_packages < <(sed '/^#/d; /^$/d' "$root/tests/vivid/packages.txt")
install_packages "${vivid_packages[@]}"

configure "$root/build" --werror -Dtests=enabled
ninja -C "$root/build"
run_tests "$root/build" "$@"
summarize "$root/build"
