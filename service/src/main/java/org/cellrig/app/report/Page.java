package org.cellrig.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The report's HTML. It takes plain text only, and escapes all of it. */
final class Page {
  /** Rows of a table beyond these are in its CSV only. */
  private static final int MOST_ROWS = 200;

  private static final int OPEN_ROWS = 30;
  private static final int LONGEST_NAME = 20;

  private final StringBuilder body = new StringBuilder();
  private final StringBuilder contents = new StringBuilder();
  private final StringBuilder summary = new StringBuilder();
  private final List<String> leftOut = new ArrayList<>();
  private int sections;
  private int figures;
  private int tables;

  void section(String title) {
    sections++;
    String text = Text.escape(title);
    contents.append("<li><a href=\"#part-" + sections + "\">" + text + "</a></li>");
    body.append("<h2 id=\"part-" + sections + "\">" + sections + ". " + text + "</h2>\n");
  }

  /** A line of the summary at the top. */
  void headline(String topic, String finding) {
    summary.append("<dt>" + Text.escape(topic) + "</dt><dd>" + Text.escape(finding) + "</dd>\n");
  }

  void paragraph(String text) {
    body.append("<p>" + Text.escape(text) + "</p>\n");
  }

  void notes(List<String> notes) {
    notes.forEach(note -> body.append("<p class=\"note\">" + Text.escape(note) + "</p>\n"));
  }

  void leaveOut(String what, String why) {
    String sentence = what + ": " + why + (why.endsWith(".") ? "" : ".");
    leftOut.add(sentence);
    body.append("<p class=\"left-out\"><b>Left out.</b> " + Text.escape(sentence) + "</p>\n");
  }

  /** Large figures, two abreast. Those without data are skipped. */
  void plots(Plot... plots) {
    grid("pair", withData(List.of(plots)), 470, 300);
  }

  /** Small figures, three abreast. Those after the first {@code open} are folded away. */
  void gallery(List<Plot> plots, int open) {
    List<Plot> shown = withData(plots.subList(0, Math.min(open, plots.size())));
    List<Plot> folded = withData(plots.subList(Math.min(open, plots.size()), plots.size()));
    if (shown.size() < 3 && folded.isEmpty()) {
      plots(shown.toArray(Plot[]::new));
      return;
    }
    grid("gallery", shown, 330, 230);
    if (!folded.isEmpty()) {
      fold(Text.count(folded.size(), "more figure"));
      grid("gallery", folded, 330, 230);
      body.append("</details>\n");
    }
  }

  private static List<Plot> withData(List<Plot> plots) {
    return plots.stream().filter(plot -> !plot.series.isEmpty()).toList();
  }

  private void grid(String kind, List<Plot> plots, int width, int height) {
    body.append("<div class=\"" + kind + "\">\n");
    for (Plot plot : plots) {
      body.append("<figure>" + caption("Figure " + ++figures, plot.title, plot.csv()));
      body.append(Drawing.svg(plot, width, height)).append("<ul class=\"legend\">");
      plot.legend.forEach(
          (name, pen) -> body.append("<li>" + Drawing.swatch(pen) + Text.escape(name) + "</li>"));
      body.append("</ul></figure>\n");
    }
    body.append("</div>\n");
  }

  private static String caption(String number, String title, CsvLink csv) {
    return "<figcaption><span><b>"
        + number
        + ".</b> "
        + Text.escape(title)
        + "</span>"
        + csv.html(number + " " + title)
        + "</figcaption>";
  }

  private void fold(String label) {
    body.append("<details><summary>" + label + "</summary>\n");
  }

  /** A table, unless it has no rows. A long one has its later rows folded away. */
  void table(String title, List<String> headings, List<List<String>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    CsvLink csv = new CsvLink(headings);
    rows.forEach(csv::row);
    body.append("<figure class=\"table\">" + caption("Table " + ++tables, title, csv));
    rows(headings, rows.subList(0, Math.min(OPEN_ROWS, rows.size())));
    if (rows.size() > OPEN_ROWS) {
      List<List<String>> folded = rows.subList(OPEN_ROWS, Math.min(MOST_ROWS, rows.size()));
      String all = rows.size() > MOST_ROWS ? " (the CSV has all " + rows.size() + ")" : "";
      fold(Text.count(folded.size(), "more row") + all);
      rows(headings, folded);
      body.append("</details>");
    }
    body.append("</figure>\n");
  }

  private void rows(List<String> headings, List<List<String>> rows) {
    List<String> kinds =
        IntStream.range(0, headings.size())
            .mapToObj(
                k -> " class=\"" + kind(rows.stream().map(row -> row.get(k)).toList()) + "\">")
            .toList();
    body.append("<div class=\"scroll\"><table><thead>");
    row("th", kinds, headings);
    body.append("</thead><tbody>\n");
    rows.forEach(row -> row("td", kinds, row));
    body.append("</tbody></table></div>");
  }

  /** A column of numbers (n), of names that should not wrap (s), or of longer text (t). */
  private static String kind(List<String> column) {
    if (column.stream()
        .allMatch(it -> it.equals(Text.UNKNOWN) || CsvLink.NUMBER.matcher(it).matches())) {
      return "n";
    }
    return column.stream().allMatch(it -> it.length() <= LONGEST_NAME) ? "s" : "t";
  }

  private void row(String tag, List<String> kinds, List<String> cells) {
    body.append("<tr>");
    for (int k = 0; k < cells.size(); k++) {
      body.append("<" + tag + kinds.get(k) + Text.escape(cells.get(k)) + "</" + tag + ">");
    }
    body.append("</tr>\n");
  }

  int figures() {
    return figures;
  }

  List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** The whole file. The warning stands under the title, unless it is empty. */
  String html(String title, String warning) {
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
            summary,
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
