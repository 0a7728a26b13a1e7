# Shared by the scripts beside it: installs what is missing and builds. Everything it prints goes
# to standard error.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

say() { echo "ferrers: $*" >&2; }

give_up() {
  say "$1"
  if [ -n "${unchecked_packages[*]:-}" ]; then
    say "install this system's equivalents of these Debian packages: ${unchecked_packages[*]}"
    say "or use conda and environment.yml: see docs/installing.md"
  fi
  exit 1
}

source "$root/scripts/packages.sh"
use_packages "${FERRERS_PACKAGES:-$(find_package_manager)}"

library_packages=(libgmp-dev libflint-dev libhwy-dev libcli11-dev libfmt-dev)

# need_to_build [PACKAGE...]: what the library needs, and these too.
need_to_build() {
  need g++ cmake ninja-build "${library_packages[@]}" "$@"
  # FLINT 2 has Arb as a library apart.
  [ "$packages" != apt ] || [ -e /usr/include/flint/arb.h ] || need libflint-arb-dev
}

# configure FOLDER [CMAKE_OPTION...]: configures $builds/FOLDER when its options are new. No earlier
# option lingers, and what they do not change is not compiled again.
configure() {
  local folder=$builds/$1
  shift
  [ ! -e "$folder/build.ninja" ] || [ "$(cat "$folder/options" 2>/dev/null)" != "$*" ] || return 0
  rm -f "$folder/options" "$folder/CMakeCache.txt"
  cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_UNITY_BUILD=ON "$@" >&2 ||
    give_up "could not configure the build"
  echo "$*" >"$folder/options"
}

# compile FOLDER TARGET...: brings the targets up to date. With nothing to do it says nothing.
compile() {
  ninja -C "$builds/$1" -j "$cores" "${@:2}" |
    { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' >&2 || true; } ||
    give_up "the build failed"
}

# build FOLDER TARGET [CMAKE_OPTION...]: both. Runs that start together, such as shards, take turns.
build() {
  mkdir -p "$builds/$1"
  (
    if command -v flock >/dev/null; then flock 9; fi
    configure "$1" "${@:3}"
    compile "$1" "$2"
  ) 9>"$builds/$1/lock" </dev/null
}

# python_tools REQUIREMENTS: puts a virtual environment with these packages first on the PATH.
python_tools() {
  local venv=$builds/venv stamp wanted
  wanted=$(cat "$1" "$root/python/requirements.txt") # the others include it
  stamp=$venv/$(basename "$(dirname "$1")").installed
  [ -x "$venv/bin/pip" ] || python3 -m venv "$venv" >&2 || give_up "could not make a Python venv"
  if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
    say "installing Python packages into ${venv#"$root/"}"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$1" >&2
    echo "$wanted" >"$stamp"
  fi
  export PATH=$venv/bin:$PATH
}

# need_to_test [PACKAGE...]: what the tests need, and these too.
need_to_test() {
  need_to_build libgtest-dev libgmock-dev libbenchmark-dev pkg-config pari-gp gap-core \
    python3-venv python3-dev git "$@"
  python_tools "$root/tests/requirements.txt"
}

# build_to_test TARGET: the build that the tests and the benchmarks share.
build_to_test() {
  build test "$1" -DFERRERS_TESTS=ON -DFERRERS_BENCH=ON -DFERRERS_PYTHON=ON \
    -DFERRERS_WERROR="${FERRERS_WERROR:-OFF}" -DPython_EXECUTABLE="$builds/venv/bin/python"
  export FERRERS_BUILD=$builds/test
}

# Sets `native` to this machine's command: the one in FERRERS_BUILD, or else that of scripts/run.
need_native_command() {
  native=${FERRERS_BUILD:-$builds/command}/ferrers
  [ -n "${FERRERS_BUILD:-}" ] || { need_to_build && build command ferrers_command; }
}

# expect_native_output NAME KERNEL COMMAND...: the command must use that kernel, and print the same
# bytes as `native` for each line of tests/workout.txt.
expect_native_output() {
  local name=$1 kernel=$2 words expected found
  shift 2
  "$@" --version | grep -q "kernel: $kernel" || give_up "$name does not use the $kernel kernel"
  while read -ra words; do
    expected=$("$native" "${words[@]}" </dev/null | cksum) &&
      found=$("$@" "${words[@]}" </dev/null | cksum) &&
      [ "$found" = "$expected" ] || give_up "$name fails or differs on: ${words[*]}"
  done <"$root/tests/workout.txt"
  echo "$name: kernel $kernel, $(wc -l <"$root/tests/workout.txt") commands agree"
}
