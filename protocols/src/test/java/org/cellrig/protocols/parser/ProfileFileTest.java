package org.cellrig.protocols.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileFileTest {
  private static Drive.Profile read(String text) {
    return ProfileFile.read(
        new TextFile("d.csv", text), new ProfileFile.Request("d.csv", false, 1), 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time [s],Current [A]\n0,-1.5\n30,0.5\n90,0\n",
        "# Time [s],Current [A]\n# a remark\n10,-1.5\n40,.5\n100,0",
        "time_s;current_a\n0;-1.500\n30;0.500\n90;0\n",
        "time_s;current_ma\n0;-1500\n30;500\n90;0\n;\n",
        "sep=;\nMy drive;\n\nTime (min);C-rate\n0;-0,75\n0,5;0,25\n1,5;0\n",
        "Current / A\tTemperature [C]\tDistance [m]\tTest Time / s\n-1,5\t25\t1\t0\n0,5\t25\t2\t30\n0\t25\t3\t90\n",
        "\"t [s]\",\"I [A]\",\n\"0\",\"-1,5\",\n\"30\",\"5E-01\",\n\"90\",\"0\",\n"
      })
  void readsEverySpellingAlike(String text) {
    Drive.Profile profile = read(text);

    assertThat(profile.timesS()).containsExactly(0, 30, 90, 150);
    assertThat(profile.values()).containsExactly(-1.5, 0.5, 0);
    assertThat(profile.inWatts()).isFalse();
  }

  @Test
  void flipsAndScalesAPower() {
    TextFile file = new TextFile("d.csv", "Time [s],Discharge power [kW]\n0,20\n1,-4\n");
    Drive.Profile profile =
        ProfileFile.read(file, new ProfileFile.Request("d.csv", true, 0.00025), 2);

    assertThat(profile.values()).containsExactly(-5, 1);
    assertThat(profile.inWatts()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,current~0,1~1,2 | d.csv:1: found no header that gives the units
          0,1~1,2 | d.csv:1: found no header
          t_s,i_A~0,1 | at least two rows
          t_s,i_A~0,1~1,2~1,3 | d.csv:4: time must rise
          t_s,i_A~0,1~#DIV/0!,2~2,3 | d.csv:3: '#DIV/0!' under 't_s' is not a number
          t_s;p_W~0;500~1;1.500 | d.csv:3: '1.500' under 'p_W' may hold a thousands separator
          t_s,i_A~0,1~1,NaN | d.csv:3: 'NaN' under 'i_A' is not a number
          t_s,i_A~0,1~1 | d.csv:3: '' under 'i_A'
          t_s,i_A~0,1,5~1,2,5 | d.csv:2: the row has more values
          t_s,p_W~0,"1,500"~1,2 | d.csv:2: '1,500' under 'p_W' may hold a thousands separator
          t_s;p_W~0;0,5~1;1.500 | d.csv:3: '1.500' under 'p_W' may hold a thousands separator
          t_s,i_A,p_W~0,1,4~1,2,8 | keep only one of the columns i_A and p_W
          t_s,Discharge current [A]~0,1~1,2 | with discharge positive
          """)
  void refuses(String rows, String message) {
    assertThatThrownBy(() -> read(rows.replace('~', '\n')))
        .isInstanceOf(FileFormatException.class)
        .hasMessageContaining(message);
  }

  @Property(seed = "4", tries = 2000)
  void aGarbledTableIsSoundOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("Time [s],Current [A]\n0,-1.5\n30,\"0.5\"\n90,1e1\n");
    String noise = ",;\t\n\"#-.e0 9[]|";
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      text.insert(random.nextInt(text.length()), noise.charAt(random.nextInt(noise.length())));
    }
    try {
      Drive.Profile profile = read(text.toString());
      assertThat(profile.timesS()).startsWith(0).isSorted().doesNotHaveDuplicates();
      assertThat(profile.timesS()).hasSize(profile.values().length + 1);
    } catch (FileFormatException refusal) {
      assertThat(refusal.getMessage()).startsWith("d.csv:");
    }
  }
}
