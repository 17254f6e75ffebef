#!/usr/bin/env bash
# The start-up image: it shows nothing of the run that made it, and trouble with it costs only time.
# shellcheck source=tests/launcher/common.sh
source "$(dirname "$0")/common.sh"

uses_image() {
  expect 0 'start-up image' "$@" "${probe[@]}" properties java.vm.info
}

boots_cold() {
  expect 0 '^interpreted mode \[' "$@" "${probe[@]}" properties java.vm.info
}

cached_images() {
  find "$XDG_CACHE_HOME" -name '*.image' 2> /dev/null | wc -l
}

# The build's images serve the common command lines.
uses_image "$nib" -ea -Xmx64m -Dname=value -Djava.security.manager=allow --add-opens=java.base/java.lang=ALL-UNNAMED
uses_image "$nib" -Duser.language=de -Dfile.encoding=ISO-8859-1 -Duser.dir=/ -Duser.timezone=Asia/Tokyo --monitors=thin
expect 0 'start-up image' "$nib" -showversion -m jdk.compiler/com.sun.tools.javac.Main -version
check test "$(cached_images)" = 0
boots_cold "$nib" --no-image
boots_cold "$nib" -esa
boots_cold "$nib" --add-modules=jdk.incubator.vector
boots_cold "$nib" -Djava.locale.providers=COMPAT

# Everything comes from the current run.
mkdir 'élsewhere' temporary
like_java "${probe[@]}" first-names
like_java "${probe[@]}" modules
LANG=C PROBE=one TZ=Europe/Paris like_java "${probe[@]}" surroundings
cd 'élsewhere' || exit
PROBE=two TZ=Asia/Tokyo like_java "${probe[@]}" surroundings
cd .. || exit
like_java -Duser.language=tr -Duser.country=TR -Dfile.encoding=ISO-8859-15 -Duser.dir=/usr -Duser.home=/home/x \
  -Djava.io.tmpdir="$PWD/temporary" "${probe[@]}" surroundings
like_java -Dline.separator=';' -Djava.lang.Integer.IntegerCache.high=1000 "${probe[@]}" surroundings
like_java -Djava.security.manager "${probe[@]}" arguments secure
expect 0 '^false false$' "$nib" --stress-gc -Xmx2m "${probe[@]}" assertions
like_java -Xmx32m "${probe[@]}" memory
like_java -Xmx64m "${probe[@]}" memory
for run in 1 2 3; do
  "$nib" "${probe[@]}" chance > "chance$run"
done
check test "$(sort chance? | uniq -c | grep -c '^ *3 ')" = 0
check test "$(wc -l < chance1)" = 4

# Without the build's images, nib makes one in the cache, even if two first runs do so at once.
mkdir -p moved/images
cp "$nib" moved/nib
moved/nib "${probe[@]}" properties java.vm.info > first &
uses_image moved/nib
wait
check grep -q 'start-up image' first
check test "$(find "$XDG_CACHE_HOME" -type f | wc -l)" = 1
check test "$(moved/nib --seed=7 "${probe[@]}" first-names)" = "$("$nib" --seed=7 "${probe[@]}" first-names)"

# A damaged one is made again.
image=$(echo "$XDG_CACHE_HOME"/nib/*.image)
printf 'damage' | dd of="$image" bs=1 seek=1000000 conv=notrunc status=none
uses_image moved/nib
check test "$(grep -ac damage "$image")" = "$(grep -ac damage "$build/images/default.image")"

# With no cache to write to, nib boots cold, and does not use an image that is cut short or is not one at all.
export XDG_CACHE_HOME=/dev/null/cache
head -c 1000000 "$image" > moved/images/default.image
boots_cold moved/nib
cp "$build/images/jdk.compiler.image" moved/images/default.image
boots_cold moved/nib
: > moved/images/default.image
boots_cold env -u HOME -u XDG_CACHE_HOME moved/nib
uses_image moved/nib --seed=1
TMPDIR=/dev/null expect 0 'warning: cannot make a start-up image' moved/nib --seed=1 "${probe[@]}" arguments

# After an update of the JDK, the image is stale.
export XDG_CACHE_HOME=$scratch/not/there/yet
mkdir jdk
ln -s "$jdk"/{conf,lib} jdk
cp "$jdk/release" jdk
"$nib" --java-home=jdk --make-image=moved/images/default.image
uses_image moved/nib --java-home=jdk
check test "$(cached_images)" = 0
echo 'UPDATED="yes"' >> jdk/release
uses_image moved/nib --java-home=jdk
check test "$(cached_images)" = 1

expect 1 'cannot write nowhere/x.image' "$nib" --make-image=nowhere/x.image

finish
