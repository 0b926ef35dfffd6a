package org.cellrig.app.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import javax.xml.parsers.DocumentBuilderFactory;
import org.cellrig.app.internal.schedule.Program.Exit;
import org.cellrig.app.internal.schedule.Program.Row;
import org.cellrig.app.internal.schedule.Program.Watch;
import org.cellrig.drivers.internal.stepfile.StepFile;
import org.cellrig.drivers.internal.stepfile.StepFileReader;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Readers of each schedule format, which share no code with its writer. */
final class Readers {
  private static final Map<String, Double> UNITS =
      Map.of(
          "s", 1.0, "mn", 60.0, "h", 3600.0, "V", 1.0, "mV", 1e-3, "A", 1.0, "mA", 1e-3, "µA", 1e-6,
          "mA.h", 1e-3, "A.h", 1.0);

  private Readers() {}

  static Program read(Path file) throws Exception {
    String name = file.toString();
    return switch (name.substring(name.lastIndexOf('.'))) {
      case ".xml" -> neware(file);
      case ".mps" -> bioLogic(file);
      case ".000" -> maccor(file);
      default -> table(file);
    };
  }

  private static Program neware(Path file) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (StepFile.Step step : StepFileReader.read(Files.readAllBytes(file)).steps()) {
      int direction = step.type().direction();
      int next = rows.size() + 1;
      List<Exit> exits =
          List.of(
                  new Exit(Watch.TIME, step.ends().timeS(), next),
                  new Exit(Watch.CHARGE, step.ends().chargeAh(), next),
                  new Exit(Watch.FALLS_TO_A, step.ends().currentA(), next),
                  new Exit(
                      direction > 0 ? Watch.RISES_TO_V : Watch.FALLS_TO_V,
                      step.ends().voltageV(),
                      next))
              .stream()
              .filter(exit -> !Double.isNaN(exit.value()))
              .toList();
      double currentA = direction == 0 ? 0 : direction * step.currentA();
      rows.add(
          new Row(
              currentA,
              step.voltageV(),
              exits,
              step.recording().timeS(),
              step.loopTo() - 1,
              step.passes()));
    }
    return new Program(rows);
  }

  /** The rows of a Modulo Bat's table, each cut into its cells of 20 characters. */
  static Map<String, List<String>> bioLogicTable(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file, Charset.forName("windows-1252"));
    Map<String, List<String>> table = new LinkedHashMap<>();
    for (String line : lines.subList(lines.indexOf("Modulo Bat") + 1, lines.size())) {
      List<String> cells = new ArrayList<>();
      for (int from = 0; from < line.length(); from += 20) {
        cells.add(line.substring(from, Math.min(line.length(), from + 20)).strip());
      }
      if (!cells.isEmpty()) {
        table.put(cells.remove(0), cells);
      }
    }
    return table;
  }

  private static Program bioLogic(Path file) throws IOException {
    Map<String, List<String>> table = bioLogicTable(file);
    List<Row> rows = new ArrayList<>();
    for (String type : table.get("ctrl_type")) {
      int column = rows.size();
      UnaryOperator<String> cell = row -> table.get(row).get(column);
      if (type.equals("Loop")) {
        rows.add(
            Row.loop(
                Integer.parseInt(cell.apply("ctrl_seq")),
                Integer.parseInt(cell.apply("ctrl_repeat")) + 1));
        continue;
      }
      List<Exit> exits = new ArrayList<>();
      for (int n = 1; n <= Integer.parseInt(cell.apply("lim_nb")); n++) {
        String lim = "lim" + n;
        Watch watch =
            switch (cell.apply(lim + "_type") + cell.apply(lim + "_comp")) {
              case "Time>" -> Watch.TIME;
              case "|Q|>" -> Watch.CHARGE;
              case "|I|<" -> Watch.FALLS_TO_A;
              case "Ecell>", "Ewe>" -> Watch.RISES_TO_V;
              case "Ecell<", "Ewe<" -> Watch.FALLS_TO_V;
              default -> throw new AssertionError("an end that the format does not have");
            };
        boolean next = cell.apply(lim + "_action").equals("Next sequence");
        exits.add(
            new Exit(
                watch,
                amount(cell, lim + "_value"),
                next ? column + 1 : Integer.parseInt(cell.apply(lim + "_seq"))));
      }
      double value = type.equals("Rest") ? 0 : amount(cell, "ctrl1_val");
      double sign =
          type.equals("CC") && cell.apply("charge/discharge").equals("Discharge") ? -1 : 1;
      boolean holds = type.equals("CV");
      rows.add(
          new Row(
              holds ? Double.POSITIVE_INFINITY : sign * value,
              holds ? value : Double.NaN,
              exits,
              amount(cell, "rec1_value"),
              0,
              0));
    }
    return new Program(rows);
  }

  private static double amount(UnaryOperator<String> cell, String row) {
    return Double.parseDouble(cell.apply(row).replace(',', '.'))
        * UNITS.get(cell.apply(row + "_unit"));
  }

  /** Takes C values as of a cell of 1 Ah, and a formula's current as 0. */
  private static Program maccor(Path file) throws Exception {
    List<Row> rows = new ArrayList<>();
    Map<String, Integer> opened = new HashMap<>();
    for (Element step : children(xml(file), "TestStep")) {
      String type = text(step, "StepType");
      assertThat(type).hasSize(8);
      assertThat(text(step, "StepMode")).hasSize(8);
      List<Exit> exits = new ArrayList<>();
      for (Element end : children(step, "EndEntry")) {
        int to = Integer.parseInt(text(end, "Step")) - 1;
        String value = text(end, "Value");
        exits.add(
            switch (text(end, "EndType") + text(end, "Oper")) {
              case "StepTime = " -> new Exit(Watch.TIME, seconds(value), to);
              case "Amp Hour>= ", "Loop Cnt = " -> new Exit(Watch.CHARGE, number(value), to);
              case "Voltage >= " -> new Exit(Watch.RISES_TO_V, number(value), to);
              case "Voltage <= " -> new Exit(Watch.FALLS_TO_V, number(value), to);
              case "Current >= " -> new Exit(Watch.RISES_TO_A, number(value), to);
              case "Current <= " -> new Exit(Watch.FALLS_TO_A, number(value), to);
              case "Themocpl>= " -> new Exit(Watch.RISES_TO_C, number(value.substring(2)), to);
              default -> throw new AssertionError("an end that the format does not have");
            });
      }
      if (type.startsWith("  Do ")) {
        opened.put(type.substring(5, 6), rows.size() + 1);
      } else if (type.startsWith(" Loop ")) {
        assertThat(exits.get(0).to()).isEqualTo(rows.size() + 1);
        rows.add(Row.loop(opened.remove(type.substring(6, 7)), (int) exits.get(0).value()));
        continue;
      }
      rows.add(exits.isEmpty() ? Row.marker() : maccorStep(step, type, exits));
    }
    return new Program(rows);
  }

  private static Row maccorStep(Element step, String type, List<Exit> exits) {
    double sign = type.equals(" Charge ") ? 1 : type.equals("Dischrge") ? -1 : 0;
    double value = sign == 0 ? 0 : number(text(step, "StepValue"));
    Element limits = children(step, "Limits").get(0);
    boolean limited = !limits.getTextContent().isBlank();
    double recordS =
        children(step, "ReportEntry").stream()
            .filter(report -> text(report, "ReportType").equals("StepTime"))
            .mapToDouble(report -> seconds(text(report, "Value")))
            .findAny()
            .orElse(Double.NaN);
    if (text(step, "StepMode").equals("Voltage ")) {
      return new Row(
          sign * (limited ? number(text(limits, "Current")) : Double.POSITIVE_INFINITY),
          value,
          exits,
          recordS,
          0,
          0);
    }
    return new Row(
        sign * value, limited ? number(text(limits, "Voltage")) : Double.NaN, exits, recordS, 0, 0);
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace("C", ""));
  }

  private static double seconds(String time) {
    double seconds = 0;
    for (String part : time.split(":", -1)) {
      seconds = 60 * seconds + Double.parseDouble("0" + part);
    }
    return seconds;
  }

  static Element xml(Path file) throws Exception {
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(file.toFile())
        .getDocumentElement();
  }

  static List<Element> children(Element parent, String tag) {
    NodeList nodes = parent.getElementsByTagName(tag);
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }

  private static String text(Element parent, String tag) {
    return children(parent, tag).get(0).getTextContent();
  }

  private static Program table(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<String> columns = List.of(lines.get(0).split(",", -1));
    Map<String, Watch> ends =
        new TreeMap<>(
            Map.of(
                "end_time_s",
                Watch.TIME,
                "end_charge_ah",
                Watch.CHARGE,
                "end_voltage_above_v",
                Watch.RISES_TO_V,
                "end_voltage_below_v",
                Watch.FALLS_TO_V,
                "end_current_below_a",
                Watch.FALLS_TO_A));
    List<Row> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      UnaryOperator<String> cell = name -> line.split(",", -1)[columns.indexOf(name)];
      List<Exit> exits = new ArrayList<>();
      ends.forEach(
          (name, watch) -> {
            String[] jump = cell.apply("jumps").split(name + " -> ", -1);
            int to =
                jump.length > 1 ? Integer.parseInt(jump[1].split(" ", -1)[0]) - 1 : rows.size() + 1;
            if (!cell.apply(name).isEmpty()) {
              exits.add(new Exit(watch, number(cell.apply(name)), to));
            }
          });
      rows.add(
          new Row(
              or(cell.apply("current_a"), 0),
              or(cell.apply("voltage_v"), Double.NaN),
              exits,
              or(cell.apply("record_every_s"), Double.NaN),
              (int) or(cell.apply("loop_to_step"), 0) - 1,
              (int) or(cell.apply("passes"), 0)));
    }
    return new Program(rows);
  }

  private static double or(String text, double otherwise) {
    return text.isEmpty() ? otherwise : number(text);
  }
}
