package org.cellrig.scheduler.internal.outputs;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * Tells this user's files from those of others. On Windows a file's owner need not be its maker:
 * what the system or an elevated console makes belongs to the Administrators.
 */
final class ThisUser {
  private static final Optional<UserPrincipal> BY_NAME = byName();

  private ThisUser() {}

  /** Apart, so that no file is made until an owner has to be judged. */
  private static final class NewFiles {
    static final Optional<UserPrincipal> OWNER = ownerOfNewFiles();
  }

  static boolean owns(Path file) {
    try {
      Optional<UserPrincipal> owner = Optional.of(Files.getOwner(file, LinkOption.NOFOLLOW_LINKS));
      return owner.equals(BY_NAME) || owner.equals(NewFiles.OWNER);
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /**
   * Makes a new file the user's own, so that it is still that in a console that is not elevated.
   */
  static void claim(Path file) {
    if (BY_NAME.isPresent()
        && !file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try {
        Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
            .setOwner(BY_NAME.get());
      } catch (IOException e) {
        LoggerFactory.getLogger(ThisUser.class).debug("{} keeps its owner", file, e);
      }
    }
  }

  /** Without its domain, a user "lab" on a computer "LAB" would be taken for the computer. */
  private static Optional<UserPrincipal> byName() {
    String domain = System.getenv("USERDOMAIN");
    String name = (domain == null ? "" : domain + "\\") + System.getProperty("user.name");
    try {
      return Optional.of(
          FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name));
    } catch (IOException | UnsupportedOperationException e) {
      return Optional.empty();
    }
  }

  private static Optional<UserPrincipal> ownerOfNewFiles() {
    try {
      Path file = Files.createTempFile("cellrig", ".tmp");
      try {
        return Optional.of(Files.getOwner(file));
      } finally {
        Files.delete(file);
      }
    } catch (IOException | UnsupportedOperationException e) {
      return Optional.empty();
    }
  }
}
