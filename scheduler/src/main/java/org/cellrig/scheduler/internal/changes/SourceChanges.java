package org.cellrig.scheduler.internal.changes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Compares files line by line, for when the stored ones can no longer be read as a campaign. */
public final class SourceChanges {
  private static final int MOST_LINES = 6;

  private SourceChanges() {}

  /** The differences as lines to show; none if there are none. */
  public static List<String> between(Map<String, String> before, Map<String, String> now) {
    List<String> changes = new ArrayList<>();
    TreeSet<String> files = new TreeSet<>(before.keySet());
    files.addAll(now.keySet());
    for (String file : files) {
      String was = before.get(file);
      String is = now.get(file);
      if (was == null || is == null) {
        changes.add(file + (was == null ? " is new" : " is no longer used"));
      } else {
        List<String> wasLines = was.lines().map(SourceChanges::withoutComment).toList();
        List<String> isLines = is.lines().map(SourceChanges::withoutComment).toList();
        int found = changes.size();
        addMissing(changes, file, " was: ", wasLines, isLines);
        addMissing(changes, file, " now: ", isLines, wasLines);
        if (changes.size() == found && !withoutBlanks(wasLines).equals(withoutBlanks(isLines))) {
          changes.add(file + " has its lines in another order");
        }
      }
    }
    return changes;
  }

  private static List<String> withoutBlanks(List<String> lines) {
    return lines.stream().filter(line -> !line.isEmpty()).toList();
  }

  private static void addMissing(
      List<String> changes, String file, String label, List<String> lines, List<String> others) {
    List<String> unmatched = new ArrayList<>(others);
    int shown = 0;
    for (int index = 0; index < lines.size() && shown < MOST_LINES; index++) {
      String line = lines.get(index);
      if (!line.isEmpty() && !unmatched.remove(line)) {
        changes.add(file + ":" + (index + 1) + label + line.strip());
        shown++;
      }
    }
  }

  private static String withoutComment(String line) {
    return line.replaceFirst("(^|\\s)#[^'\"]*$|^\\s*#.*", "").stripTrailing();
  }
}
