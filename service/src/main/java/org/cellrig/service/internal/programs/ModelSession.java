package org.cellrig.service.internal.programs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.estimation.validation.Entrant;
import org.jspecify.annotations.Nullable;

/**
 * The program's work with one model: one process, which serves any number of cases or cells. If it
 * fails, those that it was following decline from then on, and the next starts a new process.
 */
final class ModelSession implements Entrant.Trained {
  /** Samples wait until an estimate is asked for, or until there are this many. */
  private static final int BATCH = 2000;

  /** Training may take this many times as long as an answer. */
  private static final int TRAINING_PATIENCES = 60;

  private final OutsideEstimator owner;
  private final FittedModel model;
  private final Supplier<List<Findings>> training;
  private @Nullable RunningProgram program;
  private @Nullable Stream lastCase;
  private long streams;
  private int open;

  ModelSession(OutsideEstimator owner, FittedModel model, Supplier<List<Findings>> training) {
    this.owner = owner;
    this.model = model;
    this.training = training;
  }

  /** Starts a case, and ends the one before. */
  @Override
  public synchronized Estimator start(Start start) {
    if (lastCase != null) {
      lastCase.close();
    }
    lastCase = open(start);
    return lastCase;
  }

  /** Starts a stream that runs beside the others until it is closed. */
  synchronized Stream open(Start start) {
    Stream stream = new Stream(++streams);
    open++;
    stream.declined = program == null ? owner.givenUp() : null;
    if (stream.declined == null) {
      stream.attempt(
          () -> {
            if (program == null) {
              prepare();
            }
            stream.host = program;
            stream.tell(Messages.start(stream.id, start));
          });
    }
    return stream;
  }

  synchronized boolean idle() {
    return open == 0;
  }

  private void prepare() throws ProgramFailure {
    RunningProgram started = owner.launch();
    program = started;
    for (Assessment checkup :
        owner.learns() ? Assessment.of(training.get()) : List.<Assessment>of()) {
      Findings findings = checkup.findings();
      Set<Integer> sent = new HashSet<>();
      for (Trace trace : findings.traces()) {
        if (checkup.measured() && sent.add(trace.recording())) {
          Samples samples = owner.load(findings, trace.recording());
          started.tell(Messages.recording(checkup, trace, samples));
        }
      }
    }
    started.ask(Messages.model(model), owner.learns() ? TRAINING_PATIENCES : 1);
  }

  @Override
  public synchronized void close() {
    if (program != null) {
      program.close();
      program = null;
    }
  }

  private interface Exchange {
    void run() throws ProgramFailure;
  }

  /** One case or cell. */
  final class Stream implements Estimator, AutoCloseable {
    private final long id;
    private final List<Sample> waiting = new ArrayList<>();
    private final ChargeCounter counter = new ChargeCounter();
    private @Nullable RunningProgram host;
    private @Nullable String declined;
    private Estimate last = Estimate.decline("no samples");
    private boolean fresh = true;
    private boolean closed;

    private Stream(long id) {
      this.id = id;
    }

    @Override
    public void accept(Sample sample) {
      fresh = false;
      waiting.add(sample);
      if (waiting.size() == BATCH) {
        attempt(this::flush);
        waiting.clear();
      }
    }

    @Override
    public Estimate estimate() {
      if (!fresh) {
        attempt(this::ask);
        fresh = true;
      }
      return declined == null ? last : Estimate.decline(declined);
    }

    private void flush() throws ProgramFailure {
      if (!waiting.isEmpty()) {
        tell(Messages.samples(id, waiting, counter));
        waiting.clear();
      }
    }

    private void tell(ObjectNode message) throws ProgramFailure {
      Objects.requireNonNull(host).tell(message);
    }

    private void ask() throws ProgramFailure {
      RunningProgram asked = Objects.requireNonNull(host);
      asked.requireSilence();
      flush();
      JsonNode answer = asked.ask(Messages.about("estimate", id), 1);
      owner.answered();
      try {
        last = Messages.estimate(answer);
      } catch (IllegalArgumentException wrong) {
        last = Estimate.decline("its answer " + wrong.getMessage());
        owner.report(
            String.valueOf(wrong.getMessage()),
            "answered " + RunningProgram.quote(answer) + ", which " + wrong.getMessage());
      }
    }

    @SuppressWarnings("ReferenceEquality") // The very process, and not one like it.
    private void attempt(Exchange exchange) {
      synchronized (ModelSession.this) {
        if (declined == null && host != null && host != program) {
          declined = "its program has ended";
        }
        try {
          if (declined == null) {
            exchange.run();
          }
        } catch (ProgramFailure failure) {
          program = null;
          declined = owner.failed(failure);
        }
      }
    }

    @Override
    public void close() {
      synchronized (ModelSession.this) {
        if (!closed) {
          closed = true;
          open--;
          attempt(() -> tell(Messages.about("end", id)));
          declined = "it was closed";
        }
      }
    }
  }
}
