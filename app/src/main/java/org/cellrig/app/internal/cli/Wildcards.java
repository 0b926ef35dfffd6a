package org.cellrig.app.internal.cli;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Stack;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellrig.store.files.internal.readings.NaturalOrder;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Expands * and ? in a list of files, which the shells of Windows leave to the program. */
public final class Wildcards implements IParameterConsumer {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  /** Windows' prefix for long paths holds a question mark that is no wildcard. */
  private static final String LONG_PATH = "\\\\?\\";

  @Override
  public void consumeParameters(Stack<String> words, ArgSpec parameter, CommandSpec command) {
    String word = words.pop();
    try {
      List<Path> found = expand(word);
      if (found.isEmpty()) {
        throw new ParameterException(command.commandLine(), word + ": no file matches this");
      }
      List<Path> files = new ArrayList<>(parameter.<List<Path>>getValue());
      files.addAll(found);
      parameter.setValue(files);
    } catch (InvalidPathException | UncheckedIOException e) {
      throw new ParameterException(command.commandLine(), word + ": " + e.getMessage());
    }
  }

  private static List<Path> expand(String word) {
    int wildcard = firstWildcard(word, word.startsWith(LONG_PATH) ? LONG_PATH.length() : 0);
    if (wildcard < 0 || (!WINDOWS && Files.exists(Path.of(word)))) {
      return List.of(Path.of(word));
    }
    String plain = word.replace(File.separatorChar, '/');
    int start = plain.lastIndexOf('/', wildcard) + 1;
    List<Path> found = List.of(Path.of(word.substring(0, start)));
    for (String part : Pattern.compile("/+").splitAsStream(plain.substring(start)).toList()) {
      found = found.stream().flatMap(folder -> matches(folder, part).stream()).toList();
    }
    return found;
  }

  private static List<Path> matches(Path folder, String part) {
    if (firstWildcard(part, 0) < 0) {
      return Stream.of(folder.resolve(part)).filter(Files::exists).toList();
    } else if (!Files.isDirectory(folder)) {
      return List.of();
    }
    Pattern pattern =
        Pattern.compile(
            part.codePoints()
                .mapToObj(
                    c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
                // Excel keeps a hidden ~$NAME beside each workbook that is open.
                .collect(joining("", "(?!\\.|~\\$)", "")),
            WINDOWS ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0);
    try (Stream<Path> inside = Files.list(folder)) {
      return inside
          .filter(file -> pattern.matcher(String.valueOf(file.getFileName())).matches())
          .sorted(Comparator.comparing(Path::toString, NaturalOrder.NAMES))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot list the folder " + folder, e);
    }
  }

  private static int firstWildcard(String word, int from) {
    return word.replace('?', '*').indexOf('*', from);
  }
}
