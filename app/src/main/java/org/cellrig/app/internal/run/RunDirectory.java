package org.cellrig.app.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Where a user's runs say how to reach them. Only that user can read it. */
final class RunDirectory {
  /** How to reach one run. Whoever holds the token may steer it. */
  record Card(String database, int port, String token) {}

  private static final ObjectMapper JSON = new ObjectMapper();

  private RunDirectory() {}

  /** The one name of a database file, however it was spelled. */
  static String nameOf(Path database) throws IOException {
    return database.toRealPath().toString();
  }

  static Path publish(Card card) throws IOException {
    Path folder = Files.createDirectories(folder());
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      // On Windows a user's profile is already closed to other users.
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    Path draft = Files.createTempFile(folder, "card", ".tmp");
    Files.write(draft, JSON.writeValueAsBytes(card));
    Path file = folder.resolve(UUID.nameUUIDFromBytes(card.database().getBytes(UTF_8)) + ".json");
    return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Every card, including those that killed runs have left behind. */
  static List<Card> cards() throws IOException {
    List<Card> cards = new ArrayList<>();
    if (Files.isDirectory(folder())) {
      try (Stream<Path> files = Files.list(folder())) {
        for (Path file :
            files.filter(path -> path.toString().endsWith(".json")).sorted().toList()) {
          try {
            cards.add(JSON.readValue(file.toFile(), Card.class));
          } catch (IOException e) {
            // Its run ended just now, or a power cut left it empty.
          }
        }
      }
    }
    return cards;
  }

  private static Path folder() {
    String home = System.getenv("CELLRIG_HOME");
    return (home == null ? Path.of(System.getProperty("user.home"), ".cellrig") : Path.of(home))
        .resolve("running");
  }
}
