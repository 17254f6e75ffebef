package intrinsics;

import static intrinsics.Sweep.over;
import static support.Report.show;

import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

// tags: sanitize
public class Names {
  public static void main(String[] arguments) throws IOException {
    FileSystem image = FileSystems.getFileSystem(URI.create("jrt:/"));
    String[] paths = {"", "/", "/modules//java.base/", "\\modules\\java.base", "/modules/java.base/java/lang/Void.class",
        "/modules/java.base/java/lang/Voi", "/modules/java.base/\u00e9", "/a\0"};
    over("image", paths, path -> new Object[] {image.getPath(path).toString(), Files.exists(image.getPath(path))});

    String[] names = {"a/B$c_d-1.txt", "folder/", "two words", "caf\u00e9", "100%"};
    try (ZipOutputStream zip = new ZipOutputStream(new FileOutputStream("names.jar"))) {
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
      }
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of("names.jar").toUri().toURL()})) {
      for (String name : names) {
        show("jar", () -> loader.findResource(name).toString().split("!")[1]);
      }
      show("without the slash", () -> loader.findResource("folder") != null);
    }
  }
}

// expect: image: 3019498d9ed657e1, 1 thrown
// expect: jar: /a/B$c_d-1.txt
// expect: jar: /folder/
// expect: jar: /two%20words
// expect: jar: /caf%c3%a9
// expect: jar: /100%25
// expect: without the slash: true
