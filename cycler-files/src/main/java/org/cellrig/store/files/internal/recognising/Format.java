package org.cellrig.store.files.internal.recognising;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Quantity;

/**
 * How to recognise a maker's export, and what it calls its columns.
 *
 * @param title found in a line above the header
 * @param header found in the headings, in lower case, between bars, with blanks for underscores
 * @param names by quantity, best first, as {@link Heading#name} gives them
 */
record Format(String name, Pattern title, Pattern header, Map<Quantity, List<String>> names) {
  /** Names that mean the same in any file. A format's own come before them. */
  private static final String COMMON =
      """
      time: test time, total time, elapsed time, time elapsed, elapsed, cumulative time, run time
      time: program time, time, relative time, rel time, duration, zeit, testzeit, temps, tiempo
      time: seconds, minutes, hours, milliseconds, millis, t, 总时间, 测试时间, 时间
      step-time: step time, step duration, time in step, schrittzeit, 工步时间
      date: unix time, date time, date and time, time stamp, absolute time, real time, system time
      date: epoch time, epoch, utc, date, datum, zeitstempel, 绝对时间, 日期
      voltage: voltage, cell voltage, battery voltage, terminal voltage, voltage measured
      voltage: measured voltage, volts, mvolts, volt, potential, cell potential, v cell, u cell
      voltage: we1 potential, pack voltage, batt voltage
      voltage: e cell, v batt, v bat, u batt, u bat, vol, spannung, tension, voltaje, 电压, v, u, e
      current: current, cell current, battery current, current measured, measured current, amps
      current: we1 current, pack current, batt current
      current: mamps, amp, curr, cur, i cell, i batt, i bat, strom, courant, corriente, 电流, i
      temperature: surface temperature, cell temperature, battery temperature, surface temp
      temperature: cell temp, battery temp, temperature measured, temperature, temperature t
      temperature: temp, aux temperature, aux temp, t cell, t surface, temperatur, 温度, t
      ambient: ambient temperature, chamber temperature, environment temperature, ambient temp
      ambient: chamber temp, air temperature, t ambient, t amb, t env, t chamber, ambient
      step: step count, step number, step index, step id, step no, step, schritt, 工步序号, 工步号
      cycle: cycle count, cycle index, cycle number, cycle id, cycle no, cycle, cyc, zyklus
      cycle: 循环号, 循环序号, 循环
      state: step type, step name, status, state, mode, step mode, zustand, 工步类型, 工步名称, 状态
      capacity: net capacity, capacity, ah, amp hours, 容量
      charge-capacity: charging capacity, charge capacity, 充电容量
      discharge-capacity: discharging capacity, discharge capacity, 放电容量
      time: 経過時間, 総時間, 測試時間, 時間, 경과시간, 시간, время, tempo, tijd, czas, time of day, clock time, uhrzeit
      date: 日時, 日付, 날짜, 일시, дата, fecha
      voltage: 電圧, 電壓, 전압, напряжение, tensione, tensão, spanning, napięcie
      current: 電流, 전류, ток, corrente, stroom, prąd
      temperature: 溫度, 온도, температура, température, temperatura
      step: ステップ, 스텝
      cycle: サイクル, 사이클
      charge-current: charge current, charging current, chg current, current charge, i charge, i chg
      charge-current: ladestrom, 充电电流, 充電電流
      discharge-current: discharge current, discharging current, dchg current, dischg current
      discharge-current: current discharge, i discharge, i dchg, i dis, entladestrom, 放电电流, 放電電流
      record: data point, rec, record, record index, record id, record number, 数据序号, 记录序号
      frequency: frequency, freq, frequenz
      channel: channel, channel id, channel number, channel no, channel index, chan, ch, kanal, 通道, 通道号
      channel: cell id, cell name, cell number, cell no, cell, battery id, battery name, battery, barcode
      channel: chl, slot, sample id, sample name
      """;

  static final Format GENERIC = describe("generic", "(?!)", "(?!)", "");

  static final Format BDF =
      describe(
          "bdf",
          "(?!)",
          "\\|test time( ?/ ?m?s| (milli)?second)\\|",
          """
          capacity: net capacity, cycle net capacity, step net capacity, cumulative capacity
          capacity: step cumulative capacity, step capacity
          charge-capacity: charging capacity, cycle charging capacity, step charging capacity
          charge-capacity: schedule charging capacity
          discharge-capacity: discharging capacity, cycle discharging capacity
          discharge-capacity: step discharging capacity, schedule discharging capacity
          step: step count, step id, step index, step record index
          step-id: step id
          gap: after gap
          instruction: step instruction
          end-reason: step end reason
          """);

  static final Format BIOLOGIC =
      describe(
          "biologic",
          "(ec|bt)-lab ascii file",
          "\\|<?(ewe|ecell)>?/m?v\\|",
          """
          voltage: ecell, ewe, ewe-ece, e
          current: i
          step: ns
          capacity: q-qo
          charge-capacity: q charge
          discharge-capacity: q discharge
          """);

  static final Format NEWARE =
      describe(
          "neware",
          "(?!)",
          "h:min:s|\\|(cumulative|total) time\\||dchg|\\|record id\\||工步"
              + "|\\|datapoint\\|[^#]{0,99}step type",
          """
          time: total time, cumulative time, test time, 总时间
          step-time: time, relative time, step time, 时间, 相对时间
          step: step number, step index, step id, step, steps
          temperature: t, aux ch tu t, auxiliary channel tu t, aux temp
          capacity: capacity, cap
          charge-capacity: chg cap, chg capacity, capacitance chg
          discharge-capacity: dchg cap, dchg capacity, capacitance dchg
          """);

  private static final List<Format> KNOWN =
      List.of(
          BDF,
          BIOLOGIC,
          describe(
              "maccor",
              "^\\W*today'*s date",
              "\\|(rec#|cyc#|cycle [cp]|dpt time|m?amp-hr)\\|",
              """
              time: test time, test
              step-time: step time, step
              date: dpt time
              cycle: cyc, cycle c, cycle, cycle p
              state: state, md
              temperature: temp, aux
              ambient: ev temp
              capacity: amp-hr, mamp-hr, cap
              """),
          describe(
              "basytec",
              "resultfile from basytec",
              "\\|(cyc-count|ah-step|t-step\\[\\w+])\\||\\|line\\|command\\|",
              """
              step-time: t-step
              step: line
              cycle: cyc-count
              state: command
              capacity: ah, ah-step
              charge-capacity: ah-charge, ah-ch
              discharge-capacity: ah-discharge, ah-dis
              """),
          describe(
              "novonix",
              "novonix u?hpc data file",
              "\\|run time \\(h\\)\\|.{0,99}potential",
              "step: step number, step type"),
          describe(
              "digatron",
              "^\\W*measurement id",
              "\\|(prog time|program duration#\\w+|progr\\. zeit|(ah|wh)(accu|akku)[^|]*)\\|",
              """
              time: prog time, program duration, progr zeit, programmdauer, gesamtzeit
              step-time: schrittdauer
              temperature: temperature, t, log temp
              capacity: ah accu, ah akku, capacity, ah step
              charge-capacity: ah cha, ah lad
              discharge-capacity: ah dch, ah ela
              """),
          describe(
              "gamry",
              "^\\W*explain\\W*$",
              "\\|pt\\|t\\|vf\\|im\\|",
              """
              time: t, time
              voltage: vf
              current: im
              """),
          describe(
              "arbin",
              "(?!)",
              "^(?=.*\\|test ?time)(?=.*\\|(data ?point|cycle ?index)\\|)(?=.*\\|step ?index\\|)",
              "step: step index"),
          NEWARE);

  private static Format describe(String name, String title, String header, String columns) {
    Map<Quantity, List<String>> names = new EnumMap<>(Quantity.class);
    List<String> own = new ArrayList<>();
    for (String text : List.of(columns, COMMON)) {
      for (String line : text.lines().toList()) {
        List<String> words = List.of(line.split("[:,]"));
        Quantity quantity = Quantity.byFlag(words.get(0)).orElseThrow();
        // Where a maker calls the step's clock "Time", that name cannot also be the test's.
        words.stream()
            .skip(1)
            .map(Heading::name)
            .filter(word -> quantity != Quantity.TIME || !own.contains(word))
            .forEach(names.computeIfAbsent(quantity, key -> new ArrayList<>())::add);
      }
      own.addAll(names.getOrDefault(Quantity.STEP_TIME, List.of()));
    }
    return new Format(name, Pattern.compile(title), Pattern.compile(header), names);
  }

  /** The format that a line above the header announces. */
  static Optional<Format> byTitle(String line) {
    String start =
        line.substring(0, Math.min(200, line.length()))
            .toLowerCase(Locale.ROOT)
            .replace('\u00a0', ' ');
    return KNOWN.stream().filter(format -> format.title.matcher(start).find()).findFirst();
  }

  static Format byHeadings(List<String> headings) {
    String text = ("|" + String.join("|", headings) + "|").toLowerCase(Locale.ROOT);
    String line = text.substring(0, Math.min(20_000, text.length())).replaceAll("[_\\s\\h]+", " ");
    return KNOWN.stream()
        .filter(format -> format.header.matcher(line).find())
        .findFirst()
        .orElse(GENERIC);
  }

  /** Where a name stands in the list for a quantity, or -1. Sensors may be numbered. */
  int rank(Quantity quantity, String heading) {
    String bare = heading;
    if (quantity.isTemperature()) {
      StringBuilder letters = new StringBuilder();
      heading.chars().filter(c -> !Character.isDigit(c)).forEach(letters::appendCodePoint);
      bare = letters.toString();
    }
    return names.getOrDefault(quantity, List.of()).indexOf(bare);
  }

  /** Whether this is a maker's own export, whose columns without units are in V and A. */
  boolean isMakers() {
    return !name.equals(GENERIC.name) && !name.equals(BDF.name);
  }
}
