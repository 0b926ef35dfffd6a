package org.cellrig.store.files.internal.readings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The distinct texts of a file's text columns, by number, so that a column can hold them. */
public final class Labels {
  private static final int MOST = 50_000;
  private static final int LONGEST = 500;
  private static final Pattern DISCHARGE =
      Pattern.compile("d|dis|dsg|ela|.*(dch|disch|dsch|entlad|放电).*");
  private static final Pattern CHARGE = Pattern.compile("c|ch|cha|lad|laden|.*(chg|charg|充电).*");

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> texts = new ArrayList<>();
  private final List<Integer> directions = new ArrayList<>();

  /** 1 if a cycler's name for a step says that it charges, -1 if it discharges, or else 0. */
  public static int direction(String label) {
    String name = label.length() > LONGEST ? "" : Heading.name(label);
    if (name.contains("rest") || name.contains("after")) {
      return 0;
    }
    return DISCHARGE.matcher(name).matches() ? -1 : CHARGE.matcher(name).matches() ? 1 : 0;
  }

  /** The number of a text; NaN for none. */
  public double number(String text) {
    Integer known = numbers.get(text);
    if (known != null) {
      return known;
    }
    if (text.isEmpty() || text.length() > LONGEST || texts.size() == MOST) {
      return Double.NaN;
    }
    numbers.put(text, texts.size());
    texts.add(text);
    directions.add(direction(text));
    return texts.size() - 1;
  }

  public String text(double number) {
    return Double.isNaN(number) ? "" : texts.get((int) number);
  }

  public int directionOf(double number) {
    return Double.isNaN(number) ? 0 : directions.get((int) number);
  }
}
