package org.cellrig.drivers.keithley;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * One command of a SCPI message, in the one spelling that the emulator uses: short keywords, and
 * none of those that may be left out.
 *
 * @param arguments in upper case, without quotes, and with words in their short forms
 */
record ScpiCommand(String header, boolean query, List<String> arguments) {
  /** The capitals are the short form. SCPI allows no length between the two. */
  private static final Map<String, String> SHORT_FORMS =
      shortForms(
          """
          ABORt AMPLitude AVERage AZERo BEEPer CLEar CONCurrent COUNt CURRent DELay DIRection
          DISPlay ELEMents ENABle ERRor FETCh FIXed FORMat FRONt FUNCtion GUARd HIMPedance ILIMit
          IMMediate LAYer LEVel LINear LOCal MANual MEASure NORMal NPLCycles OUTPut POINts PRESet
          PROTection QUEue RANGe RANGing READing REPeat RESistance ROUTe RSENse SENSe SEQuence SMODe
          SOURce SPACing STARt STATe STATus SWEep SYSTem TCONtrol TERMinals TRIGger TRIPped UPPer
          VLIMit VOLTage""");

  private static final Set<String> OPTIONAL =
      Set.of("SENS", "LEV", "IMM", "AMPL", "DC", "UPP", "SEQ", "LAY", "NEXT", "ON");

  /**
   * Splits a message. After a semicolon, a header with no leading colon stays on the same branch.
   */
  static List<ScpiCommand> parse(String message) {
    List<ScpiCommand> commands = new ArrayList<>();
    String branch = "";
    for (String unit : message.toUpperCase(Locale.ROOT).split(";", -1)) {
      String[] words = unit.strip().split("\\s+", 2);
      if (words[0].isEmpty()) {
        continue;
      }
      boolean query = words[0].endsWith("?");
      String path = words[0].replace("?", "");
      if (path.contains("*")) {
        path = path.substring(path.indexOf('*'));
      } else {
        path = path.startsWith(":") ? path.substring(1) : branch + path;
        branch = path.substring(0, path.lastIndexOf(':') + 1);
      }
      commands.add(
          new ScpiCommand(
              header(path), query, words.length == 1 ? List.of() : arguments(words[1])));
    }
    return commands;
  }

  /** The first argument, or nothing. */
  String value() {
    return arguments.isEmpty() ? "" : arguments.get(0);
  }

  private static String header(String path) {
    List<String> nodes = new ArrayList<>();
    for (String node : path.split(":", -1)) {
      String name = shortForm(node.endsWith("1") ? node.substring(0, node.length() - 1) : node);
      boolean state = name.equals("STAT") && !nodes.isEmpty();
      boolean functionMode = name.equals("MODE") && nodes.equals(List.of("SOUR", "FUNC"));
      if (!OPTIONAL.contains(name) && !state && !functionMode) {
        nodes.add(name);
      }
    }
    return String.join(":", nodes);
  }

  private static List<String> arguments(String text) {
    return Arrays.stream(text.split(",", -1))
        .map(
            argument ->
                shortForm(argument.replace("\"", "").replace("'", "").replace(":DC", "").strip()))
        .toList();
  }

  private static String shortForm(String word) {
    return SHORT_FORMS.getOrDefault(word, word);
  }

  private static Map<String, String> shortForms(String keywords) {
    Map<String, String> forms = new HashMap<>();
    for (String keyword : keywords.split("\\s+", -1)) {
      forms.put(keyword.toUpperCase(Locale.ROOT), keyword.replaceAll("[a-z]", ""));
    }
    return Map.copyOf(forms);
  }
}
