package org.cellrig.protocols.parser;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Step;

class StepPropertiesTest {
  private static final List<String> SEEDS =
      List.of(
          "Charge CC-CV at 0.5 C for 5 % SOC or until full ( 1 s period )",
          "Discharge at C / 3 for 2 hours 5 min or until < 2.6 V",
          "Discharge at 4 Ohm for 0.5 Ah",
          "Charge at 2 W until 80 % SOC",
          "Hold at 4.1 V until 50 mA",
          "Rest for 1 h or until > 3.4 V",
          "Follow profile a.csv with discharge positive scaled by 2 for 1 h",
          "Set chamber to 25 degC and soak for 2 hours");
  private static final List<String> WORDS =
      List.of(
          (String.join(" ", SEEDS)
                  + " -1 0 1e999 1e-999 1e11 . , / empty \" ' \u0130 \ud83d\udd0b \u00a0 \u0663 MA")
              .split(" "));

  @Property(seed = "1", tries = 300)
  void unitsAndLetterCaseDoNotChangeTheMeaning(
      @ForAll @IntRange(min = 1, max = 3999) int milliamperes,
      @ForAll @IntRange(min = 1, max = 9999) int minutes,
      @ForAll boolean charge) {
    String verb = charge ? "Charge" : "Discharge";
    Step.Cell small = Sentences.step(verb + " at " + milliamperes + "mA for " + 60 * minutes + "s");
    String large =
        verb + " at " + BigDecimal.valueOf(milliamperes, 3) + " A for " + minutes + " minutes";

    assertThat(small.drive())
        .isEqualTo(new Drive.Current((charge ? 1 : -1) * milliamperes / 1000.0));
    assertThat(small.ends()).containsExactly(new End.Time(60.0 * minutes));
    assertThat(Sentences.meaning(Sentences.step(large.toUpperCase(Locale.ROOT))))
        .isEqualTo(Sentences.meaning(small));
  }

  @Property(seed = "2", tries = 1000)
  void anyTextIsSafeOrRefused(@ForAll @StringLength(max = 60) String text) {
    assertSafeOrRefused("Charge at " + text);
  }

  @Property(seed = "3", tries = 10_000)
  void aGarbledSentenceIsSafeOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    String[] words = SEEDS.get(random.nextInt(SEEDS.size())).split(" ", -1);
    for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
      words[random.nextInt(words.length)] =
          random.nextInt(5) == 0 ? "" : WORDS.get(random.nextInt(WORDS.size()));
    }
    assertSafeOrRefused(String.join(random.nextInt(10) == 0 ? "" : " ", words));
  }

  private static void assertSafeOrRefused(String text) {
    Step parsed;
    try {
      parsed = Sentences.parse(text, Sentences.CELL);
    } catch (FileFormatException refusal) {
      assertThat(refusal.getMessage()).startsWith("p.yaml:7: ").contains("Example: ");
      return;
    }
    if (parsed instanceof Step.Cell step) {
      assertThat(step.ends()).isNotEmpty();
      if (step.drive() instanceof Drive.Current current) {
        boolean charges = text.strip().startsWith("Charge");
        assertThat(current.currentA()).isStrictlyBetween(charges ? 0.0 : -10, charges ? 4.0 : 0);
      } else if (step.drive() instanceof Drive.Voltage hold) {
        assertThat(hold.voltageV()).isBetween(2.5, 4.2);
      }
    }
  }
}
