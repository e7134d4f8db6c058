# shellcheck shell=bash
# Other compilers, standard libraries and processors, for `cmake/run.sh toolchains`. Each function toolchain_NAME
# builds in the folder $work. With $quick set, it leaves out what is slow to compile.

# compile OUTPUT SOURCE...: with the array `compiler`. Debian's Eigen and Catch2 are headers alone, and a cross
# compiler must see no other header of this machine.
compile() {
  mkdir -p "${work:?}/include"
  ln -sfn /usr/include/catch2 "$work/include/catch2"
  "${compiler[@]}" -std=c++20 -Wall -Wextra -Werror -Wno-psabi -I"${root:?}/include" -I"$root/tests" \
    -isystem /usr/include/eigen3 -isystem "$work/include" -o "$work/$1" "${@:2}"
}

# run_core [EMULATOR...]: every header, the core's tests, and a user's program with the ready problems.
run_core() {
  compile headers "$root/tests/toolchains/headers.cpp"
  "$@" "$work/headers"
  [[ -z ${quick:-} ]] || return 0
  printf '#include "%s"\n' "$root"/tests/core/*_test.cpp >"$work/core.cpp"
  compile core "$work/core.cpp" "$root"/tests/support/*.cpp -pthread
  "$@" "$work/core"
  compile problems "$root/tests/compatibility/problems.cpp"
  "$@" "$work/problems"
}

# run_emulated PROCESSOR SYSROOT. The tests count allocations by replacing malloc, so they cannot be static.
run_emulated() {
  run_core "qemu-$1" -L "$2" -E "LD_LIBRARY_PATH=$2/lib"
}

toolchain_libc++() {
  compiler=(clang++-16 -stdlib=libc++)
  run_core
}

# libstdc++ 12's stable_sort calls a function that it deprecates, and this clang reports that.
toolchain_clang-19() {
  compiler=(clang++-19 -Wno-deprecated-declarations)
  run_core
}

toolchain_32-bit() {
  compiler=(i686-linux-gnu-g++ -msse2 -mfpmath=sse)
  run_emulated i386 /usr/i686-linux-gnu
}

toolchain_aarch64() {
  compiler=(aarch64-linux-gnu-g++)
  run_emulated aarch64 /usr/aarch64-linux-gnu
}

# Compiled and linked, but not run.
toolchain_windows() {
  compiler=(x86_64-w64-mingw32-g++-posix "-Wa,-mbig-obj" -O1)
  compile headers.exe "$root/tests/toolchains/headers.cpp"
  compile problems.exe "$root/tests/compatibility/problems.cpp"
}

# With no system calls to link, any use of the heap, of a clock or of a stream fails here.
toolchain_cortex-m() {
  compiler=(arm-none-eabi-g++ -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os -fno-exceptions -fno-rtti
    -DMINTY_BARE_METAL -DNDEBUG -ffunction-sections -fdata-sections)
  compile bare_metal "$root/tests/toolchains/bare_metal.cpp" -nostartfiles -Wl,--gc-sections,--entry=entry
  arm-none-eabi-size "$work/bare_metal"
  qemu-arm -cpu max "$work/bare_metal"
}
