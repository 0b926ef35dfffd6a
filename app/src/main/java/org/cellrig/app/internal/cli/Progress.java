package org.cellrig.app.internal.cli;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, drawn only when a person is watching. */
public final class Progress implements AutoCloseable {
  private static final int STEPS = 100;
  private static final int WIDTH = 78;

  private final @Nullable ProgressBar bar;

  public Progress(String task) {
    bar =
        System.console() == null
            ? null
            : new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(STEPS)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis((int) Duration.ofMillis(200).toMillis())
                .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                .clearDisplayOnFinish()
                .build();
  }

  /** Shows this fraction as done. Any thread may call it. */
  public void show(double fraction) {
    if (bar != null) {
      bar.stepTo(Math.round(STEPS * Math.min(1, fraction)));
    }
  }

  /** Prints a line in place of the bar, which is drawn again below it. */
  public void println(PrintWriter out, String line) {
    if (bar != null) {
      System.err.print("\r" + " ".repeat(WIDTH) + "\r");
    }
    out.println(line);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
