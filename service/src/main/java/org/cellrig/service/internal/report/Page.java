package org.cellrig.service.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cellrig.service.internal.figure.Csv;
import org.cellrig.service.internal.figure.Drawing;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Text;

/** The report's HTML. It takes plain text only, and escapes all of it. */
final class Page {
  /** Rows of a table beyond these are in its CSV only. */
  private static final int MOST_ROWS = 200;

  private static final int OPEN_ROWS = 30;
  private static final int LONGEST_NAME = 20;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final StringBuilder body = new StringBuilder();
  private final StringBuilder contents = new StringBuilder();
  private final Map<Topic, List<String>> summary = new EnumMap<>(Topic.class);
  private final List<Plot> figures = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();
  private int sections;

  private int tables;
  private String cellType = "";

  /** The parts of the summary, in its order. */
  enum Topic {
    AGING("Aging"),
    MODES("Why"),
    ESTIMATORS("Estimators"),
    SIGMA("Error bars"),
    OTHER_CASES("Other cases"),
    LIVE("Live SOC"),
    MODEL("Model"),
    LOG("Log"),
    DATA("Data");

    private final String title;

    Topic(String title) {
      this.title = title;
    }
  }

  /** Until the next call, every title and finding names this cell type, unless it is empty. */
  void about(String type) {
    cellType = type;
  }

  private String typed(String title) {
    return cellType.isEmpty() ? title : title + ", " + cellType;
  }

  void section(String title) {
    sections++;
    String text = Text.escape(typed(title));
    contents.append("<li><a href=\"#part-" + sections + "\">" + text + "</a></li>");
    body.append("<h2 id=\"part-" + sections + "\">" + sections + ". " + text + "</h2>\n");
  }

  /** A line of the summary at the top. */
  void headline(Topic topic, String finding) {
    summary
        .computeIfAbsent(topic, it -> new ArrayList<>())
        .add(cellType.isEmpty() ? finding : cellType + ": " + finding);
  }

  void paragraph(String text) {
    body.append("<p>" + Text.escape(text) + "</p>\n");
  }

  void notes(List<String> notes) {
    notes.forEach(note -> body.append("<p class=\"note\">" + Text.escape(note) + "</p>\n"));
  }

  void leaveOut(String what, String why) {
    String sentence = typed(what) + ": " + why + (why.endsWith(".") ? "" : ".");
    leftOut.add(sentence);
    body.append("<p class=\"left-out\"><b>Left out.</b> " + Text.escape(sentence) + "</p>\n");
  }

  /** Large figures, two abreast. Those without data are skipped. */
  void plots(Plot... plots) {
    grid("pair", withData(List.of(plots)), 470, 300);
  }

  /** The same. Those after the first {@code open} are folded away. */
  void pairs(List<Plot> plots, int open) {
    folded("pair", plots, open, 470, 270);
  }

  /** Small figures, three abreast. Those after the first {@code open} are folded away. */
  void gallery(List<Plot> plots, int open) {
    if (withData(plots).size() < 3) {
      pairs(plots, open);
    } else {
      folded("gallery", plots, open, 330, 230);
    }
  }

  private void folded(String kind, List<Plot> plots, int open, int width, int height) {
    int split = Math.min(open, plots.size());
    grid(kind, withData(plots.subList(0, split)), width, height);
    List<Plot> folded = withData(plots.subList(split, plots.size()));
    if (!folded.isEmpty()) {
      fold(Text.count(folded.size(), "more figure"));
      grid(kind, folded, width, height);
      body.append("</details>\n");
    }
  }

  private static List<Plot> withData(List<Plot> plots) {
    return plots.stream().filter(plot -> !plot.isEmpty()).toList();
  }

  private void grid(String kind, List<Plot> plots, int width, int height) {
    body.append("<div class=\"" + kind + "\">\n");
    for (Plot plot : plots) {
      plot.retitle(typed(plot.title()));
      figures.add(plot);
      body.append("<figure>" + caption("Figure " + figures.size(), plot.title(), plot.csv()));
      body.append(Drawing.inline(plot, width, height)).append("</figure>\n");
    }
    body.append("</div>\n");
  }

  /** The CSV is held in the link, so that saving it takes no script. */
  private static String caption(String number, String title, Csv csv) {
    StringBuilder url = new StringBuilder("data:text/csv;charset=utf-8,");
    for (byte unit : csv.text().getBytes(UTF_8)) {
      if (unit > 0 && (Character.isLetterOrDigit(unit) || ",.-_/:()".indexOf(unit) >= 0)) {
        url.append((char) unit);
      } else {
        url.append('%').append(HEX.toHexDigits(unit));
      }
    }
    return "<figcaption><span><b>%s.</b> %s</span><a class=\"save\" download=\"%s.csv\" href=\"%s\">Save CSV</a></figcaption>"
        .formatted(number, Text.escape(title), Text.fileName(number + " " + title), url);
  }

  private void fold(String label) {
    body.append("<details><summary>" + label + "</summary>\n");
  }

  /** A table, unless it has no rows. A long one has its later rows folded away. */
  void table(String title, Table table) {
    table(title, table, table);
  }

  /** A table that sums up a longer one, which its CSV holds. */
  void table(String title, Table shown, Table saved) {
    List<List<String>> rows = shown.rows();
    if (rows.isEmpty()) {
      return;
    }
    Csv csv = new Csv(saved.headings());
    saved.rows().forEach(csv::row);
    body.append("<figure class=\"table\">" + caption("Table " + ++tables, typed(title), csv));
    rows(shown, rows.subList(0, Math.min(OPEN_ROWS, rows.size())));
    if (rows.size() > OPEN_ROWS) {
      List<List<String>> folded = rows.subList(OPEN_ROWS, Math.min(MOST_ROWS, rows.size()));
      fold(Text.count(folded.size(), "more row"));
      rows(shown, folded);
      body.append("</details>");
    }
    if (rows.size() > MOST_ROWS) {
      notes(List.of("The last " + (rows.size() - MOST_ROWS) + " rows are in the CSV only."));
    }
    body.append("</figure>\n");
  }

  private void rows(Table table, List<List<String>> rows) {
    List<String> headings = table.headings();
    List<String> kinds =
        IntStream.range(0, headings.size())
            .mapToObj(
                k -> " class=\"" + kind(rows.stream().map(row -> row.get(k)).toList()) + "\">")
            .toList();
    body.append("<div class=\"scroll\"><table><thead>");
    row("<tr>", "th", kinds, headings);
    body.append("</thead><tbody>\n");
    rows.forEach(
        row -> row(table.marked().test(row) ? "<tr class=\"best\">" : "<tr>", "td", kinds, row));
    body.append("</tbody></table></div>");
  }

  /** A column of numbers (n), of names that should not wrap (s), or of longer text (t). */
  private static String kind(List<String> column) {
    if (column.stream().allMatch(it -> it.equals(Text.UNKNOWN) || Text.isNumber(it))) {
      return "n";
    }
    return column.stream().allMatch(it -> it.length() <= LONGEST_NAME) ? "s" : "t";
  }

  private void row(String opening, String tag, List<String> kinds, List<String> cells) {
    body.append(opening);
    for (int k = 0; k < cells.size(); k++) {
      body.append("<" + tag + kinds.get(k) + Text.escape(cells.get(k)) + "</" + tag + ">");
    }
    body.append("</tr>\n");
  }

  List<Plot> figures() {
    return List.copyOf(figures);
  }

  List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** The whole file. The warning stands under the title, unless it is empty. */
  String html(String title, String warning) {
    StringBuilder found = new StringBuilder();
    summary.forEach(
        (topic, findings) -> {
          found.append("<dt>" + topic.title + "</dt>");
          findings.forEach(it -> found.append("<dd>" + Text.escape(it) + "</dd>\n"));
        });
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="generator" content="cellrig">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>%1$s: cellrig report</title>
        <style>
        %2$s</style>
        </head>
        <body>
        <p class="kicker">cellrig report</p>
        <h1>%1$s</h1>
        %3$s
        <dl>
        %4$s</dl>
        <nav><ol>%5$s</ol></nav>
        %6$s</body>
        </html>
        """
        .formatted(
            Text.escape(title),
            styles(),
            warning.isEmpty() ? "" : "<p class=\"warning\">" + Text.escape(warning) + "</p>",
            found,
            contents,
            body);
  }

  private static String styles() {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
