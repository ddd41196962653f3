#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Builds the libFuzzer targets under ASan and UBSan, and runs them.
#   run.sh                      a short seeded run of each, from the seeds alone
#   run.sh SECONDS [TARGET...]  each for that long, going on from the last run's corpus
# An input that fails is saved in build-fuzz/; give it to build-fuzz/tests/fuzz/TARGET to repeat it.
# shellcheck source=tests/scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"

build=$root/build-fuzz
seconds=${1:-}
targets=("${@:2}")

install_groups build fuzz
[ -f "$build/build.ninja" ] || CC=clang configure "$build" -Dtests=enabled -Doptimization=1 \
  -Ddefault_library=static -Dlibv4lconvert=disabled -Db_sanitize=address,undefined \
  -Db_lundef=false -Dc_args="-fsanitize=fuzzer-no-link -fno-sanitize-recover=all" >&2
ninja -C "$build" fuzzers >&2
"$root/tests/fuzz/seeds.py" "$build/seeds"
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(ls "$build/seeds")

fuzz() {
  local corpus=$build/corpus/$1 length=(-max_total_time="$seconds")
  if [ -z "$seconds" ]; then
    corpus=$build/short/$1 length=(-seed=1 -runs=1000)
    rm -rf "$corpus"
  fi
  mkdir -p "$corpus"
  G_SLICE=always-malloc "$build/tests/fuzz/$1" "${length[@]}" -max_len=4096 -timeout=20 \
    -artifact_prefix="$build/$1-" "$corpus" "$build/seeds/$1" 2> "$build/$1.log" ||
    { tail -n 60 "$build/$1.log"; false; }
}

for target in "${targets[@]}"; do
  check "fuzz $target" fuzz "$target"
  echo "# $(tail -n 1 "$build/$target.log")"
done
end_checks
