#!/usr/bin/env bash
# -jar, with manifests and archives as tools and people write them.
# shellcheck source=tests/launcher/common.sh
source "$(dirname "$0")/common.sh"

# pack JAR MANIFEST: the archive holds the manifest byte for byte.
pack() {
  printf '%b' "$2" > contents/META-INF/MANIFEST.MF
  (cd contents && cmake -E tar cf "../$1" --format=zip META-INF launching which)
}

mkdir -p contents/{launching,META-INF/versions/{11,21}} 'más libs/data'
cp "$classes"/launching/*.class contents/launching
echo base > contents/which
echo eleven > contents/META-INF/versions/11/which
echo twenty-one > contents/META-INF/versions/21/which
echo beside > 'más libs/data/other'

pack 'más libs/an app.jar' 'manifest-version: 1.0\r\nMAIN-CLASS: launch\r\n ing.Probe\r\nclass-path: no.jar data/\r\n'
like_java -cp ignored -jar 'más libs/an app.jar' resources which other
pack release.jar 'Main-Class: launching.Probe\nMulti-Release: true\nAdd-Opens: java.base/java.lang\n'
like_java -jar release.jar resources which
like_java -jar release.jar modules

printf '#!/bin/sh\nexec java -jar "%s"\n' "\$0" | cat - release.jar > script.jar
like_java -jar script.jar resources which

cat > Zip64.java <<'JAVA'
import java.io.*;
import java.util.zip.*;
class Zip64 {
  public static void main(String[] arguments) throws IOException {
    try (var in = new ZipInputStream(new FileInputStream("release.jar"));
         var out = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream("zip64.jar")))) {
      for (int index = 0; index < 66_000; ++index) {
        out.putNextEntry(new ZipEntry("padding" + index + "/"));
      }
      for (ZipEntry entry; (entry = in.getNextEntry()) != null; in.transferTo(out)) {
        out.putNextEntry(new ZipEntry(entry.getName()));
      }
    }
  }
}
JAVA
"$jdk/bin/java" Zip64.java
like_java -jar zip64.jar resources which
expect 0 '^false ' "$nib" -Xbootclasspath/a:zip64.jar launching.Probe assertions
expect 0 '^false ' "$nib" -Xbootclasspath/a:script.jar launching.Probe assertions

pack library.jar 'Manifest-Version: 1.0\n'
expect 1 'no main manifest attribute, in library.jar' "$nib" -jar library.jar
head -c 1000 release.jar > cut.jar
expect 1 'cut.jar: it is no zip archive, or it is cut short' "$nib" -jar cut.jar
expect 1 'contents: it is a folder' "$nib" -jar contents
expect 1 'cannot run the jar missing.jar' "$nib" -jar missing.jar

# A class past the size limit is refused unread, so a small heap is enough.
mkdir large
truncate --size=257M large/Large.class
(cd large && "$jdk/bin/jar" cf ../large.jar Large.class)
for path in large large.jar; do
  expect 1 "Large.class is larger than nib's limit of 256 MiB" "$nib" -Xmx16m -cp "$path" Large
done

finish
