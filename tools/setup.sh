# shellcheck shell=bash
# Sourced by run, test and lint: installs what is missing, and builds. Prints only to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# shellcheck disable=SC2034
build_packages=(g++ cmake ninja-build libabsl-dev libboost-dev libcli11-dev libdtl-dev libfmt-dev
  libgmp-dev libgtest-dev libpugixml-dev librapidcheck-dev libutf8proc-dev nlohmann-json3-dev)

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

need_packages() {
  if ! command -v apt-get >/dev/null; then
    [[ -x $build/aam ]] || echo "This system has no apt. Please install its equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  {
    "${as_root[@]}" apt-get update -qq &&
      "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } </dev/null >&2 || {
    echo "Could not install them. Please do, and run this again." >&2
    exit 2
  }
}

# Arguments go to cmake the first time. Warnings are errors where CI is set.
# shellcheck disable=SC2120
configure() {
  if [[ ! -e $build/CMakeCache.txt ]]; then
    echo "Configuring in $build. The first build takes a few minutes." >&2
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "$@" >&2
  fi
  if [[ -n ${CI:-} ]]; then
    cmake -S "$root" -B "$build" -DAAM_WERROR=ON >/dev/null
  fi
}

build_target() {
  cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@" </dev/null |
    sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d' >&2
}
