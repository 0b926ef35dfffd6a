package org.cellrig.service.internal.programs;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * One process and the lines that pass to and from it. Its pipes are used from another thread, so
 * that a program which neither reads nor writes holds up its caller only until the deadline.
 */
final class RunningProgram implements AutoCloseable {
  private static final int LONGEST_ANSWER = 1 << 16;
  private static final int LARGEST_BATCH = 1 << 18;
  private static final long EXIT_WAIT_MS = 2000;

  /** Python writes NaN bare, and it deserves a better message than "not JSON". */
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final Process process;
  private final Duration patience;
  private final ErrorTail errors;
  private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
  private final ExecutorService pipes =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "estimator-pipes");
            thread.setDaemon(true);
            return thread;
          });

  RunningProgram(ProgramCommand command) throws ProgramFailure {
    ProcessBuilder builder =
        new ProcessBuilder(command.words()).directory(command.folder().toAbsolutePath().toFile());
    if (System.getenv("CELLRIG_DEBUG") != null) {
      builder.redirectError(ProcessBuilder.Redirect.INHERIT);
    }
    try {
      process = builder.start();
    } catch (IOException e) {
      String cause = String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
      throw new ProgramFailure(
          "could not be started: " + command.words().get(0) + ": " + cause, "", false);
    }
    patience = command.patience();
    errors = new ErrorTail(process.getErrorStream());
  }

  /** Sends a message that has no answer. It may wait here for the next that has one. */
  void tell(ObjectNode message) throws ProgramFailure {
    append(message);
    if (unsent.size() > LARGEST_BATCH) {
      within(patience, () -> send(false));
    }
  }

  /** Sends a message, and waits so many times the usual patience for its answer. */
  JsonNode ask(ObjectNode message, int patiences) throws ProgramFailure {
    append(message);
    String answer = within(patience.multipliedBy(patiences), () -> send(true));
    try {
      JsonNode parsed = JSON.readTree(answer);
      if (parsed.isObject()) {
        return parsed;
      }
    } catch (JsonProcessingException notJson) {
      // Refused below, as is JSON of another kind.
    }
    throw fail("answered " + quote(answer) + ", which is not a JSON object", false);
  }

  static String quote(Object answer) {
    String text = ErrorTail.printable(answer.toString()).strip();
    return "'" + (text.length() > 120 ? text.substring(0, 120) + "..." : text) + "'";
  }

  private void append(ObjectNode message) {
    unsent.writeBytes(message.toString().getBytes(StandardCharsets.UTF_8));
    unsent.write('\n');
  }

  private String send(boolean answered) throws IOException {
    try {
      unsent.writeTo(process.getOutputStream());
      process.getOutputStream().flush();
    } catch (IOException closed) {
      // What it wrote before it ended tells more than the broken pipe does.
      if (!answered || process.getInputStream().available() == 0) {
        throw closed;
      }
    }
    unsent.reset();
    return answered ? readLine() : "";
  }

  private String readLine() throws IOException {
    InputStream in = process.getInputStream();
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n' && line.size() < LONGEST_ANSWER; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.write(next);
    }
    return line.toString(StandardCharsets.UTF_8);
  }

  /** Fails if it has written what nobody asked for, since every later answer would be misplaced. */
  void requireSilence() throws ProgramFailure {
    boolean spoke;
    try {
      spoke = process.getInputStream().available() > 0;
    } catch (IOException closed) {
      throw ended();
    }
    if (spoke) {
      throw fail(
          "wrote " + quote(within(patience, this::readLine)) + " without being asked", false);
    }
  }

  private String within(Duration limit, Callable<String> exchange) throws ProgramFailure {
    try {
      return pipes.submit(exchange).get(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      String seconds = BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
      throw fail("gave no answer in " + seconds + " s. Does it flush its output?", true);
    } catch (ExecutionException e) {
      throw ended();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw fail("was interrupted", false);
    }
  }

  private ProgramFailure ended() {
    return fail(
        exits() ? "ended with exit code " + process.exitValue() : "closed its input or output",
        false);
  }

  private boolean exits() {
    try {
      return process.waitFor(EXIT_WAIT_MS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private ProgramFailure fail(String cause, boolean hung) {
    kill();
    return new ProgramFailure(cause, errors.lastLines(), hung);
  }

  /** Its children go too: the command may be a wrapper, such as {@code conda run}. */
  private void kill() {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    pipes.shutdownNow();
  }

  /** Ends its input, which is the sign to exit, and ends the program if it does not. */
  @Override
  public void close() {
    if (!pipes.isShutdown()) {
      pipes.execute(
          () -> {
            try {
              process.getOutputStream().close();
            } catch (IOException gone) {
              // It has ended already.
            }
          });
      if (exits()) {
        pipes.shutdown();
      } else {
        kill();
      }
    }
  }
}
