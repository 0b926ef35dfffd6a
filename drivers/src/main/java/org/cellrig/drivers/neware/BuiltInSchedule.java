package org.cellrig.drivers.neware;

import static java.lang.Double.NaN;

import java.util.List;
import org.cellrig.drivers.internal.stepfile.StepFile;
import org.cellrig.drivers.internal.stepfile.StepFile.StepType;

/** What the emulator runs when it is given no step file: cycles at C/2, recorded each second. */
final class BuiltInSchedule {
  private static final double FULL_V = 4.2;
  private static final double EMPTY_V = 2.75;
  private static final double REST_S = 1800;
  private static final int CYCLES = 65_535;

  private BuiltInSchedule() {}

  static StepFile of(double capacityAh) {
    double currentA = capacityAh / 2;
    return new StepFile(
        1,
        List.of(
            step(StepType.CC_CHARGE, currentA, NaN, NaN, FULL_V),
            step(StepType.CV_CHARGE, currentA, NaN, capacityAh / 50, NaN),
            step(StepType.REST, NaN, REST_S, NaN, NaN),
            step(StepType.CC_DISCHARGE, currentA, NaN, NaN, EMPTY_V),
            step(StepType.REST, NaN, REST_S, NaN, NaN),
            step(StepType.LOOP, NaN, NaN, NaN, NaN),
            step(StepType.END, NaN, NaN, NaN, NaN)));
  }

  private static StepFile.Step step(
      StepType type, double currentA, double timeS, double stopA, double stopV) {
    return new StepFile.Step(
        type,
        currentA,
        FULL_V,
        new StepFile.Ends(timeS, NaN, stopA, stopV, List.of()),
        1,
        CYCLES,
        new StepFile.Recording(1, NaN, NaN),
        new StepFile.Protection(NaN, NaN, NaN, NaN, NaN, NaN, NaN));
  }
}
