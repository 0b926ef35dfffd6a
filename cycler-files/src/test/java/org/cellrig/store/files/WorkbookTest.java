package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.store.files.Texts.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;

class WorkbookTest {
  private static final String RELATION =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final String HEADER = "Total Time,Voltage(V),Current(mA),Date,T1(℃)\n";

  /**
   * Names and CSV texts in turn. A number after ~ is formatted as a duration, after @ as a date.
   */
  private static byte[] workbook(String... sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      StringBuilder names = new StringBuilder();
      StringBuilder links = new StringBuilder();
      for (int k = 0; k < sheets.length; k += 2) {
        names.append(Texts.row("<sheet name='%s' sheetId='%d' r:id='r%d'/>", sheets[k], k + 1, k));
        links.append(
            Texts.row(
                "<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/s%d.xml'/>",
                k, RELATION, k));
        put(zip, "xl/worksheets/s" + k + ".xml", sheet(sheets[k + 1]));
      }
      put(
          zip,
          "[Content_Types].xml",
          "<Types><Override PartName='/xl/workbook.xml' ContentType='"
              + TYPE
              + "sheet.main+xml'/>"
              + "<Override PartName='/xl/styles.xml' ContentType='"
              + TYPE
              + "styles+xml'/></Types>");
      put(
          zip,
          "xl/workbook.xml",
          "<workbook xmlns:r='" + RELATION + "'><sheets>" + names + "</sheets></workbook>");
      put(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
      put(
          zip,
          "xl/styles.xml",
          "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='46'/><xf numFmtId='22'/></cellXfs></styleSheet>");
    }
    return bytes.toByteArray();
  }

  private static String sheet(String csv) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    int number = 0;
    for (String line : csv.lines().toList()) {
      xml.append("<row r='").append(++number).append("'>");
      char column = 'A';
      for (String cell : line.split(",", -1)) {
        xml.append("<c r='").append(column++).append(number);
        xml.append(
            cell.matches("[~@]?[-\\d.]+")
                ? "' s='"
                    + (1 + "~@".indexOf(cell.charAt(0)))
                    + "'><v>"
                    + cell.replaceAll("[~@]", "")
                    + "</v></c>"
                : "' t='inlineStr'><is><t>" + cell + "</t></is></c>");
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  private static void put(ZipOutputStream zip, String name, String text) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void recordsAreReadAcrossTheSheetsThatContinueThem() throws IOException {
    byte[] book =
        workbook(
            "info", "Channel,7",
            "step", "Step Time,Voltage(V),Current(mA)\n1,9,9",
            "record", HEADER + "~0,3.5,0,@45425.5,25\n~0.5,3.6,10,@45426,26",
            "record_1", HEADER + "~1.25,3.7,10,@45426.75,27",
            "other", HEADER + "~0,2.5,0,@45425.5,25");
    Read file = read(book, "a.xlsx", ReadOptions.DETECT);
    assertThat(file.samples()).extracting(Sample::timeS).containsExactly(0.0, 43_200.0, 108_000.0);
    assertThat(file.last().currentA()).isEqualTo(0.01);
    assertThat(file.last().temperatureC()).isEqualTo(27);
    assertThat(file.summary().startedAt()).isEqualTo(Instant.parse("2024-05-13T12:00:00Z"));
    assertThat(file.warnings()).contains("'other' holds another test");
    ReadOptions other = new ReadOptions(Map.of(), Map.of(), null, null, null, null, "OTHER");
    assertThat(read(book, "a.xlsx", other).last().voltageV()).isEqualTo(2.5);
  }

  @Test
  void aCellPastTheLimitIsRefused() throws IOException {
    byte[] book = workbook("record", "x".repeat(2_000_000));
    assertThatThrownBy(() -> read(book, "a.xlsx", ReadOptions.DETECT))
        .hasMessageContaining("limit");
  }

  @Test
  void aDamagedWorkbookIsReadRightOrRefused() throws IOException {
    byte[] book = workbook("record", HEADER + "~0,3.5,0,@45425.5,25\n~0.5,3.6,10,@45426,26");
    assertThatThrownBy(() -> read(Arrays.copyOf(book, 600), "a.xlsx", ReadOptions.DETECT))
        .hasMessageContaining("damaged");
    Read clean = read(book, "a.xlsx", ReadOptions.DETECT);
    Random random = new Random(6);
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = book.clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(read(bytes, "a.xlsx", ReadOptions.DETECT).samples()).isEqualTo(clean.samples());
      } catch (DataFileException e) {
        assertThat(e).hasMessageContaining("a.xlsx");
      }
    }
  }
}
