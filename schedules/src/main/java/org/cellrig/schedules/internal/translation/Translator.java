package org.cellrig.schedules.internal.translation;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.Action.Quantity;
import org.cellrig.schedules.internal.translation.Action.Stop;
import org.jspecify.annotations.Nullable;

/** Follows a protocol as a driven channel would, as far as that can be known beforehand. */
public final class Translator {
  /** The sentence of the short rest with which some files begin or end. */
  public static final String SHORT_REST = "Rest (between step files)";

  /** The count of a loop that is meant to be left by a jump. Real procedures have had as many. */
  public static final long AMPLE_PASSES = 1000;

  private static final double SHORT_REST_S = 1;
  private static final int MOST_STEPS_FOLLOWED = 200_000;

  private final Target target;
  private final Dialect dialect;
  private final Set<String> notes = new LinkedHashSet<>();
  private final StepTranslator steps;
  private final List<Step.Loop> enclosing = new ArrayList<>();
  private Step.@Nullable Loop cycles;
  private CellState cell;
  private int stepsFollowed;

  /** How many loops the last step was sure to leave. */
  private int leaving;

  /** Makes a translator for one schedule. */
  public Translator(Target target, CellState cell) {
    this.target = target;
    this.cell = cell;
    dialect = target.dialect();
    steps = new StepTranslator(target, notes);
  }

  /**
   * Translates steps.
   *
   * @throws Refusal if the format cannot hold them
   */
  public Schedule once(String name, List<Step> protocol) {
    boolean leadIn = dialect == Dialect.MACCOR;
    if (leadIn) {
      notes.add("It begins with a rest of 1 s, which carries the safety limits.");
    }
    return schedule(name, protocol, leadIn);
  }

  /** Translates steps that run once, and then an aging cycle that runs so many times. */
  public Schedule cycled(String name, List<Step> before, List<Step> cycle, long times) {
    cycles = new Step.Loop(cycle, OptionalLong.of(times), List.of(), cycle.get(0).place());
    List<Step> all = new ArrayList<>(before);
    all.add(cycles);
    return once(name, all);
  }

  /** Translates steps behind a short rest, so that the first has a record from just before it. */
  public Schedule afterShortRest(String name, List<Step> protocol) {
    return schedule(name, protocol, true);
  }

  private Schedule schedule(String name, List<Step> protocol, boolean leadIn) {
    List<Block> blocks = new ArrayList<>();
    Place place = protocol.get(0).place();
    if (leadIn) {
      blocks.add(shortRest(place));
    }
    blocks.addAll(blocksOf(protocol));
    List<Line> lines = Numbering.of(blocks, dialect);
    if (dialect == Dialect.BIOLOGIC && jumpsPastTheEnd(lines)) {
      notes.add("It ends with a rest of 1 s, since a jump needs a step to go to.");
      blocks.add(shortRest(place));
      lines = Numbering.of(blocks, dialect);
    }
    return new Schedule(name, target, lines, List.copyOf(notes));
  }

  private Action shortRest(Place place) {
    Step.Cell rest =
        new Step.Cell(
            SHORT_REST,
            new Drive.Rest(),
            List.of(new End.Time(SHORT_REST_S)),
            OptionalDouble.of(SHORT_REST_S / 2),
            place);
    return steps.of(rest, cell, end -> 0);
  }

  private static boolean jumpsPastTheEnd(List<Line> lines) {
    return lines.subList(0, lines.size() - 1).stream()
        .anyMatch(
            line -> line instanceof Line.Timed timed && timed.next().containsValue(lines.size()));
  }

  private List<Block> blocksOf(List<Step> body) {
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < body.size() && leaving == 0; i++) {
      Step step = body.get(i);
      if (++stepsFollowed > MOST_STEPS_FOLLOWED) {
        throw new Refusal(
            step, "the loops around it are too deep or too long to write out", "Use fewer of them");
      } else if (step instanceof Step.Loop loop) {
        blocks.addAll(blocksOf(loop));
      } else if (step instanceof Step.Chamber chamber) {
        blocks.add(steps.of(chamber));
        cell = cell.withSoc(cell.soc());
      } else {
        Action action = settled(steps.of((Step.Cell) step, cell, this::loopsLeftOn));
        cell = cell.after(action, target);
        blocks.addAll(steps.inParts(action));
      }
    }
    return blocks;
  }

  private int loopsLeftOn(End end) {
    for (int depth = 0; depth < enclosing.size() && !(end instanceof End.Time); depth++) {
      if (enclosing.get(depth).until().contains(end)) {
        return enclosing.size() - depth;
      }
    }
    return 0;
  }

  /** Where it is known which end comes first, a loop that ends on an SOC needs no jump. */
  private Action settled(Action action) {
    double fixedAh = Math.abs(CellState.fixedAh(action));
    if (Double.isNaN(fixedAh)) {
      if (!dialect.jumps() && action.stops().stream().anyMatch(stop -> stop.loopsLeft() > 0)) {
        throw cannotLeave(enclosing.get(enclosing.size() - 1), "Give the loop a number of passes");
      }
      return action;
    }
    Quantity first = fixedAh >= action.limit(Quantity.CHARGE) ? Quantity.CHARGE : Quantity.TIME;
    leaving = action.stop(first).map(Stop::loopsLeft).orElse(0);
    return action.withStops(
        action.stops().stream()
            .map(stop -> new Stop(stop.quantity(), stop.value(), 0, false))
            .toList());
  }

  private List<Block> blocksOf(Step.Loop loop) {
    boolean jumpedOutOf = loop.until().stream().anyMatch(CellState::dependsOnTheCell);
    if (jumpedOutOf && !dialect.jumps()) {
      return blocksOf(counted(loop));
    }
    long passes = passesOf(loop);
    if (jumpedOutOf && passes == Long.MAX_VALUE) {
      passes = amplePasses(loop);
      notes.add(
          loop.place()
              + ": the loop is written with "
              + passes
              + " passes, and is left by a jump when its end is met.");
    }
    enclosing.add(loop);
    List<Block> all = passesThrough(loop, passes);
    enclosing.remove(enclosing.size() - 1);
    leaving = Math.max(0, leaving - 1);
    if (jumpedOutOf) {
      boolean sure = loop.times().isEmpty() && loop.until().size() == 1;
      End end = loop.until().get(0);
      cell =
          cell.withSoc(
              sure && end instanceof End.Full
                  ? 1
                  : sure && end instanceof End.Empty ? 0 : Double.NaN);
    }
    return List.of(new Block.Scope(all));
  }

  /** Follows passes until they stop differing, and joins those that are the same. */
  private List<Block> passesThrough(Step.Loop loop, long passes) {
    boolean endsOnSoc =
        Step.leaves(loop.body()).stream()
            .anyMatch(
                step ->
                    step instanceof Step.Cell each
                        && each.ends().stream()
                            .anyMatch(
                                end -> end instanceof End.SocAbove || end instanceof End.SocBelow));
    List<Block> all = new ArrayList<>();
    for (long done = 0; done < passes && leaving == 0; ) {
      double socBefore = cell.soc();
      List<Block> body = blocksOf(loop.body());
      if (loop.equals(cycles)) {
        body.add(new Block.NextCycle());
      }
      double socMoved = cell.soc() - socBefore;
      boolean sameAgain =
          Math.abs(socMoved) < 1e-9 || (Double.isNaN(socBefore) && Double.isNaN(cell.soc()));
      long count = done > 0 && leaving == 0 && (!endsOnSoc || sameAgain) ? passes - done : 1;
      if (count > 1) {
        cell =
            new CellState(
                cell.soc() + (count - 1) * socMoved,
                cell.voltageV(),
                cell.currentA(),
                cell.channelMaxA());
      }
      done += count;
      if (!all.isEmpty()
          && all.get(all.size() - 1) instanceof Block.Repeat last
          && last.body().equals(body)) {
        all.remove(all.size() - 1);
        count += last.passes();
      }
      if (count > Dialect.MOST_PASSES && dialect != Dialect.TABLE) {
        throw new Refusal(
            loop,
            dialect.noun()
                + " is written with at most "
                + Dialect.MOST_PASSES
                + " passes of a loop",
            "Put a loop inside a loop");
      }
      all.add(new Block.Repeat(body, count));
    }
    return all;
  }

  private long passesOf(Step.Loop loop) {
    long passes = loop.times().orElse(Long.MAX_VALUE);
    for (End end : loop.until()) {
      if (end instanceof End.Time time) {
        double passS = lengthS(loop.body());
        if (Double.isNaN(passS)) {
          throw new Refusal(
              loop,
              dialect.noun() + " cannot end a loop on time, and its passes have no fixed length",
              "Give the loop a number of passes, with 'times'");
        }
        passes = Math.min(passes, Math.max(1, (long) Math.ceil(time.durationS() / passS - 1e-9)));
        notes.add(
            loop.place()
                + ": the loop's time is written as "
                + passes
                + " passes, none cut short by a cut-off.");
      }
    }
    return passes;
  }

  /** How long steps take if time alone ends them; else NaN. */
  private static double lengthS(List<Step> body) {
    double sumS = 0;
    for (Step step : body) {
      if (step instanceof Step.Loop loop && loop.until().isEmpty()) {
        sumS += loop.times().orElseThrow() * lengthS(loop.body());
      } else if (step instanceof Step.Cell each
          && each.ends().size() == 1
          && each.ends().get(0) instanceof End.Time time) {
        sumS += time.durationS();
      } else {
        return Double.NaN;
      }
    }
    return sumS;
  }

  /** Enough passes to go through the cell three times. */
  private long amplePasses(Step.Loop loop) {
    double perPass =
        loop.body().stream()
            .mapToDouble(step -> step instanceof Step.Cell each ? shareOf(each) : Double.NaN)
            .sum();
    double needed = 3 / Math.abs(perPass);
    return needed > AMPLE_PASSES ? (long) Math.min(needed, Dialect.MOST_PASSES) : AMPLE_PASSES;
  }

  private double shareOf(Step.Cell step) {
    try {
      Action action =
          new StepTranslator(target, new LinkedHashSet<>())
              .of(step, cell.withSoc(Double.NaN), end -> 0);
      return CellState.plannedAh(action) / target.capacityAh();
    } catch (Refusal notFixed) {
      return Double.NaN;
    }
  }

  private List<Step> counted(Step.Loop loop) {
    Optional<CountedLoop> counted = CountedLoop.of(loop, cell.soc(), this::shareOf);
    String orElse = "let cellrig run it on the Neware, with step_folder";
    if (counted.isEmpty()) {
      throw cannotLeave(loop, "Give the loop a number of passes, or " + orElse);
    } else if (!target.nearest()) {
      throw cannotLeave(
          loop,
          "With --nearest it is written as " + counted.get().description() + ". Or " + orElse);
    }
    notes.add(loop.place() + ": the loop is written as " + counted.get().description() + ".");
    return counted.get().steps();
  }

  private Refusal cannotLeave(Step.Loop loop, String wayRound) {
    return new Refusal(
        loop,
        dialect.noun() + " has no known way to leave a loop on a voltage or a current",
        wayRound);
  }
}
