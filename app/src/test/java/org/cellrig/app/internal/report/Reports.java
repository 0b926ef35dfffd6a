package org.cellrig.app.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.app.Cli;

/** Writes a report as a user would, and reads the data behind its figures and tables. */
final class Reports {
  private Reports() {}

  static String write(Path db, Object... flags) throws IOException {
    Path out = db.resolveSibling("report.html");
    Cli cli =
        Cli.run(
            Stream.concat(Stream.of("report", "--db", db, "--out", out), Stream.of(flags))
                .toArray());
    assertThat(cli.exitCode()).as(cli.err()).isZero();
    String html = Files.readString(out);
    assertThat(html).doesNotContain("NaN", "Infinity", "http:", "https:");
    return html;
  }

  /** The rows behind the first figure or table whose title starts so. */
  static List<CSVRecord> csv(String html, String title) throws IOException {
    Matcher link =
        Pattern.compile(
                "download=\"\\w+-\\d+-" + title + "[^\"]*\" href=\"[^,]*,%EF%BB%BF([^\"]*)\"")
            .matcher(html);
    assertThat(link.find()).as(title).isTrue();
    return parse(URLDecoder.decode(link.group(1), UTF_8));
  }

  static List<CSVRecord> parse(String text) throws IOException {
    return CSVParser.parse(text, CSVFormat.DEFAULT.builder().setHeader().get()).getRecords();
  }

  static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
