package org.cellrig.app.internal.schedule;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.schedules.internal.campaign.CampaignSchedules;
import org.cellrig.schedules.internal.campaign.CampaignSchedules.Outcome;
import org.cellrig.schedules.internal.formats.BioLogicFormat;
import org.cellrig.schedules.internal.formats.Format;
import org.cellrig.schedules.internal.formats.MaccorFormat;
import org.cellrig.schedules.internal.formats.NewareFormat;
import org.cellrig.schedules.internal.formats.ScheduleFile;
import org.cellrig.schedules.internal.formats.TableFormat;
import org.cellrig.service.internal.disk.WholeFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code schedule} command. */
@Command(
    name = "schedule",
    description =
        "Writes a campaign's protocols as a cycler's own schedule files, or as flat tables of steps. "
            + ScheduleCommand.UNTRIED,
    footer = {
      "  cellrig schedule campaign.yaml --for maccor --out procedures",
      "  cellrig schedule campaign.yaml --for neware --out steps --nearest --capacity 4.8Ah"
    })
public final class ScheduleCommand implements Callable<Integer> {
  static final String UNTRIED =
      "No file written by cellrig has yet been loaded into a maker's software, so check each one there before a cell is connected.";

  private static final String NOTES = "schedule-notes.txt";

  private enum Maker {
    NEWARE,
    BIOLOGIC,
    MACCOR,
    TABLE
  }

  @Parameters(paramLabel = "CAMPAIGN", description = "The campaign file.")
  private Path campaignFile;

  @Option(
      names = "--for",
      required = true,
      paramLabel = "CYCLER",
      description = "neware, biologic, maccor or table.")
  private Maker maker;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private Path folder;

  @Option(
      names = "--capacity",
      paramLabel = "AH",
      converter = Quantities.Capacity.class,
      description = "The capacity to assume for steps in %% SOC. Default: the cell type's.")
  private @Nullable Double capacityAh;

  @Option(
      names = "--nearest",
      description = "Where a refusal offers a form that the format can hold, write that form.")
  private boolean nearest;

  @Option(names = "--ec-lab", description = "With biologic: write for EC-Lab, not BT-Lab.")
  private boolean ecLab;

  @Option(
      names = "--decimal-comma",
      description = "With biologic: for a PC that writes 4,2 for 4.2.")
  private boolean decimalComma;

  @Option(names = "--force", description = "Replace files that exist.")
  private boolean force;

  @Mixin private Output output;

  private record Written(
      @Nullable String group,
      String role,
      String protocol,
      List<String> files,
      List<String> notes,
      @Nullable String refusal) {}

  private record Result(String campaign, String format, List<Written> schedules, String warning) {}

  @Override
  public Integer call() throws IOException {
    Format format = format();
    Campaign campaign = CampaignReader.readForSchedules(campaignFile, Estimators.names());
    OptionalDouble assumedAh =
        capacityAh == null ? OptionalDouble.empty() : OptionalDouble.of(capacityAh);
    for (Campaign plan : campaign.plans()) {
      double share = assumedAh.orElse(plan.cellType().capacityAh()) / plan.cellType().capacityAh();
      if (share < 0.1 || share > 2) {
        throw new UsageException(
            "--capacity is far from that of the cell type "
                + plan.cellType().name()
                + ". Write its unit, as in 4800mAh");
      }
    }
    List<Outcome> outcomes = new CampaignSchedules(format, assumedAh, nearest).of(campaign);
    if (outcomes.isEmpty()) {
      throw new UsageException(
          campaignFile + " has no protocols to write. Give it 'checkup' with 'tests', and 'aging'");
    }
    String warning = UNTRIED + " " + format.howToCheck();
    List<String> text = describe(outcomes, warning);
    save(outcomes.stream().flatMap(outcome -> outcome.files().stream()).toList(), text);
    text.forEach(output.text()::println);
    output.json(
        new Result(
            campaign.name(),
            maker.name().toLowerCase(Locale.ROOT),
            outcomes.stream().map(this::written).toList(),
            warning));
    List<String> refused =
        outcomes.stream()
            .filter(outcome -> outcome.refusal() != null)
            .map(Outcome::protocol)
            .toList();
    if (!refused.isEmpty()) {
      throw new UsageException(
          "%s of %s protocols cannot be written as %s: %s"
              .formatted(
                  refused.size(),
                  outcomes.size(),
                  format.dialect().noun(),
                  String.join(", ", refused)));
    }
    return 0;
  }

  private Format format() {
    if ((ecLab || decimalComma) && maker != Maker.BIOLOGIC) {
      throw new UsageException("--ec-lab and --decimal-comma go with --for biologic");
    }
    return switch (maker) {
      case NEWARE -> new NewareFormat();
      case BIOLOGIC -> new BioLogicFormat(ecLab, decimalComma);
      case MACCOR -> new MaccorFormat();
      case TABLE -> new TableFormat();
    };
  }

  /** Looks at every name before it writes, since a file may hold somebody's edits. */
  private void save(List<ScheduleFile> files, List<String> notes) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new UsageException(folder + " is a file. --out names a folder");
    }
    for (ScheduleFile file : files) {
      Path path = folder.resolve(file.name());
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !force) {
        throw new UsageException(
            path + ": the file exists. Choose another folder, or say --force to replace it");
      }
    }
    for (ScheduleFile file : files) {
      WholeFile.write(folder.resolve(file.name()), file.bytes());
    }
    if (!files.isEmpty()) {
      WholeFile.write(
          folder.resolve(NOTES),
          String.join(System.lineSeparator(), notes) + System.lineSeparator());
    }
  }

  private List<String> describe(List<Outcome> outcomes, String warning) {
    List<Outcome> written =
        outcomes.stream().filter(outcome -> !outcome.files().isEmpty()).toList();
    List<String> shared = new ArrayList<>(written.size() > 1 ? written.get(0).notes() : List.of());
    written.forEach(outcome -> shared.retainAll(outcome.notes()));
    List<String> text = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      String what =
          (outcome.group() == null ? "" : "group " + outcome.group() + ", ")
              + outcome.role()
              + " ("
              + outcome.protocol()
              + ")";
      if (outcome.refusal() == null) {
        text.add("Wrote " + what + ": " + String.join(", ", written(outcome).files()));
        outcome.notes().stream()
            .filter(note -> !shared.contains(note))
            .forEach(note -> text.add("  " + note));
      } else {
        text.addAll(List.of("Refused " + what + ":", "  " + outcome.refusal()));
      }
    }
    if (!shared.isEmpty()) {
      text.addAll(List.of("", "For every file:"));
      shared.forEach(note -> text.add("  " + note));
    }
    text.addAll(List.of("", warning));
    return text;
  }

  private Written written(Outcome outcome) {
    List<String> paths =
        outcome.files().stream().map(file -> folder.resolve(file.name()).toString()).toList();
    return new Written(
        outcome.group(),
        outcome.role(),
        outcome.protocol(),
        paths,
        outcome.notes(),
        outcome.refusal());
  }
}
