package org.cellrig.app.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.EstimatorCommandFlags;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.cli.Wildcards;
import org.cellrig.app.internal.files.ReadFlags;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.validation.Entrant;
import org.cellrig.service.internal.programs.OutsideEstimators;
import org.cellrig.store.files.CyclerFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Replays cycler files through an estimator. */
@Command(
    name = "estimate",
    description = "Estimates SOC and SOH at the end of each file, from a cold start.",
    footer = "  cellrig estimate drive.csv --model model.json --capacity 2.9 --trace traces")
public final class EstimateCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private ReadFlags reading;
  @Mixin private EstimatorCommandFlags programs = new EstimatorCommandFlags();

  @Parameters(
      parameterConsumer = Wildcards.class,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Cycler files, each taken alone.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--model", required = true, paramLabel = "MODEL", description = "Made by fit.")
  private Path modelFile;

  @Option(names = "--estimator", paramLabel = "NAME", description = "Default: bayes.")
  private @Nullable String installed;

  @Option(
      names = "--train-on",
      paramLabel = "DB",
      description = "The study that the model was fitted on, for a program that learns.")
  private @Nullable Path study;

  private String name = Estimators.defaultName();

  @Option(
      names = "--capacity",
      paramLabel = "AH",
      converter = Quantities.Capacity.class,
      description = "This cell's capacity when new. Default: that of the model's cells.")
  private @Nullable Double capacityAh;

  @Option(
      names = "--trace",
      paramLabel = "DIR",
      description = "Write the estimate at every sample, as one CSV for each file.")
  private @Nullable Path traceFolder;

  @Option(
      names = "--soc",
      paramLabel = "GUESS",
      converter = Quantities.Guess.class,
      description = "A guess at the first sample, such as 80%% or 80%%+-2%% (default sigma 10%%).")
  private Estimate.@Nullable Value socGuess;

  @Option(
      names = "--soh",
      paramLabel = "GUESS",
      converter = Quantities.Guess.class,
      description = "The same for SOH.")
  private Estimate.@Nullable Value sohGuess;

  @Option(
      names = "--temperature",
      paramLabel = "DEGC",
      converter = Quantities.Temperature.class,
      description = "The test's temperature, for files that log none.")
  private double temperatureC = Double.NaN;

  @Option(names = "--option", paramLabel = "KEY=VALUE", description = "An estimator's own setting.")
  private Map<String, String> options = new LinkedHashMap<>();

  /** The answer at one file's last sample. What is unknown is NaN. */
  private record Answer(
      String file,
      String estimator,
      double soc,
      double socSigma,
      double soh,
      double sohSigma,
      double capacityAh,
      @Nullable String declined,
      @Nullable String trace,
      List<String> warnings) {}

  @Override
  public Integer call() throws IOException {
    if (programs.count() + (installed == null ? 0 : 1) > 1) {
      throw new UsageException("name one estimator, with --estimator or --estimator-command");
    }
    if (programs.count() == 0) {
      name = Objects.requireNonNullElse(installed, name);
      Estimators.check(name, options.keySet());
      FittedModel model = ModelFiles.read(modelFile);
      replayAll(model, start -> Estimators.create(name, model, start));
      return 0;
    }
    FittedModel model = ModelFiles.read(modelFile);
    try (OutsideEstimators started =
            programs.start(study, warning -> output.notes().println("warning: " + warning));
        Entrant.Trained trained = started.all().get(0).train(model, List.of())) {
      name = started.all().get(0).name();
      replayAll(model, trained);
      return started.all().get(0).hasFailed() ? Failures.FAILED : 0;
    }
  }

  private void replayAll(FittedModel model, Entrant.Trained method) throws IOException {
    List<Path> traces = traceFolder == null ? List.of() : TraceFile.namesFor(files, traceFolder);
    List<Answer> answers = new ArrayList<>();
    try (Progress progress = new Progress("Estimating")) {
      for (int k = 0; k < files.size(); k++) {
        answers.add(replay(files.get(k), model, method, traces.isEmpty() ? null : traces.get(k)));
        progress.show((k + 1.0) / files.size());
      }
    }
    print(answers);
    output.json(answers);
  }

  @SuppressWarnings("NullAway") // Java 17 drops @Nullable from a compiled compact constructor.
  private Start start(FittedModel model) {
    double newCapacityAh = capacityAh == null ? model.newCapacityAh() : capacityAh;
    return new Start(newCapacityAh, socGuess, sohGuess, options);
  }

  private Answer replay(
      Path file, FittedModel model, Entrant.Trained method, @Nullable Path tracePath)
      throws IOException {
    Start start = start(model);
    Estimator estimator = method.start(start);
    RangeCheck range = new RangeCheck(model);
    List<String> warnings = new ArrayList<>();
    try (CyclerFile source = CyclerFile.read(file, reading.options());
        TraceFile trace = tracePath == null ? null : new TraceFile(tracePath)) {
      source.forEach(
          read -> {
            Sample sample = withTemperature(read);
            estimator.accept(sample);
            range.accept(sample);
            if (trace != null) {
              trace.write(sample.timeS(), estimator.estimate());
            }
          });
      warnings.addAll(source.warnings());
      if (trace != null) {
        trace.finish();
      }
    }
    Estimate last = estimator.estimate();
    Estimate.Value soc = last.soc();
    Estimate.Value soh = last.soh();
    double sohMean = soh == null ? Double.NaN : soh.mean();
    warnings.addAll(range.warnings(start.newCapacityAh(), sohMean));
    return new Answer(
        file.toString(),
        name,
        soc == null ? Double.NaN : soc.mean(),
        soc == null ? Double.NaN : soc.sigma(),
        sohMean,
        soh == null ? Double.NaN : soh.sigma(),
        sohMean * start.newCapacityAh(),
        last.declined(),
        tracePath == null ? null : tracePath.toString(),
        warnings);
  }

  private Sample withTemperature(Sample s) {
    return Double.isNaN(temperatureC) || !Double.isNaN(s.chamberC())
        ? s
        : new Sample(
            s.timeS(),
            s.voltageV(),
            s.currentA(),
            s.temperatureC(),
            temperatureC,
            s.counterAh(),
            s.step(),
            s.afterGap());
  }

  private void print(List<Answer> answers) {
    Table table = new Table("File", "SOC %", "sigma", "SOH %", "sigma");
    for (Answer answer : answers) {
      table.row(
          answer.file(),
          Table.percent(answer.soc(), 1),
          Table.percent(answer.socSigma(), 1),
          Table.percent(answer.soh(), 1),
          Table.percent(answer.sohSigma(), 1));
      for (String warning : answer.warnings()) {
        output.notes().println("warning: " + answer.file() + ": " + warning);
      }
      if (answer.declined() != null) {
        output.notes().println(answer.file() + ": " + name + " declined: " + answer.declined());
      }
    }
    table.print(output.text());
  }
}
