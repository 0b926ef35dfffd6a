package org.cellrig.store.export;

import java.io.Writer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cellrig.estimation.Sample;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.Csv;
import org.jspecify.annotations.Nullable;

/**
 * One recording in Battery Data Format, to the digits that the study holds. Three columns are not
 * the format's: they carry what it has no place for, so that nothing is lost on the way back.
 */
final class BdfFile {
  private final Map<Integer, StoredStep> steps = new HashMap<>();
  private final Csv out;
  private final double unixZeroS;
  private @Nullable Sample held;
  private int lastStep;

  private BdfFile(StoredRecording recording, List<StoredStep> stored, Writer writer) {
    Instant began = recording.source() == null ? null : recording.source().startedAt();
    unixZeroS = began == null ? Double.NaN : began.toEpochMilli() / 1e3 - recording.firstS();
    stored.forEach(step -> steps.put(step.step(), step));
    out =
        new Csv(
            writer,
            "Test Time / s",
            "Voltage / V",
            "Current / A",
            "Cycle Count / 1",
            "Step Count / 1",
            "Step ID",
            "Net Capacity / Ah",
            "Surface Temperature / degC",
            "Ambient Temperature / degC",
            "After Gap / 1",
            "Step Instruction",
            "Step End Reason",
            "Unix Time / s");
  }

  static void write(StudyReader study, StoredRecording recording, Writer writer) {
    BdfFile file = new BdfFile(recording, study.steps(recording.id()), writer);
    study.forEachSample(recording.id(), file::advance);
    file.advance(null);
  }

  /** Writes the sample before this one, now that it is known whether that ended its step. */
  private void advance(@Nullable Sample next) {
    Sample sample = held;
    held = next;
    if (sample == null) {
      return;
    }
    StoredStep step = steps.get(sample.step());
    Integer own = step == null ? null : step.cyclerStep();
    out.fixed(sample.timeS(), 6);
    out.fixed(sample.voltageV(), 6);
    out.fixed(sample.currentA(), 9);
    out.fixed(step == null ? Double.NaN : step.cycle(), 0);
    out.fixed(sample.step(), 0);
    out.fixed(own == null ? Double.NaN : own, 0);
    out.fixed(sample.counterAh(), 9);
    out.fixed(sample.temperatureC(), 3);
    out.fixed(sample.chamberC(), 3);
    out.fixed(sample.afterGap() ? 1 : 0, 0);
    boolean last = next == null || next.step() != sample.step();
    out.text(step != null && sample.step() != lastStep ? step.instruction() : "");
    out.text(step != null && last ? Objects.requireNonNullElse(step.endReason(), "") : "");
    out.fixed(unixZeroS + sample.timeS(), 3);
    out.end();
    lastStep = sample.step();
  }
}
