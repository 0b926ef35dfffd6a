package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * The estimators under JMH, on a model fitted at three temperatures and a cell that it never saw.
 */
final class Kernels {
  /** JMH's own allocation comes to less than this for each sample, and one object to far more. */
  private static final double NO_BYTES = 0.1;

  private record Cost(double nanos, double bytes) {
    String text() {
      return Row.text("%.0f ns, %.1f bytes", nanos, bytes);
    }
  }

  private Kernels() {}

  static List<Row> run(Workspace workspace)
      throws IOException, InterruptedException, RunnerException {
    Path folder = workspace.folder("kernels");
    HeldOutCell.prepare(folder);
    PerSample.checkThatAllAgree(folder);
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .param("folder", folder.toString())
                    .jvmArgsAppend(Child.JAVA_FLAGS.toArray(String[]::new))
                    .forks(2)
                    .warmupIterations(4)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(4)
                    .measurementTime(TimeValue.seconds(1))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .output(folder.resolve("jmh.log").toString())
                    .build())
            .run();
    Cost ukf = cost(results, "ukf");
    Cost bayes = cost(results, "bayes");
    double relaxMicros = cost(results, "relaxDr").nanos() / 1000;
    return List.of(
        filter("joint-ekf", cost(results, "jointEkf"), cost(results, "hipparchusEkf")),
        filter("ukf", ukf, cost(results, "hipparchusUkf")),
        new Row(
            "`bayes`, per sample",
            Row.text("%.0f ns: %.1f times the cost", bayes.nanos(), bayes.nanos() / ukf.nanos()),
            Row.text("`ukf`: %.0f ns", ukf.nanos()),
            "within 10 times",
            bayes.nanos() <= 10 * ukf.nanos()),
        new Row(
            "`relax-dr`, per estimate",
            Row.text("%.1f us", relaxMicros),
            "the paper, on other hardware: 510 us",
            "20 us",
            relaxMicros <= 20));
  }

  private static Row filter(String name, Cost ours, Cost peer) {
    double ratio = peer.nanos() / ours.nanos();
    return new Row(
        "`" + name + "`, per sample",
        ours.text() + Row.text(": %.1f times as fast", ratio),
        "Hipparchus: " + peer.text(),
        "15 times, no allocation",
        ratio >= 15 && ours.bytes() < NO_BYTES);
  }

  private static Cost cost(Collection<RunResult> results, String method) {
    RunResult result =
        results.stream()
            .filter(it -> it.getParams().getBenchmark().endsWith("." + method))
            .findFirst()
            .orElseThrow();
    return new Cost(
        result.getPrimaryResult().getScore(),
        Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }
}
