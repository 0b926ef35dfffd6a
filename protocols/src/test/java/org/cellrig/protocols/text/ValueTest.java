package org.cellrig.protocols.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cellrig.protocols.FileFormatException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValueTest {
  @TempDir Path dir;

  private static Value parse(String text) {
    return Value.parse(new TextFile("f.yaml", text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void readsAFileAsNotepadSavesIt(String charset, boolean mark) throws IOException {
    String text =
        "# M\u00fcller\r\noven:\r\n\tName:\tK\u00e4lte\t\r\n\tmax-temperature:\u00a040\u00a0\u00b0C\r\n";
    Path file =
        Files.writeString(
            dir.resolve("f.yaml"), (mark ? "\ufeff" : "") + text, Charset.forName(charset));
    Fields oven =
        Value.parse(TextFile.read(file))
            .fields("oven")
            .required("oven", "")
            .fields("name", "max_temperature");

    assertThat(oven.required("name", "").text()).isEqualTo("K\u00e4lte");
    assertThat(oven.required("max_temperature", "").quantity(Dimension.TEMPERATURE)).isEqualTo(40);
    assertThat(oven.required("max_temperature", "").place().line()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,\u042f\u0447\u0435\u0439\u043a\u0430",
    "GBK,\u7535\u6c60",
    "Shift_JIS,\u30bb\u30eb"
  })
  void anotherCodePageIsRefusedUnlessOnlyCommentsUseIt(String charset, String word)
      throws IOException {
    Path named =
        Files.writeString(dir.resolve("a.yaml"), "\nname: " + word, Charset.forName(charset));
    Path remarked =
        Files.writeString(dir.resolve("b.yaml"), "name: a # " + word, Charset.forName(charset));

    assertThatThrownBy(() -> TextFile.read(named))
        .hasMessageContaining("a.yaml:2: ")
        .hasMessageContaining("UTF-8");
    assertThat(Value.parse(TextFile.read(remarked)).fields("name").required("name", "").text())
        .isEqualTo("a");
  }

  @Test
  void scalarsStayAsTyped() {
    assertThat(parse("[007, NO, 1e3, 2024-01-02, 1.10, null]").items().stream().map(Value::text))
        .containsExactly("007", "NO", "1e3", "2024-01-02", "1.10", "null");
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments("# nothing\n", "f.yaml: the file is empty"),
        arguments("a: 1\nb: 2\na: 3", "f.yaml:3: a: this is given twice, first on line 1"),
        arguments("a:\n  b: 1\n\tc: 2", "f.yaml:3: this line is indented with a tab"),
        arguments("a: 1\n  b: 2", "f.yaml:2: not valid YAML"),
        arguments("a: \"C:\\Users\\me\"", "f.yaml:1: not valid YAML"),
        arguments("a: 1\n---\na: 2", "f.yaml:2: not valid YAML"),
        arguments("a: 1\nb: \u0007", "f.yaml:2: the line holds a control character"),
        arguments("a: " + "x".repeat(10_000), "f.yaml:1: the line is longer"),
        arguments("#\n".repeat(250_001), "limit of 500000 characters"),
        arguments("a: " + "[".repeat(5000), "Nesting Depth"),
        arguments("a: &x [1]\nb: [" + "*x,".repeat(501) + "]", "aliases"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mistakes")
  void refuses(String text, String message) {
    assertThatThrownBy(() -> parse(text).fields("a", "b"))
        .isInstanceOf(FileFormatException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesWhatIsNoTextFile() throws IOException {
    Path workbook = Files.write(dir.resolve("a.xlsx"), new byte[] {'P', 'K', 3, 4, 0, 0});
    Path huge = Files.write(dir.resolve("b.csv"), new byte[(16 << 20) + 1]);

    assertThatThrownBy(() -> TextFile.read(workbook)).hasMessageContaining("from Excel as CSV");
    assertThatThrownBy(() -> TextFile.read(huge)).hasMessageContaining("limit of 16 MB");
    assertThatThrownBy(() -> TextFile.read(dir)).hasMessageContaining("a folder");
  }
}
