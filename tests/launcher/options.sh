#!/usr/bin/env bash
# Options, argument files, odd paths and the messages for mistakes.
# shellcheck source=tests/launcher/common.sh
source "$(dirname "$0")/common.sh"

# The class path.
mkdir -p 'my clásses/launching' lib
cp "$classes"/launching/*.class 'my clásses/launching'
"$jdk/bin/jar" cf lib/probe.jar -C 'my clásses' .
like_java -classpath 'nowhere:no.jar:my clásses' launching.Probe arguments '' 'two words' 'é€𝄞' '*' @file -ea
like_java --class-path='lib/*:none/*' launching/Probe properties java.class.path sun.java.command
CLASSPATH='lib/*' like_java launching.Probe properties java.class.path
cd 'my clásses' || exit
like_java launching.Probe properties java.class.path
cd .. || exit
LANG=C like_java -Dname=é "${probe[@]}" arguments é
LANG=xx_YY.missing like_java "${probe[@]}" surroundings

# Properties, assertions and HotSpot's flags.
like_java -Da=1 -Da=2=3 -Db -Dc= '-Dd e=é' -server -Xint -Xss1m -Xms8m -XX:+UseCompressedOops "${probe[@]}" \
  properties a b c 'd e' f
like_java -mx32m -ms8m -ss1m "${probe[@]}" memory
like_java -ea "${probe[@]}" assertions
like_java -ea:launching... -esa "${probe[@]}" assertions
like_java -enableassertions -da:launching.Probe "${probe[@]}" assertions
JAVA_TOOL_OPTIONS='-Da=1 -Db="x y"' JDK_JAVA_OPTIONS=-Dc=3 _JAVA_OPTIONS=-Da=4 \
  expect 0 '^4 ' "$nib" -Da=2 "${probe[@]}" properties a

# Argument files.
printf '# comment\r\n-cp "my clásses" # more\r\n"-Da=x\\ty" '\''-Db=#'\''\r\n"-Dc=one\\\r\n   two"\r\n' > plain.args
printf '\xef\xbb\xbf' | cat - plain.args > bom.args
iconv -f UTF-8 -t UTF-16 plain.args > wide.args
like_java @plain.args launching.Probe properties a b c
expect 0 '^onetwo ' "$nib" @bom.args launching.Probe properties c
expect 0 '^onetwo ' "$nib" @wide.args launching.Probe properties c
expect 1 'cannot read the argument file missing.args' "$nib" @missing.args

# Modules.
mkdir -p source/app/launching
echo 'module app {}' > source/app/module-info.java
cp "$root/testprograms/launching/Probe.java" source/app/launching
"$jdk/bin/javac" -d modules --module-source-path source -m app
like_java -p modules --add-modules java.sql --add-opens java.base/java.lang=app -m app/launching.Probe modules
like_java --add-opens=java.base/java.lang=ALL-UNNAMED --add-exports java.base/sun.nio.ch=ALL-UNNAMED \
  --add-opens=no.module/p=ALL-UNNAMED "${probe[@]}" modules
like_java --add-opens=java.base "${probe[@]}" modules
like_java --limit-modules java.logging --list-modules
like_java -m no.module/Main
like_java -d no.module

# About the VM.
expect 0 '^openjdk version "17' "$nib" -version
expect 0 '^nib ' "$nib" --version
expect 0 '^Usage: nib' "$nib" --help
expect 1 '^Usage: nib' "$nib"
expect 0 'launching.Probe' "$nib" -verbose:class "${probe[@]}" arguments
expect 0 'java.vm.name = nib' "$nib" -XshowSettings -version
check "$nib" --dry-run "${probe[@]}"

# Mistakes.
expect 1 'name a class, not its file: nib Hello ' "$nib" Hello.class
expect 1 'nib -cp my clásses/ launching.Probe$' "$nib" 'my clásses/launching/Probe.class'
expect 1 ': nib launching.Probe$' env -C 'my clásses' "$nib" launching/Probe.class
expect 1 'nib -cp /.*/my clásses/ launching.Probe$' env -C 'my clásses/launching' "$nib" Probe.class
cp 'my clásses/launching/Probe.class' .
expect 1 'once the file is launching/Probe.class' "$nib" Probe.class
expect 1 'nib -jar lib/probe.jar' "$nib" lib/probe.jar
expect 1 'did you mean --stats\?' "$nib" --stat "${probe[@]}"
expect 1 'did you mean -Xmx1g\?' "$nib" -xmx1g "${probe[@]}"
expect 1 'is not a size' "$nib" -Xmx1gb "${probe[@]}"
expect 1 'one of table\|thin\|elide' "$nib" --monitors=fat "${probe[@]}"
expect 1 '-cp needs a value' "$nib" -cp
expect 1 'no agent' "$nib" -javaagent:agent.jar "${probe[@]}"
like_java NoSuchClass
like_java java.lang.Object
mkdir jdk21
echo 'JAVA_VERSION="21.0.1"' > jdk21/release
expect 1 'is JDK 21.0.1, but nib needs JDK 17' "$nib" --java-home=jdk21 "${probe[@]}"
expect 1 'is not a JDK' "$nib" --java-home=nowhere "${probe[@]}"
JAVA_HOME=$PWD/jdk21 check "$nib" "${probe[@]}" arguments

# The world outside.
touch libmine.so
expect 1 'UnsatisfiedLinkError: .*nib has no JNI' "$nib" "${probe[@]}" load "$PWD/libmine.so"
expect 0 '^java.io.IOException: Broken pipe$' bash -c '"$@" | true' - "$nib" "${probe[@]}" flood
expect 0 '^java.io.IOException: No space left on device$' bash -c '"$@" > /dev/full' - "$nib" "${probe[@]}" flood
expect 0 '^java.io.IOException: File too large$' bash -c 'ulimit -f 8; "$@" > big' - "$nib" "${probe[@]}" flood
expect 0 '^java.io.IOException: Bad file descriptor$' bash -c '"$@" >&-' - "$nib" "${probe[@]}" flood

finish
