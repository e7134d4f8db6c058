#!/usr/bin/env bash
# Sets up a Debian or Ubuntu machine, builds what one command needs, and runs it.
# To add a command, write a function command_NAME and a line of usage.
set -euo pipefail
shopt -s nullglob

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=cmake/setup.sh
source "$root/cmake/setup.sh"
# shellcheck source=cmake/toolchains.sh
source "$root/cmake/toolchains.sh"

usage() {
  cat <<'END'
usage: cmake/run.sh COMMAND

  demo [PICTURE]          denoise a generated picture, or your PNG or JPEG, and compare the policies
  test [--all] [CTEST_FLAG...]
                          build and run the tests; --all adds those that are slow to compile, and MPI;
                          those on real data need MINTY_DATA_DIR
  bench [NAME...]         run all the benchmarks, or those named after their files in benchmarks/
  papers [FLAG...]        run the papers' experiments, and write their figures and verdicts; flags go to Google Benchmark
  toolchains [--quick] [NAME...]
                          test with libc++, 32-bit, clang-19, aarch64, windows and cortex-m, or with those named;
                          --quick only compiles every header and reads a file, by default with the first two

Missing Debian packages are named, then installed with apt-get.
Everything is built in build/, or in MINTY_BUILD_DIR if that is set.
END
}

fail() {
  echo "run.sh: $1" >&2
  exit 1
}

command_demo() {
  (($# <= 1)) || fail "demo takes one picture, but was given $#"
  (($# == 0)) || [[ -r $1 ]] || fail "cannot read $1"
  install_groups examples plots
  configure --log-level=WARNING -DMINTY_BUILD_EXAMPLES=ON
  build_targets demo denoise
  echo
  "$build/examples/demo" --output "$build/demo-output" ${1+-- "$1"}
  (cd "$build/demo-output" && gnuplot "$root/examples/residuals.gp")
  echo "Plotted $build/demo-output/residuals.png"
}

command_test() {
  local groups=(examples tests) target=minty_tests choice=(--label-exclude thorough)
  if [[ ${1:-} == --all ]]; then
    shift
    groups+=(mpi)
    target=minty_all_tests
    choice=()
  fi
  install_groups "${groups[@]}"
  configure -DMINTY_BUILD_EXAMPLES=ON -DMINTY_BUILD_TESTS=ON
  build_targets minty_examples "$target"
  ctest --test-dir "$build" --parallel "$jobs" --output-on-failure --no-tests=error "${choice[@]}" "$@"
  [[ -n ${MINTY_DATA_DIR:-} ]] || echo "The tests on real data were skipped, as MINTY_DATA_DIR is not set."
}

command_bench() {
  local file name known=() programs=() scripts=() groups=(examples benchmarks)
  for file in "$root"/benchmarks/*.{cpp,py}; do
    known+=("$(basename "${file%.*}")")
  done
  (($# > 0)) || set -- "${known[@]}"
  for name in "$@"; do
    if [[ -f $root/benchmarks/$name.cpp ]]; then
      programs+=("$name")
    elif [[ -f $root/benchmarks/$name.py ]]; then
      scripts+=("$name")
    else
      fail "there is no benchmark $name; there are: ${known[*]}"
    fi
  done

  # The scripts time the examples against other solvers.
  local targets=("${programs[@]}")
  if ((${#scripts[@]} > 0)); then
    groups+=(peers mpi)
    targets+=(minty_examples minty_script_programs)
  fi
  install_groups "${groups[@]}"
  configure --log-level=WARNING -DMINTY_BUILD_EXAMPLES=ON -DMINTY_BUILD_BENCHMARKS=ON
  build_targets "${targets[@]}"

  for name in "${programs[@]}"; do
    printf '\n== %s\n' "$name"
    "$build/benchmarks/$name"
  done
  for name in "${scripts[@]}"; do
    printf '\n== %s\n' "$name"
    /usr/bin/python3 "$root/benchmarks/$name.py" "$build"
  done
}

command_papers() {
  install_groups examples plots benchmarks
  configure --log-level=WARNING -DMINTY_BUILD_EXAMPLES=ON -DMINTY_BUILD_BENCHMARKS=ON
  build_targets papers
  local status=0
  rm -f "$build"/papers/{report.md,*.gp}
  "$build/benchmarks/papers/papers" "$build/papers" "$@" || status=$?
  # A run that broke off, or whose filter matched nothing, has no figures.
  [[ -f $build/papers/report.md ]] && compgen -G "$build/papers/*.gp" >/dev/null || return "$status"
  (cd "$build/papers" && for script in *.gp; do gnuplot "$script"; done)
  echo "Wrote $build/papers/report.md, and the traces and figures beside it."
  return "$status"
}

command_toolchains() {
  local toolchains=(libc++ 32-bit clang-19 aarch64 windows cortex-m)
  local name quick='' work chosen=("${toolchains[@]}")
  if [[ ${1:-} == --quick ]]; then
    shift
    quick=yes
    chosen=(libc++ 32-bit)
  fi
  (($# > 0)) || set -- "${chosen[@]}"
  for name in "$@"; do
    declare -F "toolchain_$name" >/dev/null || fail "there is no toolchain $name; there are: ${toolchains[*]}"
  done
  install_groups "$@"
  for name in "$@"; do
    work=$build/toolchains/$name
    "toolchain_$name"
    echo "$name: passed"
  done
}

# The tests run in other folders.
if [[ ${MINTY_DATA_DIR:-} == [^/]* ]]; then
  export MINTY_DATA_DIR=$PWD/$MINTY_DATA_DIR
fi

if [[ ${1:-} =~ ^(-h|--help|help)$ ]]; then
  usage
elif declare -F "command_${1:-}" >/dev/null; then
  "command_$1" "${@:2}"
else
  usage >&2
  exit 1
fi
