package org.cellrig.scheduler.internal.outputs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.slf4j.LoggerFactory;

/** The folder that all users of a computer share, for locks and the record of outputs. */
public final class BenchFolder {
  private static final String VARIABLE = "CELLRIG_BENCH_DIR";

  private BenchFolder() {}

  /** Where it is, or would be made. */
  public static Path find() {
    String named = System.getenv(VARIABLE);
    String programData = System.getenv("ProgramData");
    if (named != null && !named.isBlank()) {
      return Path.of(named);
    } else if (programData != null) {
      return Path.of(programData, "cellrig", "bench");
    } else if (Files.isDirectory(Path.of("/Users/Shared"))) {
      return Path.of("/Users/Shared/cellrig");
    }
    // Only root can make the first. Whichever exists is used, so that all users meet in one.
    Path best = Path.of("/var/lib/cellrig");
    Path fallback = Path.of("/var/tmp/cellrig");
    return Files.isDirectory(best)
            || (!Files.isDirectory(fallback) && Files.isWritable(Path.of("/var/lib")))
        ? best
        : fallback;
  }

  /** Makes the folder if need be, open to every user. */
  public static void create(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      share(folder, "rwxrwxrwx");
    }
  }

  /** Lets every user of the computer use a file in turn. */
  public static void share(Path file, String posixPermissions) throws IOException {
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(posixPermissions));
      return;
    }
    AclFileAttributeView view = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (view != null && Files.isDirectory(file)) {
      try {
        letUsersReplaceFiles(view);
      } catch (IOException e) {
        // One user can work without it, and a second is told what to do when a write fails.
        LoggerFactory.getLogger(BenchFolder.class).debug("{} keeps its permissions", file, e);
      }
    }
  }

  /** ProgramData lets its users create files, but not replace one another's. */
  private static void letUsersReplaceFiles(AclFileAttributeView view) throws IOException {
    List<AclEntry> entries = new ArrayList<>(view.getAcl());
    for (AclEntry entry : List.copyOf(entries)) {
      if (entry.type() == AclEntryType.ALLOW
          && entry.permissions().contains(AclEntryPermission.WRITE_DATA)) {
        entries.add(
            AclEntry.newBuilder(entry)
                .setPermissions(
                    EnumSet.complementOf(
                        EnumSet.of(AclEntryPermission.WRITE_ACL, AclEntryPermission.WRITE_OWNER)))
                .setFlags(AclEntryFlag.FILE_INHERIT)
                .build());
      }
    }
    view.setAcl(entries);
  }

  static String advice(Path folder, IOException failure) {
    return "cannot write to "
        + folder
        + ", where cellrig keeps its locks and its record of outputs ("
        + failure.getClass().getSimpleName().replace("Exception", "")
        + ": "
        + failure.getMessage()
        + "). Let every user write there, or name another folder in "
        + VARIABLE;
  }
}
