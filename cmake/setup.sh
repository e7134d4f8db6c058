# shellcheck shell=bash
# Installing and building, for cmake/run.sh and .ci/run. Each sets `root` to the repository first.

build=${MINTY_BUILD_DIR:-${root:?}/build}
[[ $build == /* ]] || build=$PWD/$build

# One job a core, where there are 2 GB for each.
jobs=$(getconf _NPROCESSORS_ONLN)
if [[ -r /proc/meminfo ]]; then
  jobs=$(awk -v cores="$(nproc)" '/^MemTotal/ { n = int($2 / 2e6 + 0.5); print n < 1 ? 1 : n < cores ? n : cores }' \
    /proc/meminfo)
fi
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}

# has_memory GB: whether there is that much for each job.
has_memory() {
  [[ -r /proc/meminfo ]] && awk -v wanted="$(($1 * jobs))" '/^MemTotal/ { exit $2 < 1e6 * wanted }' /proc/meminfo
}

# Huge pages spare the compilers most of their page faults.
export GLIBC_TUNABLES=${GLIBC_TUNABLES:-glibc.malloc.hugetlb=1}

# packages_for GROUP: its Debian packages.
packages_for() {
  case $1 in
    library) echo g++ cmake ninja-build libeigen3-dev ;;
    examples) echo libcli11-dev nlohmann-json3-dev libpng-dev libjpeg-dev zlib1g-dev libexif-dev pkg-config ;;
    plots) echo gnuplot-nox fonts-dejavu-core ;;
    tests) echo catch2 libfftw3-dev liblapack-dev python3 python3-numpy python3-pil python3-png python3-scipy \
      glpk-utils python3-pulp dpkg-dev file ;;
    benchmarks) echo libbenchmark-dev ;;
    mpi) echo libopenmpi-dev openmpi-bin ;;
    clang) echo clang-16 libomp-16-dev libclang-rt-16-dev ;;
    peers) echo python3 python3-skimage python3-sklearn python3-scipy r-cran-glmnet libsdp-dev time \
      python3-petsc4py-real libsiconos-numerics-dev "$(packages_for plots)" ;;
    libc++) echo catch2 clang-16 libc++-16-dev libc++abi-16-dev ;;
    clang-19) echo catch2 clang-19 ;;
    32-bit) echo catch2 g++-i686-linux-gnu qemu-user ;;
    aarch64) echo catch2 g++-aarch64-linux-gnu qemu-user ;;
    windows) echo g++-mingw-w64-x86-64-posix ;;
    cortex-m) echo gcc-arm-none-eabi libstdc++-arm-none-eabi-newlib libstdc++-arm-none-eabi-dev libnewlib-arm-none-eabi \
      qemu-user ;;
    linters) echo git clang-format-16 clang-tidy-16 shellcheck flake8 mypy ;;
  esac
}

is_installed() {
  # Every flavour of gnuplot will do, and they conflict with each other.
  [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null && return
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# install_groups GROUP...: installs what is missing of these groups, and says so.
install_groups() {
  local group package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  for group in library "$@"; do
    for package in $(packages_for "$group"); do
      is_installed "$package" || missing+=("$package")
    done
  done
  ((${#missing[@]} > 0)) || return 0

  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here. Going on, in the hope that you have the like of: ${missing[*]}"
    return
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Please run this as root first: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo "${as_root[@]}")
  fi
  echo "Installing with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists at hand."
  "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
}

# configure [CMAKE_ARGUMENT...]: a folder that is already configured keeps its generator and options.
configure() {
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    set -- -G Ninja "$@"
  fi
  if [[ ! -f $build/CMakeCache.txt ]] && has_memory 8; then
    set -- -DMINTY_LARGE_HEAP=ON "$@"
  fi
  cmake -S "$root" -B "$build" "$@"
}

build_targets() {
  cmake --build "$build" --parallel "$jobs" --target "$@"
}
