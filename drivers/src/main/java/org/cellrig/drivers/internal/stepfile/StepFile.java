package org.cellrig.drivers.internal.stepfile;

import java.util.List;

/**
 * A Neware step file as the emulator runs it, in volts, amperes, seconds and ampere-hours. A value
 * that the file leaves out is NaN.
 *
 * @param firstStep counts from 1, as do all step numbers
 */
public record StepFile(int firstStep, List<Step> steps) {
  public StepFile {
    steps = List.copyOf(steps);
  }

  /**
   * The step types whose layout is known, with their codes in a file and their names in replies.
   */
  public enum StepType {
    CC_CHARGE(1, "cc", 1),
    CC_DISCHARGE(2, "dc", -1),
    CV_CHARGE(3, "cv", 1),
    REST(4, "rest", 0),
    LOOP(5, "", 0),
    END(6, "", 0),
    CCCV_CHARGE(7, "cccv", 1),
    PAUSE(13, "", 0),
    CV_DISCHARGE(19, "dv", -1),
    CCCV_DISCHARGE(20, "cccd", -1),
    CONTROL(21, "rest", 0);

    final int code;
    private final String word;
    private final int direction;

    StepType(int code, String word, int direction) {
      this.code = code;
      this.word = word;
      this.direction = direction;
    }

    public String word() {
      return word;
    }

    /** The sign of its current. */
    public int direction() {
      return direction;
    }

    public boolean holdsVoltage() {
      return direction != 0 && this != CC_CHARGE && this != CC_DISCHARGE;
    }
  }

  /**
   * One step.
   *
   * @param currentA a size, as is the stop current
   * @param loopTo for a loop, the first step of its body
   * @param passes for a loop, how often its body runs in all
   */
  public record Step(
      StepType type,
      double currentA,
      double voltageV,
      Ends ends,
      int loopTo,
      int passes,
      Recording recording,
      Protection protection) {}

  /** The first of these that is met ends a step. */
  public record Ends(
      double timeS, double chargeAh, double currentA, double voltageV, List<Condition> conditions) {
    public Ends {
      conditions = List.copyOf(conditions);
    }
  }

  /**
   * A jump that is taken once a comparison holds, or an expression to keep at the step's end.
   *
   * @param comparison the file's {@code CmpType}
   * @param keepAs the variable to set, or empty for a jump
   */
  public record Condition(
      String expression, int comparison, double value, int jumpTo, String keepAs) {}

  /** A record is stored after this time, or this change. */
  public record Recording(double timeS, double voltageV, double currentA) {}

  /**
   * The limits that stop a test.
   *
   * @param lowerA is negative
   * @param delayS how long one may be passed
   */
  public record Protection(
      double lowerV,
      double upperV,
      double lowerA,
      double upperA,
      double chargeAh,
      double upperC,
      double delayS) {}
}
