package org.cellrig.drivers.internal.stepfile;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.cellrig.drivers.internal.stepfile.StepFile.Condition;
import org.cellrig.drivers.internal.stepfile.StepFile.Step;
import org.cellrig.drivers.internal.stepfile.StepFile.StepType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Reads the step files of BTS 8, versions 17 and 18. It shares nothing with the code that writes
 * them, so that a mistake in one shows in the other.
 */
public final class StepFileReader {
  private static final int MOST_STEPS = 254;
  private static final int MOST_PASSES = 65_535;
  private static final int MOST_LEVELS = 3;
  private static final int NEXT_STEP = 65_526;
  private static final int FIRST_USER_VARIABLE = 71;
  private static final double PER_VOLT = 10_000;
  private static final double PER_SECOND = 1000;
  private static final double PER_DEGREE = 10;

  private final @Nullable Element wholeTest;
  private final double perAmpere;
  private final int count;

  private StepFileReader(Element config, int count) {
    this.count = count;
    wholeTest = at(config, "Whole_Prt");
    double scale = value(config, "Head_Info/Scale");
    perAmpere = 1000 * (Double.isNaN(scale) ? 1 : scale);
  }

  /**
   * Reads a file.
   *
   * @throws IllegalArgumentException with what the BTS Client would have against it
   */
  public static StepFile read(byte[] bytes) {
    Element config = at(parse(bytes), "config");
    Element list = at(config, "Step_Info");
    if (config == null || list == null || !config.getAttribute("type").equals("Step File")) {
      throw new IllegalArgumentException("it is no step file");
    }
    require(
        List.of("17", "18").contains(config.getAttribute("version")),
        "its version is not 17 or 18");
    int count = (int) number(list, "Num");
    require(count >= 1 && count <= MOST_STEPS, "it must have 1 to " + MOST_STEPS + " steps");
    StepFileReader reader = new StepFileReader(config, count);
    List<Step> steps = new ArrayList<>();
    for (int id = 1; id <= count; id++) {
      Element step = at(list, "Step" + id);
      if (step == null || number(step, "Step_ID") != id) {
        throw new IllegalArgumentException("step " + id + " is missing");
      }
      steps.add(reader.step(step, id));
    }
    require(steps.get(count - 1).type() == StepType.END, "its last step is not the end");
    checkLoops(steps);
    double first = value(config, "Head_Info/Start_Step");
    require(!(first < 1 || first > count), "it starts at a step that it does not have");
    return new StepFile(Double.isNaN(first) ? 1 : (int) first, steps);
  }

  private Step step(Element step, int id) {
    double code = number(step, "Step_Type");
    StepType type =
        Arrays.stream(StepType.values())
            .filter(known -> known.code == code)
            .findAny()
            .orElseThrow(
                () -> new IllegalArgumentException("the type of step " + id + " is not emulated"));
    ToDoubleFunction<String> limit = name -> value(step, "Limit/Main/" + name);
    // A step's own value wins over that of the whole test.
    ToDoubleFunction<String> either =
        path -> Double.isNaN(value(step, path)) ? value(wholeTest, path) : value(step, path);
    Step read =
        new Step(
            type,
            limit.applyAsDouble("Curr") / perAmpere,
            limit.applyAsDouble("Volt") / PER_VOLT,
            new StepFile.Ends(
                limit.applyAsDouble("Time") / PER_SECOND,
                limit.applyAsDouble("Cap") / perAmpere / 3600,
                limit.applyAsDouble("Stop_Curr") / perAmpere,
                limit.applyAsDouble("Stop_Volt") / PER_VOLT,
                conditions(at(step, "Limit/Other"), id)),
            (int) value(step, "Limit/Other/Start_Step"),
            (int) value(step, "Limit/Other/Cycle_Count"),
            new StepFile.Recording(
                either.applyAsDouble("Record/Main/Time") / PER_SECOND,
                either.applyAsDouble("Record/Main/Volt") / PER_VOLT,
                either.applyAsDouble("Record/Main/Curr") / perAmpere),
            new StepFile.Protection(
                either.applyAsDouble("Protect/Main/Volt/Lower") / PER_VOLT,
                either.applyAsDouble("Protect/Main/Volt/Upper") / PER_VOLT,
                either.applyAsDouble("Protect/Main/Curr/Lower") / perAmpere,
                either.applyAsDouble("Protect/Main/Curr/Upper") / perAmpere,
                either.applyAsDouble("Protect/Main/Cap/Upper") / perAmpere / 3600,
                either.applyAsDouble("Protect/Aux/Temp/Upper") / PER_DEGREE,
                either.applyAsDouble("Protect/Main/Delay_Time") / PER_SECOND));
    require(type.direction() == 0 || read.currentA() > 0, "step " + id + " has no current");
    require(!type.holdsVoltage() || read.voltageV() > 0, "step " + id + " has no voltage");
    require(
        type != StepType.REST || read.ends().timeS() > 0,
        "the rest in step " + id + " has no time");
    require(!(read.recording().timeS() < 0.1), "step " + id + " records faster than every 100 ms");
    return read;
  }

  private List<Condition> conditions(@Nullable Element other, int id) {
    List<Condition> conditions = new ArrayList<>();
    for (Element found = at(other, "Cnd1");
        found != null;
        found = at(other, "Cnd" + (conditions.size() + 1))) {
      int type = (int) number(found, "type");
      int line = (int) number(found, "Jump_Line");
      int comparison = (int) number(found, "CmpType");
      int jumpTo = line == NEXT_STEP ? id + 1 : line;
      require(
          (type == 23 || ((type == 3 || type == 22) && jumpTo >= 1 && jumpTo <= count))
              && comparison >= 3
              && comparison <= 6,
          "a condition of step " + id + " is not emulated");
      String expression = type == 3 ? Expression.STEP_TIME : found.getAttribute("Expression");
      Expression.check(expression);
      int variable = (int) number(found, "GlobleUserID") - FIRST_USER_VARIABLE + 1;
      conditions.add(
          new Condition(
              expression,
              comparison,
              number(found, "Value"),
              jumpTo,
              type == 23 ? "User" + variable : ""));
    }
    return conditions;
  }

  private static void checkLoops(List<Step> steps) {
    int[] levels = new int[steps.size() + 1];
    for (int id = 1; id <= steps.size(); id++) {
      Step loop = steps.get(id - 1);
      if (loop.type() == StepType.LOOP) {
        require(
            loop.loopTo() >= 1 && loop.loopTo() < id,
            "the loop in step " + id + " does not go back");
        require(
            loop.passes() >= 1 && loop.passes() <= MOST_PASSES,
            "the loop in step " + id + " must have 1 to " + MOST_PASSES + " passes");
        require(
            steps.subList(loop.loopTo() - 1, id).stream()
                .anyMatch(step -> !step.type().word().isEmpty()),
            "the loop in step " + id + " is empty");
        for (int inside = loop.loopTo(); inside <= id; inside++) {
          require(++levels[inside] <= MOST_LEVELS, "its loops are more than three deep");
        }
      }
    }
  }

  private static Element parse(byte[] bytes) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder parser = factory.newDocumentBuilder();
      parser.setErrorHandler(new DefaultHandler());
      return parser.parse(new ByteArrayInputStream(bytes)).getDocumentElement();
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new IllegalArgumentException("it is not XML: " + e.getMessage(), e);
    }
  }

  private static @Nullable Element at(@Nullable Element parent, String path) {
    Node found = parent;
    for (String name : path.split("/", -1)) {
      found = found == null ? null : found.getFirstChild();
      while (found != null && !(found instanceof Element && found.getNodeName().equals(name))) {
        found = found.getNextSibling();
      }
    }
    return (Element) found;
  }

  private static double value(@Nullable Element parent, String path) {
    Element setting = at(parent, path);
    return setting == null ? Double.NaN : number(setting, "Value");
  }

  private static double number(Element element, String attribute) {
    String text = element.getAttribute(attribute).strip();
    require(
        text.matches("-?\\d{1,18}(\\.\\d*)?([eE][-+]?\\d{1,2})?"),
        "the " + attribute + " of " + element.getTagName() + " is no number");
    return Double.parseDouble(text);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
