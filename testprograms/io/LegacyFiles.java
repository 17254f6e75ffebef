package io;

import static support.Report.print;
import static support.Report.show;

import java.io.File;
import java.util.Arrays;

// run:
// tags: gc sanitize
public class LegacyFiles {
  public static void main(String[] arguments) throws Exception {
    File folder = new File("a/b");
    File file = new File(folder, "caf\u00e9");
    print("create", folder.mkdirs(), folder.mkdir(), file.createNewFile(), file.createNewFile());
    print("kinds", folder.isDirectory(), file.isFile(), new File("none").exists(), file.length());
    print("time", file.setLastModified(1_234_567_890_123L), file.lastModified(), new File("none").lastModified());
    print("execute", file.canExecute(), file.setExecutable(true), file.canExecute(), file.setReadOnly());
    String here = new File("").getCanonicalPath();
    print("canonical", new File("a/../a/./b/x/../y").getCanonicalPath().substring(here.length()));
    print("rename", file.renameTo(new File("a/\u00fcber")), file.renameTo(new File("again")));
    String[] names = new File("a").list();
    Arrays.sort(names);
    print("list", names, file.list());
    print("delete", new File("a").delete(), folder.delete(), folder.delete());
    print("space", new File(".").getTotalSpace() > 0, folder.getTotalSpace());
    show("no parent", new File("no/such")::createNewFile);
  }
}

// expect: create: true false true false
// expect: kinds: true true false 0
// expect: time: true 1234567890123 0
// expect: execute: false true true true
// expect: canonical: /a/b/y
// expect: rename: true false
// expect: list: [b, über] null
// expect: delete: false true false
// expect: space: true 0
// expect: no parent: IOException: No such file or directory
