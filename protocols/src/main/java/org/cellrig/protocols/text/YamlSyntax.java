package org.cellrig.protocols.text;

import java.io.StringReader;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.StreamReader;

/** Text to SnakeYAML's node tree, within limits. Messages quote no line: it may hold a secret. */
final class YamlSyntax {
  private static final int MOST_CHARACTERS = 500_000;
  private static final int LONGEST_LINE = 10_000;
  private static final int DEEPEST = 50;
  private static final int MOST_ALIASES = 500;

  /** Private-use characters stand in for a parameter's braces, which would end a {...} mapping. */
  private static final char OPEN = '\ue000';

  private static final char CLOSE = '\ue001';
  private static final Pattern PARAMETER = Pattern.compile("\\$\\{([\\w -]{1,100})}");

  private YamlSyntax() {}

  static Node compose(TextFile file) {
    Place whole = new Place(file.name(), 0);
    if (file.text().length() > MOST_CHARACTERS) {
      throw new FileFormatException(
          whole, "longer than the limit of " + MOST_CHARACTERS + " characters");
    }
    String text = PARAMETER.matcher(tidy(file)).replaceAll("\\$" + OPEN + "$1" + CLOSE);
    LoaderOptions limits = new LoaderOptions();
    limits.setNestingDepthLimit(DEEPEST);
    limits.setMaxAliasesForCollections(MOST_ALIASES);
    Node root;
    try {
      root = new Yaml(limits).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      throw explain(file, e);
    } catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException e) {
      // The last two are how SnakeYAML fails on some malformed escapes in quoted text.
      throw new FileFormatException(whole, "cannot be read as YAML: " + e.getMessage());
    }
    if (root == null) {
      throw new FileFormatException(whole, "the file is empty");
    }
    return root;
  }

  /** A scalar as it was typed. */
  static String restore(String scalar) {
    return scalar.replaceAll("\\$" + OPEN + "([\\w -]+)" + CLOSE, "\\${$1}");
  }

  /** Tabs can indent a file only if spaces never do, since a tab's width is anyone's guess. */
  private static String tidy(TextFile file) {
    List<String> lines = file.text().lines().toList();
    StringBuilder text = new StringBuilder();
    int firstTabLine = 0;
    boolean spacesIndent = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Place place = new Place(file.name(), i + 1);
      if (line.length() > LONGEST_LINE) {
        throw new FileFormatException(
            place, "the line is longer than the limit of " + LONGEST_LINE + " characters");
      }
      if (!line.codePoints().allMatch(StreamReader::isPrintable)) {
        throw new FileFormatException(place, "the line holds a control character. Type it again");
      }
      String indent = line.substring(0, line.length() - line.stripLeading().length());
      // A name must match itself whether its accents are stored composed or apart.
      String content = Normalizer.normalize(line.stripLeading(), Normalizer.Form.NFC);
      if (!content.isEmpty() && !content.startsWith("#")) {
        spacesIndent |= indent.contains(" ");
        firstTabLine = firstTabLine == 0 && indent.contains("\t") ? i + 1 : firstTabLine;
      }
      text.append(indent.replace("\t", "  ")).append(content.replace('\t', ' ')).append('\n');
    }
    if (firstTabLine > 0 && spacesIndent) {
      throw new FileFormatException(
          new Place(file.name(), firstTabLine),
          "this line is indented with a tab, and others with spaces. Replace the tab with spaces");
    }
    return text.toString();
  }

  private static FileFormatException explain(TextFile file, MarkedYAMLException e) {
    Mark at = e.getProblemMark();
    Mark start = e.getContextMark();
    String context =
        start == null ? "" : " (" + e.getContext() + " from line " + (start.getLine() + 1) + ")";
    return new FileFormatException(
        new Place(file.name(), at == null ? 0 : at.getLine() + 1),
        "not valid YAML: "
            + String.valueOf(e.getProblem()).replaceFirst("(?s)(undefined alias).*", "$1")
            + context
            + ". Check the indentation and the space after each ':' and '-'. Put 'single quotes'"
            + " around a value that holds ': ' or a backslash, or starts with a symbol");
  }
}
