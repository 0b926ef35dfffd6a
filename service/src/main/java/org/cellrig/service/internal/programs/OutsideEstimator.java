package org.cellrig.service.internal.programs;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.validation.Entrant;
import org.cellrig.scheduler.internal.live.SelfTimed;
import org.jspecify.annotations.Nullable;

/**
 * An estimator that is another program. Whatever the program does, this only ever declines, and
 * says why to whoever made it.
 */
public final class OutsideEstimator implements Entrant, EstimatorFactory, SelfTimed, AutoCloseable {
  /** After so many failures with no answer between them, or one hang, it is left alone a while. */
  private static final int MOST_IN_A_ROW = 3;

  private static final Duration LEFT_ALONE = Duration.ofMinutes(30);
  private static final int MOST_REPORTS = 5;
  private static final Pattern NAME = Pattern.compile("\\w[\\w.+-]{0,39}");

  private final ProgramCommand command;
  private final TrainingData data;
  private final Consumer<String> warn;
  private final Set<String> reported = new HashSet<>();
  private final IdentityHashMap<CellModel, ModelSession> live = new IdentityHashMap<>();
  private String name;
  private boolean learns;
  private @Nullable RunningProgram spare;
  private int inARow;
  private String lastCause = "";
  private long failedNs;

  private OutsideEstimator(
      ProgramCommand command, String name, TrainingData data, Consumer<String> warn) {
    this.command = command;
    this.name = name;
    this.data = data;
    this.warn = warn;
  }

  /**
   * Starts the program to ask for its name.
   *
   * @param taken names that it may not have, beside those of the installed estimators
   * @param warn is told of failures, from any thread
   */
  public static OutsideEstimator start(
      ProgramCommand command, Collection<String> taken, TrainingData data, Consumer<String> warn) {
    OutsideEstimator estimator =
        new OutsideEstimator(command, free(command.stem(), taken), data, warn);
    try {
      RunningProgram program = new RunningProgram(command);
      String own = estimator.greet(program).path("name").asText();
      estimator.name = NAME.matcher(own).matches() ? free(own, taken) : estimator.name;
      estimator.spare = program;
    } catch (ProgramFailure failure) {
      estimator.inARow = MOST_IN_A_ROW;
      estimator.failed(failure);
    }
    return estimator;
  }

  private static String free(String wanted, Collection<String> taken) {
    String name = wanted;
    for (int k = 2; taken.contains(name) || Estimators.names().contains(name); k++) {
      name = wanted + "-" + k;
    }
    return name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Trained train(FittedModel model, List<Findings> training) {
    return new ModelSession(this, model, () -> training.isEmpty() ? data.behind(model) : training);
  }

  /**
   * The estimator is {@link AutoCloseable}, and a process with none open ends at the next refit.
   */
  @Override
  public Estimator create(CellModel model, Start start) {
    if (!(model instanceof FittedModel fitted)) {
      throw new EstimationException(name + " needs a fitted model");
    }
    synchronized (live) {
      if (!live.containsKey(model)) {
        live.values().stream().filter(ModelSession::idle).forEach(ModelSession::close);
        live.values().removeIf(ModelSession::idle);
      }
      return live.computeIfAbsent(
              model, key -> new ModelSession(this, fitted, () -> data.behind(fitted)))
          .open(start);
    }
  }

  /** Whether the program has crashed, hung or answered nonsense. */
  public synchronized boolean hasFailed() {
    return !reported.isEmpty();
  }

  RunningProgram launch() throws ProgramFailure {
    RunningProgram program = takeSpare();
    if (program == null) {
      program = new RunningProgram(command);
      greet(program);
    }
    return program;
  }

  private synchronized @Nullable RunningProgram takeSpare() {
    RunningProgram program = spare;
    spare = null;
    return program;
  }

  private JsonNode greet(RunningProgram program) throws ProgramFailure {
    JsonNode answer = program.ask(Messages.hello(), 1);
    synchronized (this) {
      learns = answer.path("training").asBoolean();
    }
    return answer;
  }

  synchronized boolean learns() {
    return learns;
  }

  Samples load(Findings checkup, int recording) {
    return data.load(checkup.cell(), checkup.number(), recording);
  }

  /** Why no new process is to be started now, or null if one may be. */
  synchronized @Nullable String givenUp() {
    boolean resting = System.nanoTime() - failedNs < LEFT_ALONE.toNanos();
    return inARow >= MOST_IN_A_ROW && resting ? lastCause : null;
  }

  synchronized void answered() {
    inARow = 0;
  }

  /** Reports a failure, and gives the reason for declining. */
  synchronized String failed(ProgramFailure failure) {
    inARow += failure.hung() ? MOST_IN_A_ROW : 1;
    failedNs = System.nanoTime();
    lastCause = "its program " + failure.getMessage();
    String lines = failure.lastLines();
    String text =
        failure.getMessage()
            + (lines.isEmpty() ? "" : "\n  Its last lines:\n" + lines.indent(4).stripTrailing());
    report(text, text);
    return lastCause;
  }

  /** Tells of each kind of failure once. */
  synchronized void report(String kind, String text) {
    if (reported.size() < MOST_REPORTS && reported.add(kind)) {
      warn.accept("the estimator " + name + " " + text);
    }
  }

  @Override
  public void close() {
    RunningProgram unused = takeSpare();
    if (unused != null) {
      unused.close();
    }
    synchronized (live) {
      live.values().forEach(ModelSession::close);
      live.clear();
    }
  }
}
