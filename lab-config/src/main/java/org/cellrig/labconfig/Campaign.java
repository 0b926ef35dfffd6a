package org.cellrig.labconfig;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.cellrig.protocols.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * An aging study. Each driven cell has a checkup, then alternates aging and checkups to its end.
 *
 * @param aging null where a campaign is one checkup only, or all its cells are followed
 * @param checkup the tests of one checkup in order; each becomes a recording
 * @param estimators the names of those that run live; none means the default one
 * @param sources the text of every file that it was read from, by path relative to the campaign
 */
public record Campaign(
    String name,
    Lab lab,
    CellType cellType,
    List<Cell> cells,
    @Nullable Aging aging,
    List<Test> checkup,
    Ending end,
    FollowedCheckups followedCheckups,
    Logging logging,
    List<String> estimators,
    Map<String, String> sources) {
  public Campaign {
    cells = List.copyOf(cells);
    checkup = List.copyOf(checkup);
    estimators = List.copyOf(estimators);
    sources = Map.copyOf(sources);
  }

  /** A cell on its channel. */
  public record Cell(String name, Lab.ChannelSpec channel) {}

  /**
   * A protocol at a temperature.
   *
   * @param temperatureC the set-point to soak at first; without one the chamber stays as it is
   */
  public record Test(Protocol protocol, OptionalDouble temperatureC, double soakS) {}

  /**
   * The aging between two checkups. One pass of the test's protocol is one cycle, and a checkup
   * follows the cycle in which either interval is reached.
   */
  public record Aging(Test test, OptionalInt everyCycles, OptionalDouble everyS) {}

  /**
   * A cell ends after the first checkup at which any of these holds. Reaching the cycles or the
   * duration brings that checkup forward.
   *
   * @param minCheckups an SOH below the limit ends a cell only once it has had this many
   */
  public record Ending(
      OptionalDouble sohBelow,
      OptionalInt cycles,
      OptionalInt checkups,
      OptionalDouble durationS,
      int minCheckups) {}

  /**
   * Which part of a followed schedule is a checkup. With neither, the signal decides.
   *
   * @param steps the schedule's step numbers
   * @param cycles the schedule's cycle numbers
   */
  public record FollowedCheckups(Set<Integer> steps, Set<Integer> cycles) {
    public FollowedCheckups {
      steps = Set.copyOf(steps);
      cycles = Set.copyOf(cycles);
    }
  }

  /**
   * How often a cell is read, and which readings are logged.
   *
   * @param samplePeriodS the interval between readings, unless a step asks for a shorter one
   * @param intervalS a reading is logged at least this often
   * @param voltageChangeV and when the voltage has moved this far
   * @param currentChangeA and when the current has
   */
  public record Logging(
      double samplePeriodS, double intervalS, double voltageChangeV, double currentChangeA) {}
}
