package org.cellrig.scheduler.internal.stepfile;

import java.util.List;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.stretches.Stretch;
import org.cellrig.schedules.internal.translation.Line;

/**
 * One step file on the cycler, from before its start until its last record is stored. It is saved.
 */
final class FileTest {
  static final long NOT_SEEN = -1;

  /** The file's name, and its test's barcode. */
  String label = "";

  /** The cycler's number for its test. */
  long id = NOT_SEEN;

  /** When it began, on the campaign's clock. */
  double originS;

  /** Which step of the protocol each of its steps is. */
  int[] steps = {};

  /** The number of a last step that runs whether or not the protocol gets to it, or 0. */
  int spareRest;

  /** Whether it has gone another way than the cell's plan, so that its steps count for nothing. */
  boolean astray;

  /** Whether it was written for limits or logging that have since been changed. */
  boolean outdated;

  /** Why cellrig has asked for it to be stopped, as a step's end reason; empty if it has not. */
  String stopReason = "";

  /** A file that is about to be started at this step, of which some may be done. */
  static FileTest of(String label, Stretch stretch, Step.Cell first, double nowS) {
    FileTest test = new FileTest();
    List<Line> lines = stretch.schedule().lines();
    test.label = label;
    test.originS = nowS;
    test.steps =
        lines.stream()
            .mapToInt(
                line ->
                    line instanceof Line.Timed timed
                        ? meaningOf((Step.Cell) timed.action().source())
                        : 0)
            .toArray();
    test.steps[1] = meaningOf(first);
    test.spareRest = stretch.endsOnSpareRest() ? lines.size() : 0;
    return test;
  }

  /** A test of cellrig's own that it had given up, and that has run all the same. */
  static FileTest stray(String label, long id, double originS) {
    FileTest test = new FileTest();
    test.label = label;
    test.id = id;
    test.originS = originS;
    test.astray = true;
    return test;
  }

  /** Whether its step of this number is the short rest with which every file begins. */
  boolean leadsIn(int number) {
    return number == 1 && steps.length > 0;
  }

  /** Whether its step of this number is this step of the protocol. */
  boolean runs(int number, Step.Cell step) {
    return !astray && number > 1 && number <= steps.length && steps[number - 1] == meaningOf(step);
  }

  /** The same in every process, and for every wording of a step. */
  private static int meaningOf(Step.Cell step) {
    return (step.drive() + " " + step.ends()).hashCode();
  }
}
