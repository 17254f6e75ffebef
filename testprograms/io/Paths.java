package io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static support.Report.attempt;
import static support.Report.print;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchService;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import support.Threads;

// run:
// tags: sanitize
public class Paths {
  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of("a/b");
    Files.createDirectories(folder);
    Path file = Files.writeString(folder.resolve("text"), "one\ntwo\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000_000_123L));
    Path copy = Files.move(Files.copy(file, Path.of("copy"), COPY_ATTRIBUTES), Path.of("a/moved"), ATOMIC_MOVE);
    print("copy", Files.readAllLines(copy), Files.getLastModifiedTime(copy).toMillis(),
        PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)));
    Path link = Files.createSymbolicLink(Path.of("link"), file);
    Files.createLink(Path.of("hard"), file);
    print("links", Files.readSymbolicLink(link), Files.isRegularFile(link, NOFOLLOW_LINKS),
        Files.isSameFile(link, file), link.toRealPath().endsWith(file), Files.getAttribute(file, "unix:nlink"));
    print("owner", Files.getOwner(file).equals(Files.getOwner(folder)), Files.getFileStore(file).getTotalSpace() > 0);
    try (Stream<Path> tree = Files.walk(Path.of("a"))) {
      print("walk", tree.sorted().toList());
    }
    attempt("not empty", () -> Files.delete(folder));
    attempt("exists", () -> Files.createFile(file));
    attempt("missing", () -> Files.size(Path.of("none")));
    attempt("not a folder", () -> Files.createFile(file.resolve("below")));
    attempt("not a link", () -> Files.readSymbolicLink(file));
    watch(folder);
  }

  private static void watch(Path folder) throws Exception {
    WatchService service = folder.getFileSystem().newWatchService();
    folder.register(service, StandardWatchEventKinds.ENTRY_CREATE);
    Threads.start(() -> Files.createFile(folder.resolve("new")));
    WatchEvent<?> event = service.take().pollEvents().get(0);
    print("watch", event.kind(), event.context());
    service.close();
    attempt("closed", service::take);
  }
}

// expect: copy: [one, two] 1000000000123 rw-r-----
// expect: links: a/b/text false true true 2
// expect: owner: true true
// expect: walk: [a, a/b, a/b/text, a/moved]
// expect: not empty: DirectoryNotEmptyException: a/b
// expect: exists: FileAlreadyExistsException: a/b/text
// expect: missing: NoSuchFileException: none
// expect: not a folder: FileSystemException: a/b/text/below: Not a directory
// expect: not a link: NotLinkException: a/b/text
// expect: watch: ENTRY_CREATE new
// expect: closed: ClosedWatchServiceException
