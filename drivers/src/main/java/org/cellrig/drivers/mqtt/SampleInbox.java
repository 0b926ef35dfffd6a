package org.cellrig.drivers.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.ProtocolException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.Reading;
import org.jspecify.annotations.Nullable;

/** The samples that a followed device has published, kept until they have been taken. */
final class SampleInbox {
  private static final int MAX_WAITING = 10_000;
  private static final int MAX_BATCH = 1000;
  private static final int MAX_CHANNELS = 1024;

  private final List<String> wanted;
  private final long freshNs;
  private final Map<String, Stream> streams = new TreeMap<>();
  private @Nullable String problem;

  /** Keeps these channels' samples, or every channel's if none is named. */
  SampleInbox(List<String> wanted, double freshS) {
    this.wanted = wanted;
    freshNs = (long) (freshS * 1e9);
  }

  /** Takes a message. One that breaks the contract is dropped, and leaves a hole in the numbers. */
  synchronized void accept(JsonNode message) {
    String channel = message.path("channel").asText();
    if (channel.isEmpty()) {
      problem = "a sample is not a JSON object of up to 16 kB with a \"channel\"";
    } else if (wanted.isEmpty() ? streams.size() < MAX_CHANNELS : wanted.contains(channel)) {
      Stream stream = streams.computeIfAbsent(channel, name -> new Stream());
      try {
        stream.add(message);
        problem = null;
      } catch (ProtocolException e) {
        problem = "in a sample of channel " + channel + ", " + e.getMessage();
        stream.problem = problem;
      }
    }
  }

  /** What was wrong with the last message, if anything. */
  synchronized @Nullable String problem() {
    return problem;
  }

  /** What was wrong with this channel's last sample, if anything. */
  synchronized @Nullable String problem(String channel) {
    Stream stream = streams.get(channel);
    return stream == null ? null : stream.problem;
  }

  synchronized List<String> channels() {
    return List.copyOf(streams.keySet());
  }

  synchronized long mostSamples() {
    return streams.values().stream().mapToLong(stream -> stream.count).max().orElse(0);
  }

  synchronized boolean isAlive() {
    return streams.keySet().stream().anyMatch(channel -> latest(channel) != null);
  }

  /** The channel's last reading, unless that is older than the time-out. */
  synchronized @Nullable Reading latest(String channel) {
    Stream stream = streams.get(channel);
    return stream != null && System.nanoTime() - stream.arrivedNs < freshNs ? stream.latest : null;
  }

  /** The samples that follow a bookmark. Those up to it are forgotten. */
  synchronized List<Row> after(String channel, String bookmark) {
    Stream stream = streams.get(channel);
    if (stream == null) {
      return List.of();
    }
    if (stream.waiting.stream().anyMatch(sample -> sample.bookmark().equals(bookmark))) {
      while (!stream.waiting.removeFirst().bookmark().equals(bookmark)) {
        // Taken already.
      }
    }
    List<Row> rows = new ArrayList<>();
    String last = bookmark;
    for (Sample sample : stream.waiting.stream().limit(MAX_BATCH).toList()) {
      boolean complete = last.startsWith((sample.seq() - 1) + "@");
      last = sample.bookmark();
      rows.add(
          new Row(last, sample.timeS(), sample.step(), sample.cycle(), complete, sample.reading()));
    }
    return rows;
  }

  private record Sample(long seq, double timeS, int step, int cycle, Reading reading) {
    /** With the time, because a device that restarts counts from the beginning again. */
    String bookmark() {
      return seq + "@" + timeS;
    }
  }

  private static final class Stream {
    private final Deque<Sample> waiting = new ArrayDeque<>();
    private @Nullable Reading latest;
    private @Nullable String problem;
    private String lastBookmark = "";
    private long arrivedNs;
    private long count;

    void add(JsonNode message) throws ProtocolException {
      boolean running = message.path("running").asBoolean(true);
      Reading reading = Readings.of(message, running);
      if (running) {
        if (!message.path("seq").isIntegralNumber() || !message.path("time_s").isNumber()) {
          throw new ProtocolException("seq must be a whole number, and time_s a number");
        }
        Sample sample =
            new Sample(
                message.path("seq").asLong(),
                message.path("time_s").asDouble(),
                message.path("step").asInt(-1),
                message.path("cycle").asInt(-1),
                reading);
        if (!Double.isFinite(sample.timeS())) {
          throw new ProtocolException("time_s is an overflow");
        }
        // A repeat is no sign of life: it may come from a device that has hung.
        if (sample.bookmark().equals(lastBookmark)) {
          return;
        }
        lastBookmark = sample.bookmark();
        if (waiting.size() == MAX_WAITING) {
          waiting.removeFirst();
        }
        waiting.add(sample);
      }
      latest = reading;
      problem = null;
      arrivedNs = System.nanoTime();
      count++;
    }
  }
}
