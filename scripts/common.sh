# shellcheck shell=bash
# What the scripts share: installing packages and building. All of it prints to standard error, so that standard
# output belongs to the program that is then run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${NIB_BUILD:-$root/build}

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# install_packages GROUP...: installs what is missing of these groups in scripts/packages.
install_packages() {
  local group package wanted=() missing=() installed as_root=()
  while read -r group package; do
    if [[ " $* " == *" $group "* ]]; then
      wanted+=("$package")
    fi
  done < "$root/scripts/packages"

  if ! command -v dpkg-query > /dev/null; then
    echo "This is not Debian, so install your system's equivalents of: ${wanted[*]}" >&2
    return
  fi
  installed=$(dpkg-query --show --showformat='${Package} ${db:Status-Status}\n' "${wanted[@]}" 2> /dev/null) || true
  for package in "${wanted[@]}"; do
    if [[ $'\n'$installed != *$'\n'"$package installed"* ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then
    return
  fi

  echo "Installing missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo > /dev/null || fail "there is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 < /dev/null || echo "The package lists could not be updated; trying the old ones." >&2
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" > /dev/null < /dev/null ||
    fail "could not install: ${missing[*]}"
}

# configure [CMAKE_OPTION...]: sets up the build folder. One that exists keeps its generator and its settings.
configure() {
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja > /dev/null; then
    set -- -G Ninja "$@"
  fi
  if (($# > 0)) || [[ ! -f $build/build.ninja && ! -f $build/Makefile ]]; then
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" >&2
  fi
}

# build_targets TARGET...
build_targets() {
  configure
  cmake --build "$build" --parallel "$(nproc)" --target "$@" >&2 < /dev/null
}

# The value of a CMake cache variable.
setting() {
  sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"
}

# run_driver CLASS ARGUMENT...: replaces the script by a program of testprograms/bench, which runs on java.
run_driver() {
  LC_ALL=C.UTF-8 exec "$(setting NIB_JAVA_HOME)/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 \
    -Dbench.build="$build" -Dbench.programs="$root/testprograms" -cp "$build/testprograms/classes" "$@"
}
