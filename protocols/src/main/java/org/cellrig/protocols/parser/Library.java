package org.cellrig.protocols.parser;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.Spelling;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/**
 * Finds protocols and profiles: beside the file that names them, beside the campaign, in its folder
 * {@code protocols}, and last among the standard ones.
 */
final class Library {
  private static final int MOST_PROFILE_ROWS = 2_000_000;
  private static final int MOST_PROFILE_CHARACTERS = 32_000_000;
  private static final int MOST_PROTOCOL_CHARACTERS = 500_000;

  /** A protocol file, and the folder in which to look first for what it names. */
  record Entry(String name, Value content, Path folder) {}

  private final Sources sources;
  private final Map<String, Value> protocols = new HashMap<>();
  private final Map<List<Object>, Drive.Profile> profiles = new HashMap<>();
  private int profileRows;
  private int protocolCharacters;
  private int profileCharacters;

  Library(Sources sources) {
    this.sources = sources;
  }

  Drive.Profile profile(ProfileFile.Request request, double capacityAh, Path from, Place place) {
    Drive.Profile profile =
        profiles.computeIfAbsent(
            List.of(request, from),
            key -> ProfileFile.read(table(request.file(), from, place), request, capacityAh));
    profileRows += profile.values().length;
    requireAtMost(profileRows, MOST_PROFILE_ROWS, "rows of profiles", place);
    return profile;
  }

  Entry protocol(String typed, Path from, Place place) {
    String stem = typed.replaceFirst("(?i)\\.ya?ml$", "");
    String name = stem.substring(Math.max(stem.lastIndexOf('/'), stem.lastIndexOf('\\')) + 1);
    List<String> names =
        stem.equals(typed) ? List.of(typed + ".yaml", typed + ".yml") : List.of(typed);
    Optional<Path> file = find(names, from, place);
    if (file.isPresent()) {
      return new Entry(
          name,
          parsed(file.get().toString(), () -> sources.read(file.get())),
          Sources.folderOf(file.get()));
    }
    // Notepad adds .txt unasked. Falling back on a standard protocol would hide the user's own.
    Optional<Path> misnamed = find(List.of(names.get(0) + ".txt"), from, place);
    if (misnamed.isPresent()) {
      throw new FileFormatException(
          place, "rename " + misnamed.get() + " so that it ends in .yaml");
    }
    if (!StandardProtocols.NAMES.contains(typed)) {
      throw new FileFormatException(
          place,
          Spelling.unknown("protocol", typed, StandardProtocols.NAMES)
              + ". There is no file "
              + Spelling.quote(names.get(0))
              + searched());
    }
    Value standard =
        parsed(typed, () -> sources.add(StandardProtocols.file(typed + ".yaml").orElseThrow()));
    return new Entry(name, standard, sources.folder());
  }

  private Value parsed(String key, Supplier<TextFile> file) {
    return protocols.computeIfAbsent(
        key,
        absent -> {
          TextFile read = file.get();
          protocolCharacters += read.text().length();
          requireAtMost(
              protocolCharacters,
              MOST_PROTOCOL_CHARACTERS,
              "characters of protocols",
              new Place(read.name(), 0));
          return Value.parse(read);
        });
  }

  private TextFile table(String name, Path from, Place place) {
    TextFile file =
        find(List.of(name), from, place)
            .map(sources::read)
            .or(() -> StandardProtocols.file(name).map(sources::add))
            .orElseThrow(
                () ->
                    new FileFormatException(
                        place, "found no profile " + Spelling.quote(name) + searched()));
    profileCharacters += file.text().length();
    requireAtMost(profileCharacters, MOST_PROFILE_CHARACTERS, "characters of profiles", place);
    return file;
  }

  private static void requireAtMost(int count, int limit, String what, Place place) {
    if (count > limit) {
      throw new FileFormatException(
          place, "the campaign has more than the limit of " + limit + " " + what);
    }
  }

  private Optional<Path> find(List<String> names, Path from, Place place) {
    return List.of(from, sources.folder(), sources.folder().resolve("protocols")).stream()
        .flatMap(folder -> names.stream().map(name -> TextFile.resolve(folder, name, place)))
        .filter(sources::has)
        .findFirst();
  }

  private static String searched() {
    return " beside this file, beside the campaign, or in the campaign's folder 'protocols'";
  }
}
