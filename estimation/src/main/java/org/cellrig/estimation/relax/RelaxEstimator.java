package org.cellrig.estimation.relax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.kalman.Filters;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.ChargeCounter;
import org.jspecify.annotations.Nullable;

/**
 * Relax, estimate, and track: watches a stream for rests in a charge, and keeps the best answer.
 */
final class RelaxEstimator implements Estimator {
  static final String REST = "rest-s";
  static final String SLOPE = "slope-s";
  static final String PARTNER = "partner";

  private static final int LONGEST_REST_S = 3600;

  // Two rests make a pair if this much of the capacity when new lies between them.
  private static final double NEAREST = 0.03;
  private static final double FARTHEST = 0.3;

  /**
   * Shorter steps than the nearest pair needs never let a cell settle, so it takes many of them.
   */
  private static final double NEAREST_IN_PULSES = 0.2;

  /** Over less charge than this, several rests show no more of the curve's shape than two. */
  private static final double SHORTEST_SERIES = 0.12;

  /** One slope does not show which electrode has aged, so this share of the loss stays unsure. */
  private static final double UNSURE_FROM_ONE_SLOPE = 0.25;

  private static final int MOST_RESTS = 64;
  private static final int MOST_PARTNERS = 6;

  private final CellModel model;
  private final Start start;
  private final boolean paired;
  private final boolean allRests;
  private final boolean anyPartner;
  private final RestSolver solver;
  private final ChargeTrace charging;
  private final RestTrace resting;
  private final ChargeCounter counter = new ChargeCounter();
  private final Deque<RestSolver.Site> earlier = new ArrayDeque<>();

  // In capacities when new.
  private double charge;
  private double movedSinceAnswer;

  private double temperatureC = Double.NaN;
  private boolean inRest;
  private @Nullable Sample last;
  private @Nullable Track track;
  private String reason = "no rest of a minute or more has followed a charge";

  private record Track(Estimator filter, double socSigma, Estimate.Value soh, double unsureLoss) {
    Estimate.Value reportedSoh() {
      return new Estimate.Value(soh.mean(), Math.hypot(soh.sigma(), unsureLoss * (1 - soh.mean())));
    }
  }

  RelaxEstimator(CellModel model, Start start, boolean paired) {
    this.model = model;
    this.start = start;
    this.paired = paired;
    String partner = Relax.choice(start, PARTNER, "all", "best", "nearest");
    allRests = partner.equals("all");
    anyPartner = !partner.equals("nearest");
    solver = new RestSolver(model, start);
    double restS = start.number(REST, 120);
    double slopeS = start.number(SLOPE, 50);
    if (restS < RestTrace.SHORTEST_S || restS > LONGEST_REST_S || slopeS == 0) {
      throw new EstimationException(
          "option " + REST + " must be from 60 to 3600, and " + SLOPE + " above 0");
    }
    resting = new RestTrace((int) restS);
    charging = new ChargeTrace(slopeS);
    Estimate.Value soc = start.soc();
    Estimate.Value soh = start.soh();
    if (soh != null) {
      // A first guess is tracked like the answer of an earlier charge, which any rest replaces.
      track =
          new Track(new Filters.Ekf().create(model, start), soc == null ? 0 : soc.sigma(), soh, 0);
      movedSinceAnswer = Double.POSITIVE_INFINITY;
    }
  }

  @Override
  public void accept(Sample sample) {
    if (!Double.isFinite(sample.timeS() + sample.voltageV() + sample.currentA())) {
      return;
    }
    boolean atRest = sample.atRest(start.newCapacityAh());
    if (inRest && (!atRest || sample.afterGap())) {
      endRest();
    }
    count(sample);
    if (track != null) {
      track.filter().accept(sample);
    }
    double beforeS = last == null || sample.afterGap() ? sample.timeS() : last.timeS();
    last = sample;
    if (sample.afterGap() || (!atRest && sample.currentA() < 0)) {
      charging.clear();
    }
    if (!atRest && sample.currentA() > 0) {
      charging.add(sample.timeS(), beforeS, charge, sample.voltageV(), sample.currentA());
    } else if (atRest && !charging.isEmpty()) {
      inRest = true;
      resting.add(sample.timeS() - charging.lastS(), sample.voltageV());
      if (resting.full()) {
        endRest();
      }
    }
  }

  @Override
  public Estimate estimate() {
    if (track == null) {
      return Estimate.decline(reason);
    }
    Estimate tracked = track.filter().estimate();
    Estimate.Value soc = tracked.soc();
    if (soc == null) {
      return tracked;
    }
    // The filter takes the model's error for noise, and so cannot really do better than the rest.
    double sigma = Math.max(soc.sigma(), track.socSigma());
    return new Estimate(new Estimate.Value(soc.mean(), sigma), track.reportedSoh(), null);
  }

  private void count(Sample sample) {
    double moved = counter.next(sample) / start.newCapacityAh();
    charge += moved;
    movedSinceAnswer += Math.abs(moved);
    if (counter.missed()
        || (!earlier.isEmpty() && charge < earlier.getLast().rest().charge().charge() - NEAREST)) {
      earlier.clear();
    }
    double nowC = sample.knownTemperatureC();
    temperatureC = Double.isNaN(nowC) ? temperatureC : nowC;
  }

  private void endRest() {
    Rest rest = resting.longEnough() ? read() : null;
    if (rest != null) {
      RestSolver.Site site = solver.site(rest, temperatureC);
      if (paired) {
        pairUp(site);
      } else {
        consider(solver.fromOne(site), rest, sigmaToBeat());
      }
      if (earlier.size() == MOST_RESTS) {
        earlier.removeFirst();
      }
      earlier.addLast(site);
    }
    inRest = false;
    charging.clear();
    resting.clear();
  }

  private @Nullable Rest read() {
    ChargeTrace.End end = charging.end();
    Relaxation relaxation = resting.solve();
    if (end == null) {
      reason = "the current was not steady for long enough before the rest";
    } else if (resting.sparse()) {
      reason = "the rest was logged too sparsely: it needs a sample every 10 s";
    } else if (relaxation == null) {
      reason = "the voltage did not relax as across an RC pair";
    } else {
      return new Rest(
          end, relaxation, resting.spacingS(), start.number("voltage-sigma-v", resting.noiseV()));
    }
    return null;
  }

  /**
   * The paper takes the rest before. Where that says little of SOH, an earlier one may say more.
   */
  private void pairUp(RestSolver.Site site) {
    Rest rest = site.rest();
    boolean pulsed = !earlier.isEmpty() && rest.since(earlier.getLast().rest()) < NEAREST;
    double nearest = pulsed ? NEAREST_IN_PULSES : NEAREST;
    if (allRests) {
      List<RestSolver.Site> sites = Stream.concat(earlier.stream(), Stream.of(site)).toList();
      Estimate found = solver.fromAll(sites, Math.max(nearest, SHORTEST_SERIES));
      if (found.declined() == null) {
        // It holds all that the earlier answers of this charge knew, so it always replaces them.
        consider(found, rest, Double.POSITIVE_INFINITY);
        return;
      }
    }
    List<Rest> partners =
        earlier.stream()
            .map(RestSolver.Site::rest)
            .filter(it -> rest.since(it) >= nearest && rest.since(it) <= FARTHEST)
            .toList();
    if (partners.isEmpty()) {
      reason =
          pulsed
              ? "the RC voltage had not settled in such short steps: it needs 20 % of charge in them"
              : "it needs a second rest, after 3 to 30 % more charge";
      return;
    }
    int stride = anyPartner ? 1 + (partners.size() - 1) / MOST_PARTNERS : partners.size();
    // The farthest is most often the best, which spares the others their scan for rivals.
    for (int k = (partners.size() - 1) % stride; k < partners.size(); k += stride) {
      Rest partner = partners.get(k);
      List<Rest> onTheWay =
          earlier.stream().map(RestSolver.Site::rest).filter(it -> it.since(partner) > 0).toList();
      consider(solver.fromTwo(partner, onTheWay, site, sigmaToBeat()), rest, sigmaToBeat());
    }
  }

  /** Within a charge the most certain answer stands. A later charge always replaces it. */
  private double sigmaToBeat() {
    return track == null || movedSinceAnswer > 1 ? Double.POSITIVE_INFINITY : track.soh().sigma();
  }

  private void consider(Estimate found, Rest rest, double sigmaToBeat) {
    Estimate.Value soc = found.soc();
    Estimate.Value soh = found.soh();
    if (soc == null || soh == null || last == null) {
      reason = String.valueOf(found.declined());
    } else if (soh.sigma() <= sigmaToBeat) {
      Relaxation relaxation = rest.relaxation();
      Estimator filter =
          Filters.resumeAfterCharge(
              new RestCircuit(model, rest.seriesOhm(), rest.pairOhm(), relaxation.tauS()),
              new Start(start.newCapacityAh(), soc, soh, start.options()),
              relaxation.rcVoltageAt(last.timeS() - rest.charge().timeS()));
      filter.accept(last);
      track = new Track(filter, soc.sigma(), soh, paired ? 0 : UNSURE_FROM_ONE_SLOPE);
      movedSinceAnswer = 0;
    }
  }
}
