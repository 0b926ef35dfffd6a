package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void writeData() throws IOException {
    data =
        Files.writeString(
            Files.createDirectory(folder.resolve("d")).resolve("a.csv"), Texts.cycle());
  }

  private Manifest read(String text, String encoding) throws IOException {
    return Manifest.read(
        Files.write(folder.resolve("m.csv"), text.getBytes(Charset.forName(encoding))),
        ReadOptions.DETECT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void survivesExcel(String encoding) throws IOException {
    String text =
        "My study;;;;\r\n;;;;\r\nNotes;FILE; Cell ;Checkup;Temperature (°C)\r\n\"two\r\nlines; \"\"x\"\"\";d\\a.csv;Zelle ä;3,0;22,5\r\n;;;;\r\n;d/a.csv;'=B;;\r\n";
    assertThat(read(text, encoding).items())
        .containsExactly(
            new Manifest.Item(data, "Zelle ä", 3, 22.5),
            new Manifest.Item(data, "=B", null, Double.NaN));
  }

  @Test
  void eachFileKeepsItsPlaceAndItsCheckup() throws IOException {
    Manifest manifest =
        read("file,cell,checkup\nd/a.csv,A,1\nd/a.csv,A,0\nd/a.csv,A,1\nd/a.csv,A,\n", "UTF-8");
    assertThat(manifest.items()).extracting(Manifest.Item::checkup).containsExactly(1, 0, 1, null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "d/b.csv,A,0,25 ! no file 'd/b.csv'",
        "d/a.csv,,0,25 ! no cell",
        "d/a.csv,A,1.5,25 ! '1.5' is not a whole number",
        "d/a.csv,A,0,298 ! '298' is not one in degC",
        "d/a.csv,A,0,22,5 ! more fields"
      })
  void aMistakeIsNamedWithItsLine(String row, String cause) {
    assertThatThrownBy(() -> read("file,cell,checkup,temperature_degC\n" + row, "UTF-8"))
        .hasMessageContainingAll("m.csv, line 2", cause);
  }
}
