package org.cellrig.service.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellrig.scheduler.internal.outputs.BenchFolder;
import org.cellrig.store.files.internal.disk.HeldFiles;

/**
 * Where runs and benches say how to reach them. A card with its token lies in its user's own
 * folder. A bench also shows its cards to the computer's other users, without the token.
 */
public final class RunDirectory {
  /** Holds the token of a bench that another user has started. */
  static final String TOKEN_VARIABLE = "CELLRIG_TOKEN";

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  private static final String ENDING = ".card.json";

  private RunDirectory() {}

  /** The user's own folder, which others cannot read. */
  public static Path home() {
    String home = System.getenv("CELLRIG_HOME");
    return home == null ? Path.of(System.getProperty("user.home"), ".cellrig") : Path.of(home);
  }

  /** Lays out a card, and returns what takes it away again. */
  public static Closeable publish(Card card, boolean toAllUsers) throws IOException {
    Path folder = Files.createDirectories(home().resolve("running"));
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      // On Windows a user's profile is already closed to other users.
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    String name =
        UUID.nameUUIDFromBytes(
                (card.database().isEmpty() ? String.valueOf(card.file()) : card.database())
                    .getBytes(UTF_8))
            + ENDING;
    List<Path> files = new ArrayList<>(List.of(write(folder.resolve(name), card, false)));
    if (toAllUsers) {
      BenchFolder.create(BenchFolder.find());
      files.add(write(BenchFolder.find().resolve(name), card.withToken(""), true));
    }
    return () -> {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    };
  }

  /** Every card, including those that killed runs have left behind. */
  static List<Card> cards() {
    List<Card> cards = read(home().resolve("running"), ".json");
    String token = Objects.requireNonNullElse(System.getenv(TOKEN_VARIABLE), "").strip();
    for (Card shown : read(BenchFolder.find(), ENDING)) {
      if (shown.pid() != null
          && cards.stream()
              .noneMatch(own -> own.port() == shown.port() && shown.pid().equals(own.pid()))) {
        cards.add(shown.withToken(token));
      }
    }
    return cards;
  }

  private static Path write(Path file, Card card, boolean forAll) throws IOException {
    Path draft = Files.createTempFile(file.resolveSibling("."), "card", ".tmp");
    Files.write(
        draft, JSON.writeValueAsBytes(card), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    if (forAll) {
      BenchFolder.share(draft, "rw-r--r--");
    }
    return HeldFiles.PATIENT.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static List<Card> read(Path folder, String ending) {
    List<Card> cards = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files
              .filter(path -> path.toString().endsWith(ending) && Files.isRegularFile(path))
              .sorted()
              .toList()) {
        try {
          Optional.ofNullable(JSON.readValue(file.toFile(), Card.class))
              .filter(
                  card ->
                      Objects.nonNull(card.database()) && card.port() > 0 && card.port() < 65_536)
              .ifPresent(cards::add);
        } catch (IOException e) {
          // Its run ended just now, or a power cut left it empty.
        }
      }
    } catch (IOException e) {
      // Nothing has run yet.
    }
    return cards;
  }
}
