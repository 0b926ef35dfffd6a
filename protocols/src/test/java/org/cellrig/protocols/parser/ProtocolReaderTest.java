package org.cellrig.protocols.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class ProtocolReaderTest {
  static final List<String> STANDARD = StandardProtocols.NAMES;

  @TempDir Path dir;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(dir.resolve(name).getParent());
    Files.writeString(dir.resolve(name), text);
  }

  private Protocol read(String name) {
    return new ProtocolReader(new Sources(dir.resolve("campaign.yaml")), Sentences.CELL)
        .named(Value.parse(new TextFile("campaign.yaml", name)), Optional.empty());
  }

  private static List<String> texts(Protocol protocol) {
    return Step.leaves(protocol.steps()).stream().map(step -> ((Step.Cell) step).text()).toList();
  }

  @Test
  void readsUsesLoopsAndParameters() throws IOException {
    write(
        "p.yaml",
        """
        name: incremental-capacity
        parameters: {rate: 0.5C}
        steps:
          - use: full-charge
          - repeat:
              until: empty
              steps:
                - Discharge at ${rate} for 3% SOC or until empty
                - Rest for 3 minutes (1 second period)
                - Discharge at 1C for 10 seconds (0.1 second period)
                - Rest for 3 minutes (1 second period)
        """);
    Protocol protocol = read("p");
    Step.Loop loop = (Step.Loop) protocol.steps().get(2);
    Step.Cell first = (Step.Cell) loop.body().get(0);

    assertThat(protocol.name()).isEqualTo("incremental-capacity");
    assertThat(loop.until()).containsExactly(new End.Empty());
    assertThat(loop.body()).hasSize(4);
    assertThat(first.drive()).isEqualTo(new Drive.Current(-1));
    assertThat(first.ends()).containsExactly(new End.SocMoved(0.03), new End.Empty());
    assertThat(first.place().line()).isEqualTo(8);
  }

  @ParameterizedTest
  @FieldSource("STANDARD")
  void eachStandardProtocolStartsWithAFullCharge(String name) {
    Protocol protocol = read(name);

    assertThat(protocol.name()).isEqualTo(name);
    assertThat(texts(protocol).get(0)).matches("Charge CC-CV at .* until full");
  }

  @Test
  void aFileBesideTheCampaignReplacesAStandardProtocolEverywhere() throws IOException {
    write("protocols/full-charge.yaml", "steps: [Charge at 0.2C until full]");

    assertThat(texts(read("hppc")).get(0)).isEqualTo("Charge at 0.2C until full");
  }

  @Test
  void parametersPassThroughUsesAndIntoLoops() throws IOException {
    write(
        "p.yaml",
        "parameters: {n: 3}\nsteps: [{use: sub\\inner.yaml, with: {count: ${n}, v: 3 V}}]");
    write(
        "sub/inner.yaml",
        """
        parameters: {count: , v: , same: ${v}}
        steps:
          - repeat:
              times: ${count}
              until: ${same}
              for: 2 days
              steps: [Follow profile d.csv until ${v}]
        """);
    write("sub/d.csv", "t_s,i_A\n0,-1\n1,-2\n");
    Step.Loop loop = (Step.Loop) read("p").steps().get(0);

    assertThat(loop.times()).hasValue(3);
    assertThat(loop.until()).containsExactly(new End.VoltageBelow(3), new End.Time(172_800));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {repeat: {until: empty, steps: [Charge at 1C until full, Discharge at 1C for 1.6 Ah or until empty]}} | 2
          {repeat: {until: full, steps: [Charge at 1C for 5% SOC or until full, Discharge at 1C for 10 s]}} | 2
          {repeat: {until: empty, steps: [Discharge at 1C for 3% SOC or until empty]}}, Charge at 1C until 50% SOC | 2
          Charge at 1C until 4.2 V, Discharge at 1C until 50% SOC | 2
          Hold at full until C/20, {repeat: {until: 20% SOC, steps: [Discharge at 1C for 1 min or until 20% SOC]}} | 2
          """)
  void acceptsWhatCanEnd(String steps, int leaves) throws IOException {
    write("p.yaml", "steps: [" + steps + "]");

    assertThat(texts(read("p"))).hasSize(leaves);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          repeat: {steps: [Rest for 1 h]} | this loop cannot end
          repeat: {until: empty, steps: [Discharge at 1C for 1 min]} | no step inside it names
          repeat: {until: empty, steps: [Discharge at 1C for 1 min or until empty, Charge at 1C for 1 min]} | towards its condition
          repeat: {until: empty, steps: [Discharge at 1C for 3% SOC or until empty, {use: full-charge}]} | towards its condition
          repeat: {until: 1 Ah, steps: [Discharge at 1C for 1 Ah]} | cannot end on charge moved
          repeat: {times: 0, steps: [Rest for 1 h]} | a count from 1
          repeat: {times: 2, steps: []} | there are none
          repeat: {for: 1 day, steps: [Set chamber to 25 degC]} | a step that takes time
          repeat: {tmies: 2, steps: [Rest for 1 h]} | Did you mean 'times'?
          {repeat: 3, steps: [Rest for 1 h]} | belongs inside 'repeat:'
          Rest: 10 minutes | no colon
          use: p | cannot use itself
          use: hpcc | Did you mean 'hppc'?
          {use: hppc, with: {rtae: 1C}} | Did you mean 'rate'?
          Charge at ${rate} until full | unknown parameter 'rate'
          Discharge at 1C until 50% SOC | SOC is unknown
          Follow profile none.csv | found no profile 'none.csv'
          """)
  void refusesAtItsLine(String step, String cause) throws IOException {
    write("p.yaml", "steps:\n  - Discharge at 1C for 3% SOC or until empty\n  - " + step + "\n");

    assertThatThrownBy(() -> read("p"))
        .isInstanceOf(FileFormatException.class)
        .hasMessageStartingWith(dir.resolve("p.yaml") + ":3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void aMistakeInAStandardProtocolSaysWhereToChangeIt() throws IOException {
    write("p.yaml", "steps:\n  - {use: hppc, with: {discharge_pulse: 9C}}");

    assertThatThrownBy(() -> read("p"))
        .hasMessageStartingWith("(standard) hppc.yaml:")
        .hasMessageContaining("p.yaml:2, where 'with' can set discharge_pulse");
  }

  @Test
  void aFileThatNotepadMisnamedIsNotPassedOver() throws IOException {
    write("hppc.yaml.txt", "steps: [Rest for 1 h]");

    assertThatThrownBy(() -> read("hppc")).hasMessageContaining("rename");
  }

  @Test
  void growthThroughUsesIsRefused() throws IOException {
    for (int i = 0; i < 12; i++) {
      write("p" + i + ".yaml", "steps:\n" + ("  - use: p" + (i + 1) + "\n").repeat(10));
      write(
          "q" + i + ".yaml",
          "parameters: {a: xx}\nsteps: [{use: q" + (i + 1) + ", with: {a: ${a}${a}${a}}}]");
    }
    write("p12.yaml", "steps: [Rest for 1 s]");
    write("r.yaml", "steps: &s [{repeat: {times: 2, steps: *s}}]");

    assertThatThrownBy(() -> read("p0")).hasMessageContaining("limit of 20000 steps");
    assertThatThrownBy(() -> read("q0")).hasMessageContaining("limit of 1000 characters");
    write("long.yaml", "#\n".repeat(150_000) + "steps: [{use: longer}]");
    write("longer.yaml", "#\n".repeat(150_000) + "steps: [Rest for 1 s]");
    assertThatThrownBy(() -> read("long")).hasMessageContaining("500000 characters of protocols");
    assertThatThrownBy(() -> read("r")).hasMessageContaining("nested deeper");
  }
}
