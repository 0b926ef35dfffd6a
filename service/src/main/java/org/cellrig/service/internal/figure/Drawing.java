package org.cellrig.service.internal.figure;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellrig.service.internal.figure.Series.Mark;
import org.jspecify.annotations.Nullable;

/**
 * A plot as SVG, with its legend. It uses attributes only, and no style sheet or clipping, so that
 * drawing programs and word processors show it as a browser does.
 */
public final class Drawing {
  private static final int TOP = 6;
  private static final int RIGHT = 14;
  private static final int BOTTOM = 40;
  private static final int DIGIT_WIDTH = 7;
  private static final int LEGEND_LINE = 16;
  private static final int SWATCH = 22;

  /** A journal's column. At this width the text is 7.6 points. */
  private static final double COLUMN_MM = 89;

  private static final int PAPER_WIDTH = 400;
  private static final int PAPER_HEIGHT = 290;
  private static final String BEYOND = "▲▼ beyond the axis";

  private final StringBuilder svg = new StringBuilder();
  private final Plot plot;
  private final Scale scaleX;
  private final Scale scaleY;
  private final List<BigDecimal> ticksY;
  private final int left;
  private final int width;
  private final int height;
  private final int outerHeight;
  private boolean overflows;

  private Drawing(Plot plot, int outerWidth, int axesHeight) {
    this.plot = plot;
    scaleX = plot.scaleX();
    scaleY = plot.scaleY();
    height = axesHeight - TOP - BOTTOM;
    ticksY = scaleY.ticks(height / 28, false);
    int digits = ticksY.stream().mapToInt(tick -> label(tick).length()).max().orElse(0);
    left = 26 + DIGIT_WIDTH * Math.max(3, digits);
    width = outerWidth - left - RIGHT;
    add(
        "<g transform=\"translate(%d %d)\" font-family=\"Helvetica, Arial, sans-serif\""
            + " font-size=\"12\" fill=\"#1c2126\" stroke-linejoin=\"round\">",
        left, TOP);
    axes();
    plot.series.forEach(this::data);
    outerHeight = axesHeight + LEGEND_LINE * legend() + 4;
    add("</g>");
  }

  /** For a web page, which gives it its size. The height is without the legend. */
  public static String inline(Plot plot, int width, int height) {
    Drawing drawing = new Drawing(plot, width, height);
    return format(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">%s</svg>",
        width, drawing.outerHeight, Text.escape(plot.title()), drawing.svg);
  }

  /** A file of its own, as wide as a journal's column. */
  public static String file(Plot plot) {
    Drawing drawing = new Drawing(plot, PAPER_WIDTH, PAPER_HEIGHT);
    return format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\""
            + " width=\"%.0fmm\" height=\"%.1fmm\" viewBox=\"0 0 %d %d\">\n<title>%s</title>\n%s\n</svg>\n",
        COLUMN_MM,
        COLUMN_MM * drawing.outerHeight / PAPER_WIDTH,
        PAPER_WIDTH,
        drawing.outerHeight,
        Text.escape(plot.title()),
        drawing.svg);
  }

  private void axes() {
    for (Scale span : plot.shaded) {
      path(Mark.BAND, Pen.SHADE, format("M%s 0H%sV%dH%1$sz", x(span.min()), x(span.max()), height));
    }
    StringBuilder grid = new StringBuilder();
    StringBuilder rules = new StringBuilder(format("M0 0V%dH%d", height, width));
    add("<g text-anchor=\"end\">");
    for (BigDecimal tick : ticksY) {
      String at = y(tick.doubleValue());
      (tick.signum() == 0 ? rules : grid).append(format("M0 %sh%d", at, width));
      add("<text x=\"-5\" y=\"%s\" dy=\"4\">%s</text>", at, label(tick));
    }
    add("</g><g text-anchor=\"middle\">");
    for (BigDecimal tick : scaleX.ticks(width / 42, plot.wholeX())) {
      String at = x(tick.doubleValue());
      grid.append(format("M%s 0v%d", at, height));
      add("<text x=\"%s\" y=\"%d\">%s</text>", at, height + 16, label(tick));
    }
    add("<text x=\"%d\" y=\"%d\">%s</text>", width / 2, height + 34, Text.escape(plot.xLabel));
    add(
        "<text transform=\"rotate(-90)\" x=\"%d\" y=\"%d\">%s</text></g>",
        -height / 2, 13 - left, Text.escape(plot.yLabel));
    add("<path fill=\"none\" stroke=\"#e6e8eb\" d=\"%s\"/>", grid);
    add("<path fill=\"none\" stroke=\"#707880\" d=\"%s\"/>", rules);
  }

  private void data(Series series) {
    if (series.mark() != Mark.DOTS) {
      path(series.mark(), series.pen(), outline(series));
    }
    if (series.mark() == Mark.DOTS || series.mark() == Mark.JOINED) {
      dots(series);
    }
  }

  /** Fills lines of the legend from left to right, and says how many it took. */
  private int legend() {
    Map<String, Plot.@Nullable Key> entries = new LinkedHashMap<>();
    plot.legend.entrySet().stream()
        .sorted(Comparator.comparing(it -> it.getValue().mark() == Mark.FAINT))
        .forEach(it -> entries.put(it.getKey(), it.getValue()));
    if (overflows) {
      entries.put(BEYOND, null);
    }
    int lines = 0;
    int room = width + RIGHT + left - 8;
    int used = room;
    for (var entry : entries.entrySet()) {
      Plot.Key key = entry.getValue();
      int swatch = key == null ? 0 : SWATCH + 4;
      int needed = swatch + 6 * entry.getKey().length() + 12;
      if (used + needed > room + 12 || lines == 0) {
        lines++;
        used = 0;
      }
      int x = used + 8 - left;
      int y = height + BOTTOM + LEGEND_LINE * lines - 6;
      if (key != null) {
        swatch(key, x, y);
      }
      add(
          "<text font-size=\"11\" x=\"%d\" y=\"%d\">%s</text>",
          x + swatch, y + 4, Text.escape(entry.getKey()));
      used += needed;
    }
    return lines;
  }

  private void swatch(Plot.Key key, int x, int y) {
    String shape =
        switch (key.mark()) {
          case DOTS -> format("M%d %dh.01m7 0h.01m7 0h.01", x + 4, y);
          case BAND -> format("M%d %dh%dv8H%1$dz", x, y - 4, SWATCH);
          case LINE, JOINED, FAINT, RANGE, UNDERLAY -> format("M%d %dh%d", x, y, SWATCH);
        };
    path(key.mark(), key.pen(), shape);
  }

  private void path(Mark mark, Pen pen, String outline) {
    String dashes = pen.dashes().isEmpty() ? "" : " stroke-dasharray=\"" + pen.dashes() + "\"";
    String paint =
        switch (mark) {
          case LINE, JOINED -> "fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\"" + dashes;
          case FAINT -> "fill=\"none\" stroke=\"%s\" stroke-dasharray=\"1.5 2.5\"";
          case DOTS ->
              "fill=\"none\" stroke=\"%s\" stroke-width=\"3.4\" stroke-linecap=\"round\""
                  + " stroke-opacity=\".6\"";
          case RANGE -> "fill=\"%s\" fill-opacity=\".3\" stroke=\"%1$s\"" + dashes;
          case UNDERLAY -> "fill=\"%s\" stroke=\"%1$s\" stroke-width=\"5\" opacity=\".5\"";
          case BAND -> "fill=\"%s\" fill-opacity=\".17\"";
        };
    add("<path %s d=\"%s\"/>", format(paint, pen.colour()), outline);
  }

  /** Each unbroken stretch as a line, or as a shape that returns along the highs. */
  private String outline(Series series) {
    StringBuilder path = new StringBuilder();
    int first = 0;
    for (int k = 0; k <= series.x().length; k++) {
      if (k < series.x().length && series.known(k)) {
        path.append(k == first ? "M" : " ").append(point(series.x()[k], series.low()[k]));
        continue;
      }
      for (int back = k - 1; series.filled() && back >= first; back--) {
        path.append(' ').append(point(series.x()[back], series.high()[back]));
        path.append(back == first ? "z" : "");
      }
      first = k + 1;
    }
    return path.toString();
  }

  /**
   * A dot is a very short stroke with round ends. One beyond the axis is a triangle at its edge.
   */
  private void dots(Series series) {
    Set<String> dots = new LinkedHashSet<>();
    Set<String> beyond = new LinkedHashSet<>();
    for (int k : IntStream.range(0, series.x().length).filter(series::known).toArray()) {
      String at = "M" + point(series.x()[k], series.low()[k]);
      if (series.low()[k] > scaleY.max()) {
        beyond.add(at + "l2 5h-4z");
      } else if (series.low()[k] < scaleY.min()) {
        beyond.add(at + "l2-5h-4z");
      } else {
        dots.add(at + "h.01");
      }
    }
    String colour = series.pen().colour();
    if (series.mark() == Mark.JOINED) {
      add(
          "<path fill=\"none\" stroke=\"%s\" stroke-width=\"5\" stroke-linecap=\"round\" d=\"%s\"/>",
          colour, String.join("", dots));
    } else {
      path(Mark.DOTS, series.pen(), String.join("", dots));
    }
    if (!beyond.isEmpty()) {
      overflows = true;
      add("<path fill=\"%s\" d=\"%s\"/>", colour, String.join("", beyond));
    }
  }

  private String point(double valueX, double valueY) {
    return x(valueX) + " " + y(valueY);
  }

  private String x(double value) {
    return Text.fixed(width * scaleX.share(value), 1);
  }

  private String y(double value) {
    return Text.fixed(height * (1 - scaleY.share(value)), 1);
  }

  private static String label(BigDecimal tick) {
    return tick.toPlainString().replace('-', '−');
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(format(format, values));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
