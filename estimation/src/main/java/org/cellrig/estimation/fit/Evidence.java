package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.SocScale;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/** The traces of some checkups whose SOC is known by counting, and what they can carry. */
record Evidence(List<Assessment> checkups, List<SocTrace> courses) {
  static final Range MIDDLE_SOC = new Range(0.15, 0.85);

  private static final double OTHER_TEMPERATURE_C = 8;
  private static final double OTHER_AGE = 0.015;

  // Rests at this many levels of SOC, this far apart, define an OCV curve.
  private static final int REST_LEVELS = 6;
  private static final double LEVELS_APART = 0.08;

  /** Placing a trace by its first voltage holds only as long as it stays near there. */
  private static final double NEARBY_SOC = 0.1;

  static Evidence of(List<Assessment> assessed) {
    List<Assessment> checkups = assessed.stream().filter(Assessment::measured).toList();
    List<SocTrace> courses = new ArrayList<>();
    for (Assessment checkup : checkups) {
      for (Trace trace : checkup.findings().traces()) {
        checkup.scale(trace).ifPresent(it -> courses.add(new SocTrace(checkup, trace, it, true)));
      }
    }
    return new Evidence(checkups, courses);
  }

  /** The best source of OCV in it. Refuses if there is none. */
  OcvSource source() {
    if (Statistics.levels(restSocs(courses), LEVELS_APART) >= REST_LEVELS) {
      return OcvSource.RESTS;
    }
    if (courses.stream().anyMatch(course -> course.full().stream().anyMatch(course::slow))) {
      return OcvSource.SLOW;
    }
    if (hasFull(Sweep::charging) && hasFull(sweep -> !sweep.charging())) {
      return OcvSource.PSEUDO;
    }
    throw new EstimationException(
        "too little data to fit the OCV: there are full "
            + (hasFull(Sweep::charging) ? "charges but no discharge" : "discharges but no charge")
            + ", no test at C/10 or slower, and no rests across the SOC range. Add one of these.");
  }

  /** Whether there are rests across the SOC range on this branch of the hysteresis loop. */
  static boolean restedOn(List<SocTrace> courses, boolean charging) {
    DoubleStream socs =
        courses.stream()
            .flatMapToDouble(
                course ->
                    course.trace().rests().stream()
                        .mapToInt(rest -> course.indexAt(rest.timeS()))
                        .filter(k -> (course.hysteresis(k) > 0) == charging)
                        .mapToDouble(course::soc));
    return Statistics.levels(socs, LEVELS_APART) >= REST_LEVELS;
  }

  static DoubleStream restSocs(List<SocTrace> courses) {
    return courses.stream()
        .flatMapToDouble(
            course ->
                course.trace().rests().stream()
                    .mapToDouble(rest -> course.soc(rest.timeS(), rest.chargeAh())));
  }

  /** Whether anything faster than a slow test ran in mid SOC, or there are separate pulses. */
  boolean loaded() {
    for (SocTrace course : courses) {
      for (int k = 0; k < course.size(); k++) {
        if (MIDDLE_SOC.contains(course.soc(k)) && !course.slow(course.point(k).currentA())) {
          return true;
        }
      }
    }
    return checkups.stream()
        .anyMatch(
            checkup ->
                checkup.findings().traces().stream().anyMatch(trace -> placeable(checkup, trace)));
  }

  private static boolean placeable(Assessment checkup, Trace trace) {
    double reachAh = NEARBY_SOC * checkup.capacityAh();
    return trace.points().get(0).currentA() == 0
        && trace.points().stream().allMatch(point -> Math.abs(point.chargeAh()) < reachAh)
        && !trace.pulses().isEmpty()
        && checkup.scale(trace).isEmpty();
  }

  boolean hasFull(Predicate<Sweep> kind) {
    return courses.stream().anyMatch(course -> course.full().stream().anyMatch(kind));
  }

  /** These courses and the short ones that no count anchors, placed by their first voltage. */
  List<SocTrace> placedBy(FittedCircuit circuit) {
    List<SocTrace> all = new ArrayList<>(courses);
    for (Assessment checkup : checkups) {
      for (Trace trace : checkup.findings().traces()) {
        if (placeable(checkup, trace)) {
          Trace.Point first = trace.points().get(0);
          double soc = circuit.socAt(first.voltageV(), checkup.soh(), first.temperatureC());
          all.add(
              new SocTrace(checkup, trace, SocScale.startingAt(soc, checkup.capacityAh()), false));
        }
      }
    }
    return all;
  }

  /** The highest power of age that these courses can carry. */
  static int ageOrder(Stream<SocTrace> courses) {
    return order(Statistics.levels(courses.mapToDouble(SocTrace::soh), OTHER_AGE), 3);
  }

  /** The highest power of the temperature variable that these courses can carry. */
  static int coldOrder(Stream<SocTrace> courses) {
    DoubleStream temperatures = courses.mapToDouble(course -> course.trace().temperatureC());
    return order(Statistics.levels(temperatures, OTHER_TEMPERATURE_C), 2);
  }

  static int order(int levels, int highest) {
    return Math.max(0, Math.min(highest, levels - 1));
  }

  Ranges ranges() {
    return new Ranges(
        Range.of(checkups.stream().mapToDouble(Assessment::soh)),
        Range.of(points().mapToDouble(Trace.Point::temperatureC)),
        Range.of(points().mapToDouble(Trace.Point::voltageV)),
        Range.of(points().mapToDouble(Trace.Point::currentA)));
  }

  private Stream<Trace.Point> points() {
    return courses.stream().flatMap(course -> course.trace().points().stream());
  }

  /** The ranges with a margin, so that a cell just outside them still follows the trend. */
  Axes axes(Ranges ranges) {
    double referenceC =
        courses.stream()
            .mapToDouble(course -> course.trace().temperatureC())
            .filter(Double::isFinite)
            .reduce(
                (a, b) ->
                    Math.abs(b - Assessment.REFERENCE_C) < Math.abs(a - Assessment.REFERENCE_C)
                        ? b
                        : a)
            .orElse(Assessment.REFERENCE_C);
    Range temperatureC =
        coldOrder(courses.stream()) == 0
            ? new Range(referenceC, referenceC)
            : ranges.temperatureC().widened(0.1 * ranges.temperatureC().span());
    Range soh = ranges.soh().widened(Math.min(0.04, 0.2 * ranges.soh().span()));
    return new Axes(soh, temperatureC, referenceC);
  }
}
