#!/usr/bin/env bash
# The installed tree after a move, and the unpacked Debian package.
# shellcheck source=tests/launcher/common.sh
source "$(dirname "$0")/common.sh"

mkdir -p program/benchmarks
cp "$classes"/benchmarks/SmallProgram*.class program/benchmarks
printf 'a thread saw 0 arguments\nnib has 3 letters, 33.3%% of them vowels\n' > program/benchmarks/SmallProgram.expected

check_tree() {
  expect 0 '^a thread saw 1 arguments' "$1/bin/nib" -cp program benchmarks.SmallProgram one
  expect 0 'start-up image' "$1/bin/nib" -version
  check test ! -e "$XDG_CACHE_HOME"
  check "$1/bin/nib-fixtures" program
  expect 0 '^nib/.*\.class$' cmake -E tar tf "$1/share/java/nib-api.jar"
  expect 0 '^\.B \\-\\-quantum=N$' cat "$1/share/man/man1/nib.1"
  check test -s "$1/share/doc/nib/docs/command-line.md"
}

# completes WORDS ARGUMENT...: bash offers just these words for the last argument.
completes() {
  local expected=$1
  shift
  COMP_WORDS=(nib "$@")
  COMP_CWORD=$#
  _nib "$nib"
  [[ ${COMPREPLY[*]} == "$expected" ]] || fail "'$*' completes to '${COMPREPLY[*]}'"
}

check cmake --install "$build" --prefix "$PWD/first place" > /dev/null
mv 'first place' 'sécond place'
check_tree "$PWD/sécond place"
ln -s "$PWD/sécond place/bin/nib" link
expect 0 'start-up image' ./link -version
check test ! -e "$XDG_CACHE_HOME"

# shellcheck source=packaging/completion.bash
source 'sécond place/share/bash-completion/completions/nib'
touch app.jar
completes --quantum= --quan
completes '-Xmx -Xms' -Xm
completes 'table thin' --monitors = t
completes app.jar -jar a
completes benchmarks.SmallProgram -cp program benchmarks.S
completes benchmarks.SmallProgram -cp program -ea benchmarks.S
completes '-ea -ea: -esa' -e

# The manual has every option.
for option in $("$nib" --help | grep -oE -- '^  (-[a-z]+, )*--[-a-z]+' | grep -oE -- '--.*'); do
  check grep -qe "$option" 'sécond place/share/doc/nib/docs/command-line.md'
done

check cpack --config "$build/CPackConfig.cmake" -B package > /dev/null
expect 0 'openjdk-17-jre-headless, libzip[0-9].*libc6' dpkg-deb --field package/nib_*.deb Depends
check dpkg-deb --extract package/nib_*.deb unpacked
check_tree "$PWD/unpacked/usr"

finish
