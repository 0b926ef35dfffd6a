package org.cellrig.labconfig.internal;

import static org.cellrig.protocols.text.Dimension.TEMPERATURE;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.Step;

/**
 * Cells that share a chamber sit through one another's temperatures, so each must bear them all.
 */
public final class ChamberSharing {
  private ChamberSharing() {}

  /** Says which cell another plan's temperature would trip, if there is one. */
  public static Optional<String> conflict(List<Campaign> plans) {
    return plans.stream()
        .flatMap(plan -> plan.cells().stream().map(cell -> conflict(cell, tests(plan), plans)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** The same for these tests of one cell. */
  public static Optional<String> conflict(
      Campaign.Cell asking, List<Campaign.Test> tests, List<Campaign> plans) {
    String chamber = asking.channel().chamber();
    DoubleSummaryStatistics asked =
        tests.stream().flatMapToDouble(ChamberSharing::temperaturesC).summaryStatistics();
    for (Campaign plan : chamber == null || asked.getCount() == 0 ? List.<Campaign>of() : plans) {
      CellType.TripLimits trip = plan.cellType().trip();
      double bandC =
          plan.lab().chambers().stream()
              .filter(spec -> spec.name().equals(chamber))
              .mapToDouble(Lab.ChamberSpec::bandC)
              .sum();
      boolean hot = asked.getMax() + bandC > trip.maxTemperatureC();
      Optional<Campaign.Cell> harmed =
          plan.cells().stream()
              .filter(cell -> Objects.equals(chamber, cell.channel().chamber()))
              .findFirst();
      if (harmed.isPresent() && (hot || asked.getMin() - bandC < trip.minTemperatureC())) {
        return Optional.of(
            "cell '%s' asks for %s in chamber '%s', which would trip cell '%s' in it. Its trip limits are %s to %s. Move one of them to another chamber"
                .formatted(
                    asking.name(),
                    TEMPERATURE.format(hot ? asked.getMax() : asked.getMin()),
                    chamber,
                    harmed.get().name(),
                    TEMPERATURE.format(trip.minTemperatureC()),
                    TEMPERATURE.format(trip.maxTemperatureC())));
      }
    }
    return Optional.empty();
  }

  /** Every set-point that a test gives its chamber. */
  public static DoubleStream temperaturesC(Campaign.Test test) {
    return DoubleStream.concat(
        test.temperatureC().stream(),
        Step.leaves(test.protocol().steps()).stream()
            .filter(Step.Chamber.class::isInstance)
            .mapToDouble(step -> ((Step.Chamber) step).temperatureC()));
  }

  /** Every test of a plan: those of its checkup, and those of its aging. */
  public static List<Campaign.Test> tests(Campaign plan) {
    List<Campaign.Test> tests = new ArrayList<>(plan.checkup());
    Campaign.Aging aging = plan.aging();
    if (aging != null) {
      Optional.ofNullable(aging.before()).ifPresent(tests::add);
      tests.add(aging.test());
    }
    return tests;
  }
}
