package org.cellrig.labconfig;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
 * @param groups none where all its cells follow one plan. Otherwise {@code cells} has those of
 *     every group, the plan here is that of the first, and {@link #planOf} gives each cell's own.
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
    Map<String, String> sources,
    List<Group> groups) {
  public Campaign {
    cells = List.copyOf(cells);
    checkup = List.copyOf(checkup);
    estimators = List.copyOf(estimators);
    sources = Map.copyOf(sources);
    groups = List.copyOf(groups);
  }

  /** A campaign whose cells all follow one plan. */
  public Campaign(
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
    this(
        name,
        lab,
        cellType,
        cells,
        aging,
        checkup,
        end,
        followedCheckups,
        logging,
        estimators,
        sources,
        List.of());
  }

  /** The campaign as one of its cells has it: with the cells, cell type and tests of its group. */
  public Campaign planOf(Cell cell) {
    return groups.stream()
        .filter(group -> Objects.equals(group.name(), cell.group()))
        .map(Group::plan)
        .findFirst()
        .orElse(this);
  }

  /** The plan of each group, or this campaign if it has none. */
  public List<Campaign> plans() {
    return groups.isEmpty() ? List.of(this) : groups.stream().map(Group::plan).toList();
  }

  /**
   * Cells that share a condition of the study.
   *
   * @param name null for the cells that stand outside {@code groups} in the file
   */
  public record Group(@Nullable String name, Campaign plan) {}

  /**
   * A cell on its channel.
   *
   * @param properties whatever the file says about it, such as its serial number or mass
   */
  public record Cell(
      String name,
      Lab.ChannelSpec channel,
      @Nullable String group,
      Map<String, String> properties) {
    public Cell {
      properties = Collections.unmodifiableMap(new LinkedHashMap<>(properties));
    }

    public Cell(String name, Lab.ChannelSpec channel) {
      this(name, channel, null, Map.of());
    }
  }

  /**
   * A protocol at a temperature.
   *
   * @param temperatureC the set-point to soak at first; without one the chamber stays as it is
   */
  public record Test(Protocol protocol, OptionalDouble temperatureC, double soakS) {}

  /**
   * The aging between two checkups. One pass of the test's protocol is one cycle, and a checkup
   * follows the cycle in which any interval is reached.
   *
   * @param everyAh the interval as charge in plus charge out. Equivalent cycles are turned into
   *     this.
   * @param before runs once after each checkup, ahead of the first cycle
   * @param storeAtSoc for calendar aging: {@code before} brings the cell to this SOC, and the test
   *     is one rest of {@code everyS}, which is no cycle
   */
  public record Aging(
      Test test,
      OptionalInt everyCycles,
      OptionalDouble everyS,
      OptionalDouble everyAh,
      @Nullable Test before,
      OptionalDouble storeAtSoc) {
    public Aging(Test test, OptionalInt everyCycles, OptionalDouble everyS) {
      this(test, everyCycles, everyS, OptionalDouble.empty(), null, OptionalDouble.empty());
    }
  }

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
